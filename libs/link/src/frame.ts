import { type SampleBlock, sliceBlock } from '@plimsoll/platform';

/** A block as it is journalled and passed on. */
export interface ReceivedBlock extends SampleBlock {
  /** When it reached Plimsoll. */
  readonly receivedMs: number;
}

/** With a message's header, under the 1 MB that NATS allows by default. */
export const maxFrameBytes = 512 * 1024;

/*
 * A frame is blocks back to back, so frames can be joined. Little-endian:
 * f64 startMs, f64 periodMs, f64 receivedMs, u32 count, u16 parts (1: flags, 2: readings, 4: uncounted, 8: old),
 * u16 length of the channel id, then the id, the flags, padding to a multiple of 8 bytes, the values and the readings as f64.
 * Journals hold this layout: changing it takes a migration. Format 1 has no parts 4 and 8.
 */
const headerBytes = 32;
const maxBlockSamples = 25_000;

function valuesOffset(idBytes: number, flagBytes: number): number {
  return (headerBytes + idBytes + flagBytes + 7) & ~7;
}

function bytesOf({ channel, values, flags, readings }: SampleBlock): number {
  return valuesOffset(channel.length, flags?.length ?? 0) + values.byteLength * (readings ? 2 : 1);
}

function encodeFrame(blocks: readonly ReceivedBlock[], bytes: number): Buffer {
  const frame = Buffer.from(new ArrayBuffer(bytes));
  const floats = new Float64Array(frame.buffer);
  let at = 0;
  for (const block of blocks) {
    const { channel, values, flags, readings } = block;
    floats[at / 8] = block.startMs;
    floats[at / 8 + 1] = block.periodMs;
    floats[at / 8 + 2] = block.receivedMs;
    frame.writeUInt32LE(values.length, at + 24);
    frame.writeUInt16LE(
      (flags ? 1 : 0) | (readings ? 2 : 0) | (block.isUncounted ? 4 : 0) | (block.isOld ? 8 : 0),
      at + 28,
    );
    frame.writeUInt16LE(channel.length, at + 30);
    frame.write(channel, at + headerBytes, 'latin1');
    if (flags) frame.set(flags, at + headerBytes + channel.length);
    floats.set(values, (at + valuesOffset(channel.length, flags?.length ?? 0)) / 8);
    at += bytesOf(block);
    if (readings) floats.set(readings, at / 8 - readings.length);
  }
  return frame;
}

/** Packs blocks, in order, into frames of at most `maxFrameBytes`. A long block is split. */
export function encodeFrames(blocks: readonly ReceivedBlock[]): Buffer[] {
  const frames: Buffer[] = [];
  let waiting: ReceivedBlock[] = [];
  let bytes = 0;
  for (const whole of blocks) {
    const count = whole.values.length;
    for (let from = 0; from < count; from += maxBlockSamples) {
      const to = Math.min(count, from + maxBlockSamples);
      const block =
        to - from === count ? whole : { ...sliceBlock(whole, from, to), receivedMs: whole.receivedMs };
      if (bytes + bytesOf(block) > maxFrameBytes) {
        frames.push(encodeFrame(waiting, bytes));
        [waiting, bytes] = [[], 0];
      }
      waiting.push(block);
      bytes += bytesOf(block);
    }
  }
  if (waiting.length > 0) frames.push(encodeFrame(waiting, bytes));
  return frames;
}

/** The blocks share the frame's memory if it has a buffer to itself, and otherwise one copy. Throws on bytes that are not a frame. */
export function decodeFrame(bytes: Uint8Array): ReceivedBlock[] {
  if (bytes.length % 8 !== 0) throw new RangeError('The frame is cut short.');
  const isAlone = bytes.length === bytes.buffer.byteLength;
  const frame = Buffer.from(isAlone ? bytes.buffer : new Uint8Array(bytes).buffer);
  const floats = new Float64Array(frame.buffer);
  const blocks: ReceivedBlock[] = [];
  for (let at = 0; at < frame.length;) {
    const count = frame.readUInt32LE(at + 24);
    const parts = frame.readUInt16LE(at + 28);
    const flagBytes = parts & 1 ? count : 0;
    const idBytes = frame.readUInt16LE(at + 30);
    const idEnd = at + headerBytes + idBytes;
    const first = (at + valuesOffset(idBytes, flagBytes)) / 8;
    const [startMs, periodMs, receivedMs] = [floats[at / 8]!, floats[at / 8 + 1]!, floats[at / 8 + 2]!];
    const end = first + (parts & 2 ? 2 * count : count);
    if (end > floats.length) throw new RangeError('The frame is cut short.');
    if (!Number.isFinite(startMs + periodMs + receivedMs) || periodMs <= 0 || count === 0)
      throw new RangeError('A block of the frame has no usable time.');
    blocks.push({
      channel: frame.toString('latin1', at + headerBytes, idEnd),
      startMs,
      periodMs,
      receivedMs,
      values: floats.subarray(first, first + count),
      flags: flagBytes === 0 ? undefined : new Uint8Array(frame.buffer, idEnd, flagBytes),
      readings: parts & 2 ? floats.subarray(first + count, end) : undefined,
      isUncounted: parts & 4 ? true : undefined,
      isOld: parts & 8 ? true : undefined,
    });
    at = end * 8;
  }
  return blocks;
}
