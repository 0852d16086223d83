import { Inject, Injectable } from '@nestjs/common';
import { recordedSamples, type Resent, resentIn, type Verified, verify } from '@plimsoll/feeds';
import { InfluxError, readingLine, sampleLines } from '@plimsoll/influx';
import { type Channel, MemoryStore, type Platform, type SampleBlock } from '@plimsoll/platform';
import type { PlatformFrame } from '../journal/journal';
import { type IngestOptions, OPTIONS } from '../options';
import { InfluxWrites } from './influx-writes';
import { SecondSummaries } from './second-summaries';

/** The account may write and not read, or the server will not answer this query. Waiting would mend neither. */
const cannotBeRead = (error: unknown): boolean =>
  !(error instanceof InfluxError) || error.fault === 'credentials' || error.fault === 'refused';

/** Compares samples that have come again with InfluxDB's. What it has lost is written again, and a conflict is stored. */
@Injectable()
export class Refill {
  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(InfluxWrites) private readonly influx: InfluxWrites,
  ) {}

  /** InfluxDB must have all that came before these frames. */
  async compare(
    frames: readonly PlatformFrame[],
    signal: AbortSignal,
  ): Promise<{ platform: string; verified: Verified }[]> {
    const verdicts = [];
    for (const id of new Set(frames.map(({ platform }) => platform))) {
      const platform = this.options.platforms.find((each) => each.id === id);
      for (const resent of resentIn(
        frames.flatMap((frame) => (frame.platform === id && frame.readings) || []),
      )) {
        const channel = platform?.channels.get(resent.channel);
        const compared =
          channel && (await this.unlessUnreadable(() => this.verify(id, channel, resent), signal));
        const verified = compared ?? uncompared(resent);
        await this.influx.write(
          'raw',
          verified.recorded.map((block) => readingLine(id, block)).join(''),
          signal,
        );
        if (compared)
          await this.unlessUnreadable(
            () => this.rederive(platform!, channel, resent, verified, signal),
            signal,
          );
        verdicts.push({ platform: id, verified });
      }
    }
    return verdicts;
  }

  private unlessUnreadable<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T | undefined> {
    return this.influx.persist(async () => {
      try {
        return await work();
      } catch (error) {
        if (signal.aborted || !cannotBeRead(error)) throw error;
        this.options.logger.warn(
          { fault: String(error) },
          'Samples that came again cannot be compared with InfluxDB',
        );
        return undefined;
      }
    }, signal);
  }

  private async verify(platform: string, channel: Channel, resent: Resent): Promise<Verified> {
    const client = this.influx.client!;
    try {
      return await verify(client, platform, channel, resent);
    } catch (error) {
      if (error instanceof InfluxError && error.fault === 'not-found') await client.prepareAgain();
      throw error;
    }
  }

  /** Makes the period's `sample` points and summaries again from its readings, where some of it was lost. */
  private async rederive(
    platform: Platform,
    channel: Channel,
    resent: Resent,
    { recorded }: Verified,
    signal: AbortSignal,
  ): Promise<void> {
    const client = this.influx.client!;
    const hasPoints = this.options.influxSamples !== false;
    const isRefilled = recorded.some(({ standing }) => standing === 'counted');
    if (!isRefilled && !hasPoints) return;
    const [fromMs, toMs] = [1000 * Math.floor(resent.fromMs / 1000), 1000 * Math.ceil(resent.toMs / 1000)];
    const blocks: SampleBlock[] = [];
    for await (const block of recordedSamples(client, platform.id, channel, fromMs, toMs)) blocks.push(block);
    const samples = blocks.reduce((sum, { values }) => sum + values.filter(Number.isFinite).length, 0);
    const period = { platform: platform.id, channel: channel.id, fromMs, toMs };
    const lacksPoints = hasPoints && (await client.countPoints('sample', period)) < samples;
    if (!isRefilled && !lacksPoints) return;
    const summaries = new SecondSummaries(platform, platform.id, new MemoryStore());
    for (const block of blocks) {
      summaries.add(block);
      if (lacksPoints) await this.influx.write('raw', sampleLines(platform.id, block), signal);
    }
    await this.influx.write('results', summaries.lines(), signal);
  }
}

/** What cannot be compared stays held back. Writing a counted block again does no harm. */
function uncompared({ channel, unverified, cameAgain }: Resent): Verified {
  const held = unverified.map((block) => ({ ...block, standing: 'held-back', doubt: 'values' }) as const);
  return { channel, repeated: 0, recorded: [...cameAgain, ...held] };
}
