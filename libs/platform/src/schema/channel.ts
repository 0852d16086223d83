import { z } from 'zod';
import { channelKinds, quantityOfKind } from '../channel-kinds';
import { suggestion } from '../suggest';
import { conversionFrom, ownUnitOf, unitsOf } from '../units';
import { gaugePlaceSchema } from './frame-place';
import { group, id, instant, label, positive, type WithId } from './fields';

const leastSilenceS = 20;

/** The `logger` of a channel that names none. */
export const defaultLogger = 'sensors';

const calibrationSchema = z.strictObject({
  from: instant.optional().describe('When it takes effect. Only the first may leave it out.'),
  zero: z.number().default(0).describe('The reading that stands for `offset`.'),
  gain: z.number().refine((gain) => gain !== 0, 'is 0, which would hide every reading.').default(1).describe('value = (reading − zero) × gain + offset'),
  offset: z.number().default(0).describe("In the channel's unit. After a re-zeroing: the value that the gauge had before it."),
});

const orOff = <T extends z.ZodType>(setting: T) => z.union([setting, z.literal(false)]).optional();

const qualitySchema = z.strictObject({
  min: z.number().optional().describe("Samples under this fail. This and the settings below are in the kind's own unit."),
  max: z.number().optional().describe('Samples over this fail.'),
  suspectMin: z.number().optional().describe('Samples under this are suspect.'),
  suspectMax: z.number().optional().describe('Samples over this are suspect.'),
  spike: orOff(positive).describe('The least jump, there and back, that fails as a spike.'),
  maxRatePerS: positive.optional().describe('A faster change is suspect.'),
  flatS: orOff(positive).describe('How long one value may repeat before the sensor counts as stuck. Default: by how the signal moved before.'),
  flatFails: z.boolean().optional().describe('With false, a value that stands is only suspect, unless the signal was lively until then.'),
});

export const channelSchema = z
  .strictObject({
    kind: z.enum(channelKinds).describe('What the channel measures.'),
    unit: z.string().describe("The unit that the sensor sends. Samples are converted to the kind's own unit."),
    rateHz: positive.max(100_000).describe('Samples a second, unless a message says otherwise.'),
    name: z.string().optional().describe('A name for people.'),
    group,
    formerly: z.array(id).optional().describe('Its earlier ids. Its record carries over, and recounts read the samples that are stored under them.'),
    column: z.string().optional().describe("The column of a logger file that feeds it, if not the channel's id."),
    at: gaugePlaceSchema.optional().describe('Where on the structure a strain or stress gauge is. It lies along the member, and is zeroed in still water.'),
    heightM: positive.optional().describe("The sensor's height above still water. Needed to reduce wind to 10 m."),
    axis: z.enum(['x', 'y', 'z']).optional().describe("An accelerometer's direction: fore and aft, athwartships, or upright."),
    joint: label.optional().describe('The joint of the structure that an accelerometer is at. With `axis`, it helps to tell which member is lost.'),
    gravity: z.enum(['included', 'removed']).optional().describe('Whether an accelerometer on deck shows the weight component of roll and pitch, or a motion unit has taken it out.'),
    logger: id.default(defaultLogger).describe('Channels of one logger share one alarm when they fall silent.'),
    onChange: z.boolean().optional().describe('It is sent only when it changes, and holds its value between reports while its source is alive.'),
    missingValues: z.array(z.number()).default([]).describe('Readings that stand for "no sample", such as -9999.'),
    calibration: z
      .array(calibrationSchema)
      .refine((list) => list.every(({ from }, i) => i === 0 || (from ?? -Infinity) > (list[i - 1]!.from ?? -Infinity)), 'must be in order of `from`, oldest first.')
      .default([])
      .describe('Calibrations by date. Before the first, readings are taken as they are.'),
    quality: qualitySchema.prefault({}).describe("Changes to the kind's quality tests."),
    fallback: z.array(id).default([]).describe('Channels of the same kind that stand in for it, in order, while it gives no good samples.'),
    disagreeBy: positive.optional().describe("How far, in the kind's own unit, a fallback's one-minute mean or spread may differ before an alarm."),
    staleAfterS: positive
      .optional()
      .describe(`Silence after which its checks turn unknown. Default: three sample periods, and at least ${leastSilenceS} s.`),
  })
  .transform((channel, context) => {
    const quantity = quantityOfKind[channel.kind];
    const conversion = conversionFrom(channel.unit, quantity);
    if (conversion === undefined) {
      const message = `is "${channel.unit}", which is not a unit of ${channel.kind}. ${suggestion(channel.unit, unitsOf(quantity))}`;
      context.addIssue({ code: 'custom', path: ['unit'], message });
      return z.NEVER;
    }
    return {
      ...channel,
      conversion,
      ownUnit: ownUnitOf(quantity),
      periodMs: 1000 / channel.rateHz,
      staleAfterS: channel.staleAfterS ?? Math.max(leastSilenceS, 3 / channel.rateHz),
    };
  });

export type Channel = WithId<z.output<typeof channelSchema>>;
