import { defineTable, type Span, type Store, type Table } from '@plimsoll/platform';
import type { RangeHistogram, Residue } from '@plimsoll/rules';
import type { Counted, Segment } from './segment';

/** An unbroken run of samples within one day. */
export interface Piece extends Span {
  readonly residue: Residue;
  /** The length of the holes in it that were closed for good. */
  readonly missingMs: number;
}

export interface Tallied extends Counted {
  readonly histogram: RangeHistogram;
}

/** What one sea state gave a joint: the sea's class, the damage, and the time with and without samples. */
export type Exposure = readonly [seaClass: string, damage: number, measuredMs: number, missingMs: number];

/** Each is keyed by ledger and time, but pieces by ledger and day. */
export interface LedgerTables {
  readonly pieces: Table<Piece>;
  /** Ten minutes each. */
  readonly slots: Table<Tallied>;
  /** The cycles closed within a day's pieces. */
  readonly dayTallies: Table<Tallied>;
  /** A day's pieces, joined. */
  readonly days: Table<Segment>;
  /** A day's sea states, by their start. */
  readonly exposures: Table<Record<number, Exposure>>;
}

const pieceTable = defineTable<Piece>('fatigue-piece');
const slotTable = defineTable<Tallied>('fatigue-slot');
const dayTallyTable = defineTable<Tallied>('fatigue-day-tally');
const dayTable = defineTable<Segment>('fatigue-day');
const exposureTable = defineTable<Record<number, Exposure>>('fatigue-exposure');

export function ledgerTables(store: Store): LedgerTables {
  return {
    pieces: store.table(pieceTable),
    slots: store.table(slotTable),
    dayTallies: store.table(dayTallyTable),
    days: store.table(dayTable),
    exposures: store.table(exposureTable),
  };
}

export const piecesKey = (ledgerKey: string, dayStartMs: number): string => `${ledgerKey}/${dayStartMs}`;

export interface LedgerPlace {
  readonly tables: LedgerTables;
  readonly key: string;
}

const byTime = ['slots', 'dayTallies', 'days', 'exposures'] as const;

/** `fromMs` and `toMs` are midnights. */
export function deleteDays({ tables, key }: LedgerPlace, fromMs: number, toMs: number): void {
  for (const day of tables.days.range(key, { fromMs, toMs }))
    tables.pieces.deleteRange(piecesKey(key, day.timeMs), -Infinity, Infinity);
  for (const name of byTime) tables[name].deleteRange(key, fromMs, toMs);
}

/** Copies whole days into a ledger that holds none of them. */
export function copyDays(from: LedgerPlace, to: LedgerPlace, fromMs: number, toMs: number): void {
  for (const day of from.tables.days.range(from.key, { fromMs, toMs })) {
    for (const { timeMs, value } of from.tables.pieces.range(piecesKey(from.key, day.timeMs)))
      to.tables.pieces.put(piecesKey(to.key, day.timeMs), timeMs, value);
  }
  for (const name of byTime) {
    const target: Table<unknown> = to.tables[name];
    for (const { timeMs, value } of from.tables[name].range(from.key, { fromMs, toMs }))
      target.put(to.key, timeMs, value);
  }
}
