import { noAccounts, type RecordReport, type SampleAccounts } from '@plimsoll/platform';
import { z } from 'zod';
import type { MqttOptions } from '@plimsoll/mqtt';

/*
 * ingest keeps each frame in its journal until assess has committed it and sent a receipt, and sends
 * it again if none comes. So the link needs nothing of the broker but QoS 0: no session, no queue.
 * The twin counts a sample once however often it gets it.
 */

/** How to reach a broker. */
export type MqttAccess = Pick<MqttOptions, 'urls' | 'username' | 'password' | 'tls' | 'protocolVersion'>;

export type LinkTopic = 'frames' | 'status' | 'receipts';

export function linkTopic(platform: string, kind: LinkTopic): string {
  return `plimsoll/link/${platform}/${kind}`;
}

export function parseLinkTopic(topic: string): { platform: string; kind: string } {
  const [, , platform = '', kind = ''] = topic.split('/');
  return { platform, kind };
}

/** Before the frames of a message: u32 version, u32 the sender's run, f64 the message's number (0: no receipt). */
export const messageHeaderBytes = 16;
/** An assess that knows only version 1 would count conflicts, so it must refuse these frames. This one takes both. */
export const linkVersion = 2;

export const heartbeatMs = 1000;
/** The other end counts as gone after this long without a word. */
export const silenceMs = 10_000;

export const receiptSchema = z.object({
  /** Changes when assess restarts. */
  receiver: z.number(),
  /** The sender's run that `messages` are numbered in. */
  sender: z.number(),
  messages: z.array(z.number()),
});

export type Receipt = z.output<typeof receiptSchema>;

const statusSchema = z.looseObject({
  /** Sensor messages published from now on will be journalled. */
  subscribed: z.boolean(),
  brokerFault: z.string().optional(),
  journal: z.object({
    bytes: z.number(),
    maxBytes: z.number(),
    /** Samples dropped from a full journal before InfluxDB had them, since the journal was made. */
    shedSamples: z.number(),
    /** Why it cannot be written. */
    fault: z.string().optional(),
  }),
  influx: z.object({ configured: z.boolean(), waitingBytes: z.number(), fault: z.string().optional() }),
  acceptedSamples: z.number(),
  refusals: z.number(),
  /** The platform's standing faults that only ingest can see, such as a logger's clock that jumped. */
  notices: z.array(z.object({ id: z.string(), subject: z.string(), message: z.string() })),
});

/** What ingest says each second about itself and one platform. */
export type IngestStatus = z.output<typeof statusSchema>;

const accountNames = Object.keys(noAccounts()) as (keyof SampleAccounts)[];

const loggerSchema = z.object({
  logger: z.string(),
  source: z.string(),
  channels: z.array(z.string()).readonly(),
  offsetS: z.number().nullable(),
  restampedByS: z.number(),
});

/** It goes out each second, so a channel is one list: its measured rate, and then its accounts. */
const packedReportSchema = z.object({
  channels: z.record(z.string(), z.array(z.number().nullable())),
  loggers: z.array(loggerSchema).readonly(),
});

export type PackedReport = z.output<typeof packedReportSchema>;

export function packReport({ channels, loggers }: RecordReport): PackedReport {
  const lists = Object.entries(channels).map(([id, { measuredRateHz, accounts }]) => [
    id,
    [measuredRateHz, ...accountNames.map((name) => accounts[name])],
  ]);
  return { channels: Object.fromEntries(lists), loggers };
}

export function unpackReport({ channels, loggers }: PackedReport): RecordReport {
  const reports = Object.entries(channels).map(([id, [measuredRateHz = null, ...counts]]) => {
    const accounts = noAccounts();
    accountNames.forEach((name, i) => (accounts[name] = counts[i] ?? 0));
    return [id, { accounts, measuredRateHz }];
  });
  return { channels: Object.fromEntries(reports), loggers };
}

export const statusMessageSchema = z.object({
  sender: z.number(),
  /** The receiver that the sender hears, which shows that the link works both ways. */
  receiver: z.number().optional(),
  status: statusSchema,
  report: packedReportSchema.optional(),
});

/** Undefined for anything that is not such a message. */
export function parseLinkMessage<T>(schema: z.ZodType<T>, payload: Buffer): T | undefined {
  try {
    return schema.parse(JSON.parse(payload.toString()));
  } catch {
    return undefined;
  }
}
