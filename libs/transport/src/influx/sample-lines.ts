import { Quality, type SampleBlock } from '@plimsoll/platform';
import { checkTime, escapeName, nanosecondsText, type Precision } from './line-protocol';
import type { CountedLines } from './write-outcome';

const [zero, point, minus, newline] = Buffer.from('0.-\n') as unknown as [number, number, number, number];
/** Two numbers of up to 25 characters, a field name and a time. */
const longestTail = 100;

function putBytes(buffer: Buffer, at: number, bytes: Buffer): number {
  buffer.set(bytes, at);
  return at + bytes.length;
}

function putText(buffer: Buffer, at: number, ascii: string): number {
  for (let i = 0; i < ascii.length; i++) buffer[at + i] = ascii.charCodeAt(i);
  return at + ascii.length;
}

function putDigits(buffer: Buffer, at: number, whole: number, digits: number): number {
  for (let i = at + digits - 1; i >= at; i--) {
    const rest = (whole / 10) | 0;
    buffer[i] = zero + whole - 10 * rest;
    whole = rest;
  }
  return at + digits;
}

/** A logger's number has few decimals, and is written without making a string of it. */
function putNumber(buffer: Buffer, at: number, value: number): number {
  const size = Math.abs(value);
  const scaled = Math.round(size * 1e4);
  if (scaled >= 2 ** 31 || scaled / 1e4 !== size) return putText(buffer, at, String(value));
  if (value < 0) buffer[at++] = minus;
  const whole = size | 0;
  let digits = 1;
  for (let next = 10; next <= whole; next *= 10) digits++;
  at = putDigits(buffer, at, whole, digits);
  const fraction = (scaled | 0) - 1e4 * whole;
  if (fraction === 0) return at;
  buffer[at] = point;
  at = putDigits(buffer, at + 1, fraction, 4);
  while (buffer[at - 1] === zero) at--;
  return at;
}

/** Milliseconds where they lose nothing, since shorter lines are cheaper to make, send and parse. */
export function precisionFor(blocks: readonly SampleBlock[]): Precision {
  const isWhole = ({ startMs, periodMs }: SampleBlock): boolean =>
    startMs >= 1000 && Number.isInteger(startMs) && Number.isInteger(periodMs);
  return blocks.every(isWhole) ? 'ms' : 'ns';
}

/**
 * Gathers a line for each sample that is not missing. A failed sample has the field `rejected` in place
 * of `value`, so that no query of `value` meets it. Times are rounded to the microsecond.
 */
export class SampleLines {
  /** Of the lines that have not been taken yet. */
  count = 0;
  private buffer = Buffer.alloc(0);
  private length = 0;

  /** A `precision` of `ms` must come from `precisionFor`. */
  add(platform: string, block: SampleBlock, precision: Precision = 'ns'): void {
    const { channel, startMs, periodMs, values, flags, readings } = block;
    if (values.length === 0) return;
    checkTime(startMs);
    checkTime(startMs + (values.length - 1) * periodMs);
    const series = `sample,channel=${escapeName(channel)},platform=${escapeName(platform)} `;
    const good = Buffer.from(`${series}value=`);
    const suspect = flags ? Buffer.from(`${series}flag=${Quality.suspect},value=`) : good;
    const failed = flags ? Buffer.from(`${series}flag=${Quality.failed},rejected=`) : good;
    const buffer = this.withRoom(values.length * (failed.length + longestTail));
    // Counting from a whole second keeps the numbers small, and the seconds' digits are made once a second.
    const baseS = Math.floor(startMs / 1000);
    const startUs = (startMs - baseS * 1000) * 1000;
    const periodUs = periodMs * 1000;
    const [digits, unitsInMs] = precision === 'ms' ? [3, 1] : [9, 1e6];
    let second = NaN;
    let secondText = '';
    let at = this.length;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (!Number.isFinite(value)) continue;
      const flag = flags?.[i];
      at = putNumber(
        buffer,
        putBytes(buffer, at, !flag ? good : flag === Quality.failed ? failed : suspect),
        value,
      );
      if (readings) at = putNumber(buffer, putText(buffer, at, ',reading='), readings[i]!);
      const offsetUs = Math.round(startUs + i * periodUs);
      const offsetS = Math.floor(offsetUs / 1e6);
      if (offsetS !== second) secondText = ` ${baseS + (second = offsetS)}`;
      at =
        baseS > 0
          ? putDigits(
              buffer,
              putText(buffer, at, secondText),
              ((unitsInMs * (offsetUs - offsetS * 1e6)) / 1000) | 0,
              digits,
            )
          : putText(buffer, at, ` ${nanosecondsText(baseS * 1e6 + offsetUs)}`);
      buffer[at++] = newline;
      this.count++;
    }
    this.length = at;
  }

  /** The lines since the last call. The next `add` writes over them. */
  take(): CountedLines {
    const lines = { bytes: this.buffer.subarray(0, this.length), count: this.count };
    this.length = this.count = 0;
    return lines;
  }

  private withRoom(bytes: number): Buffer {
    if (this.length + bytes > this.buffer.length)
      this.buffer = Buffer.concat(
        [this.buffer.subarray(0, this.length)],
        Math.ceil(1.25 * this.length) + bytes,
      );
    return this.buffer;
  }
}

export function sampleLines(platform: string, block: SampleBlock): string {
  const lines = new SampleLines();
  lines.add(platform, block);
  return String(lines.take().bytes);
}
