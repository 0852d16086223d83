import { z } from 'zod';
import type { ChannelKind } from '../channel-kinds';
import { zoneOffsets } from '../time-zone';
import { id, type WithId } from './fields';

/** What NMEA 0183 sentences give, each in its kind's own unit. The better source of a kind comes first. */
export const nmeaFields = {
  'MWD.speed': 'wind-speed',
  'MWV.trueSpeed': 'wind-speed',
  'MWV.relativeSpeed': 'wind-speed',
  'MWD.direction': 'wind-direction',
  'MWV.trueDirection': 'wind-direction',
  'MWV.relativeDirection': 'wind-direction',
  'HDT.heading': 'heading',
  'PSXN.heading': 'heading',
  'HDG.heading': 'heading',
  'PSXN.roll': 'roll',
  'PSXN.pitch': 'pitch',
  'PSXN.heave': 'heave',
  'TSS1.roll': 'roll',
  'TSS1.pitch': 'pitch',
  'TSS1.heave': 'heave',
} as const satisfies Record<string, ChannelKind>;

const topic = z
  .string()
  .regex(/^(?:(?:\+|[^/+#\p{Cc}]*)\/)*(?:\+|#|[^/+#\p{Cc}]+)$/u, 'is not an MQTT topic filter. "+" stands for one whole level, and "#" for the rest.')
  .describe('The MQTT topic filter that it comes on.');
const address = z.string().regex(/^(\[[\da-fA-F:]+\]|[\w.-]+):\d{1,5}$/, 'must be host:port, such as 127.0.0.1:10110.');
const path = z.string().min(1);
const timezone = z
  .string()
  .refine((zone) => zoneOffsets(zone) !== undefined, 'is not a time zone. Give a name such as Europe/Oslo, or an offset such as "+03:00".')
  .optional();

const jsonSettings = {
  topic,
  records: path.optional().describe('The path to a list of records. A message that is a list needs none.'),
  time: path.describe('The path to the time in a record, such as `meta.ts` or `values[0]`; `arrival` where there is none.'),
  timeFormat: z.enum(['auto', 'iso', 's', 'ms', 'us', 'ns']).default('auto').describe('`auto` takes ISO 8601, and tells Unix units apart by size.'),
  timezone: timezone.describe('The zone of times that state none, such as Europe/Oslo or UTC. Without it they are refused.'),
};

const lineField = z.strictObject({
  field: z.string().min(1).describe("The field's key."),
  measurement: z.string().optional().describe('Only lines of this measurement.'),
  tags: z.record(z.string(), z.coerce.string()).default({}).describe('Only lines that have these tags.'),
});

export const feedSchema = z.discriminatedUnion('format', [
  z.strictObject({
    format: z.literal('json').describe('Any JSON.'),
    ...jsonSettings,
    rateHz: path.optional().describe("The path to the rate of arrays of samples. Default: the channel's own rate."),
    channels: z.record(id, path).describe('For each channel, the path to a number or an array of numbers.'),
  }),
  z.strictObject({
    format: z.literal('number').describe('A bare number, timed by its arrival.'),
    topic,
    channel: id.describe('The channel that it feeds.'),
  }),
  z.strictObject({
    format: z.literal('spectrum').describe('A wave spectrum in any JSON.'),
    ...jsonSettings,
    channel: id.describe('The wave-spectrum channel that it feeds.'),
    frequencies: z.union([path, z.array(z.number().min(0)).min(2)]).describe("The path to the middle of each band or, where messages leave them out, the list itself."),
    frequencyUnit: z.enum(['Hz', 'rad/s']).default('Hz').describe('With `rad/s`, the densities are in m² for each rad/s, and not for each hertz.'),
    densities: path.describe("The path to each band's density."),
    directions: path.optional().describe("The path to where each band's waves come from, in degrees from true north."),
    spreads: path.optional().describe("The path to each band's circular spread, in degrees."),
  }),
  z.strictObject({
    format: z.literal('influx').describe('InfluxDB line protocol, as Telegraf sends it. A line without a time is timed by its arrival.'),
    topic,
    precision: z.enum(['auto', 's', 'ms', 'us', 'ns']).default('auto').describe('The unit of its times. `auto` tells them apart by size.'),
    channels: z.record(id, z.union([z.string().min(1), lineField])).describe("For each channel, a field's key, or the field with its measurement and tags."),
  }),
  z.strictObject({
    format: z.literal('sparkplug').describe('Sparkplug B.'),
    topic: topic.describe("A filter that takes all of an edge node's messages: `spBv1.0/<group>/+/<node>/#`."),
    hostId: z.string().regex(/^[^/+#\p{Cc}]+$/u, 'must not hold "/", "+" or "#".').optional().describe('Makes Plimsoll the primary host of this name, so that edge nodes store their data while it is away.'),
    channels: z.record(id, z.string()).describe("For each channel, the metric's name; `<device>/<name>` where devices share names; `<name>/<member>` in a template, and `<name>/<column>` in a dataset."),
  }),
  z.strictObject({
    format: z.literal('nmea').describe('NMEA 0183 and TSS1, timed by arrival unless a line begins with a time.'),
    topic: topic.optional(),
    tcp: address.optional().describe('A server to connect to, as host:port.'),
    udp: address.optional().describe('An address of this machine to listen on, as host:port.'),
    timezone: timezone.describe('The zone of times in front of the lines that state none. Default: UTC.'),
    headingDeg: z.number().min(0).max(360).optional().describe('The true heading of a platform that does not turn. Without it, relative wind needs a heading sentence.'),
    channels: z.record(id, z.string()).describe(`For each channel: ${Object.keys(nmeaFields).join(', ')}, or XDR.<name>.`),
  }),
]);

export type Feed = WithId<z.output<typeof feedSchema>>;
export type FeedOf<Format extends Feed['format']> = Extract<Feed, { format: Format }>;

export function channelsOfFeed(feed: Feed): string[] {
  return 'channel' in feed ? [feed.channel] : Object.keys(feed.channels);
}

/** Where Plimsoll says, as a Sparkplug primary host, whether it is taking a platform's messages. */
export function hostStateTopics(feeds: ReadonlyMap<string, Feed>): string[] {
  return [...feeds.values()].flatMap((feed) => (feed.format === 'sparkplug' && feed.hostId ? `spBv1.0/STATE/${feed.hostId}` : []));
}
