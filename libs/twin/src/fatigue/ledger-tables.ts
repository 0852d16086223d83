import { defineTable, type Span, type Store, type Table } from '@plimsoll/platform';
import type { RangeHistogram, Residue } from '@plimsoll/rules';
import type { Counted, PeriodCount } from './period-count';

/** A span within one day, with the residue of its samples. */
export interface CountedSpan extends Span {
  readonly residue: Residue;
  /** The length of the holes in it that were closed for good. */
  readonly missingMs: number;
}

export interface Tallied extends Counted {
  readonly histogram: RangeHistogram;
}

/** What one sea state gave a joint: the sea's class, the damage, and the time with and without samples. */
export type Exposure = readonly [seaClass: string, damage: number, measuredMs: number, missingMs: number];

/** Each is keyed by ledger and time, but spans by ledger and day. */
export interface LedgerTables {
  readonly spans: Table<CountedSpan>;
  /** Ten minutes each. */
  readonly slots: Table<Tallied>;
  /** The cycles closed within a day's spans. */
  readonly dayTallies: Table<Tallied>;
  /** A day's spans, joined. */
  readonly days: Table<PeriodCount>;
  /** A day's sea states, by their start. */
  readonly exposures: Table<Record<number, Exposure>>;
}

const spanTable = defineTable<CountedSpan>('fatigue-piece');
const slotTable = defineTable<Tallied>('fatigue-slot');
const dayTallyTable = defineTable<Tallied>('fatigue-day-tally');
const dayTable = defineTable<PeriodCount>('fatigue-day');
const exposureTable = defineTable<Record<number, Exposure>>('fatigue-exposure');

export function ledgerTables(store: Store): LedgerTables {
  return {
    spans: store.table(spanTable),
    slots: store.table(slotTable),
    dayTallies: store.table(dayTallyTable),
    days: store.table(dayTable),
    exposures: store.table(exposureTable),
  };
}

export const spansKey = (ledgerKey: string, dayStartMs: number): string => `${ledgerKey}/${dayStartMs}`;

export interface LedgerPlace {
  readonly tables: LedgerTables;
  readonly key: string;
}

const byTime = ['slots', 'dayTallies', 'days', 'exposures'] as const;

/** `fromMs` and `toMs` are midnights. */
export function deleteDays({ tables, key }: LedgerPlace, fromMs: number, toMs: number): void {
  for (const day of tables.days.range(key, { fromMs, toMs }))
    tables.spans.deleteRange(spansKey(key, day.timeMs), -Infinity, Infinity);
  for (const name of byTime) tables[name].deleteRange(key, fromMs, toMs);
}

/** Copies whole days into a ledger that holds none of them. */
export function copyDays(from: LedgerPlace, to: LedgerPlace, fromMs: number, toMs: number): void {
  for (const day of from.tables.days.range(from.key, { fromMs, toMs })) {
    for (const { timeMs, value } of from.tables.spans.range(spansKey(from.key, day.timeMs)))
      to.tables.spans.put(spansKey(to.key, day.timeMs), timeMs, value);
  }
  for (const name of byTime) {
    const target: Table<unknown> = to.tables[name];
    for (const { timeMs, value } of from.tables[name].range(from.key, { fromMs, toMs }))
      target.put(to.key, timeMs, value);
  }
}
