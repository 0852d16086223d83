import { z } from 'zod';
import { byId, id, nonNegative, positive } from './fields';

const gravityBaseSchema = z
  .strictObject({
    weightKN: positive.describe('The least, less buoyancy.'),
    eccentricityM: positive.describe('The ultimate eccentricity: a sixth of the width for a rectangle.'),
    slidingKN: positive.describe("The soil's resistance to sliding under that weight."),
    safetyFactor: z.number().min(1).describe('ks,n of RS 4.3.1.3. Under gost-71120, γn holds if it is greater.'),
    areaM2: positive.optional().describe('Of the base in plan. Needed with `caisson`, `uplift` or `bearing`.'),
    caisson: z
      .union([
        z.literal(false),
        z.strictObject({
          heightM: positive.describe('Of its roof above the seabed.'),
          waveFactor: positive.describe('β of RS Fig. 3.3.2.1.8.2: the greatest for the waves of the site.'),
          dragCoefficient: positive.describe('For the current.'),
          designKN: positive.optional().describe('The wave and current load that it was designed for.'),
        }),
      ])
      .optional()
      .describe('The submerged body under the legs; false where `legs` already describe the whole body.'),
    uplift: z
      .union([z.literal(false), z.strictObject({ momentFactor: positive.describe('ψV of RS Fig. 3.3.2.1.7.') })])
      .optional()
      .describe('Wave pressure under a base on rock or shingle; false on a bed that water does not pass through.'),
    bearing: z
      .strictObject({
        greatestWeightKN: positive.describe('Less buoyancy.'),
        sectionModulusM3: positive.describe('The least, of the area in plan.'),
        capacityKPa: positive.describe("The soil's ultimate bearing pressure."),
      })
      .optional(),
  })
  .refine(({ areaM2, caisson, uplift, bearing }) => areaM2 !== undefined || !(caisson || uplift || bearing), {
    path: ['areaM2'],
    message: 'is missing. The caisson, the uplift and the bearing need it.',
  });

export const fixedSchema = z.strictObject({
  baseShearKN: positive.optional().describe('Under rs-2022 the allowable base shear; under gost-71120 the characteristic resistance.'),
  overturningKNm: positive.optional().describe('The same for the moment about the seabed.'),
  naturalPeriodsS: z.array(positive).default([]).describe('Of sway. Each is tried as a wave period, and compared with the period of the ice load.'),
  resonanceBand: positive.max(0.5).default(0.2).describe('How near to a natural frequency, as a share of it, a load counts as resonant.'),
  dampingRatio: z.number().min(0.001).max(0.2).optional().describe('Of sway, as a share of critical. Left out, it is a cautious 0.01.'),
  weight: z
    .strictObject({ totalKN: positive.describe('The greatest, less buoyancy.'), heightM: positive.describe('Of its centre above the seabed.') })
    .optional()
    .describe('For the moment that measured tilt adds.'),
  piles: z
    .strictObject({
      staticKN: nonNegative.describe('The largest axial load on a pile without weather, unfactored.'),
      perLeg: z.number().int().min(1),
      compressionKN: positive.describe("A pile's ultimate capacity in the soil."),
      tensionKN: positive.describe('The same against pulling out.'),
      leastStaticKN: nonNegative.describe('The smallest axial load on a pile without weather, unfactored.'),
      safetyFactor: z.number().min(1).optional().describe('Required under rs-2022. Under gost-71120, γn holds if it is greater.'),
    })
    .optional(),
  gravityBase: gravityBaseSchema.optional(),
  settlementMm: positive.optional().describe('The limit on every settlement channel.'),
  differentialSettlementMm: positive.optional().describe('The limit on the difference between any two settlement channels.'),
  scour: byId(
    z.strictObject({
      channel: id.describe('A length channel with the distance down to the seabed, as from an echo sounder.'),
      seabedM: nonNegative.describe('What it reads without scour.'),
      allowableM: positive.describe("The depth of scour that the foundation's resistances allow for."),
    }),
  ).prefault({}),
  accretion: byId(
    z.strictObject({
      of: z.enum(['icing', 'snow']),
      channel: id.describe('A length channel with its thickness.'),
      densityKgM3: positive.max(1000),
      allowableKPa: positive.describe('The design load on the surface.'),
    }),
  ).prefault({}),
  earthquake: z
    .strictObject({
      channels: z.array(id).min(1).max(3).describe('Accelerometers at the base, at right angles, without gravity.'),
      designMs2: positive.describe("The design earthquake's peak ground acceleration."),
      maximumMs2: positive.optional().describe('That of the maximum design earthquake.'),
    })
    .refine(({ designMs2, maximumMs2 = Infinity }) => maximumMs2 >= designMs2, { path: ['maximumMs2'], message: 'must not be under designMs2.' })
    .optional(),
});

export type FixedSettings = z.output<typeof fixedSchema>;
