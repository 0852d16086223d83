import {
  type Channel,
  lastTimeOf,
  type Period,
  type RecordedBlock,
  type SampleBlock,
  type Standing,
} from '@plimsoll/platform';
import { readingsOf } from '../conditioning/calibration';
import { selected } from './corrections';

/** Where the record is kept. The InfluxDB client is one. */
export interface RecordSource {
  readBlocks(
    period: Period & { readonly platform: string; readonly channel: string },
    standing: Standing,
  ): AsyncIterable<RecordedBlock>;
  readSamples(
    platform: string,
    channel: string,
    fromMs: number,
    toMs: number,
    nominalPeriodMs: number,
  ): AsyncIterable<SampleBlock>;
}

/** The source of a block that was made from `sample` points. Its time of arrival is not known, and is given as its own. */
export const samplePointsSource = 'sample points';

const batchSamples = 20_000;
/** With more holes than this, a batch's whole period is read in one query. */
const holesReadAlone = 8;

/** One channel's stored blocks. */
export class StoredRecord {
  constructor(
    private readonly source: RecordSource,
    private readonly platform: string,
    private readonly channel: Channel,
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
    const { id, periodMs } = this.channel;
    const periods =
      holes.length > holesReadAlone ? [{ fromMs: holes[0]!.fromMs, toMs: holes.at(-1)!.toMs }] : holes;
    let next = 0;
    for (const { fromMs, toMs } of periods) {
      for await (const points of this.source.readSamples(this.platform, id, fromMs, toMs, periodMs)) {
        const [whole, lastMs] = [this.recorded(points), lastTimeOf(points)];
        const near = holes.filter((hole) => hole.toMs > points.startMs && hole.fromMs <= lastMs + 0.001);
        for (const part of near.flatMap((hole) => selected(whole, hole))) {
          while (next < readings.length && readings[next]!.startMs < part.startMs) yield readings[next++]!;
          yield part;
        }
      }
    }
    yield* readings.slice(next);
  }

  private recorded(points: SampleBlock): RecordedBlock {
    const { channel, startMs, periodMs, flags } = points;
    return {
      channel,
      source: samplePointsSource,
      unit: this.channel.unit,
      stampMs: startMs,
      statedPeriodMs: periodMs,
      receivedMs: lastTimeOf(points),
      serial: 0,
      startMs,
      periodMs,
      standing: 'counted',
      doubt: undefined,
      values: readingsOf(points, this.channel),
      flags,
    };
  }
}
