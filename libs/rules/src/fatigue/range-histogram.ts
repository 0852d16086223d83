import { cyclesToFailure, type SnCurve } from './sn-curve';

/**
 * Cycles by stress range. `counts[i]` belongs to the bin with the integer key `firstKey + i`. Each
 * doubling of range from 1/16 MPa up has 32 bins, so a bin's middle is within 1/64 of any range in it.
 * Key 0 holds all smaller ranges, and the last key all from 16,384 MPa up.
 */
export interface RangeHistogram {
  readonly firstKey: number;
  readonly counts: readonly number[];
}

export interface RangeBin {
  readonly key: number;
  readonly fromMPa: number;
  /** Exclusive. */
  readonly toMPa: number;
  readonly cycles: number;
}

const binsPerOctave = 32;
const lowestExponent = -4;
export const rangeBinCount = 18 * binsPerOctave + 2;
export const emptyHistogram: RangeHistogram = { firstKey: 0, counts: [] };

/** In a closure its constants stay constants in a bundle, and fold into the counting loop. */
function binKeys(): (rangeMPa: number) => number {
  const float = new Float64Array([1]);
  const words = new Int32Array(float.buffer);
  const highWord = words[0] === 0 ? 1 : 0;
  const keyOffset = (1023 + lowestExponent) * binsPerOctave - 1;
  const lastKey = rangeBinCount - 1;
  return (rangeMPa) => {
    float[0] = rangeMPa;
    return Math.min(lastKey, Math.max(0, (words[highWord]! >> 15) - keyOffset));
  };
}

/** The key is the float's exponent and top five mantissa bits, so no rounding can make twin bins. */
export const rangeBinKey = binKeys();

function lowerEdgeMPa(key: number): number {
  if (key === 0) return 0;
  const octave = Math.floor((key - 1) / binsPerOctave);
  return 2 ** (lowestExponent + octave) * (1 + ((key - 1) % binsPerOctave) / binsPerOctave);
}

/** From counts indexed by key, without the empty bins at either end. */
export function trimmedHistogram(countsByKey: Float64Array): RangeHistogram {
  let from = 0;
  let to = countsByKey.length;
  while (to > 0 && countsByKey[to - 1] === 0) to--;
  while (from < to && countsByKey[from] === 0) from++;
  const counts: number[] = [];
  for (let key = from; key < to; key++) counts.push(countsByKey[key]!);
  return { firstKey: from, counts };
}

/** The bins that hold cycles, smallest range first. */
export function histogramBins({ firstKey, counts }: RangeHistogram): RangeBin[] {
  return counts.flatMap((cycles, i) => {
    const key = firstKey + i;
    return cycles === 0 ? [] : [{ key, fromMPa: lowerEdgeMPa(key), toMPa: lowerEdgeMPa(key + 1), cycles }];
  });
}

/** Miner's sum for a what-if: from the bins' middles, and the bounds that their edges give. */
export function histogramDamage(
  histogram: RangeHistogram,
  curve: SnCurve,
  rangeFactor: number,
): { damage: number; atLeast: number; atMost: number } {
  const bins = histogramBins(histogram);
  const at = (share: number): number =>
    bins.reduce((sum, { fromMPa, toMPa, cycles }) => {
      return sum + cycles / cyclesToFailure(curve, rangeFactor * (fromMPa + share * (toMPa - fromMPa)));
    }, 0);
  const overflows = bins.at(-1)?.key === rangeBinCount - 1;
  return { damage: at(0.5), atLeast: at(0), atMost: overflows ? Infinity : at(1) };
}

export function addHistograms(a: RangeHistogram, b: RangeHistogram): RangeHistogram {
  if (a.counts.length === 0 || b.counts.length === 0) return a.counts.length === 0 ? b : a;
  const firstKey = Math.min(a.firstKey, b.firstKey);
  const endKey = Math.max(a.firstKey + a.counts.length, b.firstKey + b.counts.length);
  const countAt = (part: RangeHistogram, key: number): number =>
    key >= part.firstKey && key < part.firstKey + part.counts.length ? part.counts[key - part.firstKey]! : 0;
  const counts: number[] = [];
  for (let key = firstKey; key < endKey; key++) counts.push(countAt(a, key) + countAt(b, key));
  return { firstKey, counts };
}
