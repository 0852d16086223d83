import { accessClasses, customSnCurve, jointCategories, type SnCurve, snCurve, snCurveIds } from '@plimsoll/rules';
import { z } from 'zod';
import { id, nonNegative, positive } from './fields';
import { consequences } from './inspection';
import { tnCurveSchema } from './load-cell';

const ownCurve = z
  .strictObject({
    stress: z.enum(['range', 'amplitude']).describe('Whether the constants are stated for stress range or amplitude, in MPa.'),
    m1: positive.describe('The slope at high stress.'),
    logA1: positive.describe('log10 of the intercept: log N = logA1 − m1 log S.'),
    m2: positive.optional().describe('The slope beyond the knee. Without it the curve has one slope.'),
    kneeCycles: positive.optional().describe('The cycles at which the slope changes.'),
    thicknessExponent: nonNegative.describe('The exponent of the thickness correction; 0 for none.'),
    referenceThicknessMm: positive.describe('The thickness above which the correction applies.'),
    logStd: positive.optional().describe('The standard deviation of log10 N.'),
  })
  .refine((curve) => (curve.m2 === undefined) === (curve.kneeCycles === undefined), {
    message: 'needs both m2 and kneeCycles, or neither.',
  });

export const fatigueSchema = z.strictObject({
  curve: z
    .union([z.enum([...snCurveIds]), ownCurve, tnCurveSchema])
    .describe('A built-in S-N curve, the constants of your own, or for a load cell a T-N curve.')
    .transform((curve) => (typeof curve === 'string' ? snCurve(curve) : 'tn' in curve ? curve : customSnCurve(curve))),
  scf: positive.optional().describe("The stress concentration factor from the gauged stress to the hot spot. Required, except at a brace's end on the structure, where Efthymiou's are used without it."),
  access: z.enum(accessClasses).describe('Access for inspection and repair.'),
  jointCategory: z.enum(jointCategories).optional().describe('The joint category of RS 2.4.4.5. Required under rs-2022.'),
  critical: z.boolean().default(true).describe('Under bv-nr534: whether its failure is critical (Sec 5 Table 5).'),
  designFatigueFactor: z.number().min(1).optional().describe('Required under dnv-c103. The allowable damage is one over it, unless the rule book allows less.'),
  lowPassHz: positive.optional().describe('Filters the stress before it is counted. The strength checks stay unfiltered.'),
  gateMPa: positive.optional().describe('Cycles of a smaller nominal range are not counted.'),
  spectralMethod: z.enum(['narrow-band', 'dirlik']).default('narrow-band').describe('For a transfer function. The narrow band gives the more damage.'),
  logStd: positive.max(1).optional().describe("The standard deviation of log10 N, for the probability of failure. Default: the curve's, where it has one."),
  consequence: z.enum(consequences).optional().describe('Of its failure. It picks one of `inspection.targets`. Default: high for a special element, medium for a primary one, and low for a secondary one.'),
  methods: z.array(id).min(1).optional().describe('In place of `inspection.methods`.'),
  designDamage: positive.optional().describe("Miner's sum over the service life, by the design analysis. Default: the allowable damage."),
  inspectAtProbability: positive.max(0.5).optional().describe('A further limit for the plan: the probability of having failed since the last inspection.'),
  weibull: z
    .strictObject({ shape: z.number().min(0.5).max(2).describe('h.'), range100YearsMPa: positive.describe('The largest nominal range of 100 years.') })
    .optional()
    .describe('For the simplified check of DNV-RP-C103 5.4.5.'),
  priorDamage: nonNegative.default(0).describe("Miner's sum from before monitoring began."),
});

export type FatigueSettings = Omit<z.output<typeof fatigueSchema>, 'curve' | 'scf'> & {
  curve: SnCurve;
  /** 1 where none is given: the joint's hot spots then have factors of their own. */
  scf: number;
  hasScf: boolean;
};

export const withScf = <T extends { scf?: number }>(fatigue: T): Omit<T, 'scf'> & Pick<FatigueSettings, 'scf' | 'hasScf'> => ({
  ...fatigue,
  scf: fatigue.scf ?? 1,
  hasScf: fatigue.scf !== undefined,
});
