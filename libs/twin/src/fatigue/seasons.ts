import { defineTable, type Store, type Table } from '@plimsoll/platform';
import type { FatigueDetail } from '@plimsoll/rules';
import { dayMs, floorTo, joinCounts, type PeriodCount } from './period-count';

const seasonMs = 64 * dayMs;

/** Each row is worked out from the days, and can be again. */
export const seasonTable = defineTable<PeriodCount>('fatigue-season');

/** A ledger's days joined by 64, so that any period of a long record is joined from a few hundred rows. */
export class Seasons {
  private readonly table: Table<PeriodCount>;

  constructor(
    store: Store,
    private readonly days: Table<PeriodCount>,
    private readonly key: string,
    private readonly detail: FatigueDetail,
  ) {
    this.table = store.table(seasonTable);
  }

  /** The days that start in the period, joined. None of them may be open for counting. */
  joined(fromMs: number, toMs: number): PeriodCount | undefined {
    const parts: PeriodCount[] = [];
    let nextMs = fromMs;
    for (const { timeMs, value } of this.table.range(this.key, { fromMs, toMs: toMs - seasonMs + 1 })) {
      if (timeMs > nextMs) parts.push(...this.fromDays(nextMs, timeMs));
      parts.push(value);
      nextMs = timeMs + seasonMs;
    }
    return joinCounts([...parts, ...this.fromDays(nextMs, toMs)], this.detail);
  }

  /** Keeps the seasons that have ended from `fromMs` up to `toMs`. */
  keep(fromMs: number, toMs: number): void {
    const [firstMs, endMs] = [floorTo(fromMs, seasonMs), floorTo(toMs, seasonMs)];
    if (firstMs < endMs) this.joined(firstMs, endMs);
  }

  /** Call when days that start in the period change. */
  forget(fromMs: number, toMs: number): void {
    this.table.deleteRange(this.key, floorTo(fromMs, seasonMs), toMs);
  }

  /** One for each season. Those that lie wholly in the period are kept. */
  private fromDays(fromMs: number, toMs: number): PeriodCount[] {
    const bySeason = new Map<number, PeriodCount[]>();
    for (const { timeMs, value } of this.days.range(this.key, { fromMs, toMs })) {
      const startMs = floorTo(timeMs, seasonMs);
      if (!bySeason.has(startMs)) bySeason.set(startMs, []);
      bySeason.get(startMs)!.push(value);
    }
    return [...bySeason].map(([startMs, days]) => {
      const season = joinCounts(days, this.detail)!;
      if (startMs >= fromMs && startMs + seasonMs <= toMs) this.table.put(this.key, startMs, season);
      return season;
    });
  }
}
