import { damageSlope } from '@plimsoll/rules';
import type { TwinContext } from '../core';
import type { FatigueResult, Joint } from '../fatigue';
import { ModelBias } from '../models';
import type { DamageParts } from './damage-path';

/** A frame's error is measured at several sections, so it weighs as several comparisons would. */
const framesWeight = 3;

/** The relative errors in stress that have been measured for the joint's kind of model. */
function measuredErrors(
  twin: TwinContext,
  { point, modelError }: Joint,
  { models }: FatigueResult,
): number[] {
  const ofFrame = modelError?.();
  if (ofFrame !== undefined) return Array.from({ length: framesWeight }, () => ofFrame);
  return twin
    .part(ModelBias)
    .results()
    .flatMap(({ model, measuredOverPredicted }) =>
      model in models && measuredOverPredicted ? [Math.log(measuredOverPredicted / point.modelBias)] : [],
    );
}

/** The standard deviation of the logarithm of true over stated damage, for each part of a joint's damage. */
export function damageSpreadsOf(
  twin: TwinContext,
  joint: Joint,
  result: FatigueResult,
  damagePerYear: number,
): DamageParts {
  const { measured, modelled: assumed, estimated, prior } = twin.platform.inspection.spreads;
  const errors = Object.keys(result.models).length > 0 ? measuredErrors(twin, joint, result) : [];
  const slope = errors.length > 0 ? damageSlope(joint.settings.curve, damagePerYear) : 0;
  // The assumed spread counts as one comparison, so that a single lucky one does not pass for certainty.
  const modelled = Math.sqrt(
    errors.reduce((sum, error) => sum + measured ** 2 + (slope * error) ** 2, assumed ** 2) /
      (errors.length + 1),
  );
  return {
    prior,
    measured,
    modelled,
    estimated: Math.hypot(estimated, result.provenance === 'measured' ? measured : modelled),
  };
}
