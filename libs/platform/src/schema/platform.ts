import { modes, platformTypes, ruleBookIds } from '@plimsoll/rules';
import { z } from 'zod';
import type { ModelTables } from '../file/model-tables';
import { alarmsSchema } from './alarms';
import { channelSchema } from './channel';
import { feedSchema } from './feed';
import { byId, id, instant, positive } from './fields';
import { compartmentSchema, semiSchema, tensionLegSchema } from './floating';
import { iceSchema } from './ice';
import { inspectionSchema } from './inspection';
import { fixedSchema } from './fixed';
import { jackUpSchema } from './platform-types';
import { memberSchema, pointSchema } from './point';
import { airGapSchema, factorsSchema, legSchema, limitSchema, modalSchema, modeTrackingSchema, siteSchema, tiltSchema, vibrationSchema, windageSchema } from './site';
import { structureSchema } from './structure';

const seaStateSchema = z.strictObject({
  windowMinutes: z.number().int().min(1).max(180).default(30).describe('The length of a sea state, on the clock.'),
  channel: id.optional().describe('The channel that sea states come from. Default: the first wave-elevation, air-gap or wave-height channel.'),
  spreading: positive.max(1000).default(4).describe('n of the cosⁿ spreading for transfer functions; DNV-RP-C103 2.2.7 gives 4 for fatigue.'),
});

const spreadsheet = z.string().optional().describe('A CSV file or workbook with a column `id`, and one for each setting, such as `at.member` or `scf`.');
const groupDefaults = z.record(z.string(), z.record(z.string(), z.unknown())).optional().describe('Any of their settings, by `group`. Those of the group `all` hold for every one.');

export const platformSchema = z
  .strictObject({
    platform: id.describe('The id used in topics, routes and tags.'),
    name: z.string().optional().describe('A name for people.'),
    simulated: z.boolean().default(false).describe('Marks the platform as simulated wherever it is shown.'),
    type: z.enum(platformTypes).describe('The type of platform.'),
    rules: z.enum(ruleBookIds).describe('The rule book that it is assessed by.'),
    mode: z.enum(modes).describe('The mode at first start.'),
    serviceLifeYears: positive.describe('The design service life.'),
    channels: byId(channelSchema).describe('The sensors, by id.'),
    feeds: byId(feedSchema).prefault({}).describe("Feeds in other formats than Plimsoll's own JSON, by id."),
    points: byId(pointSchema).prefault({}).describe('The places whose stress is assessed, by id.'),
    retired: z.array(id).optional().describe('Points whose stored damage may stay uncounted without an alarm, as when the joint is gone.'),
    members: byId(memberSchema).prefault({}).describe('Tubular legs, chords and braces with gauges round them, by id.'),
    spreadsheets: z
      .strictObject({ channels: spreadsheet, points: spreadsheet })
      .optional()
      .describe('More channels and points, one to a row.'),
    defaults: z.strictObject({ channels: groupDefaults, points: groupDefaults }).optional().describe('Settings that channels or points share.'),
    installedOn: instant.optional().describe('The start of service, for wear and for the design line of fatigue.'),
    site: siteSchema.prefault({}),
    factors: factorsSchema.prefault({}),
    windage: byId(windageSchema).prefault({}).describe('What the wind acts on, by id.'),
    legs: byId(legSchema).prefault({}).describe('Legs or columns through the waterline, by id.'),
    airGap: airGapSchema.optional(),
    tilt: tiltSchema.prefault({}),
    compartments: byId(compartmentSchema).prefault({}).describe('Dry spaces under water that are watched for leaks, by id.'),
    ice: iceSchema.optional(),
    limits: byId(limitSchema).prefault({}).describe("The operating manual's limits, by id."),
    fixed: fixedSchema.optional(),
    jackUp: jackUpSchema.optional(),
    semi: semiSchema.optional(),
    tensionLeg: tensionLegSchema.optional(),
    structure: structureSchema.optional().describe('The frame of a jacket, or of lattice legs.'),
    modal: modalSchema.optional().describe('Turns a few gauges into stress histories at joints without any.'),
    vibration: byId(vibrationSchema).prefault({}).describe('Natural frequencies to track, by id.'),
    inspection: inspectionSchema.prefault({}).describe('How inspections for fatigue cracks are planned.'),
    modeTracking: modeTrackingSchema.optional().describe('Finds the natural modes in the vibration, and tracks them. A platform with a `structure` does so without this.'),
    seaState: seaStateSchema.prefault({}),
    alarms: alarmsSchema.prefault({}),
  })
  .transform(({ platform, ...settings }) => ({ id: platform, ...settings }));

export type PlatformSettings = z.output<typeof platformSchema>;

/** A validated platform file, with the tables that it names. */
export interface Platform extends PlatformSettings {
  readonly tables: ModelTables;
  /** The file as it was written. */
  readonly text: string;
}

/** The JSON Schema that editors use to complete and check platform files. */
export function platformJsonSchema(): object {
  return { title: 'Plimsoll platform file', ...z.toJSONSchema(platformSchema, { io: 'input', target: 'draft-7' }) };
}
