import { defineTable, type Table, type TableDefinition } from '@plimsoll/platform';
import { isoTime, type TwinContext, UnknownInput } from '../core';

export const windowMs = 1_800_000;
const baselineWindows = 24;
/** A change must show in most of so many windows to count as lasting. */
const recentWindows = 7;
const staleAfterMs = 7 * 86_400_000;

const median = (values: readonly number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
};

interface Kept {
  learning: number[];
  baseline?: number;
  recent: number[];
  timeMs?: number;
}

export const trackedTable = (measurement: string): TableDefinition<Kept> =>
  defineTable<Kept>(`tracked-${measurement}`);

/** A property of the structure, found anew each half hour and compared with what it was at first. */
export class TrackedValue {
  private readonly table: Table<Kept>;
  private kept: Kept;

  constructor(
    private readonly twin: TwinContext,
    private readonly measurement: string,
    readonly id: string,
    private readonly givenBaseline?: number,
  ) {
    this.table = twin.store.table(trackedTable(measurement));
    this.kept = this.table.get(id) ?? { learning: [], recent: [] };
  }

  add(startMs: number, value: number): void {
    const { kept } = this;
    if (startMs <= (kept.timeMs ?? -Infinity)) return;
    kept.timeMs = startMs;
    kept.recent = [...kept.recent, value].slice(-recentWindows);
    if (kept.baseline === undefined && kept.learning.push(value) === baselineWindows)
      kept.baseline = median(kept.learning.splice(0));
    this.table.put(this.id, 0, kept);
    this.twin.emit({
      measurement: this.measurement,
      tags: { subject: this.id },
      fields: { value },
      timeMs: startMs,
    });
  }

  /** Learns the baseline anew, as after a change to the structure. */
  reset(): void {
    this.table.put(this.id, 0, (this.kept = { learning: [], recent: [], timeMs: this.kept.timeMs }));
  }

  summary(): { id: string; baseline: number | null; recent: number | null; time: string | null } {
    const { baseline, recent, timeMs } = this.kept;
    return {
      id: this.id,
      baseline: this.givenBaseline ?? baseline ?? null,
      recent: recent.length > 0 ? median(recent) : null,
      time: timeMs === undefined ? null : isoTime(timeMs),
    };
  }

  /** Throws `UnknownInput` until there is enough to compare. */
  compared(): { baseline: number; recent: number } {
    const { baseline, recent } = this.summary();
    if (baseline === null)
      throw new UnknownInput(
        `its baseline is being learnt: ${this.kept.learning.length} of ${baselineWindows} half hours`,
      );
    if (this.kept.recent.length < recentWindows)
      throw new UnknownInput(`only ${this.kept.recent.length} of ${recentWindows} half hours have shown it`);
    if (this.twin.frontierMs - this.kept.timeMs! > staleAfterMs)
      throw new UnknownInput('the record has not shown it for a week');
    return { baseline, recent: recent! };
  }
}
