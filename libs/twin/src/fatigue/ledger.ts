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
import { LedgerDay, openHoles, piecesAsSegments } from './ledger-day';
import { type LedgerPlace, type LedgerTables, ledgerTables, piecesKey, type Tallied } from './ledger-tables';
import { addCounted, dayMs, joinSegments, type Segment } from './segment';

/** The days before `beforeMs`, joined, so that a total need not read them. */
interface Past {
  readonly beforeMs: number;
  readonly segment?: Segment;
}

const settleAfterMs = 3_600_000;
const recentMs = 3 * dayMs;
/** Ten-minute rows are kept this long after their day was last written to. Days are kept for ever. */
export const slotsKeptMs = 62 * dayMs;

const pastTable = defineTable<Past>('fatigue-past');
const writtenTable = defineTable<number>('fatigue-written');

/** One point's rainflow count with one set of parameters. */
export class Ledger implements LedgerPlace {
  readonly tables: LedgerTables;
  private readonly pastTable: Table<Past>;
  /** By day: when it was last written to, for as long as it has ten-minute rows. */
  private readonly written: Table<number>;
  private past: Past = { beforeMs: Number.MIN_SAFE_INTEGER };
  private recent = new Map<number, Segment>();
  private readonly open = new Map<number, { day: LedgerDay; touchedMs: number; dirty: boolean }>();
  private tidiedAtMs = -Infinity;
  private cached: Segment | undefined;

  constructor(
    store: Store,
    readonly key: string,
    readonly detail: FatigueDetail,
  ) {
    this.tables = ledgerTables(store);
    this.pastTable = store.table(pastTable);
    this.written = store.table(writtenTable);
    this.past = this.pastTable.get(key) ?? this.past;
    this.readRecent();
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
  total(): Segment | undefined {
    if (this.cached !== undefined) return this.cached;
    for (const [startMs, { day }] of this.open) this.recent.set(startMs, day.segment());
    const days = [...this.recent].sort(([a], [b]) => a - b).map(([, segment]) => segment);
    return (this.cached = this.closed(this.past.segment ? [this.past.segment, ...days] : days));
  }

  /** As `total`, over the flushed days that start in the period. */
  totalOf(fromMs: number, toMs: number): Segment | undefined {
    return this.closed(this.days(fromMs, toMs).map((row) => row.value));
  }

  days(fromMs = -Infinity, toMs = Infinity): Row<Segment>[] {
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
    const pieces = days.flatMap(({ timeMs }) =>
      piecesAsSegments(this.tables.pieces.range(piecesKey(this.key, timeMs)).map((row) => row.value)),
    );
    const all = joinSegments(pieces, this.detail, joining);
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
      this.recent.set(startMs, entry.day.segment());
      this.open.delete(startMs);
    }
    if (Math.abs(nowMs - this.tidiedAtMs) > settleAfterMs) this.tidy(nowMs);
    return changed;
  }

  /** Call after flushing and then changing days in the tables. */
  reread(nowMs: number): void {
    this.open.clear();
    this.forgetPast();
    const known = new Set(this.written.range(this.key).map((row) => row.timeMs));
    for (const startMs of this.recent.keys()) {
      const hasSlots =
        this.tables.slots.range(this.key, { fromMs: startMs, toMs: startMs + dayMs, limit: 1 }).length > 0;
      if (hasSlots && !known.has(startMs)) this.written.put(this.key, startMs, nowMs);
    }
    this.tidy(nowMs);
  }

  private closed(segments: readonly Segment[]): Segment | undefined {
    const joined = joinSegments(segments, this.detail);
    if (joined === undefined) return undefined;
    const halves = new CycleTally(this.detail);
    countHalfCycles(joined.residue, halves);
    return { ...joined, ...addCounted(joined, halves) };
  }

  private openDay(startMs: number, nowMs: number): { day: LedgerDay; touchedMs: number; dirty: boolean } {
    let entry = this.open.get(startMs);
    if (entry !== undefined) return entry;
    if (startMs < this.past.beforeMs) this.forgetPast();
    entry = { day: new LedgerDay(this, startMs, this.detail), touchedMs: nowMs, dirty: false };
    this.open.set(startMs, entry);
    this.written.put(this.key, startMs, nowMs);
    return entry;
  }

  private forgetPast(): void {
    this.past = { beforeMs: Number.MIN_SAFE_INTEGER };
    this.pastTable.delete(this.key);
    this.readRecent();
  }

  private readRecent(): void {
    this.recent = new Map(this.days(this.past.beforeMs).map((row) => [row.timeMs, row.value]));
    this.cached = undefined;
  }

  private tidy(nowMs: number): void {
    this.tidiedAtMs = nowMs;
    for (const { timeMs, value } of this.written.range(this.key)) {
      if (nowMs - value <= slotsKeptMs || this.open.has(timeMs)) continue;
      this.tables.slots.deleteRange(this.key, timeMs, timeMs + dayMs);
      this.written.delete(this.key, timeMs);
    }
    const starts = [...this.recent.keys()].sort((a, b) => a - b);
    const beforeMs = Math.min((starts.at(-1) ?? -Infinity) - recentMs, ...this.open.keys());
    const old = starts.filter((startMs) => startMs < beforeMs);
    if (old.length === 0) return;
    const segments = old.map((startMs) => this.recent.get(startMs)!);
    const segment = joinSegments(
      this.past.segment ? [this.past.segment, ...segments] : segments,
      this.detail,
    );
    this.pastTable.put(this.key, 0, (this.past = { beforeMs, segment }));
    for (const startMs of old) this.recent.delete(startMs);
  }
}
