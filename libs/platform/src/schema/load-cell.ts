import { type SnCurve, snCurveOfTn, tnCurves } from '@plimsoll/rules';
import { z } from 'zod';
import { id, positive } from './fields';

export const loadCellSchema = z.strictObject({
  channel: id.describe('A force channel with the tension.'),
  areaMm2: positive.describe('The area that carries it: both legs of a chain link. The nominal stress is T / A.'),
  thicknessMm: positive.min(1).optional().describe('Of the wall. Required on an S-N curve with a thickness correction.'),
});

export const tnCurveSchema = z.strictObject({
  tn: z
    .union([z.enum(tnCurves.map((curve) => curve.id)), z.strictObject({ k: positive, m: positive })])
    .describe('A built-in T-N curve, or your own K and m of N Rᵐ = K.'),
  referenceKN: positive.describe('The reference breaking strength: R is the tension range over it.'),
});

export type TnCurveSetting = z.output<typeof tnCurveSchema>;

/** The ledger counts stress, so a T-N curve is put on the load cell's nominal stress. */
export function onNominalStress({ tn, referenceKN }: TnCurveSetting, areaMm2: number): SnCurve {
  const curve =
    typeof tn === 'string'
      ? tnCurves.find((one) => one.id === tn)!
      : { id: 'custom-tn', source: "the user's own T-N curve", ...tn };
  return snCurveOfTn(curve, (1000 * referenceKN) / areaMm2);
}
