import { defineTable, type Table } from '@plimsoll/platform';

/** Sample time from `fromMs` up to `toMs`. */
export interface Stretch {
  readonly fromMs: number;
  readonly toMs: number;
  /** Reviews of it that lacked samples. */
  readonly tries: number;
}

interface Waiting extends Stretch {
  /** By the wall clock: when it began to wait, and when its turn comes. */
  readonly sinceMs: number;
  readonly dueMs: number;
}

/** A stretch waits until no more of it has come for a while, but a long backlog is begun before its end. */
const wait = { quietMs: 10_000, mostMs: 120_000 };
const joinedWithinMs = 60_000;
const mostStretches = 500;

export const waitingTable = defineTable<Stretch[]>('hindsight-waiting');

/** The stretches of sample time that wait for a review, in order. They outlive a restart. */
export class WaitingStretches {
  private list: Waiting[] = [];
  private taken: Stretch | undefined;
  private changed = false;

  constructor(
    private readonly table: Table<Stretch[]>,
    nowMs: number,
  ) {
    for (const stretch of table.get('') ?? []) this.add(stretch, nowMs);
  }

  get lengthMs(): number {
    return this.all().reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
  }

  add(stretch: Stretch, nowMs: number, waitMs = wait.quietMs): void {
    // One that is tried again stays apart, or it would hold up its neighbour for good.
    const isNear = ({ fromMs, toMs, tries }: Stretch): boolean =>
      tries === stretch.tries &&
      fromMs <= stretch.toMs + joinedWithinMs &&
      toMs >= stretch.fromMs - joinedWithinMs;
    const near = this.list.filter(isNear);
    const joined = [...near, { ...stretch, sinceMs: nowMs, dueMs: nowMs + waitMs }].reduce(join);
    this.list = [...this.list.filter((other) => !isNear(other)), joined].sort((a, b) => a.fromMs - b.fromMs);
    if (this.list.length > mostStretches) this.joinClosest();
    this.changed = true;
  }

  /** Up to `lengthMs` of the oldest that is due. It stays stored until `release`. */
  take(nowMs: number, lengthMs: number): Stretch | undefined {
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

  private all(): Stretch[] {
    return [...this.list, ...(this.taken ? [this.taken] : [])].map(({ fromMs, toMs, tries }) => ({
      fromMs,
      toMs,
      tries,
    }));
  }

  private joinClosest(): void {
    const gaps = this.list.slice(1).map((later, i) => later.fromMs - this.list[i]!.toMs);
    const index = gaps.indexOf(Math.min(...gaps));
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
