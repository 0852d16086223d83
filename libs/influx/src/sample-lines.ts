import { Quality, type SampleBlock } from '@plimsoll/platform';
import { type Phrase, putDigits, putNumber, putPhrase, putText, phraseOf } from './ascii';
import { checkTime, escapeName, nanosecondsText, type Precision } from './line-protocol';
import type { CountedLines } from './write-outcome';

const newline = 10;
const readingField = phraseOf(',reading=');
/** Two numbers of up to 25 characters, a field name, a time, and what the last of them may write beyond its end. */
const longestTail = 100;

/** How a channel's lines begin, for each quality. */
interface Heads extends Record<'good' | 'suspect' | 'failed', Phrase> {
  readonly platform: string;
  readonly channel: string;
}

function headsOf(platform: string, channel: string): Heads {
  const series = `sample,channel=${escapeName(channel)},platform=${escapeName(platform)} `;
  return {
    platform,
    channel,
    good: phraseOf(`${series}value=`),
    suspect: phraseOf(`${series}flag=${Quality.suspect},value=`),
    failed: phraseOf(`${series}flag=${Quality.failed},rejected=`),
  };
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
  private view = new DataView(this.buffer.buffer);
  private length = 0;
  private heads: Heads | undefined;
  private stamp = { tens: 0, phrase: phraseOf(' 0') };

  /** A `precision` of `ms` must come from `precisionFor`. */
  add(platform: string, block: SampleBlock, precision: Precision = 'ns'): void {
    const { channel, startMs, periodMs, values, flags } = block;
    if (values.length === 0) return;
    checkTime(startMs);
    checkTime(startMs + (values.length - 1) * periodMs);
    if (this.heads?.channel !== channel || this.heads.platform !== platform)
      this.heads = headsOf(platform, channel);
    this.makeRoom(values.length * (this.heads.failed.length + longestTail));
    if (precision === 'ms' && !flags && startMs >= 1e4) this.addUsual(this.heads.good, block);
    else this.addAny(this.heads, block, precision === 'ns');
  }

  /** The lines since the last call. The next `add` writes over them. */
  take(): CountedLines {
    const lines = { bytes: this.buffer.subarray(0, this.length), count: this.count };
    this.length = this.count = 0;
    return lines;
  }

  /** No flags, and whole milliseconds, of which all digits but four stay the same for ten seconds. */
  private addUsual(head: Phrase, { startMs, periodMs, values, readings }: SampleBlock): void {
    const { view } = this;
    let [at, count] = [this.length, this.count];
    for (let i = 0; i < values.length;) {
      const tens = Math.floor((startMs + i * periodMs) / 1e4);
      if (tens !== this.stamp.tens) this.stamp = { tens, phrase: phraseOf(` ${tens}`) };
      const { phrase } = this.stamp;
      for (let ms = startMs + i * periodMs - 1e4 * tens; ms < 1e4 && i < values.length; ms += periodMs, i++) {
        const value = values[i]!;
        if (!Number.isFinite(value)) continue;
        at = putNumber(view, putPhrase(view, at, head), value);
        if (readings) at = putNumber(view, putPhrase(view, at, readingField), readings[i]!);
        at = putDigits(view, putPhrase(view, at, phrase), ms | 0, 4);
        view.setUint8(at++, newline);
        count++;
      }
    }
    [this.length, this.count] = [at, count];
  }

  private addAny({ good, suspect, failed }: Heads, block: SampleBlock, inNanoseconds: boolean): void {
    const { startMs, periodMs, values, flags, readings } = block;
    const { view } = this;
    // Counting from a whole second keeps the numbers small, and the seconds' digits are made once a second.
    const baseS = Math.floor(startMs / 1000);
    const startUs = (startMs - baseS * 1000) * 1000;
    const periodUs = periodMs * 1000;
    let [fromUs, toUs] = [0, 0];
    let second = good;
    let at = this.length;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (!Number.isFinite(value)) continue;
      const flag = flags?.[i];
      at = putPhrase(view, at, !flag ? good : flag === Quality.failed ? failed : suspect);
      at = putNumber(view, at, value);
      if (readings) at = putNumber(view, putPhrase(view, at, readingField), readings[i]!);
      const offsetUs = Math.round(startUs + i * periodUs);
      if (offsetUs < fromUs || offsetUs >= toUs) {
        fromUs = 1e6 * Math.floor(offsetUs / 1e6);
        toUs = fromUs + 1e6;
        second = phraseOf(` ${baseS + fromUs / 1e6}`);
      }
      if (baseS > 0) {
        const us = (offsetUs - fromUs) | 0;
        at = putDigits(view, putPhrase(view, at, second), (us / 1000) | 0, 3);
        if (inNanoseconds) at = putDigits(view, putDigits(view, at, us % 1000, 3), 0, 3);
      } else at = putText(view, at, ` ${nanosecondsText(baseS * 1e6 + offsetUs)}`);
      view.setUint8(at++, newline);
      this.count++;
    }
    this.length = at;
  }

  private makeRoom(bytes: number): void {
    if (this.length + bytes <= this.buffer.length) return;
    const larger = Buffer.alloc(Math.ceil(1.25 * this.length) + bytes);
    this.buffer.copy(larger, 0, 0, this.length);
    [this.buffer, this.view] = [larger, new DataView(larger.buffer)];
  }
}

export function sampleLines(platform: string, block: SampleBlock): string {
  const lines = new SampleLines();
  lines.add(platform, block);
  return String(lines.take().bytes);
}
