import {
  damageRateInLikeSeas,
  type SeaClassDamage,
  type SeaShare,
  type SnCurve,
  type Uncertain,
  yearS,
} from '@plimsoll/rules';
import type { TwinContext } from '../core';
import type { FatigueResult, Joint, RateModel } from '../fatigue';
import { climateSpread, rateAfterRecord } from './weather-spread';

export interface RateBasis {
  readonly method: 'scatter-diagram' | 'mean-rate';
  /** The wave climate that the rate stands for. */
  readonly climate: string;
  /** The length of the joint's own record. */
  readonly recordDays: number;
  /** The share of the rate that comes from higher seas than the joint has been measured in. */
  readonly extrapolatedShare: number;
  /** For `mean-rate`: the damage a year at the record's own rate, before the allowance for storms that it has not seen. */
  readonly recordedPerYear?: number;
  readonly warnings: readonly string[];
}

export interface DamageRate {
  /** Damage a year, as the joint's own gauges or model would state it. */
  readonly rate: Uncertain;
  readonly basis: RateBasis;
}

/* Spreads of the logarithm of a joint's damage in one sea. The first was set in simulation, and the second as in weather-spread.ts. */
const spreads = { oneHour: 0.18, perLogOfHeight: 0.8 };
const leastRecordS = 1200;

/** What is known of a joint's damage by sea state. */
interface SeaRecord {
  readonly classes: readonly SeaClassDamage[];
  readonly curve: SnCurve;
  readonly model?: RateModel;
}

type SeaRate = { damagePerS: number; isModelled: boolean } | undefined;

function rateIn({ classes, curve, model }: SeaRecord, sea: { hsM: number; tzS: number }): SeaRate {
  const own = damageRateInLikeSeas(classes, sea, curve);
  const modelled = own?.isLike ? NaN : (model?.(sea) ?? NaN);
  return Number.isNaN(modelled)
    ? own && { damagePerS: own.damagePerS, isModelled: false }
    : { damagePerS: modelled, isModelled: true };
}

const seaRecordOf = ({ ledger, settings, rateModel }: Joint): SeaRecord => ({
  classes: ledger?.current.exposure.classes().filter((seen) => seen.measuredS > 0) ?? [],
  curve: settings.curve,
  model: rateModel,
});

/** Damage a second in a sea: from the joint's own record in like seas, else from its transfer function, else scaled up from its record. */
export function seaRateOf(joint: Joint): (sea: { hsM: number; tzS: number }) => SeaRate {
  const record = seaRecordOf(joint);
  return (sea) => rateIn(record, sea);
}

/** `modelSpread` is what a sea gains in doubt where the model has to stand in for the joint's record. */
export function rateInClimate(
  record: SeaRecord,
  seas: readonly SeaShare[],
  modelSpread: number,
): { rate: Uncertain; beyondShare: number; highestM: number } | undefined {
  const { classes } = record;
  const highestM = Math.max(0, ...classes.map((seen) => seen.hsM));
  let [total, squares, beyond, doubt] = [0, 0, 0, 0];
  for (const sea of seas) {
    const known = rateIn(record, sea);
    if (known === undefined) return undefined;
    const part = sea.share * known.damagePerS;
    const hoursNear = classes.reduce(
      (sum, seen) =>
        sum + (Math.abs(Math.log(seen.hsM / Math.min(sea.hsM, highestM))) < 0.3 ? seen.measuredS / 3600 : 0),
      0,
    );
    total += part;
    squares += part * known.damagePerS;
    beyond += sea.hsM > highestM ? part : 0;
    doubt +=
      part *
      (known.isModelled
        ? modelSpread
        : spreads.perLogOfHeight * Math.max(0, Math.log(sea.hsM / highestM)) +
          spreads.oneHour / Math.sqrt(Math.max(1, hoursNear)));
  }
  const days =
    classes.length > 0 ? classes.reduce((sum, seen) => sum + seen.measuredS, 0) / 86_400 : Infinity;
  const spread = Math.hypot(climateSpread(squares / total ** 2 || 1, days), doubt / total || 0);
  return { rate: { median: total * yearS, spread }, beyondShare: beyond / total || 0, highestM };
}

const lengthOf = (recordDays: number): string =>
  recordDays < 2 ? `${(24 * recordDays).toFixed(1)} hours` : `${Math.round(recordDays)} days`;

function fromScatter({ platform }: TwinContext, joint: Joint, recordDays: number): DamageRate | undefined {
  const { scatter } = platform.tables;
  const found =
    scatter &&
    rateInClimate(seaRecordOf(joint), scatter.seas, joint.ledger ? platform.inspection.spreads.modelled : 0);
  if (!found) return undefined;
  const extrapolatedShare = joint.ledger ? found.beyondShare : 0;
  const warnings = [
    joint.ledger &&
      recordDays < 7 &&
      `This rests on only ${lengthOf(recordDays)} of record. Take the whole band, not its middle.`,
    extrapolatedShare > 0.3 &&
      `${Math.round(100 * extrapolatedShare)}% of this rate comes from seas above the ${found.highestM.toFixed(1)} m in which the joint has been measured.`,
  ].filter((warning) => typeof warning === 'string');
  return {
    rate: found.rate,
    basis: { method: 'scatter-diagram', climate: scatter.source, recordDays, extrapolatedShare, warnings },
  };
}

function fromRecord(
  { platform }: TwinContext,
  joint: Joint,
  result: FatigueResult,
  recordDays: number,
): DamageRate | undefined {
  if (result.measuredS < leastRecordS) return undefined;
  const recordedPerYear =
    ((result.damage + result.modelledDamage + result.estimatedDamage) /
      (result.measuredS + result.missingS - result.unestimatedS)) *
    yearS;
  const rate = rateAfterRecord(joint.settings.curve, recordedPerYear, recordDays);
  const warnings =
    recordDays < 365
      ? [
          `This projects the weather of ${lengthOf(recordDays)} over the whole life, with an allowance for the storms that so short a record usually misses. Take the whole band, not its middle. ${platform.tables.scatter ? 'The scatter diagram is not used, because it knows nothing of ice or no sea was measured.' : 'Give site.scatter.'}`,
        ]
      : [];
  return {
    rate,
    basis: {
      method: 'mean-rate',
      climate: 'as measured',
      recordDays,
      extrapolatedShare: 0,
      recordedPerYear,
      warnings,
    },
  };
}

/** A joint's damage a year, and what that rests on. Undefined while the record is too short. */
export function damageRateOf(twin: TwinContext, joint: Joint, result: FatigueResult): DamageRate | undefined {
  const recordDays = result.measuredS / 86_400;
  const byScatter = fromScatter(twin, joint, recordDays);
  if (byScatter && twin.platform.ice === undefined) return byScatter;
  // A scatter diagram knows nothing of ice, so on a platform in ice the joint's own mean rate counts where it is higher.
  const byRecord = fromRecord(twin, joint, result, recordDays);
  return byScatter && byScatter.rate.median >= (byRecord?.basis.recordedPerYear ?? 0) ? byScatter : byRecord;
}
