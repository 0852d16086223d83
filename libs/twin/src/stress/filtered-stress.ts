import { defineTable, lastTimeOf, type Table } from '@plimsoll/platform';
import { lowPass, type LowPassState } from '@plimsoll/rules';
import type { Signal, TwinContext } from '../core';

interface Tail {
  readonly lastMs: number;
  readonly state: LowPassState;
}

/** The live stream, and backlogs that run in behind it. */
const tailsKept = 8;

export const filterTailTable = defineTable<Tail[]>('filter-tails');

/** A stress through a low-pass filter. The filter runs on across messages and restarts, and starts afresh after a hole. */
export class FilteredStress {
  readonly signal: Signal;
  private readonly table: Table<Tail[]>;
  private tails: Tail[];
  private unsaved = false;

  constructor(twin: TwinContext, pointId: string, source: Signal, cutoffHz: number) {
    this.signal = twin.signals.define(
      { id: `${pointId}.filtered`, unit: source.unit, provenance: source.provenance },
      [source],
    );
    this.table = twin.store.table(filterTailTable);
    this.tails = this.table.get(this.signal.id) ?? [];
    source.subscribe((run, delivery) => {
      const before = this.tails.find(
        ({ lastMs }) => Math.abs(run.startMs - lastMs - run.periodMs) < 0.9 * run.periodMs,
      );
      const { filtered, state } = lowPass(run.values, cutoffHz, 1000 / run.periodMs, before?.state);
      this.tails = [
        { lastMs: lastTimeOf(run), state },
        ...this.tails.filter((tail) => tail !== before),
      ].slice(0, tailsKept);
      this.unsaved = true;
      this.signal.deliver({ ...run, values: filtered }, delivery);
    });
  }

  flush(): void {
    if (this.unsaved) this.table.put(this.signal.id, 0, this.tails);
    this.unsaved = false;
  }
}
