import {
  type Channel,
  type ChannelPast,
  lastTimeOf,
  type Period,
  type RecordedBlock,
  type Standing,
} from '@plimsoll/platform';

import { selected } from './corrections';
import { readSamplePoints, type SamplePointSource } from './sample-points';

/** Where the record is kept. The InfluxDB client is one. */
export interface RecordSource extends SamplePointSource {
  readBlocks(
    period: Period & { readonly platform: string; readonly channel: string },
    standing: Standing,
  ): AsyncIterable<RecordedBlock>;
}

const batchSamples = 20_000;
/** With more holes than this, a batch's whole period is read in one query. */
const holesReadAlone = 8;

/** The blocks that are stored under one id of a channel. */
export class StoredRecord {
  constructor(
    private readonly source: RecordSource,
    private readonly platform: string,
    private readonly channel: Channel,
    private readonly past?: ChannelPast,
  ) {}

  /** Those that reach into the period, in the order of their starts. */
  blocks(standing: Standing, period: Period): AsyncIterable<RecordedBlock> {
    const { fromMs, toMs } = period;
    const readings = this.source.readBlocks(
      { platform: this.platform, channel: this.channel.id, fromMs, toMs },
      standing,
    );
    return standing === 'counted' ? this.withSamplePoints(readings, period) : readings;
  }

  /** Format 1 stored no readings, so wherever there are none, `sample` points are looked for. */
  private async *withSamplePoints(
    readings: AsyncIterable<RecordedBlock>,
    { fromMs, toMs }: Period,
  ): AsyncGenerator<RecordedBlock> {
    let batch: RecordedBlock[] = [];
    let holes: Period[] = [];
    let [samples, knownToMs] = [0, fromMs];
    for await (const block of readings) {
      const holeEndMs = block.startMs - block.periodMs / 2;
      // Between two blocks, less than half a sample period is their jitter.
      if (holeEndMs - knownToMs > (knownToMs === fromMs ? 0 : block.periodMs / 2))
        holes.push({ fromMs: knownToMs, toMs: holeEndMs });
      knownToMs = Math.max(knownToMs, lastTimeOf(block) + block.periodMs / 2);
      batch.push(block);
      if ((samples += block.values.length) < batchSamples) continue;
      yield* this.interleaved(batch, holes);
      [batch, holes, samples] = [[], [], 0];
    }
    yield* this.interleaved(batch, knownToMs < toMs ? [...holes, { fromMs: knownToMs, toMs }] : holes);
  }

  private async *interleaved(
    readings: readonly RecordedBlock[],
    holes: readonly Period[],
  ): AsyncGenerator<RecordedBlock> {
    const periods =
      holes.length > holesReadAlone ? [{ fromMs: holes[0]!.fromMs, toMs: holes.at(-1)!.toMs }] : holes;
    let next = 0;
    for (const period of periods) {
      for await (const points of readSamplePoints(
        this.source,
        this.platform,
        this.channel,
        period,
        this.past,
      )) {
        const lastMs = lastTimeOf(points);
        const near = holes.filter((hole) => hole.toMs > points.startMs && hole.fromMs <= lastMs + 0.001);
        for (const part of near.flatMap((hole) => selected(points, hole))) {
          while (next < readings.length && readings[next]!.startMs < part.startMs) yield readings[next++]!;
          yield part;
        }
      }
    }
    yield* readings.slice(next);
  }
}
