import { limits } from '../limits';
import { batchRows, BlockMaker, sideBySide } from './blocks';
import type { Target } from './column-targets';
import type { FileBlock } from './file-format';
import { runsBackwards } from './oldest-first';
import { FileError, type FileReading, type RowBatch } from './read-options';
import { ScratchFile } from './scratch-file';

const samplesInMemory = 2 ** 19;

interface Piece {
  readonly startMs: number;
  readonly count: number;
  /** Of its times in the scratch file. Its values follow them. */
  readonly position: number;
}

export interface SpooledSeries {
  samples: number;
  earliestMs: number;
  /** What the file says of its spacing. */
  periodMs?: number;
  timesMs: number[];
  values: number[];
  readonly pieces: Piece[];
}

/** Empties a series' samples in memory, oldest first. */
function takeSorted(series: SpooledSeries): [timesMs: Float64Array, values: Float64Array] {
  const [timesMs, values] = [Float64Array.from(series.timesMs), Float64Array.from(series.values)];
  [series.timesMs, series.values] = [[], []];
  if (runsBackwards(timesMs)) for (const column of [timesMs, values]) column.reverse();
  if (timesMs.every((timeMs, i) => i === 0 || timeMs >= timesMs[i - 1]!)) return [timesMs, values];
  const order = Array.from(timesMs.keys()).sort((a, b) => timesMs[a]! - timesMs[b]!);
  return [Float64Array.from(order, (i) => timesMs[i]!), Float64Array.from(order, (i) => values[i]!)];
}

/**
 * Collects series that each have times of their own, in whatever order a file has them, and gives them back
 * side by side. A large file goes through a temporary one.
 */
export class SeriesSpool {
  private readonly all: SpooledSeries[] = [];
  private scratch: ScratchFile | undefined;
  private held = 0;

  open(): SpooledSeries {
    const series = { samples: 0, earliestMs: Infinity, timesMs: [], values: [], pieces: [] };
    if (this.all.push(series) > limits.fileColumns)
      throw new FileError(`has more than ${limits.fileColumns} series.`);
    return series;
  }

  add(series: SpooledSeries, timeMs: number, value: number): void {
    series.timesMs.push(timeMs);
    series.values.push(value);
    series.samples++;
    if (timeMs < series.earliestMs) series.earliestMs = timeMs;
    if (++this.held === samplesInMemory) this.spill();
  }

  blocks(
    wanted: readonly (readonly [Target, SpooledSeries])[],
    isRelative: boolean,
    reading: FileReading,
  ): AsyncGenerator<FileBlock[]> {
    if (this.scratch) this.spill();
    const originMs = this.all.reduce(
      (earliestMs, series) => Math.min(earliestMs, series.earliestMs),
      Infinity,
    );
    return sideBySide(
      wanted.map(([target, series]) =>
        new BlockMaker([target], { isRelative, originMs, periodMs: series.periodMs }, reading).allStamped(
          this.batchesOf(series, 4 * batchRows(wanted.length)),
        ),
      ),
    );
  }

  close(): void {
    this.scratch?.remove();
  }

  private spill(): void {
    const scratch = (this.scratch ??= new ScratchFile());
    for (const series of this.all) {
      if (series.timesMs.length === 0) continue;
      const [timesMs, values] = takeSorted(series);
      series.pieces.push({ startMs: timesMs[0]!, count: timesMs.length, position: scratch.append(timesMs) });
      scratch.append(values);
    }
    this.held = 0;
  }

  private *batchesOf(series: SpooledSeries, rows: number): Generator<RowBatch> {
    const { scratch } = this;
    if (scratch === undefined) {
      const [timesMs, values] = takeSorted(series);
      for (let from = 0; from < timesMs.length; from += rows)
        yield { timesMs: timesMs.subarray(from, from + rows), columns: [values.slice(from, from + rows)] };
      return;
    }
    for (const { position, count } of series.pieces.toSorted((a, b) => a.startMs - b.startMs))
      for (let from = 0; from < count; from += rows) {
        const part = (first: number): Float64Array =>
          scratch.numbersAt(position + 8 * first, Math.min(rows, count - from));
        yield { timesMs: part(from), columns: [part(count + from)] };
      }
  }
}
