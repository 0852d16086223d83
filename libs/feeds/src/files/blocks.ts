import { inChannelUnit } from '../decoders/decoder';
import type { Target } from './column-targets';
import { type EvenRun, EvenRuns } from './even-runs';
import type { FileBlock } from './file-format';
import { FileError, type FileReading, type RowBatch } from './read-options';
import { Sentinels } from './sentinels';

/** How the times of some rows are to be taken. */
export interface Timing {
  /** They count from an arbitrary start, and name no day. */
  readonly isRelative: boolean;
  /** The one of them that `--start` gives the true time of. Default: the first. */
  readonly originMs?: number;
  /** What the file says of their spacing. */
  readonly periodMs?: number;
}

/** Turns the rows of series that share a clock into blocks, in their channels' units. */
export class BlockMaker {
  private readonly isDated: boolean;
  private readonly sentinels: Sentinels[];
  private readonly runs: EvenRuns;
  private shiftMs: number | undefined;

  constructor(
    private readonly targets: readonly Target[],
    { isRelative, originMs, periodMs }: Timing,
    private readonly reading: FileReading,
  ) {
    const { start, rate, platform, note } = reading;
    this.isDated = !isRelative || start !== undefined;
    if (!isRelative || start === undefined) this.shiftMs = 0;
    else if (originMs !== undefined) this.shiftMs = start - originMs;
    this.sentinels = targets.map((target) => new Sentinels(target, reading));
    this.runs = new EvenRuns(rate ? 1000 / rate : (periodMs ?? targets[0]?.channel?.periodMs));
    if (!this.isDated && platform)
      note(
        'It names no day, so its times count from 1970-01-01. Give the time of its first row with --start.',
      );
  }

  /** Rows that each have a time. Without a batch, they are over. */
  stamped(batch?: RowBatch): FileBlock[] {
    batch?.columns.forEach((column, i) => this.sentinels[i]!.clear(column));
    return this.blocksOf(this.runs.take(batch));
  }

  even(run: EvenRun): FileBlock[] {
    run.columns.forEach((column, i) => this.sentinels[i]!.clear(column));
    return this.blocksOf([run]);
  }

  async *allStamped(batches: AsyncIterable<RowBatch> | Iterable<RowBatch>): AsyncGenerator<FileBlock[]> {
    for await (const batch of batches) if (batch.timesMs.length > 0) yield this.stamped(batch);
    yield this.stamped();
  }

  private blocksOf(runs: readonly EvenRun[]): FileBlock[] {
    const { targets, isDated, reading } = this;
    const blocks: FileBlock[] = [];
    for (const { startMs, periodMs, columns } of runs) {
      if (!(periodMs > 0 && periodMs < Infinity))
        throw new FileError(`gives ${periodMs} ms from one sample to the next, which cannot be.`);
      const firstMs = startMs + (this.shiftMs ??= reading.start! - startMs);
      const step = Math.max(1, Math.floor(reading.blockMs / periodMs));
      for (let from = 0; from < (columns[0]?.length ?? 0); from += step) {
        for (const [i, { id, channel, from: conversion, offer }] of targets.entries()) {
          const values = columns[i]!.subarray(from, from + step);
          if (conversion)
            for (let k = 0; k < values.length; k++)
              values[k] = inChannelUnit(values[k]!, conversion, channel!);
          const unit = channel?.unit ?? offer.unit;
          blocks.push({
            channel: id,
            startMs: firstMs + from * periodMs,
            periodMs,
            values,
            unit,
            kind: offer.kind,
            isDated,
          });
        }
      }
    }
    return blocks;
  }
}

/** The period of rows that have no times: `--rate`, else their channels' own. */
export function untimedPeriodMs(targets: readonly Target[], { rate, note }: FileReading): number {
  if (rate !== undefined) return 1000 / rate;
  const rates = [...new Set(targets.map(({ channel }) => channel?.rateHz ?? 1))];
  if (rates.length > 1)
    throw new FileError(
      `has no time column, and its channels have different rates (${rates.join(', ')} Hz). Give the rows' rate with --rate.`,
    );
  if (targets[0]?.channel)
    note(
      `There is no time column, so the rows were taken to come at the channel's ${rates[0]} Hz. Give --rate if they do not.`,
    );
  return 1000 / (rates[0] ?? 1);
}

/** Rows in a batch, so that all the series of a file together take little memory. */
export const batchRows = (series: number): number => Math.max(128, Math.floor(2 ** 16 / series));

/** The blocks of several clocks as one stream, oldest first, since a joint needs its gauges side by side. */
export async function* sideBySide(
  streams: readonly AsyncIterator<FileBlock[]>[],
): AsyncGenerator<FileBlock[]> {
  let open = streams.map((stream) => ({ stream, blocks: [] as FileBlock[] }));
  try {
    for (;;) {
      for (const lane of open)
        while (lane.blocks.length === 0) {
          const next = await lane.stream.next();
          if (next.done) break;
          lane.blocks = next.value;
        }
      open = open.filter(({ blocks }) => blocks.length > 0);
      if (open.length === 0) return;
      const lastMs = open.map(({ blocks }) => blocks.at(-1)!.startMs);
      const untilMs = lastMs.reduce((a, b) => Math.min(a, b));
      yield open
        .flatMap(({ blocks }, i) =>
          blocks.splice(
            0,
            lastMs[i]! > untilMs ? blocks.findIndex(({ startMs }) => startMs > untilMs) : Infinity,
          ),
        )
        .sort((a, b) => a.startMs - b.startMs);
    }
  } finally {
    for (const stream of streams) await stream.return?.();
  }
}
