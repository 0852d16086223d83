import { packValues, unpackValues } from './packed-values';
import type { SampleBlock } from './sample-block';

/** How a block stands in the record. Only what is `counted` enters coverage and the ledgers. */
export type Standing = 'counted' | 'conflict' | 'held-back';

/** What was not believed as it came. A counted block whose `time` was doubted has been re-stamped. */
export type Doubt = 'time' | 'rate' | 'values';

interface Heading {
  readonly channel: string;
  /** The topic or address that it came from. */
  readonly source: string;
  /** Of its values, as the platform file declared it then. */
  readonly unit: string;
  /** The time that the sender gave its first sample, and the sample period that it or the platform file gave. */
  readonly stampMs: number;
  readonly statedPeriodMs: number;
  readonly receivedMs: number;
  /** How many samples the channel had received before its first. It gives the order of arrival. */
  readonly serial: number;
  /** Where ingest placed it, and what it made of it. */
  readonly startMs: number;
  readonly periodMs: number;
  readonly standing: Standing;
  readonly doubt?: Doubt;
}

/** One channel's readings as they came, before calibration and quality tests. `flags` are the sender's own. */
export interface RecordedBlock extends Heading, Pick<SampleBlock, 'values' | 'flags'> {}

/** A recorded block as it is stored. It is plain data, fit for JSON. */
export interface PackedBlock extends Heading {
  readonly count: number;
  readonly values: string;
  readonly flags?: string;
}

/** A packed block lasts at most this long, so a reader need look no further back for one that reaches into a period. */
export const longestPackedMs = 60_000;
/** In their longest form, within the 64 KB of an InfluxDB string. */
const mostPackedSamples = 4000;

/** Field by field, so that every block has one shape. The samples are not copied. */
export function changeBlock(block: RecordedBlock, change: Partial<RecordedBlock>): RecordedBlock {
  return {
    channel: change.channel ?? block.channel,
    source: change.source ?? block.source,
    unit: change.unit ?? block.unit,
    stampMs: change.stampMs ?? block.stampMs,
    statedPeriodMs: change.statedPeriodMs ?? block.statedPeriodMs,
    receivedMs: change.receivedMs ?? block.receivedMs,
    serial: change.serial ?? block.serial,
    startMs: change.startMs ?? block.startMs,
    periodMs: change.periodMs ?? block.periodMs,
    standing: change.standing ?? block.standing,
    doubt: change.doubt ?? block.doubt,
    values: change.values ?? block.values,
    flags: change.flags ?? block.flags,
  };
}

/** A view of part of a block. */
export function sliceRecorded(block: RecordedBlock, from: number, to: number): RecordedBlock {
  if (from === 0 && to === block.values.length) return block;
  return changeBlock(block, {
    stampMs: block.stampMs + from * block.statedPeriodMs,
    serial: block.serial + from,
    startMs: block.startMs + from * block.periodMs,
    values: block.values.subarray(from, to),
    flags: block.flags?.subarray(from, to),
  });
}

export function packWhole(block: RecordedBlock): PackedBlock {
  return {
    channel: block.channel,
    source: block.source,
    unit: block.unit,
    stampMs: block.stampMs,
    statedPeriodMs: block.statedPeriodMs,
    receivedMs: block.receivedMs,
    serial: block.serial,
    startMs: block.startMs,
    periodMs: block.periodMs,
    standing: block.standing,
    doubt: block.doubt,
    count: block.values.length,
    values: packValues(block.values),
    flags: block.flags && packValues(Float64Array.from(block.flags)),
  };
}

/** In pieces that one InfluxDB point can hold. */
export function packBlock(block: RecordedBlock): PackedBlock[] {
  const { length } = block.values;
  const step = Math.min(mostPackedSamples, Math.ceil(longestPackedMs / block.periodMs));
  const pieces: PackedBlock[] = [];
  for (let from = 0; from < length; from += step)
    pieces.push(packWhole(sliceRecorded(block, from, Math.min(length, from + step))));
  return pieces;
}

export function unpackBlock(packed: PackedBlock): RecordedBlock {
  const { count, flags } = packed;
  return {
    channel: packed.channel,
    source: packed.source,
    unit: packed.unit,
    stampMs: packed.stampMs,
    statedPeriodMs: packed.statedPeriodMs,
    receivedMs: packed.receivedMs,
    serial: packed.serial,
    startMs: packed.startMs,
    periodMs: packed.periodMs,
    standing: packed.standing,
    doubt: packed.doubt,
    values: unpackValues(packed.values, count),
    flags: flags === undefined ? undefined : Uint8Array.from(unpackValues(flags, count)),
  };
}
