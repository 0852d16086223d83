import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type BeforeApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { InfluxClient, type InfluxDatabase, type Lines, type Precision } from '@plimsoll/influx';
import { Clock } from '@plimsoll/jobs';
import { DeadLetters } from '../intake/dead-letters';
import { Journal } from '../journal/journal';
import { type IngestOptions, OPTIONS } from '../options';
import { IngestState } from '../journal/state';
import { blocksByChannel, type PlatformBlock, SampleRequests } from './sample-requests';
import { SecondSummaries } from './second-summaries';

const batchBytes = 2 * 2 ** 20;
/** With less than this waiting, the writer lets more gather. */
const busyBytes = 128 * 1024;
const idleMs = 200;
const lookMs = 20;
const longestPauseMs = 5000;

/** Drains the journal into InfluxDB, in order, for as long as it takes. */
@Injectable()
export class SampleWriter implements OnModuleInit, BeforeApplicationShutdown {
  fault: string | undefined;
  storedSamples = 0;
  private readonly client: InfluxClient | undefined;
  private readonly summaries = new Map<string, SecondSummaries>();
  private readonly requests = new SampleRequests();
  /** Writes that failed, and wait for their next try. */
  private pausedWrites = 0;
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {
    this.client = options.influx && new InfluxClient(options.influx);
  }

  onModuleInit(): void {
    if (this.client) this.running = this.run(this.client);
  }

  /** Gives a healthy InfluxDB a moment to take the rest. What it does not take stays in the journal. */
  async beforeApplicationShutdown(): Promise<void> {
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
        await this.drain(client);
      } catch (error) {
        this.summaries.clear();
        this.report(`The journal cannot be read: ${String(error)}`);
        await this.pause(longestPauseMs);
      }
      for (let waitedMs = 0; waitedMs < idleMs && this.journal.waitingBytes < busyBytes; waitedMs += lookMs)
        await this.pause(lookMs);
    }
  }

  /** Writes what is waiting. A batch's requests follow the last one's without a gap, and batches are settled in order. */
  private async drain(client: InfluxClient): Promise<void> {
    let settled = Promise.resolve();
    let sentSeq = 0;
    try {
      while (!this.stopping.signal.aborted) {
        const frames = this.journal.unstored(batchBytes, sentSeq);
        if (frames.length === 0) break;
        sentSeq = frames.at(-1)!.seq;
        const blocks = blocksByChannel(frames);
        const requests = await this.requests.start(blocks, (lines, precision) =>
          this.write(client, 'raw', lines, precision),
        );
        await settled;
        settled = this.settle(client, blocks, requests, sentSeq);
        // It is awaited in the next turn, and may fail before then.
        settled.catch(() => {});
        const size = frames.reduce((sum, { bytes }) => sum + bytes.length, 0);
        if (this.journal.waitingBytes - size < busyBytes) break;
      }
    } finally {
      await this.requests.ended();
      await settled;
    }
  }

  /** Once InfluxDB has a batch's samples it gets their summaries, and the journal may let them go. */
  private async settle(
    client: InfluxClient,
    blocks: readonly PlatformBlock[],
    requests: readonly Promise<number>[],
    toSeq: number,
  ): Promise<void> {
    const samples = (await Promise.all(requests)).reduce((sum, stored) => sum + stored, 0);
    const touched = [...new Set(blocks.map(({ platform }) => this.summariesOf(platform)))];
    for (const { platform, block } of blocks) this.summariesOf(platform).add(block);
    await this.write(client, 'results', touched.map((summaries) => summaries.lines()).join(''));
    if (this.stopping.signal.aborted) return;
    if (this.pausedWrites === 0) this.report(undefined);
    this.storedSamples += samples;
    for (const summaries of touched) summaries.keep(this.clock.nowMs());
    this.journal.stored(toSeq);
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
      this.pausedWrites++;
      await this.pause(Math.min(kept.error.retryAfterMs ?? pauseMs, 300_000));
      this.pausedWrites--;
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
