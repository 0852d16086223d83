import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { asError, type Clock, JobLoop } from '@plimsoll/jobs';
import type { Store } from '@plimsoll/platform';
import { type Alarm, groupOf, isoTime, type Priority } from '@plimsoll/twin';
import type { Logger } from 'pino';
import type { AlarmNews, EventLog } from '../alarms/event-log';
import type { Notifier, Outcome } from './notifiers/notifier';
import { type Batch, condensed, Outbox } from './outbox';
import { goesOnAfter, RouteProgress } from './route-progress';
import { type RejectedNotice, SetAside } from './set-aside';

export interface Routing {
  readonly id: string;
  readonly type: string;
  readonly platforms?: readonly string[];
  readonly priorities?: readonly Priority[];
  readonly afterUnacknowledgedMinutes?: number;
  readonly groupSeconds: number;
}

export interface RouteSurroundings {
  readonly events: Pick<EventLog, 'releasedId' | 'after' | 'add'>;
  readonly store: Store;
  readonly instance: string;
  readonly logger: Pick<Logger, 'warn'>;
  readonly clock: Clock;
  /** Those that are active or unacknowledged. */
  alarms(): readonly Alarm[];
  /** Makes the progress durable, so that a restart sends nothing twice. */
  commit(): void;
}

/** The rest of a longer backlog waits in the history. */
const mostInOutbox = 5000;
/** A notice that has been kept for this long may itself be what the receiver fails on. */
const suspectAfterMs = 60_000;

/** A restored backup gives out event ids again. By its id alone, a receiver would take a new alarm for a repeat. */
function keyOf(instance: string, events: readonly AlarmNews[]): string {
  const content = JSON.stringify(events.length === 1 ? events[0] : events);
  return `${instance}-${events[0]!.id}-${createHash('sha256').update(content).digest('hex').slice(0, 12)}`;
}

/** Follows the history for one receiver, until each notice is accepted or set aside. */
export class Route {
  /** Why the receiver takes nothing at present. */
  fault: string | undefined;
  readonly setAside: SetAside;
  private readonly notifier: Notifier;
  private readonly progress: RouteProgress;
  private readonly outbox: Outbox;
  private readonly loop: JobLoop;
  /** `progress.following`, as it will be once the outbox is empty. */
  private readonly following: Set<string>;
  private readId: number;
  private dueTimer: NodeJS.Timeout | undefined;
  private failingSinceMs = Infinity;
  private refreshedAtMs = -Infinity;

  constructor(
    readonly routing: Routing,
    notifierFor: (heardOf: readonly string[]) => Notifier,
    private readonly around: RouteSurroundings,
  ) {
    const { events, store, clock } = around;
    this.progress = new RouteProgress(store, routing.id, events.releasedId);
    this.readId = this.progress.doneId;
    this.following = new Set(this.progress.following);
    this.notifier = notifierFor([...this.following]);
    this.setAside = new SetAside(store, routing.id);
    this.outbox = new Outbox(1000 * routing.groupSeconds);
    this.loop = new JobLoop((signal) => this.round(signal), {
      longestPauseMs: routing.type === 'mqtt' ? 500 : undefined,
      onFailure: ({ message: fault }) => {
        if (this.fault === undefined)
          around.logger.warn({ route: routing.id, fault }, 'An alarm route is failing');
        this.fault = fault;
        this.failingSinceMs = Math.min(this.failingSinceMs, clock.steadyMs());
      },
    });
    if (!this.progress.isNew || routing.afterUnacknowledgedMinutes !== undefined) return;
    // A new receiver starts with the alarms that stand, not with history.
    for (const alarm of around.alarms().filter((standing) => this.covers(standing))) this.passOn(alarm);
  }

  get waiting(): number {
    return this.outbox.size + this.around.events.releasedId - this.readId;
  }

  covers({ platform, priority }: Pick<Alarm, 'platform'> & Partial<Alarm>): boolean {
    const { platforms, priorities } = this.routing;
    return (
      (platforms?.includes(platform) ?? true) &&
      (priority === undefined || (priorities?.includes(priority) ?? true))
    );
  }

  /** Tells this route alone of an alarm that stands. */
  passOn(alarm: Alarm): void {
    const { events, clock } = this.around;
    const time = isoTime(clock.nowMs());
    events.add({ platform: alarm.platform, time, change: 'unanswered', alarm, route: this.routing.id });
  }

  start(): void {
    this.loop.start();
  }

  /** Call when there are new events, and about once a second. */
  nudge(): void {
    this.loop.wake();
  }

  async stop(): Promise<void> {
    for (let waits = 0; waits < 20 && this.waiting > 0 && this.fault === undefined; waits++) await sleep(50);
    clearTimeout(this.dueTimer);
    // A mail under way cannot be aborted.
    await Promise.race([this.loop.stop(), sleep(1000, undefined, { ref: false })]);
  }

  private async round(signal: AbortSignal): Promise<'more' | void> {
    this.read();
    const nowMs = this.around.clock.steadyMs();
    const batch = this.outbox.next(nowMs);
    const queued = this.setAside.all().find((notice) => notice.queued);
    if (batch && batch.dueAtMs <= nowMs) await this.deliver(batch, signal);
    else if (queued) await this.resend(queued, signal);
    else if (batch) {
      clearTimeout(this.dueTimer);
      this.dueTimer = setTimeout(() => this.nudge(), batch.dueAtMs - nowMs).unref();
      return;
    } else if (this.waiting === 0) return this.refresh(signal);
    return 'more';
  }

  private read(): void {
    const { events, clock } = this.around;
    while (this.readId < events.releasedId && this.outbox.size < mostInOutbox) {
      const page = events.after(this.readId);
      for (const event of page) {
        const news = event as AlarmNews;
        if (event.alarm === undefined || this.progress.isDone(event.id) || !this.takes(news)) continue;
        this.outbox.add(news, clock.steadyMs());
        if (goesOnAfter(news)) this.following.add(news.alarm.id);
        else this.following.delete(news.alarm.id);
      }
      this.readId = page.at(-1)?.id ?? events.releasedId;
    }
    this.noteDone([]);
  }

  private takes({ alarm, route }: AlarmNews): boolean {
    if (route !== undefined) return route === this.routing.id;
    return (
      this.following.has(alarm.id) ||
      (this.routing.afterUnacknowledgedMinutes === undefined && this.covers(alarm))
    );
  }

  private async deliver(batch: Batch, signal: AbortSignal): Promise<void> {
    let outcome = await this.send(batch.events, signal);
    const nowMs = this.around.clock.steadyMs();
    if (
      outcome.is === 'kept' &&
      outcome.retryAfterMs === undefined &&
      nowMs - this.failingSinceMs >= suspectAfterMs
    )
      outcome = await this.tryPast(batch, outcome, signal);
    this.finish(batch, outcome, signal);
  }

  /** A receiver that takes another notice, and then fails on this one again, has rejected it in all but name. */
  private async tryPast(batch: Batch, outcome: Outcome, signal: AbortSignal): Promise<Outcome> {
    const other = this.outbox.next(
      this.around.clock.steadyMs(),
      new Set(batch.events.map(({ alarm }) => alarm.id)),
    );
    if (other === undefined) return outcome;
    const answer = await this.send(other.events, signal);
    if (answer.is === 'kept') return outcome;
    this.finish(other, answer, signal);
    const again = await this.send(batch.events, signal);
    return again.is === 'kept'
      ? { is: 'rejected', reason: `${again.reason}, though it takes other notices` }
      : again;
  }

  private finish(batch: Batch, outcome: Outcome, signal: AbortSignal): void {
    this.hear(outcome, signal);
    if (outcome.is === 'rejected') this.reject(batch.events, outcome.reason);
    this.outbox.remove(batch, this.around.clock.steadyMs());
    this.noteDone(batch.events);
    if (batch.isFlood || outcome.is === 'rejected' || this.waiting === 0) this.around.commit();
  }

  private async resend(notice: RejectedNotice, signal: AbortSignal): Promise<void> {
    const events = notice.events.map((id) => this.around.events.after(id - 1, 1)[0] as AlarmNews);
    const outcome = await this.send(events, signal, true);
    // It has had its turn, and must not hold up the alarms behind it.
    if (outcome.is === 'accepted') this.setAside.delete(notice.id);
    else if (!signal.aborted && this.setAside.has(notice.id)) this.reject(events, outcome.reason);
    if (!signal.aborted) this.around.commit();
  }

  private async refresh(signal: AbortSignal): Promise<void> {
    const { notifier } = this;
    const { clock, logger } = this.around;
    if (!notifier.refresh || clock.steadyMs() - this.refreshedAtMs < (notifier.refreshMs ?? 0)) return;
    const outcome = await notifier.refresh(signal);
    this.hear(outcome, signal);
    this.refreshedAtMs = clock.steadyMs();
    if (outcome.is === 'rejected')
      logger.warn({ route: this.routing.id, fault: outcome.reason }, 'The standing alarms were rejected');
  }

  private async send(events: readonly AlarmNews[], signal: AbortSignal, isResent?: true): Promise<Outcome> {
    try {
      const key = keyOf(this.around.instance, events);
      return await this.notifier.send({ key, events: condensed(events), isResent }, signal);
    } catch (error) {
      return { is: 'kept', reason: asError(error).message };
    }
  }

  /** Throws for a kept notice, so that the loop tries again after a pause. */
  private hear(outcome: Outcome, signal: AbortSignal): void {
    signal.throwIfAborted();
    if (outcome.is === 'kept')
      throw Object.assign(new Error(outcome.reason), { retryAfterMs: outcome.retryAfterMs });
    this.fault = undefined;
    this.failingSinceMs = Infinity;
  }

  private reject(events: readonly AlarmNews[], reason: string): void {
    const { id: route } = this.routing;
    const { platform, message } = groupOf(condensed(events).map(({ alarm }) => alarm));
    const time = isoTime(this.around.clock.nowMs());
    const ids = events.map(({ id }) => id);
    this.setAside.put({ id: ids[0]!, events: ids, platform, message, time, reason, queued: false });
    const said = `The route "${route}" rejected a notice (${reason}). It is set aside, and said: ${message}`;
    this.around.events.add({ platform, time, change: 'rejected', message: said, route });
    this.around.logger.warn({ route, event: ids[0], fault: reason }, 'An alarm route rejected a notice');
  }

  private noteDone(events: readonly AlarmNews[]): void {
    this.progress.note(events, (this.outbox.oldestId ?? this.readId + 1) - 1);
  }
}
