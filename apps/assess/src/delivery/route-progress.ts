import { defineTable, type Store, type Table } from '@plimsoll/platform';
import type { AlarmNews } from '../alarms/event-log';

interface Progress {
  /** Every event up to this one is delivered, set aside or passed over. */
  readonly doneId: number;
  /** Later ones that are done too, having overtaken a flood. */
  readonly alsoDone?: readonly number[];
  /** The alarms that the receiver has heard of. It hears of them to their end, whatever their priority becomes. */
  readonly following: readonly string[];
}

const routeTable = defineTable<Progress>('route');

export const goesOnAfter = ({ alarm, change }: AlarmNews): boolean =>
  alarm.state !== 'normal' && change !== 'test';

/** How far one route has come in the history. It outlives a restart. */
export class RouteProgress {
  readonly isNew: boolean;
  readonly following: Set<string>;
  doneId: number;
  private alsoDone: Set<number>;
  private readonly table: Table<Progress>;

  /** A new route starts after the event `newestId`. */
  constructor(
    store: Store,
    private readonly routeId: string,
    newestId: number,
  ) {
    this.table = store.table(routeTable);
    const stored = this.table.get(routeId);
    this.isNew = stored === undefined;
    this.doneId = stored?.doneId ?? newestId;
    this.alsoDone = new Set(stored?.alsoDone);
    this.following = new Set(stored?.following);
    if (this.isNew) this.save();
  }

  isDone(id: number): boolean {
    return this.alsoDone.has(id);
  }

  /** `events` are done, and so is everything up to `doneId`. */
  note(events: readonly AlarmNews[], doneId: number): void {
    if (events.length === 0 && doneId === this.doneId) return;
    for (const news of events) {
      if (goesOnAfter(news)) this.following.add(news.alarm.id);
      else this.following.delete(news.alarm.id);
    }
    this.doneId = doneId;
    this.alsoDone = new Set([...this.alsoDone, ...events.map(({ id }) => id)].filter((id) => id > doneId));
    this.save();
  }

  private save(): void {
    const { doneId, alsoDone, following } = this;
    this.table.put(this.routeId, 0, { doneId, alsoDone: [...alsoDone], following: [...following] });
  }
}
