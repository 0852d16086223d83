import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { SampleBlock } from '@plimsoll/platform';
import {
  decodeFrame,
  InfluxClient,
  type InfluxDatabase,
  type Lines,
  type Precision,
  precisionFor,
  SampleLines,
} from '@plimsoll/transport';
import { DeadLetters } from '../dead-letters';
import { Journal } from '../journal';
import { type IngestOptions, OPTIONS } from '../options';
import { IngestState } from '../state';
import { SecondSummaries } from './second-summaries';

/** Large enough for InfluxDB, and short enough to hold up no alarm. */
const samplesInRequest = 20_000;
const requestsAtOnce = 3;
const batchBytes = 2 * 2 ** 20;
/** With less than this waiting, the writer lets more gather. */
const busyBytes = 128 * 1024;
const idleMs = 200;
const lookMs = 20;
const longestPauseMs = 5000;

/** Each channel's blocks together, in the order they came. InfluxDB takes long runs of one series faster. */
function blocksByChannel(
  frames: ReturnType<Journal['unstored']>,
): { platform: string; block: SampleBlock }[] {
  const channels = new Map<string, { platform: string; block: SampleBlock }[]>();
  for (const { platform, bytes } of frames)
    for (const block of decodeFrame(bytes)) {
      const key = `${platform}/${block.channel}`;
      if (!channels.has(key)) channels.set(key, []);
      channels.get(key)!.push({ platform, block });
    }
  return [...channels.values()].flat();
}

/** Drains the journal into InfluxDB, in order, for as long as it takes. */
@Injectable()
export class SampleWriter {
  fault: string | undefined;
  storedSamples = 0;
  private readonly client: InfluxClient | undefined;
  private readonly summaries = new Map<string, SecondSummaries>();
  private readonly requests = Array.from({ length: requestsAtOnce }, () => new SampleLines());
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {
    this.client = options.influx && new InfluxClient(options.influx);
  }

  start(): void {
    if (this.client) this.running = this.run(this.client);
  }

  /** Gives a healthy InfluxDB a moment to take the rest. What it does not take stays in the journal. */
  async stop(): Promise<void> {
    for (let waits = 0; waits < 60 && this.running && !this.fault && this.journal.waitingBytes > 0; waits++)
      await sleep(50);
    this.stopping.abort();
    this.client?.close();
    await this.running;
  }

  private pause(ms: number): Promise<void> {
    return sleep(ms, undefined, { signal: this.stopping.signal }).catch(() => {});
  }

  private async run(client: InfluxClient): Promise<void> {
    await client.prepare().catch(() => {});
    while (!this.stopping.signal.aborted) {
      try {
        await this.writeBatch(client);
      } catch (error) {
        this.summaries.clear();
        this.report(`The journal cannot be read: ${String(error)}`);
        await this.pause(longestPauseMs);
      }
      for (let waitedMs = 0; waitedMs < idleMs && this.journal.waitingBytes < busyBytes; waitedMs += lookMs)
        await this.pause(lookMs);
    }
  }

  private async writeBatch(client: InfluxClient): Promise<void> {
    const frames = this.journal.unstored(batchBytes);
    if (frames.length === 0) return;
    const touched = new Set(frames.map(({ platform }) => this.summariesOf(platform)));
    const blocks = blocksByChannel(frames);
    const precision = precisionFor(blocks.map(({ block }) => block));
    let [next, samples] = [0, 0];
    let summariesWritten: Promise<number> | undefined;
    // One request is made while InfluxDB works on the others.
    const writeInTurn = async (lines: SampleLines): Promise<void> => {
      lines.take();
      while (next < blocks.length) {
        while (lines.count < samplesInRequest && next < blocks.length) {
          const { platform, block } = blocks[next++]!;
          lines.add(platform, block, precision);
          this.summariesOf(platform).add(block);
        }
        const stored = await this.write(client, 'raw', lines.take(), precision);
        samples += stored;
      }
      // Every block has been added by now, so the first writer to run out of samples sends the summaries.
      summariesWritten ??= this.write(
        client,
        'results',
        [...touched].map((summaries) => summaries.lines()).join(''),
      );
      await summariesWritten;
    };
    const writers = await Promise.allSettled(this.requests.map(writeInTurn));
    for (const writer of writers) if (writer.status === 'rejected') throw writer.reason;
    if (this.stopping.signal.aborted) return;
    this.report(undefined);
    this.storedSamples += samples;
    for (const summaries of touched) summaries.keep(Date.now());
    this.journal.stored(frames.at(-1)!.seq);
  }

  /** Tries until each line is stored or refused for good, and gives the number stored. */
  private async write(
    client: InfluxClient,
    database: InfluxDatabase,
    lines: Lines,
    precision: Precision = 'ns',
  ): Promise<number> {
    let stored = 0;
    for (let pauseMs = 250; !this.stopping.signal.aborted; pauseMs = Math.min(2 * pauseMs, longestPauseMs)) {
      const { accepted, rejected, kept } = await client.write(database, lines, precision);
      stored += accepted;
      if (rejected.length > 0) {
        const platform = /,platform=([\w-]+)/.exec(rejected[0]!.line)?.[1] ?? '';
        const reason = `InfluxDB refused ${rejected.length} lines, with times in ${precision}. ${rejected[0]!.reason}`;
        this.deadLetters.add(
          platform,
          'influxdb',
          reason,
          Buffer.from(rejected.map(({ line }) => line).join('\n')),
        );
      }
      if (kept === undefined || this.stopping.signal.aborted) break;
      lines = kept.lines;
      this.report(kept.error.message);
      await this.pause(Math.min(kept.error.retryAfterMs ?? pauseMs, 300_000));
    }
    return stored;
  }

  private summariesOf(id: string): SecondSummaries {
    if (!this.summaries.has(id))
      this.summaries.set(
        id,
        new SecondSummaries(
          this.options.platforms.find((platform) => platform.id === id),
          id,
          this.state.scope(id),
        ),
      );
    return this.summaries.get(id)!;
  }

  private report(fault: string | undefined): void {
    if (fault !== undefined && this.fault === undefined)
      this.options.logger.warn({ fault }, 'Samples wait in the journal');
    if (fault === undefined && this.fault !== undefined)
      this.options.logger.info('InfluxDB takes samples again');
    this.fault = fault;
  }
}
