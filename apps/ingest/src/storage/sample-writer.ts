import { setTimeout as sleep } from 'node:timers/promises';
import { type BeforeApplicationShutdown, Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { readingLine } from '@plimsoll/influx';
import { Clock, JobLoop } from '@plimsoll/jobs';
import type { Subscription } from 'rxjs';
import { Pipeline } from '../intake/pipeline';
import { Journal, type PlatformFrame } from '../journal/journal';
import { IngestState } from '../journal/state';
import { type IngestOptions, OPTIONS } from '../options';
import { InfluxWrites, longestPauseMs } from './influx-writes';
import { LossWatch } from './loss-watch';
import { Refill } from './refill';
import { blocksByChannel, type PlatformBlock, SampleRequests } from './sample-requests';
import { SecondSummaries } from './second-summaries';

interface Batch {
  readonly frames: readonly PlatformFrame[];
  readonly blocks: readonly PlatformBlock[];
  /** Each gives the number of its lines that InfluxDB refused. */
  readonly requests: readonly Promise<number>[];
}

const batchBytes = 3 * 2 ** 20;
/** With less than this waiting, the writer lets more gather. */
const busyBytes = 128 * 1024;
const idleMs = 200;
const stopPatienceMs = 3000;

function readingLinesOf(frames: readonly PlatformFrame[]): string {
  let lines = '';
  for (const { platform, readings } of frames)
    for (const block of readings?.recorded ?? []) lines += readingLine(platform, block);
  return lines;
}

/** Drains the journal into InfluxDB, in order, for as long as it takes. */
@Injectable()
export class SampleWriter implements OnModuleInit, BeforeApplicationShutdown {
  storedSamples = 0;
  private readonly summaries = new Map<string, SecondSummaries>();
  private readonly requests = new SampleRequests();
  private readonly loop = new JobLoop((signal) => this.drain(signal), {
    everyMs: idleMs,
    firstPauseMs: longestPauseMs,
    longestPauseMs,
    onFailure: ({ message }) => {
      this.summaries.clear();
      this.influx.report(`The journal cannot be stored: ${message}`);
    },
  });
  private wakes: Subscription | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
    @Inject(InfluxWrites) private readonly influx: InfluxWrites,
    @Inject(Refill) private readonly refill: Refill,
    @Inject(LossWatch) private readonly losses: LossWatch,
  ) {}

  get fault(): string | undefined {
    return this.influx.fault;
  }

  onModuleInit(): void {
    if (this.influx.client === undefined) return;
    // The first write makes the databases too, but a dashboard may ask before then.
    this.influx.client.prepare().catch(() => {});
    this.wakes = this.pipeline.journalled.subscribe(
      () => this.journal.waitingBytes >= busyBytes && this.loop.wake(),
    );
    this.loop.start();
  }

  /** Gives a healthy InfluxDB a moment to take the rest. What it does not take stays in the journal. */
  async beforeApplicationShutdown(): Promise<void> {
    if (this.wakes === undefined) return;
    this.wakes.unsubscribe();
    const untilMs = this.clock.steadyMs() + stopPatienceMs;
    while (!this.fault && this.journal.waitingBytes > 0 && this.clock.steadyMs() < untilMs) await sleep(50);
    const stopped = this.loop.stop();
    this.influx.client?.close();
    await stopped;
    this.pipeline.commit();
  }

  /** Writes what is waiting. A batch's requests follow the last one's without a pause, and batches are settled in order. */
  private async drain(signal: AbortSignal): Promise<'more' | void> {
    let settled = Promise.resolve();
    let sentSeq = 0;
    try {
      while (!signal.aborted && this.journal.waitingBytes > 0) {
        const frames = this.journal.unstored(batchBytes, sentSeq);
        if (frames.length === 0) break;
        sentSeq = frames.at(-1)!.seq;
        const batch = await this.send(frames, signal);
        await settled;
        settled = this.settle(batch, signal);
        // It is awaited in the next turn, and may fail before then.
        settled.catch(() => {});
        if (this.journal.waitingBytes - frames.reduce((sum, { size }) => sum + size, 0) < busyBytes) break;
      }
    } finally {
      await this.requests.ended();
      await settled;
    }
    return this.journal.waitingBytes >= busyBytes ? 'more' : undefined;
  }

  private async send(frames: readonly PlatformFrame[], signal: AbortSignal): Promise<Batch> {
    const { influx } = this;
    const readings = influx.write('raw', readingLinesOf(frames), signal);
    readings.catch(() => {});
    const blocks = blocksByChannel(frames);
    // A frame of format 1 has no readings, so only `sample` points can keep it.
    const asPoints =
      this.options.influxSamples === false
        ? blocksByChannel(frames.filter((frame) => !frame.readings))
        : blocks;
    const points = await this.requests.start(asPoints, (lines, precision) =>
      influx.write('raw', lines, signal, precision),
    );
    return { frames, blocks, requests: [readings, ...points] };
  }

  /** Once InfluxDB has a batch it gets the summaries, and the journal may let the batch go. */
  private async settle({ frames, blocks, requests }: Batch, signal: AbortSignal): Promise<void> {
    const isWhole = (await Promise.all(requests)).every((refused) => refused === 0);
    const touched = [...new Set(blocks.map(({ platform }) => this.summariesOf(platform)))];
    for (const { platform, block } of blocks) this.summariesOf(platform).add(block);
    await this.influx.write('results', touched.map((summaries) => summaries.lines()).join(''), signal);
    const verdicts = await this.refill.compare(frames, signal);
    if (signal.aborted) return;
    this.influx.succeeded();
    for (const { block } of blocks) this.storedSamples += block.values.length;
    for (const summaries of touched) summaries.keep(this.clock.nowMs());
    for (const { platform, verified } of verdicts) this.pipeline.verified(platform, verified);
    if (isWhole) this.losses.noteStored(frames, blocks);
    this.journal.stored(frames.at(-1)!.seq);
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
}
