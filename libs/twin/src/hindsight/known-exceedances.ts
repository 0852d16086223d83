import { defineTable, type Table } from '@plimsoll/platform';
import { floorTo } from '../fatigue';

const minuteMs = 60_000;
const keptMs = 90 * 86_400_000;

export const minuteOf = (timeMs: number): number => floorTo(timeMs, minuteMs);

export const knownTable = defineTable<number>('hindsight-known');

/** Each check's highest utilisation in the minutes for which it has had its alarm. */
export class KnownExceedances {
  constructor(private readonly table: Table<number>) {}

  add(check: string, timeMs: number, utilisation: number): void {
    const known = this.table.get(check, minuteOf(timeMs));
    if (utilisation > (known ?? -1)) this.table.put(check, minuteOf(timeMs), utilisation);
    if (known === undefined) this.table.deleteRange(check, 0, timeMs - keptMs);
  }

  /** The highest in these minutes and the two that adjoin them, or 0. */
  highest(check: string, firstMs: number, lastMs: number): number {
    return this.table
      .range(check, { fromMs: minuteOf(firstMs) - minuteMs, toMs: minuteOf(lastMs) + 2 * minuteMs })
      .reduce((highest, { value }) => Math.max(highest, value), 0);
  }
}
