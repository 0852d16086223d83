import {
  type Coverage,
  defineTable,
  firstIndexWhere,
  lastTimeOf,
  type Series,
  sliceSeries,
  type Table,
} from '@plimsoll/platform';

export interface StoredRun {
  readonly periodMs: number;
  readonly values: number[];
}

/** What one gauge may hold while it waits for its partners. Older samples leave a hole, which is refilled from InfluxDB. */
const limits = { samples: 100_000, runs: 20_000 };

export const waitingRunTable = defineTable<StoredRun>('waiting-runs');

/** One signal's samples that wait for the same times from other signals. They outlive a restart. */
export class WaitingRuns {
  private readonly runs: Series[];
  private samples = 0;
  private readonly unsaved = new Set<Series>();
  private readonly dropped: number[] = [];

  constructor(
    private readonly table: Table<StoredRun>,
    private readonly key: string,
  ) {
    this.runs = table.range(key).map(({ timeMs, value }) => ({
      startMs: timeMs,
      periodMs: value.periodMs,
      values: Float64Array.from(value.values),
    }));
    for (const run of this.runs) this.samples += run.values.length;
  }

  /** The runs with a sample within half a step of the period. */
  between(firstMs: number, lastMs: number): Series[] {
    return this.runs.slice(...this.indicesBetween(firstMs, lastMs));
  }

  /** Adds the samples that are not waiting already. */
  add(run: Series): void {
    const indexAt = (timeMs: number): number =>
      Math.min(run.values.length, Math.round((timeMs - run.startMs) / run.periodMs));
    let from = 0;
    for (const other of this.between(run.startMs, lastTimeOf(run))) {
      if (indexAt(other.startMs) > from) this.insert(sliceSeries(run, from, indexAt(other.startMs)));
      from = Math.max(from, indexAt(lastTimeOf(other) + run.periodMs));
    }
    if (from < run.values.length) this.insert(sliceSeries(run, from, run.values.length));
  }

  /** Lets go of the samples in the period that `done` covers. */
  release(firstMs: number, lastMs: number, done: Coverage): void {
    for (const run of this.remove(...this.indicesBetween(firstMs, lastMs))) {
      for (const [from, to] of done.uncovered(run)) this.insert(sliceSeries(run, from, to));
    }
  }

  flush(): void {
    while (this.runs.length > limits.runs || (this.runs.length > 1 && this.samples > limits.samples))
      this.remove(0, 1);
    for (const startMs of this.dropped.splice(0)) this.table.delete(this.key, startMs);
    for (const run of this.unsaved) {
      this.table.put(this.key, run.startMs, { periodMs: run.periodMs, values: Array.from(run.values) });
      // A view would keep its whole message in memory for as long as it waits.
      this.runs[this.indexOf(run)] = {
        startMs: run.startMs,
        periodMs: run.periodMs,
        values: run.values.slice(),
      };
    }
    this.unsaved.clear();
  }

  private indexOf(run: Series): number {
    return firstIndexWhere(this.runs, (other) => other.startMs >= run.startMs);
  }

  private indicesBetween(firstMs: number, lastMs: number): [number, number] {
    return [
      firstIndexWhere(this.runs, (run) => lastTimeOf(run) + run.periodMs / 2 >= firstMs),
      firstIndexWhere(this.runs, (run) => run.startMs - run.periodMs / 2 > lastMs),
    ];
  }

  private insert(run: Series): void {
    this.runs.splice(this.indexOf(run), 0, run);
    this.samples += run.values.length;
    this.unsaved.add(run);
  }

  private remove(from: number, to: number): Series[] {
    const removed = this.runs.splice(from, to - from);
    for (const run of removed) {
      this.samples -= run.values.length;
      if (!this.unsaved.delete(run)) this.dropped.push(run.startMs);
    }
    return removed;
  }
}
