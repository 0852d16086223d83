import { damageSlope, type SnCurve, type Uncertain } from '@plimsoll/rules';

/*
 * How far the weather of a record is from that of the years to come, as the standard deviation of the logarithm of the
 * damage rate, for each unit of the S-N slope. The figures were set on 22 years of NDBC buoy 44007. life-band.spec.ts
 * checks them on another buoy, and docs/inspections.md has the results.
 */
// prettier-ignore
const byRecordDays = [
  [0.125, 0.53], [1, 0.49], [7, 0.42], [30, 0.335], [91, 0.28], [182, 0.185], [365, 0.085], [1095, 0.04],
] as const;
/** What no length of record removes: one decade is not like the next. */
const betweenDecades = 0.04;
/** The hours that count as one draw of the weather. */
const stormHours = 40;
const decadeHours = 87_660;
/** In less than a week a joint has not met the sea from every side, nor every tide and deck load. */
const fewSeas = { days: 7, perLogOfDays: 0.2 };

function perSlope(recordDays: number): number {
  const above = byRecordDays.findIndex(([days]) => days >= recordDays);
  if (above <= 0) return byRecordDays.at(above)![1];
  const [[fromDays, from], [toDays, to]] = [byRecordDays[above - 1]!, byRecordDays[above]!];
  return from + ((to - from) * Math.log(recordDays / fromDays)) / Math.log(toDays / fromDays);
}

/**
 * The rate to come, from the mean rate of a record. A few storms do most of the damage, so most short records are too
 * calm: they are right on average, and so, being lognormal, are low by e^(s²/2) in the median.
 */
export function rateAfterRecord(curve: SnCurve, recordedPerYear: number, recordDays: number): Uncertain {
  const spread = damageSlope(curve, recordedPerYear) * Math.hypot(perSlope(recordDays), betweenDecades);
  return { median: recordedPerYear * Math.exp(spread ** 2 / 2), spread };
}

/**
 * The spread of a rate from a scatter diagram, apart from that of the joint's damage in each sea. The more of the damage
 * comes from rare seas, the less the ten years behind a diagram say of the next ten. `peakedness` is the mean square of
 * the hourly damage over the square of its mean.
 */
export function climateSpread(peakedness: number, recordDays: number): number {
  const shortness = Math.max(0, Math.log(fewSeas.days / Math.max(0.01, recordDays)));
  return Math.hypot(
    Math.sqrt(Math.log1p((2 * stormHours * peakedness) / decadeHours)),
    fewSeas.perLogOfDays * shortness,
  );
}
