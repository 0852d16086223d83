import { elementClasses, steelGrades, tendonZones } from '@plimsoll/rules';
import { z } from 'zod';
import { fatigueSchema, type FatigueSettings, withScf } from './fatigue';
import { pointPlaceSchema } from './frame-place';
import { group, id, nonNegative, positive, type WithId } from './fields';
import { loadCellSchema, onNominalStress } from './load-cell';

export const steelSchema = z.strictObject({
  yieldMPa: positive.max(2000).describe('The specified minimum yield stress.'),
  tensileMPa: positive.max(3000).optional().describe('The specified minimum tensile strength. Required under gost-71120 and bv-nr534.'),
  thicknessMm: positive.min(1).describe('The plate or wall thickness, as built.'),
  youngsModulusMPa: z.number().min(10_000).max(1_000_000).optional().describe('Required for strain channels and for buckling.'),
  designYieldMPa: positive.optional().describe('Under rs-2022: the value agreed with the Register (1.5.1.6) for steel outside Table 1.5.1.5. It never raises the value of the table.'),
});

export const corrosionSchema = z.strictObject({
  mmPerYear: nonNegative.describe('The rate without protection.'),
  protectionFactor: positive.max(1).default(1).describe('k of RS 1.6.4 or GOST 11.2.'),
  allowanceMm: positive.describe('The thickness that may be lost.'),
});

/** What points and members have in common. */
export const stressedPart = {
  name: z.string().optional().describe('A name for people.'),
  element: z.enum(elementClasses).describe('The class of the structural element.'),
  steel: steelSchema,
  staticStressMPa: z.number().optional().describe('Stress that was there when the gauges were zeroed. Tension is positive.'),
  allowableMPa: positive.optional().describe("A limit of the owner's, where it is stricter than the rule book's."),
  corrosion: corrosionSchema.optional().describe('Turns on the corrosion check, and thins a plate for buckling.'),
  tendonZone: z.enum(tendonZones).optional().describe('On a tension-leg platform: away from the tendons, where they join hull or foundation, or on one (RS Table 3.5.3.2.4). Default: connection for a special element, else clear.'),
  cold: z
    .strictObject({
      channel: id.describe('A thermometer on the steel, or in the air or water round it.'),
      grade: z.enum(steelGrades).optional().describe('The letter of the grade: D for D36 or DH460. It gives the design temperature by RS Table 1.5.1.2.'),
      designDegC: z.number().min(-100).max(20).optional().describe('The design temperature, where the design states one. The warmer of the two holds.'),
    })
    .refine(({ grade, designDegC }) => (grade ?? designDegC) !== undefined, 'needs grade, designDegC or both.')
    .optional()
    .describe('Turns on the check of the steel against the daily mean temperature.'),
  position: z.tuple([z.number().min(0).max(100), z.number().min(0).max(100)]).optional().describe("Where it is on the console's schematic: per cent from the left, and from the top."),
};

const pointSettings = z.strictObject({
  formerly: z.array(id).optional().describe('Its earlier ids. Their damage, repairs and inspections carry over to it.'),
  stress: z.record(id, z.number()).optional().describe("Strain or stress channels with their weights. The point's stress is the weighted sum."),
  hotSpot: z.record(id, positive).optional().describe('In place of `stress`: two or three channels with their distances from the weld toe, in mm.'),
  rosette: z
    .strictObject({
      gauges: z.tuple([id, id, id]).describe('Three strain channels. The first lies across the weld. Fatigue is counted on the worst plane.'),
      stepDeg: z.literal([45, 60]).describe('The angle from one gauge to the next.'),
      poissonsRatio: z.number().min(0).max(0.5),
    })
    .optional()
    .describe('In place of `stress`.'),
  loadCell: loadCellSchema.optional().describe('In place of `stress`: for the fatigue of a tendon or a mooring line. It gets no strength check of its own.'),
  at: pointPlaceSchema.optional().describe('In place of `stress`: a member end of the structure, whose stress the frame gives.'),
  group,
  ...stressedPart,
  steel: steelSchema.optional().describe('Required, but for a point on a load cell.'),
  temperature: z
    .strictObject({
      channel: id,
      microstrainPerDegC: z.number().describe('What each gauge shows for one degree, without load.'),
      referenceDegC: z.number().describe('The temperature at which the gauges were zeroed.'),
    })
    .optional()
    .describe('Takes thermal strain out of the gauges.'),
  plate: z
    .strictObject({
      lengthMm: positive.describe('Between supports, along the measured stress.'),
      widthMm: positive.describe('Between supports, across it.'),
      criticalMPa: positive.optional().describe('Required under dnv-c103: the characteristic buckling stress along the length.'),
    })
    .optional()
    .describe('Turns on the plate buckling check.'),
  transferFunction: z.string().optional().describe('A CSV file of stress for each metre of wave amplitude, by heading and frequency.'),
  iceStressMPaPerMN: positive.optional().describe('For a joint without gauges: its stress for each MN of ice load.'),
  modelBias: positive.default(1).describe('A factor on modelled stress, such as the bias found at a gauged joint nearby.'),
  fatigue: fatigueSchema.optional().describe('Turns on the fatigue ledger and check for this point.'),
});

type PointSettings = Omit<z.output<typeof pointSettings>, 'steel' | 'fatigue'> & { steel: z.output<typeof steelSchema>; fatigue?: FatigueSettings;
  /** Made from `structure.fatigue`, and not written under `points`. */
  isImplied?: boolean };

export const pointSchema = pointSettings.transform(({ steel, fatigue, ...point }, context): PointSettings => {
  const refuse = (path: string[], message: string): never => {
    context.addIssue({ code: 'custom', path, message });
    return z.NEVER;
  };
  const { loadCell } = point;
  if (loadCell === undefined) {
    if (steel === undefined) return refuse(['steel'], 'is missing.');
    if (fatigue === undefined) return { ...point, steel };
    const { curve } = fatigue;
    if ('tn' in curve) return refuse(['fatigue', 'curve'], 'is a T-N curve, which needs a tension. Give the point a loadCell.');
    return { ...point, steel, fatigue: { ...withScf(fatigue), curve } };
  }
  if (steel !== undefined) return refuse(['steel'], 'is not for a point on a load cell. Give a thickness as loadCell.thicknessMm.');
  if (fatigue === undefined) return refuse(['fatigue'], 'is missing. A point on a load cell is checked for fatigue alone.');
  const curve = 'tn' in fatigue.curve ? onNominalStress(fatigue.curve, loadCell.areaMm2) : fatigue.curve;
  if (curve.thicknessExponent > 0 && loadCell.thicknessMm === undefined) return refuse(['loadCell', 'thicknessMm'], 'is missing. The S-N curve has a thickness correction.');
  // No strength is claimed for it, and the reference thickness leaves the curve as it is.
  return { ...point, steel: { yieldMPa: 0, thicknessMm: loadCell.thicknessMm ?? curve.referenceThicknessMm }, fatigue: { ...withScf(fatigue), curve } };
});

export type Point = WithId<z.output<typeof pointSchema>>;

export const memberSchema = z.strictObject({
  gauges: z.record(id, z.number()).describe('Three or more strain or stress channels, each with its angle round the member in degrees.'),
  ...stressedPart,
  diameterMm: positive.describe('The outer diameter of the tube.'),
  slenderness: positive.describe('Effective length over radius of gyration. BV takes twice the span as that length.'),
  spanM: positive.optional().describe('Between supports. Under bv-nr534 it sets the least slenderness, and shearGauges need it.'),
  shearGauges: z.record(id, z.number()).optional().describe('Three or more channels of shear stress or engineering shear strain, each with its angle round the member. Turns on the check of shear and torsion.'),
  allowableCompressionMPa: positive.optional().describe('Required under dnv-c103: the characteristic buckling stress in compression.'),
  allowableBendingMPa: positive.optional().describe('Required under dnv-c103: the same in bending.'),
  axialCapacityKN: positive.optional().describe("Turns on the check of a brace's axial force."),
});

export type Member = WithId<z.output<typeof memberSchema>>;
export type StressedPart = Point | Member;

/** The channels that a point's own gauges are on. None for a modelled joint. */
export function gaugesOf({ stress, hotSpot, rosette, loadCell }: Point): string[] {
  if (loadCell) return [loadCell.channel];
  return rosette ? [...rosette.gauges] : Object.keys(stress ?? hotSpot ?? {});
}
