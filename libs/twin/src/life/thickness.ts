import { yearS } from '@plimsoll/rules';
import type { Input, TwinContext } from '../core';
import { RecordBook } from './record-book';

/** A point, a member or a panel of the ice belt. */
export interface SteelPart {
  readonly id: string;
  readonly steel: { readonly thicknessMm: number };
  readonly corrosion?: { readonly mmPerYear: number; readonly protectionFactor: number };
}

export interface GaugedWear {
  /** The newest gauging. */
  readonly thicknessMm: number;
  readonly timeMs: number;
  /** Undefined where the gaugings give none: there is one only, and the age is not known. */
  readonly mmPerYear: number | undefined;
}

const yearMs = 1000 * yearS;
const dayMs = 86_400_000;
/** Over a shorter time, the error of the gauge would pass for a rate. */
const leastApartMs = 0.9 * yearMs;

/** What the gaugings up to `timeMs` say. The rate is the greater of that since the start of service and the latest. */
export function gaugedWear(
  twin: TwinContext,
  { id, steel }: SteelPart,
  timeMs = Infinity,
): GaugedWear | undefined {
  const book = twin.part(RecordBook);
  if (book.list(id).length === 0) return undefined;
  const gaugings = book
    .standing(id, 'gauging')
    .map(({ time, thicknessMm }) => ({ timeMs: Date.parse(time), thicknessMm: thicknessMm! }))
    .filter((gauging) => gauging.timeMs <= timeMs);
  if (gaugings.length === 0) return undefined;
  // Of several readings in one day, the thinnest counts.
  const last = gaugings
    .filter((gauging) => gaugings.at(-1)!.timeMs - gauging.timeMs < dayMs)
    .reduce((thinnest, other) => (other.thicknessMm <= thinnest.thicknessMm ? other : thinnest));
  const asBuilt = { timeMs: twin.platform.installedOn ?? Infinity, thicknessMm: steel.thicknessMm };
  const isEarlier = (gauging: typeof last): boolean => last.timeMs - gauging.timeMs >= leastApartMs;
  const rates = [asBuilt, ...gaugings.filter(isEarlier).slice(-1)]
    .filter(isEarlier)
    .map((earlier) => ((earlier.thicknessMm - last.thicknessMm) * yearMs) / (last.timeMs - earlier.timeMs));
  return { ...last, mmPerYear: rates.length > 0 ? Math.max(0, ...rates) : undefined };
}

/** The thickness by the gaugings, carried on in whole days at their rate. It is as built until there is one, and never more. */
export function gaugedThicknessMm(twin: TwinContext, part: SteelPart, timeMs = Infinity): number {
  const { steel, corrosion } = part;
  const wear = gaugedWear(twin, part, timeMs);
  if (wear === undefined) return steel.thicknessMm;
  const mmPerYear = wear.mmPerYear ?? (corrosion ? corrosion.mmPerYear * corrosion.protectionFactor : 0);
  const days = Math.max(0, Math.floor((Math.min(timeMs, twin.nowMs) - wear.timeMs) / dayMs));
  return Math.max(
    0.01 * steel.thicknessMm,
    Math.min(steel.thicknessMm, wear.thicknessMm) - (mmPerYear * days * dayMs) / yearMs,
  );
}

/** The factor on a stress that a model gives for the wall as built. A strain gauge feels a thinner wall by itself. */
export function thinningFactor(twin: TwinContext, part: SteelPart, timeMs?: number): number {
  return part.steel.thicknessMm / gaugedThicknessMm(twin, part, timeMs);
}

/** For the working of a stress that has that factor in it. */
export function thinningInputs(factor: number): Input[] {
  return factor > 1
    ? [{ name: 'thickness as built over gauged', value: factor, unit: '', provenance: 'measured' }]
    : [];
}

/** Keeps what `prepare` gives for as long as the mode, the day and the records stay the same. */
export function perGauging<T>(twin: TwinContext, prepare: () => T): () => T {
  const book = twin.part(RecordBook);
  let known: { mode: string; version: number; atMs: number; prepared: T } | undefined;
  return () => {
    if (known?.mode !== twin.mode || known.version !== book.version || twin.nowMs - known.atMs > dayMs)
      known = { mode: twin.mode, version: book.version, atMs: twin.nowMs, prepared: prepare() };
    return known.prepared;
  };
}
