import { type DetectionCurve, detectionCurves } from '@plimsoll/rules';
import { z } from 'zod';
import { id, positive } from './fields';

export const consequences = ['high', 'medium', 'low'] as const;

const detectionCurve = z
  .strictObject({
    halfDepthMm: positive.optional().describe('X0 of 1 − 1 / (1 + (a / X0)^b): the depth of crack that is found half of the time.'),
    shape: positive.max(20).optional().describe('b of that curve.'),
    meanDepthMm: positive.optional().describe('In place of those two: λ of 1 − exp(−a / λ).'),
    throughOnly: z.literal(true).optional().describe('In place of a curve: it finds every crack through the wall and no other, as flooded-member detection is taken to.'),
  })
  .refine((curve) => ['halfDepthMm,shape', 'meanDepthMm', 'throughOnly'].includes(Object.keys(curve).sort().join()), 'needs halfDepthMm with shape, or meanDepthMm, or throughOnly.')
  .transform((curve) => curve as DetectionCurve);

const target = (usual: number) => z.number().min(1e-7).max(0.1).default(usual);
const spread = (usual: number) => z.number().min(0).max(2).default(usual);

export const inspectionSchema = z.strictObject({
  targets: z
    .strictObject({ high: target(1e-5), medium: target(1e-4), low: target(1e-3) })
    .prefault({})
    .describe('The annual probability of failure that a joint may have, by its `fatigue.consequence`.'),
  curves: z.record(id, detectionCurve).default({}).describe(`Your own methods with their probability of detection, by name. Built in: ${[...detectionCurves.keys()].join(', ')}.`),
  methods: z.array(id).min(1).default(['eddy-current']).describe('The methods to plan with, the cheapest first. A joint gets the first that holds its target.'),
  campaignMonth: z.number().int().min(1).max(12).default(7).describe('The month on whose first day a campaign is planned.'),
  campaignEveryYears: z.number().int().min(1).max(10).default(1).describe('The years between regular campaigns, counted from `installedOn`.'),
  leastIntervalMonths: z.literal([1, 2, 3, 4, 6, 12]).default(6).describe('The shortest time between two inspections of a joint.'),
  noticeDays: z.number().min(0).max(730).default(30).describe('How long before its date a joint is due, and an alarm.'),
  spreads: z
    .strictObject({
      measured: spread(0.2),
      modelled: spread(0.75).describe("Where the model's error has been measured, that is pooled with it."),
      estimated: spread(0.5).describe("On top of that of the joint's own record."),
      prior: spread(1).describe("Also that of the design's damage."),
    })
    .prefault({})
    .describe('The standard deviation of the natural logarithm of true over stated damage.'),
  crack: z
    .strictObject({
      initialDepthMm: z.number().min(0.01).max(0.5).default(0.1).describe('The mean depth of the flaw that a crack starts from.'),
      m: z.number().min(2).max(5).default(3).describe("The exponent of Paris's law."),
      geometryExponent: z.number().min(0).max(0.3).default(0.125).describe('q of the geometry factor, which falls with depth as a^−q.'),
    })
    .prefault({})
    .describe('How a crack grows. Its speed follows from the S-N curve.'),
});

export type InspectionSettings = z.output<typeof inspectionSchema>;
export type Consequence = (typeof consequences)[number];

const plain = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The built-in methods and the engineer's, whose curve holds where both have the name. */
export function inspectionMethods({ curves }: InspectionSettings): Map<string, DetectionCurve> {
  return new Map([...detectionCurves, ...Object.entries(curves)]);
}

/** "Eddy current" and "eddy-current" are one method. */
export function detectionCurveOf(settings: InspectionSettings, method = ''): DetectionCurve | undefined {
  return [...inspectionMethods(settings)].findLast(([name]) => plain(name) === plain(method))?.[1];
}
