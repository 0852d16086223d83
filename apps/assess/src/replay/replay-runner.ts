import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock, JobLoop, pause, type Round } from '@plimsoll/jobs';
import { IngestLink } from '../fleet/ingest-link';
import type { OutputOf } from '../jobs/job-list';
import { type JobOrder, JobThread } from '../jobs/job-thread';
import { Workers } from '../jobs/workers';
import { type AssessOptions, OPTIONS } from '../options';
import type { ReplayName } from './replay-jobs';

/** What may wait in ingest's journal: for a short replay to be worth starting, and for InfluxDB to have caught up. */
const waitingBytes = { ready: 2 ** 23, caughtUp: 2 ** 18 };
/** ingest reports once a second, and writes at least as often. */
const [reportMs, writeMs] = [1200, 500];

/** Runs every replay. They share one thread, where a long one does not hold up a short one. */
@Injectable()
export class ReplayRunner implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly thread: JobThread;
  private readonly loops: JobLoop[] = [];
  private readonly scratchRoot: string;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestLink) private readonly link: IngestLink,
    @Inject(Workers) workers: Workers,
  ) {
    this.thread = workers.newThread();
    this.scratchRoot = join(options.dataDir, 'scratch');
  }

  /** Whether there are stored samples to replay. */
  get hasSource(): boolean {
    return this.options.influx !== undefined;
  }

  /** Has `round` look for replays to run, for as long as the service runs. */
  every(everyMs: number, round: Round): void {
    const onFailure = (err: Error): void => this.options.logger.error({ err }, 'Replays cannot be planned');
    if (this.hasSource) this.loops.push(new JobLoop(round, { everyMs, onFailure }));
  }

  onApplicationBootstrap(): void {
    // What a crash left.
    this.removeScratch(this.scratchRoot);
    for (const loop of this.loops) loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  /** Whether InfluxDB is likely to have the platform's recent samples. */
  isReady(platform: string): boolean {
    const influx = this.link.statusOf(platform)?.influx;
    return influx?.fault === undefined && (influx?.waitingBytes ?? 0) < waitingBytes.ready;
  }

  /** Waits until InfluxDB has what ingest has now. Throws if ingest cannot write to it. */
  async caughtUp(platform: string, signal: AbortSignal): Promise<void> {
    for (;;) {
      await pause(reportMs, signal);
      const influx = this.link.statusOf(platform)?.influx;
      if (influx?.fault !== undefined)
        throw new Error(`Samples are still waiting for InfluxDB: ${influx.fault}`);
      if ((influx?.waitingBytes ?? 0) < waitingBytes.caughtUp) return pause(writeMs, signal);
    }
  }

  /** Settles when the replay has ended, also after it is cancelled. */
  run<Name extends ReplayName>(name: Name, order: JobOrder<Name>): Promise<OutputOf<Name>> {
    return this.thread.run(name, order, this.clock.nowMs());
  }

  /** Does a replay's work on the alarm thread, then rests as long, which leaves live samples half of it. */
  async paced<T>(work: () => T): Promise<T> {
    const beganMs = this.clock.steadyMs();
    const result = work();
    const workedMs = this.clock.steadyMs() - beganMs;
    if (workedMs >= 1) await pause(workedMs);
    return result;
  }

  /** Gives `work` an empty folder, which is removed however the work ends. */
  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    mkdirSync(this.scratchRoot, { recursive: true });
    const folder = mkdtempSync(join(this.scratchRoot, 'replay-'));
    try {
      return await work(folder);
    } finally {
      this.removeScratch(folder);
    }
  }

  private removeScratch(folder: string): void {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch (error) {
      this.options.logger.warn({ folder, fault: String(error) }, 'A scratch folder cannot be removed');
    }
  }
}
