import type { Point } from '@plimsoll/platform';
import { gostLoadFactors } from '@plimsoll/rules';
import { addCheck, type TwinContext, type Worksheet } from '../core';
import { thinningFactor, thinningInputs } from '../life/thickness';
import { yieldCheck } from './strength-checks';
import { withStaticSign, yieldClauses, yieldCriterion } from './yield-criterion';

function iceStressMPa({ platform, mode }: TwinContext, sheet: Worksheet, point: Point): number {
  if (point.iceStressMPaPerMN === undefined) return 0;
  const factor =
    platform.rules === 'gost-71120' && mode !== 'accidental'
      ? sheet.given('γf, ice', gostLoadFactors.ice[platform.factors.siteSurveyed ? 1 : 0])
      : 1;
  const perMN = sheet.given('stress for each MN of ice', point.iceStressMPaPerMN, 'MPa') * point.modelBias;
  return sheet.modelled('stress from ice', (factor * perMN * sheet.least('load.ice').value) / 1000, 'MPa')
    .value;
}

/** The yield check of a joint without a stress history. The ice's stress adds to `otherMPa`, the size of the static stress and the waves'. */
export function addModelledYieldCheck(
  twin: TwinContext,
  point: Point,
  otherMPa: (sheet: Worksheet) => number,
): void {
  addCheck(
    twin,
    { ...yieldCheck, subject: point.id, clause: yieldClauses[twin.platform.rules], provenance: 'modelled' },
    (sheet) => {
      const thinning = thinningFactor(twin, point);
      sheet.inputs.push(...thinningInputs(thinning));
      const sizeMPa = otherMPa(sheet) + thinning * iceStressMPa(twin, sheet, point);
      const verdict = yieldCriterion(twin, point, withStaticSign(point, sizeMPa));
      sheet.inputs.push(...verdict.inputs);
      return verdict;
    },
  );
}
