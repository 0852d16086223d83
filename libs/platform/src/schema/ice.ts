import { z } from 'zod';
import { byId, id, nonNegative, positive } from './fields';
import { corrosionSchema, steelSchema } from './point';

const beltPanelSchema = z.strictObject({
  element: z.enum(['special', 'primary']),
  steel: steelSchema,
  shortSideM: positive.describe('The spacing of the stiffeners.'),
  longSideM: positive.describe('Their span.'),
  slopeDeg: z.number().min(0).max(90).default(90).describe('To the horizontal, for a modelled pressure. 90 is upright, which gives the most.'),
  pressure: id.optional().describe("An ice-pressure channel on the panel. Without it the pressure is modelled from the ice's strength."),
  stiffener: z.strictObject({ plasticModulusM3: positive.describe('With its plate, less wear.'), webAreaM2: positive }).optional(),
  wear: corrosionSchema.extend({ pressureMPa: nonNegative.describe('The local pressure of once in five years (GOST 11.3.3.1).') }).optional().describe('Turns on the abrasion check, and thins the plate.'),
});

export const iceSchema = z.strictObject({
  compressiveStrengthMPa: positive.max(20),
  densityKgM3: z.number().min(700).max(1000),
  shapeFactor: z.number().min(0.9).max(1).describe('0.9 for round or many-sided legs, 1 for square ones.'),
  modulusMPa: positive.optional().describe("Young's modulus of the ice, for the loading period."),
  freezesIn: z.boolean().describe('Whether ice that stands still can freeze to the legs. If so, ice under 0.01 m/s gives the frozen-in load.'),
  ridge: z
    .strictObject({
      consolidatedM: positive.describe('The thickness of the consolidated layer.'),
      strengthMPa: positive.describe('Its compressive strength.'),
      keelWidthM: positive.optional().describe('Across its front. It lowers the load on a single upright support, or on legs that act as a wall.'),
      cohesionMPa: nonNegative,
      frictionDeg: z.number().min(1).max(80),
      porosity: z.number().min(0).max(0.9),
    })
    .optional()
    .describe('Required with an ice-keel-depth channel.'),
  cone: z
    .strictObject({ topWidthM: nonNegative, slopeDeg: z.number().min(10).max(89).optional().describe('To the horizontal. For a keel, and for ice that is frozen on.'), flexuralStrengthMPa: positive, rubblePorosity: positive.max(1), a1: positive, a2: positive, a3: positive, a4: positive, b1: positive, b2: positive })
    .optional()
    .describe('For legs that break the ice upwards. Read a1 to b2 from RS Figs. 3.3.2.3.18-2 to -6.'),
  collar: id.optional().describe('A length channel with the thickness of the ice that has grown on the legs at the waterline.'),
  beltExtent: z
    .strictObject({ aboveM: positive, belowM: positive })
    .optional()
    .describe('How far the ice belt reaches above and below the datum of the water level.'),
  belt: byId(beltPanelSchema).prefault({}).describe('Panels of the ice belt, by id.'),
});

export type IceSettings = z.output<typeof iceSchema>;
