import { defineTable, type Table } from '@plimsoll/platform';

/** Sample time from `fromMs` up to `toMs`. */
export interface ReviewPeriod {
  readonly fromMs: number;
  readonly toMs: number;
  /** Reviews of it that lacked samples. */
  readonly tries: number;
}

interface Waiting extends ReviewPeriod {
  /** By the wall clock: when it began to wait, and when its turn comes. */
  readonly sinceMs: number;
  readonly dueMs: number;
}

/** A period waits until no more of it has come for a while, but a long backlog is begun before its end. */
const wait = { quietMs: 10_000, mostMs: 120_000 };
const joinedWithinMs = 60_000;
const mostPeriods = 500;

export const waitingTable = defineTable<ReviewPeriod[]>('hindsight-waiting');

/** The periods of sample time that wait for a review, in order. They outlive a restart. */
export class WaitingPeriods {
  private list: Waiting[] = [];
  private taken: ReviewPeriod | undefined;
  private changed = false;

  constructor(
    private readonly table: Table<ReviewPeriod[]>,
    nowMs: number,
  ) {
    for (const period of table.get('') ?? []) this.add(period, nowMs);
  }

  get lengthMs(): number {
    return this.all().reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
  }

  add(period: ReviewPeriod, nowMs: number, waitMs = wait.quietMs): void {
    // One that is tried again stays apart, or it would hold up its neighbour for good.
    const isNear = ({ fromMs, toMs, tries }: ReviewPeriod): boolean =>
      tries === period.tries &&
      fromMs <= period.toMs + joinedWithinMs &&
      toMs >= period.fromMs - joinedWithinMs;
    const near = this.list.filter(isNear);
    const joined = [...near, { ...period, sinceMs: nowMs, dueMs: nowMs + waitMs }].reduce(join);
    this.list = [...this.list.filter((other) => !isNear(other)), joined].sort((a, b) => a.fromMs - b.fromMs);
    if (this.list.length > mostPeriods) this.joinClosest();
    this.changed = true;
  }

  /** Up to `lengthMs` of the oldest that is due. It stays stored until `release`. */
  take(nowMs: number, lengthMs: number): ReviewPeriod | undefined {
    // After the wall clock has stepped back, the wait is over.
    const index = this.list.findIndex(({ sinceMs, dueMs }) => dueMs <= nowMs || sinceMs > nowMs);
    const found = this.list[index];
    if (found === undefined || this.taken !== undefined) return undefined;
    const toMs = Math.min(found.toMs, found.fromMs + lengthMs);
    this.list.splice(index, 1, ...(toMs < found.toMs ? [{ ...found, fromMs: toMs }] : []));
    return (this.taken = { fromMs: found.fromMs, toMs, tries: found.tries });
  }

  release(): void {
    this.taken = undefined;
    this.changed = true;
  }

  flush(): void {
    if (this.changed) this.table.put('', 0, this.all());
    this.changed = false;
  }

  private all(): ReviewPeriod[] {
    return [...this.list, ...(this.taken ? [this.taken] : [])].map(({ fromMs, toMs, tries }) => ({
      fromMs,
      toMs,
      tries,
    }));
  }

  private joinClosest(): void {
    const apartMs = this.list.slice(1).map((later, i) => later.fromMs - this.list[i]!.toMs);
    const index = apartMs.indexOf(Math.min(...apartMs));
    this.list.splice(index, 2, join(this.list[index]!, this.list[index + 1]!));
  }
}

function join(a: Waiting, b: Waiting): Waiting {
  const [sinceMs, tries] = [Math.min(a.sinceMs, b.sinceMs), Math.min(a.tries, b.tries)];
  return {
    fromMs: Math.min(a.fromMs, b.fromMs),
    toMs: Math.max(a.toMs, b.toMs),
    tries,
    sinceMs,
    dueMs: Math.min(Math.max(a.dueMs, b.dueMs), tries === 0 ? sinceMs + wait.mostMs : Infinity),
  };
}
