import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineTable, type Store, type Table } from '@plimsoll/platform';
import type { Alarm, Priority } from '@plimsoll/twin';
import type { Logger } from 'pino';
import type { AlarmNews, EventLog } from '../alarms/event-log';
import type { Notifier } from './notifier';

export interface Routing {
  readonly id: string;
  readonly type: string;
  readonly platforms?: readonly string[];
  readonly priorities?: readonly Priority[];
  readonly afterUnacknowledgedMinutes?: number;
}

interface Progress {
  /** Every event up to this one is delivered or passed over. */
  doneId: number;
  /** The alarms that the receiver has heard of. It hears of them to their end, whatever their priority becomes. */
  following: string[];
}

export interface RouteSurroundings {
  readonly events: EventLog;
  readonly store: Store;
  readonly instance: string;
  readonly logger: Logger;
  alarms(): readonly Alarm[];
  /** Makes the progress durable, so that a restart sends nothing twice. */
  commit(): void;
}

/** A restored backup gives out event ids again. By its id alone, a receiver would take a new alarm for a repeat. */
function keyOf(instance: string, news: AlarmNews): string {
  return `${instance}-${news.id}-${createHash('sha256').update(JSON.stringify(news)).digest('hex').slice(0, 12)}`;
}

const routeTable = defineTable<Progress>('route');

/** Follows the event log for one receiver, in order, and tries each delivery until it succeeds. */
export class Route {
  fault: string | undefined;
  private readonly table: Table<Progress>;
  private readonly progress: Progress;
  private readonly stopping = new AbortController();
  private wake = (): void => {};
  private running: Promise<void> | undefined;
  private refreshedAtMs = -Infinity;

  constructor(
    readonly routing: Routing,
    private readonly notifier: Notifier,
    private readonly around: RouteSurroundings,
  ) {
    const { events } = around;
    this.table = around.store.table(routeTable);
    const stored = this.table.get(routing.id);
    this.progress = stored ?? { doneId: events.releasedId, following: [] };
    if (stored !== undefined) return;
    this.table.put(routing.id, 0, this.progress);
    // A new receiver starts with the alarms that stand, not with history.
    for (const alarm of routing.afterUnacknowledgedMinutes
      ? []
      : around.alarms().filter((standing) => this.covers(standing)))
      events.add({
        platform: alarm.platform,
        time: new Date().toISOString(),
        change: 'unanswered',
        alarm,
        route: routing.id,
      });
  }

  get waiting(): number {
    return this.around.events.releasedId - this.progress.doneId;
  }

  covers({ platform, priority }: Pick<Alarm, 'platform'> & Partial<Alarm>): boolean {
    const { platforms, priorities } = this.routing;
    return (
      (platforms?.includes(platform) ?? true) &&
      (priority === undefined || (priorities?.includes(priority) ?? true))
    );
  }

  start(): void {
    this.running = this.run();
  }

  /** Call when there are new events, and about once a second. */
  nudge(): void {
    this.wake();
  }

  async stop(): Promise<void> {
    for (let waits = 0; waits < 20 && this.waiting > 0 && this.fault === undefined; waits++) await sleep(50);
    this.stopping.abort();
    this.wake();
    await Promise.race([this.running, sleep(1000)]);
  }

  private takes({ alarm, route }: AlarmNews): boolean {
    if (route !== undefined) return route === this.routing.id;
    return (
      this.progress.following.includes(alarm.id) ||
      (this.routing.afterUnacknowledgedMinutes === undefined && this.covers(alarm))
    );
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const longestPauseMs = this.routing.type === 'mqtt' ? 500 : 30_000;
    for (let pauseMs = 250; !signal.aborted;) {
      try {
        await this.deliver(signal);
        pauseMs = 250;
        if (this.waiting === 0 && !signal.aborted)
          await new Promise<void>((resolve) => (this.wake = resolve));
      } catch (error) {
        if (signal.aborted) return;
        const fault = (error as Error).message;
        if (this.fault === undefined)
          this.around.logger.warn({ route: this.routing.id, fault }, 'An alarm route is failing');
        this.fault = fault;
        await sleep(pauseMs, undefined, { signal }).catch(() => {});
        pauseMs = Math.min(2 * pauseMs, longestPauseMs);
      }
    }
  }

  private async deliver(signal: AbortSignal): Promise<void> {
    const { progress, notifier, around } = this;
    for (const event of around.events.after(progress.doneId)) {
      const news = event as AlarmNews;
      const taken = event.alarm !== undefined && this.takes(news);
      if (taken) {
        await notifier.send(news, keyOf(around.instance, news), signal);
        const others = progress.following.filter((id) => id !== news.alarm.id);
        progress.following =
          news.alarm.state === 'normal' || event.change === 'test' ? others : [...others, news.alarm.id];
        this.fault = undefined;
      }
      if (signal.aborted) return;
      progress.doneId = event.id;
      this.table.put(this.routing.id, 0, progress);
      if (taken && this.waiting === 0) around.commit();
    }
    if (
      this.waiting > 0 ||
      performance.now() - this.refreshedAtMs < (notifier.refreshMs ?? Infinity) ||
      !notifier.refresh
    )
      return;
    await notifier.refresh(
      around.alarms().filter(({ id }) => progress.following.includes(id)),
      signal,
    );
    this.refreshedAtMs = performance.now();
    this.fault = undefined;
  }
}
