import { limits } from '../limits';
import { batchRows, BlockMaker, sideBySide, type Timing, untimedPeriodMs } from './blocks';
import { type Offer, type Target, targetsOf } from './column-targets';
import type { FileBlock } from './file-format';
import { oldestFirst } from './oldest-first';
import { FileError, type FileReading, type RowBatch } from './read-options';

/** Gives `count` numbers from the one at `from`, in an array that the caller may change. */
export type ReadNumbers = (from: number, count: number) => Float64Array;

/** A series of a binary file, which can be read from any sample on. */
export interface StoredSeries extends Offer {
  readonly read: ReadNumbers;
}

/** From this sample on, the samples are evenly spaced from this time. */
export interface Anchor {
  readonly from: number;
  readonly startMs: number;
}

/** Series of one length that share a clock. With neither times nor anchors, they come at their channels' rate. */
export interface SeriesGroup extends Timing {
  readonly series: readonly StoredSeries[];
  readonly length: number;
  /** NaN where a sample has no time. */
  readonly timesMs?: ReadNumbers;
  /** With `periodMs`. The first is at sample 0. */
  readonly anchors?: readonly Anchor[];
}

async function* stampedRows(
  { length, timesMs }: SeriesGroup,
  targets: readonly Target<StoredSeries>[],
  rows: number,
  { account }: FileReading,
): AsyncGenerator<RowBatch> {
  for (let from = 0; from < length; from += rows) {
    const count = Math.min(rows, length - from);
    const times = timesMs!(from, count);
    const timed = times.every(Number.isFinite)
      ? (column: Float64Array) => column
      : (column: Float64Array) => column.filter((_, i) => Number.isFinite(times[i]));
    const batch = {
      timesMs: timed(times),
      columns: targets.map(({ offer }) => timed(offer.read(from, count))),
    };
    account.rowsUsed += batch.timesMs.length;
    account.skipRows('without a time', count - batch.timesMs.length);
    if (batch.timesMs.length > 0) yield batch;
  }
}

async function* evenBlocks(
  { length, anchors, periodMs: statedMs }: SeriesGroup,
  targets: readonly Target<StoredSeries>[],
  rows: number,
  maker: BlockMaker,
  reading: FileReading,
): AsyncGenerator<FileBlock[]> {
  const periodMs = anchors ? statedMs! : untimedPeriodMs(targets, reading);
  for (const [i, { from: first, startMs }] of (anchors ?? [{ from: 0, startMs: 0 }]).entries()) {
    const end = anchors?.[i + 1]?.from ?? length;
    for (let from = first; from < end; from += rows) {
      const count = Math.min(rows, end - from);
      reading.account.rowsUsed += count;
      const columns = targets.map(({ offer }) => offer.read(from, count));
      yield maker.even({ startMs: startMs + (from - first) * periodMs, periodMs, columns });
    }
  }
}

/** The blocks of all the groups, side by side. Only the series that feed a channel are read. */
export function storedBlocks(
  groups: readonly SeriesGroup[],
  reading: FileReading,
  mayFeedNone = false,
): AsyncGenerator<FileBlock[]> {
  for (const { series, length } of groups)
    for (const { name } of length === 0 ? series : []) reading.account.skipColumn(name, 'hold no samples');
  const filled = groups.filter(({ length }) => length > 0);
  const offers = filled.flatMap(({ series }) => series);
  if (offers.length > limits.fileColumns) throw new FileError(`has more than ${limits.fileColumns} series.`);
  const all = targetsOf(offers, reading, mayFeedNone);
  const rows = Math.max(256, batchRows(all.length));
  const firstMs = filled.flatMap(({ isRelative, timesMs, anchors }) =>
    isRelative ? [timesMs?.(0, 1)[0] || anchors?.[0]?.startMs || 0] : [],
  );
  const originMs = Math.min(...firstMs);
  return sideBySide(
    filled.flatMap((group) => {
      const own = new Set(group.series);
      const targets = all.filter(({ offer }) => own.has(offer));
      if (targets.length === 0) return [];
      const maker = new BlockMaker(targets, { ...group, originMs }, reading);
      return group.timesMs
        ? maker.allStamped(oldestFirst(stampedRows(group, targets, rows, reading)))
        : evenBlocks(group, targets, rows, maker, reading);
    }),
  );
}

/** `read`, with each number changed in place. */
export const mapped =
  (read: ReadNumbers, change: (value: number) => number): ReadNumbers =>
  (from, count) => {
    const values = read(from, count);
    for (let i = 0; i < count; i++) values[i] = change(values[i]!);
    return values;
  };
