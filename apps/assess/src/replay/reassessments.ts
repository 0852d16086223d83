import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { recalibrate } from '@plimsoll/feeds';
import type { SampleBlock } from '@plimsoll/platform';
import type { InfluxClient } from '@plimsoll/influx';
import { SqliteStore } from '@plimsoll/storage';
import { Reassessment, type Recounted } from '@plimsoll/twin';
import { Subscription } from 'rxjs';
import { Fleet } from '../fleet/fleet';
import { IngestLink } from '../fleet/ingest-link';
import { type AssessOptions, OPTIONS } from '../options';
import { ResultWriter } from '../fleet/result-writer';
import { Refusal } from '../refusal';
import { storedBlocks } from './stored-blocks';

export interface ReassessmentStatus {
  readonly platform: string;
  readonly from: string;
  readonly to: string;
  readonly state: 'running' | 'complete' | 'failed' | 'applied';
  /** From 0 to 1. */
  readonly progress: number;
  readonly fault?: string;
  readonly points: readonly Recounted[];
}

interface Job {
  readonly recount: Reassessment;
  readonly store: SqliteStore;
  /** Ended when the job is discarded. */
  readonly life: Subscription;
  state: ReassessmentStatus['state'];
  progress: number;
  fault?: string;
}

const flushEveryMs = 600_000;
/** A recount that reaches today follows the live samples until it is applied, but not for ever. */
const keptMs = 3_600_000;

/** Recounts from InfluxDB, one at a time for each platform. */
@Injectable()
export class Reassessments {
  private readonly jobs = new Map<string, Job>();

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(ResultWriter) private readonly results: ResultWriter,
    @Inject(IngestLink) private readonly link: IngestLink,
  ) {}

  /** In place of the platform's last one. */
  start(platform: string, fromMs = 0, toMs = Date.now() + 86_400_000): ReassessmentStatus {
    const twin = this.fleet.twin(platform);
    const { client } = this.results;
    if (client === undefined)
      throw new Refusal(
        'conflict',
        'A reassessment reads from InfluxDB, and this assess has none. Give it --influx-url.',
      );
    this.discard(platform);
    const folder = join(this.options.dataDir, 'scratch', platform);
    const remove = (): void => rmSync(folder, { recursive: true, force: true });
    remove();
    const store = new SqliteStore({ file: join(folder, 'recount.db'), applicationId: 0x504c_5243 });
    const life = new Subscription(() => {
      store.close();
      remove();
    });
    const job: Job = {
      recount: new Reassessment(twin, store.scope(platform), { fromMs, toMs }),
      store,
      life,
      state: 'running',
      progress: 0,
    };
    this.jobs.set(platform, job);
    this.run(platform, job, client).catch((error: Error) =>
      Object.assign(job, { state: 'failed', fault: error.message }),
    );
    return this.status(platform);
  }

  status(platform: string): ReassessmentStatus {
    const { recount, state, progress, fault } = this.job(platform);
    if (state === 'complete') this.fleet.commit();
    const [from, to] = [recount.fromMs, recount.toMs].map((timeMs) => new Date(timeMs).toISOString()) as [
      string,
      string,
    ];
    return {
      platform,
      from,
      to,
      state,
      progress,
      fault,
      points: state === 'complete' ? recount.differences() : [],
    };
  }

  apply(platform: string, by: string, force: boolean): ReassessmentStatus {
    const status = this.status(platform);
    if (status.state !== 'complete')
      throw new Refusal(
        'conflict',
        `The reassessment is ${status.state}, and only a complete one can be applied.`,
      );
    const short = status.points
      .filter(({ before, after }) => after.samples < before.samples)
      .map(({ id }) => id);
    if (short.length > 0 && !force)
      throw new Refusal(
        'conflict',
        `The recount has fewer samples of ${short.join(', ')} than the ledger, so damage would be lost. Choose a period that InfluxDB holds whole, or force it.`,
      );
    const changes = status.points.map(
      ({ id, before, after }) => `${id} ${before.damage.toPrecision(6)} to ${after.damage.toPrecision(6)}`,
    );
    this.fleet.act(platform, () => this.job(platform).recount.apply(), {
      change: 'reassessment',
      by,
      message: `Damage from ${status.from} to ${status.to} was recounted: ${changes.join('; ')}.`,
    });
    this.discard(platform);
    return { ...status, state: 'applied' };
  }

  discard(platform: string): void {
    this.fleet.twin(platform);
    this.jobs.get(platform)?.life.unsubscribe();
    this.jobs.delete(platform);
  }

  onModuleDestroy(): void {
    for (const platform of this.jobs.keys()) this.discard(platform);
  }

  private job(platform: string): Job {
    const job = this.jobs.get(platform);
    if (job === undefined) throw new Refusal('unknown', `No reassessment of ${platform} is under way.`);
    return job;
  }

  private async run(id: string, job: Job, client: InfluxClient): Promise<void> {
    const { recount, store, life } = job;
    const { platform } = this.fleet.twin(id);
    let [firstMs, flushedMs] = [NaN, -Infinity];
    const take = (block: SampleBlock): void => {
      if (block.startMs - flushedMs >= flushEveryMs) {
        flushedMs = block.startMs;
        recount.flush();
        store.commit();
      }
      recount.take(block);
    };
    async function read(fromMs: number, toMs: number): Promise<void> {
      for await (const block of storedBlocks(client, platform, recount.channels, fromMs, toMs)) {
        if (life.closed) return;
        take(recalibrate(block, platform.channels.get(block.channel)!));
        firstMs ||= block.startMs;
        job.progress = Math.min(
          0.99,
          (block.startMs - firstMs) / Math.max(1, Math.min(recount.toMs, Date.now()) - firstMs),
        );
        await breathe();
      }
    }
    await this.influxCaughtUp(id);
    const recentMs = Math.min(recount.toMs, Math.max(recount.fromMs, Date.now() - 600_000));
    await read(recount.fromMs, recentMs);
    // Live samples are gathered from here on, so that none falls between the last read and them.
    let gathered: SampleBlock[] | undefined = [];
    life.add(
      this.fleet.taken.subscribe(
        (taken) =>
          taken.platform === id &&
          taken.blocks.forEach((block) => (gathered ? gathered.push(block) : take(block))),
      ),
    );
    await this.influxCaughtUp(id);
    await read(recentMs, recount.toMs);
    if (life.closed) return;
    gathered.forEach(take);
    gathered = undefined;
    Object.assign(job, { state: 'complete', progress: 1 });
    const expiry = setTimeout(() => this.discard(id), keptMs);
    life.add(() => clearTimeout(expiry));
  }

  private async influxCaughtUp(platform: string): Promise<void> {
    for (;;) {
      // ingest reports once a second, and writes at least as often.
      await sleep(1200);
      const { fault, waitingBytes = 0 } = this.link.statusOf(platform)?.influx ?? {};
      if (fault !== undefined) throw new Error(`Samples are still waiting for InfluxDB: ${fault}`);
      if (waitingBytes < 2 ** 18) return sleep(500);
    }
  }
}
