import { damageRateInLikeSeas, type SnCurve } from '@plimsoll/rules';
import { modelledHoleDamage, type RateModel, type SeaClassExposure } from './sea-exposure';

export type EstimateMethod = 'like-sea-states' | 'transfer-function' | 'mean-rate';

export interface HoleEstimate {
  readonly method: EstimateMethod;
  readonly seconds: number;
  readonly damage: number;
}

export type { RateModel };

/** A record shorter than a day does not speak for more than this many times its length. */
const mostTimesItsLength = 100;

/** Estimates for the missing time whose sea state is known. */
export function estimatesBySea(
  classes: readonly SeaClassExposure[],
  curve: SnCurve,
  model?: RateModel,
): HoleEstimate[] {
  const sums = {
    'like-sea-states': { seconds: 0, damage: 0 },
    'transfer-function': { seconds: 0, damage: 0 },
  };
  for (const sea of classes) {
    if (sea.missingS === 0) continue;
    const own = damageRateInLikeSeas(classes, sea, curve);
    const modelled = own?.isLike ? undefined : modelledHoleDamage(sea, model);
    const damage = modelled ?? (own && own.damagePerS * sea.missingS);
    if (damage === undefined) continue;
    const sum = sums[modelled === undefined ? 'like-sea-states' : 'transfer-function'];
    sum.seconds += sea.missingS;
    sum.damage += damage;
  }
  return Object.entries(sums).flatMap(([method, sum]) =>
    sum.seconds > 0 ? [{ method: method as EstimateMethod, ...sum }] : [],
  );
}

/** Covers `missingS` with the estimates by sea state, and the rest with the joint's mean rate. */
export function estimateHoles(
  missingS: number,
  bySea: readonly HoleEstimate[],
  measured: { readonly damage: number; readonly seconds: number },
): { estimates: HoleEstimate[]; unestimatedS: number } {
  if (missingS <= 0) return { estimates: [], unestimatedS: 0 };
  const bySeaS = bySea.reduce((sum, { seconds }) => sum + seconds, 0);
  const share = Math.min(1, missingS / bySeaS);
  const estimates = bySea.map(({ method, seconds, damage }) => ({
    method,
    seconds: seconds * share,
    damage: damage * share,
  }));
  const restS = Math.max(0, missingS - bySeaS);
  const seconds = measured.seconds >= 86_400 ? restS : Math.min(restS, mostTimesItsLength * measured.seconds);
  if (seconds > 0)
    estimates.push({ method: 'mean-rate', seconds, damage: (measured.damage / measured.seconds) * seconds });
  return { estimates, unestimatedS: restS - seconds };
}
