import { firstIndexWhere } from '@plimsoll/platform';
import type { BinaryFile, NumberRun } from '../binary-file';

/** Equal chunks of a channel's values, equally far apart. */
interface Stretch extends NumberRun {
  /** The number of its first value in the channel. */
  readonly from: number;
  readonly perChunk: number;
  chunks: number;
  chunkStep: number;
}

/** Where one channel's values lie in a file. A logger that writes alike each time needs one entry, however long it runs. */
export class ChannelData {
  length = 0;
  private readonly stretches: Stretch[] = [];

  /** Gives the number of new entries that it took. */
  add(run: NumberRun, perChunk: number, chunks: number, chunkStep: number): number {
    if (perChunk === 0 || chunks === 0) return 0;
    const from = this.length;
    this.length += perChunk * chunks;
    const { position, step, type, isLittleEndian } = run;
    // Chunks that touch are one.
    if (chunkStep === perChunk * step) [perChunk, chunks] = [perChunk * chunks, 1];
    const last = this.stretches.at(-1);
    if (
      last?.perChunk === perChunk &&
      last.step === step &&
      last.type === type &&
      last.isLittleEndian === isLittleEndian
    ) {
      const apart = last.chunks === 1 ? position - last.position : last.chunkStep;
      if (position === last.position + last.chunks * apart && (chunks === 1 || chunkStep === apart)) {
        last.chunks += chunks;
        last.chunkStep = apart;
        return 0;
      }
    }
    this.stretches.push({ position, step, type, isLittleEndian, from, perChunk, chunks, chunkStep });
    return 1;
  }

  read(file: BinaryFile, from: number, count: number): Float64Array {
    const { stretches } = this;
    const values = new Float64Array(count);
    let next = firstIndexWhere(stretches, (stretch) => stretch.from > from) - 1;
    for (let done = 0; done < count; next++) {
      const {
        position,
        step,
        type,
        isLittleEndian,
        perChunk,
        chunks,
        chunkStep,
        from: first,
      } = stretches[next]!;
      for (let at = from + done - first; at < perChunk * chunks && done < count;) {
        const part = values.subarray(done, done + perChunk - (at % perChunk));
        const chunk = {
          position: position + Math.floor(at / perChunk) * chunkStep,
          step,
          type,
          isLittleEndian,
        };
        file.numbers(chunk, at % perChunk, part);
        at += part.length;
        done += part.length;
      }
    }
    return values;
  }
}
