import type { CycleRecorder, EvenSamples, Residue } from './rainflow';

export const batch = 2048;
const maskBits = 30;
const evenBits = 0x15555555;

/** Up to `batch` points that turn up and down by turns. Each step returns how many points it leaves. */
interface ReversalBatch {
  /** Takes the first sample, the reversals and the last sample of a stretch with none missing. */
  find(samples: EvenSamples, from: number, to: number): number;
  copy(residue: Residue, from: number, to: number): number;
  /** Takes out most of the cycles that close among the points themselves. */
  sieve(points: number, recorder: CycleRecorder): number;
  /** Pushes the points on a residue, of which only the top is touched. */
  pushOn(residue: Residue, points: number, recorder: CycleRecorder): void;
}

/**
 * On noise, a branch on a comparison is mispredicted every other time. So comparisons are gathered in
 * bit masks, and only the set bits are visited. The arrays live in a closure because a bundle turns a
 * module's constants into variables, which costs these loops a quarter of their speed.
 */
function reversalBatch(): ReversalBatch {
  const pointValues = new Float64Array(batch);
  const pointTimesMs = new Float64Array(batch);
  const cycleRanges = new Float64Array(batch);
  const cycleTimesMs = new Float64Array(batch);

  const lowestBit = (mask: number): number => 31 - Math.clz32(mask & -mask);

  /** Bit k tells whether the value `step` after that at `from + k` counts as the higher. */
  const risesOf = (values: Float64Array, from: number, count: number, step: number): number => {
    let mask = 0;
    for (let i = from + count - 1; i >= from; i--) mask = (mask << 1) | +(values[i + step]! >= values[i]!);
    return mask;
  };

  /** Bit k tells whether the points at `from + k` and after it lie within their two neighbours. */
  const closingOf = (from: number, size: number): number => {
    if (size < 4) return 0;
    // Of four points a, b, c, d, b-c closes with c >= a and d >= b if it falls, and with neither if it rises.
    const falls = evenBits << +(pointValues[from + 1]! < pointValues[from]!);
    const rises = risesOf(pointValues, from, size - 2, 2);
    return (~((rises ^ falls) | ((rises >> 1) ^ falls)) & ~(-1 << (size - 3))) << 1;
  };

  return {
    find({ values, startMs, periodMs }, from, to) {
      let count = 0;
      // As if it had been going the other way, which makes the first sample a turn.
      let wasRising = to - from > 1 ? +(values[from + 1]! < values[from]!) : 0;
      for (let first = from; first < to - 1; first += maskBits) {
        const steps = Math.min(maskBits, to - 1 - first);
        const rises = risesOf(values, first, steps, 1);
        const turns = (rises ^ ((rises << 1) | wasRising)) & ~(-1 << steps);
        for (let rest = turns; rest !== 0; rest &= rest - 1) {
          const i = first + lowestBit(rest);
          pointValues[count] = values[i]!;
          pointTimesMs[count++] = startMs + i * periodMs;
        }
        wasRising = rises >> (maskBits - 1);
      }
      pointValues[count] = values[to - 1]!;
      pointTimesMs[count] = startMs + (to - 1) * periodMs;
      return count + 1;
    },

    copy({ values, timesMs }, from, to) {
      for (let i = from; i < to; i++) {
        pointValues[i - from] = values[i]!;
        pointTimesMs[i - from] = timesMs[i]!;
      }
      return to - from;
    },

    // Two closing pairs never share a point, and neither stops the other from closing, so a pass judges
    // all pairs by their old neighbours. Passes go on while they pay.
    sieve(points, recorder) {
      let left = points;
      let count = 0;
      for (let before = 2 * left; left >= 16 && 8 * left < 7 * before;) {
        before = left;
        left = 0;
        for (let first = 0; first < before; first += maskBits) {
          const size = Math.min(maskBits, before - first);
          const closing = closingOf(first, size);
          for (let rest = closing; rest !== 0; rest &= rest - 1) {
            const i = first + lowestBit(rest);
            const range = Math.abs(pointValues[i]! - pointValues[i + 1]!);
            if (range === 0) continue;
            cycleRanges[count] = range;
            cycleTimesMs[count++] = pointTimesMs[i + 1]!;
          }
          for (let rest = ~(closing | (closing << 1) | (-1 << size)); rest !== 0; rest &= rest - 1) {
            const i = first + lowestBit(rest);
            pointValues[left] = pointValues[i]!;
            pointTimesMs[left++] = pointTimesMs[i]!;
          }
        }
      }
      if (count > 0) recorder.record(cycleRanges, cycleTimesMs, count, 1);
      return left;
    },

    pushOn({ values, timesMs }, points, recorder) {
      let size = values.length;
      let count = 0;
      for (let i = 0; i < points; i++) {
        const d = pointValues[i]!;
        // Points alternate, so only at the seam can the top turn out to be no reversal.
        if (i < 2 && size >= 2 && d >= values[size - 1]! === values[size - 1]! >= values[size - 2]!) size--;
        while (size >= 3) {
          const a = values[size - 3]!;
          const b = values[size - 2]!;
          const c = values[size - 1]!;
          if (+(c >= a) + +(d >= b) !== 2 * +(c < b)) break;
          cycleRanges[count] = Math.abs(b - c);
          cycleTimesMs[count] = timesMs[size - 1]!;
          count += +(b !== c);
          size -= 2;
          if (count < batch) continue;
          recorder.record(cycleRanges, cycleTimesMs, count, 1);
          count = 0;
        }
        values[size] = d;
        timesMs[size++] = pointTimesMs[i]!;
      }
      while (values.length > size) {
        values.pop();
        timesMs.pop();
      }
      if (count > 0) recorder.record(cycleRanges, cycleTimesMs, count, 1);
    },
  };
}

export const reversals = reversalBatch();
