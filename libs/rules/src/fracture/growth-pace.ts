import { cyclesToFailure, type SnCurve } from '../fatigue/sn-curve';

export interface YearlyRanges {
  readonly rangeMPa: number;
  readonly cycles: number;
}

/** A year of waves of six seconds, with the exponential distribution of ranges that is usual at sea. */
const usualRanges: readonly YearlyRanges[] = Array.from({ length: 80 }, (_, i) => ({
  rangeMPa: (i + 0.5) / 4,
  cycles: 5e6 * (Math.exp(-i / 4) - Math.exp(-(i + 1) / 4)),
}));

const damageOf = (curve: SnCurve, ranges: readonly YearlyRanges[], scale: number): number =>
  ranges.reduce((sum, { rangeMPa, cycles }) => sum + cycles / cyclesToFailure(curve, scale * rangeMPa), 0);

const steepestSlope = ({ m1, knee }: SnCurve): number => Math.max(m1, knee?.m2 ?? m1);

/** The factor on the ranges at which they do that damage. */
function scaleFor(curve: SnCurve, ranges: readonly YearlyRanges[], damage: number): number {
  let scale = 1;
  for (let round = 0; round < 8; round++)
    scale *= (damage / damageOf(curve, ranges, scale)) ** (1 / steepestSlope(curve));
  return scale;
}

/**
 * Σ S^m on the curve's first slope, over the damage on the whole curve. Small ranges are slow to start a crack, which
 * is what the second slope says, but a crack that has started grows under them by Paris's law all the same. It then
 * takes this many times less damage to go through. The ranges are scaled so that they do `damagePerYear`.
 */
export function growthPace(curve: SnCurve, damagePerYear: number, ranges = usualRanges): number {
  if (curve.knee === undefined || !(damagePerYear > 0 && damageOf(curve, ranges, 1) > 0)) return 1;
  const scale = scaleFor(curve, ranges, damagePerYear);
  return Math.max(1, damageOf({ ...curve, knee: undefined }, ranges, scale) / damageOf(curve, ranges, scale));
}

/** The power of the stress by which a joint's damage grows, where the sea gives it `damagePerYear`. */
export function damageSlope(curve: SnCurve, damagePerYear: number): number {
  if (curve.knee === undefined || !(damagePerYear > 0)) return steepestSlope(curve);
  const scale = scaleFor(curve, usualRanges, damagePerYear);
  return (
    Math.log(damageOf(curve, usualRanges, 1.1 * scale) / damageOf(curve, usualRanges, scale)) / Math.log(1.1)
  );
}
