import { modes } from '@plimsoll/rules';
import { z } from 'zod';
import { byId, byMode, id, nonNegative, positive } from './fields';
import { resonance } from './platform-types';
import { steelSchema } from './point';

export const compartmentSchema = z
  .strictObject({
    detector: id.optional().describe('A leak channel: 0 when dry, 1 when wet.'),
    level: id.optional().describe('A length channel with the depth of water in it.'),
    limitM: positive.optional().describe('With `level`: the depth that counts as a leak.'),
  })
  .refine(({ detector, level }) => (detector ?? level) !== undefined, 'needs detector, level or both.')
  .refine(({ level, limitM }) => (level === undefined) === (limitM === undefined), 'needs both level and limitM, or neither.');

const draughtBand = z
  .strictObject({ leastM: positive, greatestM: positive })
  .refine(({ leastM, greatestM }) => greatestM > leastM, { path: ['greatestM'], message: 'must be more than leastM.' });

export const semiSchema = z.strictObject({
  deckAccelerations: z.record(id, byMode(positive)).default({}).describe('Accelerometers, each with its limit in m/s². Give each channel its `axis` and `gravity`.'),
  draught: z
    .strictObject({
      channels: z.array(id).min(1).describe('Draught channels, placed evenly round the unit.'),
      allowed: z.partialRecord(z.enum(modes), draughtBand).default({}).describe("The operating manual's band, by mode."),
    })
    .optional(),
  slamming: z
    .strictObject({
      braceHeightM: positive.describe('Above the transit waterline.'),
      relativeMotion: positive.describe('Motion of the sea relative to the brace, for each metre of measured wave. 1 for a radar on board.'),
    })
    .optional(),
  tanks: byId(
    z.strictObject({
      headM: positive.describe('From the load point to the greatest filling height.'),
      acceleration: id.describe('An upright accelerometer.'),
      designKPa: positive,
      level: id.optional().describe('A length channel with the height of the liquid above the load point. Without it the tank is taken as full.'),
      densityKgM3: positive.optional().describe('Of a liquid that is heavier than sea water.'),
    }),
  ).prefault({}),
  shell: byId(
    z
      .strictObject({
        draughtM: positive.describe('The deepest in operation. A deeper one that is measured takes its place.'),
        heightM: nonNegative.describe('Of the load point above the baseline.'),
        designKPa: positive,
        xM: z.number().optional().describe('From the centre towards the bow. Without it the point is taken at `airGap.reachM`.'),
        yM: z.number().optional().describe('To starboard.'),
      })
      .refine(({ xM, yM }) => (xM === undefined) === (yM === undefined), 'needs both xM and yM, or neither.'),
  )
    .prefault({})
    .describe('Places where sea pressure is checked.'),
  moorings: byId(z.strictObject({ tension: id.describe('A force channel.'), supportKN: positive.describe('The design load of fairlead and winch support.') })).prefault({}),
  mooringGroups: byId(z.strictObject({ lines: z.array(id).min(2).describe('Ids under `moorings`.'), designKN: positive.describe('The design load from all of them together, with its load factors.') }))
    .prefault({})
    .describe('Lines that load one part of the hull, such as a column.'),
});

export const tensionLegSchema = z.strictObject({
  tendons: byId(
    z.strictObject({
      tension: id.describe('A force channel with the whole tension.'),
      pretensionKN: positive,
      breakingKN: positive,
      element: z.enum(['special', 'primary']),
      section: z
        .strictObject({ areaMm2: positive.describe('Of the steel.'), steel: steelSchema.pick({ yieldMPa: true, thicknessMm: true, designYieldMPa: true }) })
        .optional()
        .describe('For the criterion of RS 3.5.3.2.3, which applies in every mode but survival.'),
      corner: id.optional().describe('Tendons of one corner take over the load of one that is lost.'),
      angles: z.array(id).max(2).default([]).describe('Inclination channels on the tendon, at right angles to each other.'),
    }),
  ).prefault({}),
  columnDiameterM: positive.optional().describe('Of the widest column at the waterline, for the air gap of RS 3.5.1.3.'),
  angleLimitDeg: positive.optional().describe("The angle that the tendons' flexible joints allow."),
  tendonLengthM: positive.optional().describe('Turns the offset into a tendon angle, and into the set-down that is taken off the air gap.'),
  offset: z
    .strictObject({
      channels: z.array(id).min(1).max(2).describe("Offset channels with the hull's distance from its place over the foundation, at right angles to each other."),
      limitM: byMode(positive).optional(),
    })
    .optional(),
  tendonDiameterM: positive.optional(),
  ...resonance,
});
