import { elementClasses } from '@plimsoll/rules';
import { z } from 'zod';
import { fatigueSchema } from './fatigue';
import { label, nonNegative, positive } from './fields';
import { steelSchema } from './point';

const growthSchema = z
  .strictObject({
    fromZM: z.number().describe('The foot of the band, up from still water.'),
    toZM: z.number().describe('Its top.'),
    thicknessMm: nonNegative.max(1000).refine((mm) => mm === 0 || mm >= 1, 'is under a millimetre. Check its unit.'),
    densityKgM3: z.number().min(900).max(3000).describe('In air.'),
  })
  .refine(({ fromZM, toZM }) => toZM > fromZM, { path: ['toZM'], message: 'must be above fromZM.' });

const { curve, scf } = fatigueSchema.shape;

const everyJointSchema = fatigueSchema.omit({ scf: true, lowPassHz: true, weibull: true }).extend({
  curve: curve.describe("The S-N curve of the braces' ends, such as dnv-c203/T/seawater-cp."),
  otherEnds: z
    .strictObject({ curve: curve.describe('Their S-N curve.'), scf: scf.unwrap().describe('On the nominal stress.') })
    .optional()
    .describe('For the ends that are not braces on a chord, such as those of legs and piles. Without it they are not followed.'),
});

const { access, jointCategory, designFatigueFactor, critical, priorDamage } = fatigueSchema.shape;

const groupSchema = z
  .strictObject({
    members: z.array(label).describe('Puts these members in the group, whatever their file says.'),
    diameterM: positive,
    thicknessM: positive,
    youngsModulusPa: positive,
    shearModulusPa: positive,
    densityKgM3: positive,
    flooded: z.boolean(),
    dragCoefficient: positive.max(5),
    inertiaCoefficient: positive.max(5),
    yieldMPa: positive.max(2000),
    tensileMPa: positive.max(3000),
    bucklingLengthM: positive,
    fatigue: z
      .strictObject({
        curve: curve.describe('For every end of these members.'),
        scf: scf.unwrap().describe("For every end, in place of Efthymiou's or that of otherEnds."),
        access,
        jointCategory,
        designFatigueFactor,
        critical: critical.unwrap(),
        priorDamage: priorDamage.unwrap(),
      })
      .partial()
      .describe('In place of those of structure.fatigue.'),
  })
  .partial();

export type MemberGroup = z.output<typeof groupSchema>;

export const structureSchema = z.strictObject({
  joints: z.string().optional().describe('A CSV file or workbook with the nodes: joint, xM, yM, zM, fixed, massKg. `frame.xlsx#Joints` names a sheet.'),
  members: z.string().optional().describe('The same with the tubes: member, fromJoint, toJoint, diameterM, thicknessM, youngsModulusPa, shearModulusPa, densityKgM3, flooded.'),
  subDyn: z.string().optional().describe("In place of those two: an input file of OpenFAST's SubDyn."),
  sacs: z.string().optional().describe('In place of those two: a SACS model, whose JOINT, MEMBER, GRUP and SECT cards are read.'),
  stillWaterZM: z.number().default(0).describe("The z of still water in the frame's file, where that is not 0."),
  massesKg: z.record(z.string(), positive).default({}).describe("Point masses by joint, beside those in the frame's file."),
  groups: z.record(z.string(), groupSchema).default({}).describe("By the members' group: what their file does not give. Those of the group `all` hold for every member."),
  dampingRatio: z.number().min(0.001).max(0.2).describe('Of every natural mode, as a share of critical damping.'),
  dragCoefficient: nonNegative.max(5).describe("Cd of Morison's equation, for members without their own."),
  inertiaCoefficient: positive.max(5).describe('Cm, likewise. The added mass is Cm − 1 times the water displaced.'),
  marineGrowth: z
    .array(growthSchema)
    .refine((bands) => bands.every((a, i) => bands.slice(0, i).every((b) => a.fromZM >= b.toZM || a.toZM <= b.fromZM)), 'has bands that overlap.')
    .optional()
    .describe('Bands of growth. Write `[]` for a clean frame.'),
  modes: z.number().int().min(3).max(100).default(20).describe('How many natural modes are solved for.'),
  element: z.enum(elementClasses).optional().describe('The class of the members. Required with `steel`.'),
  steel: steelSchema.omit({ thicknessMm: true, youngsModulusMPa: true }).optional().describe('Turns on the yield and buckling check of every member. The table of members may give one its own yieldMPa and tensileMPa.'),
  bucklingLengthFactor: z.number().min(0.5).max(3).optional().describe('Required with `steel`: the buckling length over the unbraced length, for members without a bucklingLengthM.'),
  fatigue: everyJointSchema.optional().describe('Makes a joint of every member end. It needs `steel`.'),
  deckMassFactor: z.number().min(0.2).max(5).optional().describe('On the point masses above the water, and so on their weight. `plimsoll structure fit` proposes it.'),
  supportStiffnessFactor: z.number().min(0.001).max(1000).optional().describe("On the supports' springs, likewise."),
  chordEndFixity: z.number().min(0.5).max(1).default(0.7).describe("C of Efthymiou's equations. DNV-RP-C203 gives 0.7 as typical."),
});

export type StructureSettings = z.output<typeof structureSchema>;
