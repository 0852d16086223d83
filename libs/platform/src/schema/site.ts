import { limitStates, rsSeas } from '@plimsoll/rules';
import { z } from 'zod';
import { byId, byMode, id, nonNegative, positive } from './fields';

export const siteSchema = z.strictObject({
  waterDepthM: positive.optional().describe('At the datum of the water level.'),
  headingDeg: z.number().min(0).max(360).optional().describe('The true bearing of the bow. Without it or a heading channel, weather is taken from the worst side.'),
  waterLevelM: z.number().optional().describe('Without a water-level channel: the highest level above the datum.'),
  currentMs: nonNegative.optional().describe('Without a current-speed channel: the strongest current.'),
  scatter: z.string().optional().describe(`The wave climate for remaining life: a CSV file, "measured" (the default), or a sea of RS Appendix 1: ${rsSeas.join(', ')}.`),
  designHsM: positive.optional().describe('Shown in reports beside the sea that was met.'),
  designWindMs: positive.optional().describe('The same for the ten-minute wind at 10 m.'),
  stormHsM: positive.optional().describe('The sea above which a storm is detected. Default: twice the median sea, and at least 2 m.'),
});

export const factorsSchema = z.strictObject({
  material: z.number().min(1).optional().describe('Required under dnv-c103: γM.'),
  staticLoad: positive.optional().describe('Required under dnv-c103, and for tank and sea pressures: γf,G,Q.'),
  environmentalLoad: positive.optional().describe('The same for γf,E.'),
  otherCombination: z
    .strictObject({ staticLoad: positive, environmentalLoad: positive })
    .optional()
    .describe("The load factors of the other of DNV's ultimate combinations a) and b). Without it, the two above are also tried the other way round."),
  siteSurveyed: z.boolean().default(false).describe('Under gost-71120: a detailed survey of the site allows load factors of 1 (Table 8.5, note 2).'),
});

export const windageSchema = z.strictObject({
  headAreaM2: nonNegative.describe('As seen from the bow.'),
  beamAreaM2: nonNegative.describe('As seen from the side.'),
  heightM: positive.describe("Of the area's centre above still water. RS and GOST reach to 100 m."),
  shapeCoefficient: positive,
  slender: z.boolean().optional().describe('Under gost-71120: true for a mast, stack, boom, derrick or other lattice, which takes the gust factor of 8.5.2.1. Left out, it is taken as true.'),
  icing: z
    .union([
      z.literal(false),
      z.strictObject({
        channel: id.describe('A length channel with the thickness of the ice on it.'),
        memberWidthM: positive.describe('The width of its typical member, or the lesser side of a solid part.'),
        allowableM2: positive.describe('The added area, from the worse side, that the design allows for.'),
      }),
    ])
    .optional()
    .describe('How icing widens it; false for a part that does not ice up.'),
});

export const legSchema = z.strictObject({
  xM: z.number().describe('Towards the bow.'),
  yM: z.number().describe('To starboard.'),
  diameterM: positive.describe('At the waterline; for a lattice leg, the equivalent diameter.'),
  marineGrowthMm: nonNegative.describe('Its thickness, added all round for waves and current.'),
  dragCoefficient: positive,
  inertiaCoefficient: positive,
});

export const airGapSchema = z.strictObject({
  stillWaterM: positive.describe('From the datum of the water level, or from the waterline of a unit afloat, to the underside of the deck.'),
  deckDropM: nonNegative.optional().describe('For a unit afloat without a heave channel, or a tension-leg platform without an offset: how far the deck may be down under the crest.'),
  reachM: nonNegative.optional().describe("From the platform's centre to the farthest edge of the deck. Needed for roll and pitch to count."),
  atDraughtM: positive.optional().describe('For a semi-submersible with `semi.draught`: the draught at which `stillWaterM` holds.'),
  positions: byId(
    z.strictObject({
      xM: z.number().describe('From the centre towards the bow.'),
      yM: z.number().describe('To starboard.'),
      stillWaterM: positive.describe('Its own height, from the same level as the deck.'),
      radar: id.optional().describe('An air-gap channel at this position.'),
    }),
  )
    .prefault({})
    .describe('Places with an air gap of their own, such as a lifeboat station, by id.'),
});

export const tiltSchema = z.strictObject({
  limitDeg: byMode(positive).optional().describe('The static tilt that the operating manual allows.'),
  averagingS: z.number().min(10).max(600).optional().describe('Static tilt is the mean over this time. Default: 60, and 180 for a unit afloat.'),
});

const notZero = z.number().refine((value) => value !== 0, 'is 0, of which there is no share. Give a small value.');

export const limitSchema = z
  .strictObject({
    of: z.string().describe('A channel, or a derived value such as `sea.hm0`. `plimsoll check --json` lists them.'),
    title: z.string().optional().describe('What is limited, for people.'),
    max: byMode(positive).optional().describe("In the value's own unit. Without `min` it limits both directions."),
    min: byMode(notZero).optional(),
    limitState: z.enum(limitStates).default('serviceability'),
    action: z.string().optional().describe('What to do when it is passed.'),
  })
  .refine(({ max, min }) => (max ?? min) !== undefined, 'needs max, min or both.');

export const modalSchema = z.strictObject({
  shapes: z.string().describe('A CSV file with a row for each gauge and joint, and a column for each mode.'),
  hasWaveShapes: z.boolean().default(false).describe('Says that the shapes include static deflections under wave loads, and are not natural modes alone.'),
  maxCondition: z.number().min(1).default(30).describe('The greatest condition number at which a set of gauges is used.'),
});

export const modeTrackingSchema = z.strictObject({
  channels: z.array(id).min(1).max(64).optional().describe("Default: the level accelerometers or, where they are fewer than three, the structure's gauges."),
  dropPercent: positive.max(20).default(2).describe('The lasting drop at which the check is exceeded. It is raised for a mode whose own scatter needs that.'),
});

export const vibrationSchema = z
  .strictObject({
    channel: id.describe('An accelerometer, an inclinometer or a strain gauge.'),
    fromHz: positive.describe('The band in which this one natural frequency lies.'),
    toHz: positive,
    baselineHz: positive.optional().describe('Default: learnt from the first twelve hours.'),
    dropPercent: positive.default(2).describe('The lasting drop at which the check is exceeded.'),
  })
  .refine(({ fromHz, toHz }) => toHz > 1.1 * fromHz, { path: ['toHz'], message: 'must be at least a tenth above fromHz.' });
