import { defineTable, type Store, type Table } from '@plimsoll/platform';

/** A notice that its receiver would not take. */
export interface RejectedNotice {
  /** That of its first event. */
  readonly id: number;
  /** The ids of its events in the history. */
  readonly events: readonly number[];
  readonly platform: string;
  readonly message: string;
  /** When it was last rejected, and why. */
  readonly time: string;
  readonly reason: string;
  /** Someone has asked for it to be sent again. */
  readonly queued: boolean;
}

const rejectedTable = defineTable<RejectedNotice>('rejected-notice');

/** One route's rejected notices. Each stays until it is accepted or discarded. */
export class SetAside {
  private readonly table: Table<RejectedNotice>;
  private readonly notices: Map<number, RejectedNotice>;

  constructor(
    store: Store,
    private readonly routeId: string,
  ) {
    this.table = store.table(rejectedTable);
    this.notices = new Map(this.table.range(routeId).map(({ value }) => [value.id, value]));
  }

  /** Oldest first. */
  all(): RejectedNotice[] {
    return [...this.notices.values()];
  }

  has(id: number): boolean {
    return this.notices.has(id);
  }

  put(notice: RejectedNotice): void {
    this.notices.set(notice.id, notice);
    this.table.put(this.routeId, notice.id, notice);
  }

  delete(id: number): void {
    this.notices.delete(id);
    this.table.delete(this.routeId, id);
  }
}
