import { defineTable, type Row, type Series, type Store, type Table } from '@plimsoll/platform';
import {
  addHistograms,
  countHalfCycles,
  CycleTally,
  emptyHistogram,
  type FatigueDetail,
  type RangeHistogram,
} from '@plimsoll/rules';
import { forEachStep } from '../core/clock-steps';
import { LedgerDay, openHoles, spansAsCounts } from './ledger-day';
import { type LedgerPlace, type LedgerTables, ledgerTables, spansKey, type Tallied } from './ledger-tables';
import { Seasons } from './seasons';
import { addCounted, dayMs, joinCounts, type PeriodCount } from './period-count';

/** The days before `beforeMs`, joined, so that a total need not read them. */
interface Past {
  readonly beforeMs: number;
  /** Their count. */
  readonly segment?: PeriodCount;
}

const settleAfterMs = 3_600_000;
const recentMs = 3 * dayMs;
/** Ten-minute rows are kept this long after their day was last written to. Days are kept for ever. */
export const slotsKeptMs = 62 * dayMs;

export const pastTable = defineTable<Past>('fatigue-past');
export const writtenTable = defineTable<number>('fatigue-written');

/** One point's rainflow count with one set of parameters. */
export class Ledger implements LedgerPlace {
  readonly tables: LedgerTables;
  private readonly pastTable: Table<Past>;
  /** By day: when it was last written to, for as long as it has ten-minute rows. */
  private readonly written: Table<number>;
  private readonly seasons: Seasons;
  /** The days before this are held only joined, but for those that late samples have opened again. */
  private beforeMs = -Infinity;
  /** Those days: one count, or one on each side of every open day among them. */
  private past: PeriodCount[] = [];
  /** The other days, by their start. */
  private recent = new Map<number, PeriodCount>();
  private readonly open = new Map<number, { day: LedgerDay; touchedMs: number; dirty: boolean }>();
  private tidiedAtMs = -Infinity;
  private cached: PeriodCount | undefined;

  constructor(
    store: Store,
    readonly key: string,
    readonly detail: FatigueDetail,
  ) {
    this.tables = ledgerTables(store);
    this.pastTable = store.table(pastTable);
    this.written = store.table(writtenTable);
    this.seasons = new Seasons(store, this.tables.days, key, detail);
    this.read(this.pastTable.get(key));
  }

  /** Counts the samples that it has not seen, and gives their number. */
  count(run: Series, nowMs: number): number {
    let counted = 0;
    forEachStep(run, dayMs, (startMs, part) => {
      const entry = this.openDay(startMs, nowMs);
      counted += entry.day.count(part);
      entry.touchedMs = nowMs;
      entry.dirty = true;
    });
    this.cached = undefined;
    return counted;
  }

  /** One pass over every sample, with the residue as half cycles. Undefined while there is no sample. */
  total(): PeriodCount | undefined {
    if (this.cached !== undefined) return this.cached;
    for (const [startMs, { day }] of this.open) this.recent.set(startMs, day.total());
    const parts = [...this.past, ...this.recent.values()].sort((a, b) => a.firstMs - b.firstMs);
    return (this.cached = this.closed(parts));
  }

  /** As `total`, over the flushed days that start in the period. */
  totalOf(fromMs: number, toMs: number): PeriodCount | undefined {
    return this.closed(this.days(fromMs, toMs).map((row) => row.value));
  }

  days(fromMs = -Infinity, toMs = Infinity): Row<PeriodCount>[] {
    return this.tables.days.range(this.key, { fromMs, toMs });
  }

  slots(fromMs: number, toMs: number): Row<Tallied>[] {
    return this.tables.slots.range(this.key, { fromMs, toMs });
  }

  /** The nominal ranges behind `totalOf`. */
  histogram(fromMs = -Infinity, toMs = Infinity): RangeHistogram {
    const joining = new CycleTally(this.detail);
    const days = this.tables.dayTallies.range(this.key, { fromMs, toMs });
    const histogram = days.reduce((sum, { value }) => addHistograms(sum, value.histogram), emptyHistogram);
    const spans = days.flatMap(({ timeMs }) =>
      spansAsCounts(this.tables.spans.range(spansKey(this.key, timeMs)).map((row) => row.value)),
    );
    const all = joinCounts(spans, this.detail, joining);
    if (all !== undefined) countHalfCycles(all.residue, joining);
    return addHistograms(histogram, joining.histogram);
  }

  /** Gives the ten-minute rows that changed, by their start. */
  flush(nowMs: number): Map<number, Tallied> {
    const changed = new Map<number, Tallied>();
    for (const [startMs, entry] of this.open) {
      const settled = nowMs - entry.touchedMs > settleAfterMs;
      if (!entry.dirty && !settled) continue;
      entry.day.keepHoles(settled ? openHoles.settled : openHoles.active);
      for (const [slotStartMs, slot] of entry.day.flush()) changed.set(slotStartMs, slot);
      entry.dirty = false;
      if (!settled) continue;
      this.recent.set(startMs, entry.day.total());
      this.open.delete(startMs);
    }
    if (Math.abs(nowMs - this.tidiedAtMs) > settleAfterMs) this.tidy(nowMs);
    return changed;
  }

  /** Call after flushing and then changing the period's days in the tables. */
  reread(fromMs: number, toMs: number, nowMs: number): void {
    this.open.clear();
    this.seasons.forget(fromMs, toMs);
    this.read(undefined);
    const known = new Set(this.written.range(this.key).map((row) => row.timeMs));
    for (const { timeMs: startMs } of this.days(fromMs, toMs)) {
      const hasSlots =
        this.tables.slots.range(this.key, { fromMs: startMs, toMs: startMs + dayMs, limit: 1 }).length > 0;
      if (hasSlots && !known.has(startMs)) this.written.put(this.key, startMs, nowMs);
    }
    this.tidy(nowMs);
  }

  private closed(counts: readonly PeriodCount[]): PeriodCount | undefined {
    const joined = joinCounts(counts, this.detail);
    if (joined === undefined) return undefined;
    const halves = new CycleTally(this.detail);
    countHalfCycles(joined.residue, halves);
    return { ...joined, ...addCounted(joined, halves) };
  }

  private openDay(startMs: number, nowMs: number): { day: LedgerDay; touchedMs: number; dirty: boolean } {
    let entry = this.open.get(startMs);
    if (entry !== undefined) return entry;
    entry = { day: new LedgerDay(this, startMs, this.detail), touchedMs: nowMs, dirty: false };
    this.open.set(startMs, entry);
    this.written.put(this.key, startMs, nowMs);
    this.seasons.forget(startMs, startMs + dayMs);
    if (startMs < this.beforeMs) this.joinPast();
    return entry;
  }

  private read(stored: Past | undefined): void {
    const [newest] = stored ? [] : this.tables.days.range(this.key, { newestFirst: true, limit: 1 });
    this.beforeMs = stored?.beforeMs ?? (newest?.timeMs ?? -Infinity) - recentMs;
    this.recent = new Map(this.days(this.beforeMs).map((row) => [row.timeMs, row.value]));
    if (stored === undefined) this.joinPast();
    else this.past = stored.segment ? [stored.segment] : [];
  }

  private joinPast(): void {
    const { beforeMs } = this;
    const opened = [...this.open.keys()].filter((startMs) => startMs < beforeMs).sort((a, b) => a - b);
    for (const startMs of this.recent.keys()) if (startMs < beforeMs) this.recent.delete(startMs);
    this.past = [...opened, beforeMs].flatMap((toMs, i) => {
      const fromMs = (opened[i - 1] ?? -Infinity) + dayMs;
      return (fromMs < toMs && this.seasons.joined(fromMs, toMs)) || [];
    });
    this.cached = undefined;
    if (opened.length > 0 || this.past.length === 0) this.pastTable.delete(this.key);
    else this.pastTable.put(this.key, 0, { beforeMs, segment: this.past[0] });
  }

  private tidy(nowMs: number): void {
    this.tidiedAtMs = nowMs;
    for (const { timeMs, value } of this.written.range(this.key)) {
      if (nowMs - value <= slotsKeptMs || this.open.has(timeMs)) continue;
      this.tables.slots.deleteRange(this.key, timeMs, timeMs + dayMs);
      this.written.delete(this.key, timeMs);
    }
    const starts = [...new Set([...this.recent.keys(), ...this.open.keys()])].sort((a, b) => a - b);
    const stillOpen = [...this.open.keys()].filter((startMs) => startMs >= this.beforeMs);
    const beforeMs = Math.max(this.beforeMs, Math.min((starts.at(-1) ?? -Infinity) - recentMs, ...stillOpen));
    const old = starts.filter((startMs) => startMs < beforeMs);
    if (old.every((startMs) => this.open.has(startMs))) return;
    const [firstMs] = old as [number];
    const wasOpenedAgain = firstMs < this.beforeMs;
    this.beforeMs = beforeMs;
    if (wasOpenedAgain) return this.joinPast();
    const joined = joinCounts(
      [...this.past, ...old.map((startMs) => this.recent.get(startMs)!)],
      this.detail,
    )!;
    this.past = [joined];
    this.pastTable.put(this.key, 0, { beforeMs, segment: joined });
    this.seasons.keep(firstMs, beforeMs);
    for (const startMs of old) this.recent.delete(startMs);
  }
}
