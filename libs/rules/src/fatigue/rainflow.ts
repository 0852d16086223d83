/**
 * Four-point rainflow counting. How a history is cut into pieces, and the order in which neighbouring
 * pieces are joined, changes neither the cycles nor their times.
 *
 * That needs a rule for ties: of two equal values the later counts as the higher, as if the signal
 * crept upwards. Constant amplitude then closes cycle after cycle and leaves nothing behind; a flat
 * peak is dated by its last sample and a flat trough by its first. Counts and ranges are those of
 * ASTM E1049.
 */
import { batch, reversals } from './reversal-batch';

/** The reversals that have closed no cycle yet, with the first and last sample. Plain data, fit for JSON. */
export interface Residue {
  readonly values: number[];
  readonly timesMs: number[];
}

/** Takes cycles in batches. The arrays are reused, so it must neither keep them nor start another count. */
export interface CycleRecorder {
  /** The first `count` entries are cycles in no set order, each dated by its later reversal and worth `weight` (1 or 0.5). */
  record(ranges: Float64Array, timesMs: Float64Array, count: number, weight: number): void;
}

export interface EvenSamples {
  readonly startMs: number;
  readonly periodMs: number;
  readonly values: Float64Array;
}

const halfRanges = new Float64Array(batch);
const halfTimesMs = new Float64Array(batch);

export function emptyResidue(): Residue {
  return { values: [], timesMs: [] };
}

export function copyResidue({ values, timesMs }: Residue): Residue {
  return { values: values.slice(), timesMs: timesMs.slice() };
}

/** Continues `residue`, in place, with later samples. Missing ones (NaN) are skipped and the ends joined. */
export function countSamples(residue: Residue, samples: EvenSamples, recorder: CycleRecorder): void {
  const { values } = samples;
  for (let from = 0, to = 0; from < values.length; from = Math.max(to, from + 1)) {
    to = firstMissing(values, from, Math.min(values.length, from + batch));
    if (to === from) continue;
    reversals.pushOn(residue, reversals.sieve(reversals.find(samples, from, to), recorder), recorder);
  }
}

/** Continues `earlier`, in place, with the residue of a later stretch, which is left as it is. */
export function joinResidues(earlier: Residue, later: Residue, recorder: CycleRecorder): void {
  const { length } = later.values;
  for (let from = 0; from < length; from += batch)
    reversals.pushOn(earlier, reversals.copy(later, from, Math.min(length, from + batch)), recorder);
}

/** Records a residue as half cycles (ASTM E1049 5.4.4), leaving it as it is. */
export function countHalfCycles({ values, timesMs }: Residue, recorder: CycleRecorder): void {
  let count = 0;
  for (let i = 1; i < values.length; i++) {
    halfRanges[count] = Math.abs(values[i]! - values[i - 1]!);
    halfTimesMs[count] = timesMs[i]!;
    if (halfRanges[count]! > 0) count++;
    if (count < batch) continue;
    recorder.record(halfRanges, halfTimesMs, count, 0.5);
    count = 0;
  }
  if (count > 0) recorder.record(halfRanges, halfTimesMs, count, 0.5);
}

/** One pass over a whole history, residue included. Cycles are dated by sample index. */
export function countRainflow(values: Float64Array, recorder: CycleRecorder): void {
  const residue = emptyResidue();
  countSamples(residue, { startMs: 0, periodMs: 1, values }, recorder);
  countHalfCycles(residue, recorder);
}

function firstMissing(values: Float64Array, from: number, to: number): number {
  let i = from;
  while (i < to && values[i]! - values[i]! === 0) i++;
  return i;
}
