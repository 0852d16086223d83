import {
  type Channel,
  conversionFrom,
  Quality,
  quantityOfKind,
  type RecordedBlock,
  type SampleBlock,
} from '@plimsoll/platform';
import { inChannelUnit } from '../decoders/decoder';

/** A block's values in the unit that the channel declares today. */
export function inDeclaredUnit({ values, unit }: RecordedBlock, channel: Channel): Float64Array {
  if (unit === channel.unit) return values;
  const from = conversionFrom(unit, quantityOfKind[channel.kind]);
  if (from === undefined)
    throw new Error(
      `${channel.id} has stored readings in "${unit}", which is not a unit of ${channel.kind}. Give the new sensor a channel of its own.`,
    );
  return values.map((value) =>
    channel.missingValues.includes(value) ? NaN : inChannelUnit(value, from, channel),
  );
}

/** What the conditioner takes, live and in a replay alike. Re-stamped samples are suspect. It may share the block's array. */
export function readingsAsPlaced(block: RecordedBlock, channel: Channel): SampleBlock {
  const { startMs, periodMs } = block;
  const values = inDeclaredUnit(block, channel);
  const flags =
    block.doubt === 'time' && block.standing === 'counted'
      ? (block.flags ?? new Uint8Array(values.length)).map((flag) => Math.max(flag, Quality.suspect))
      : block.flags;
  return { channel: channel.id, startMs, periodMs, values, flags };
}
