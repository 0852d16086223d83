import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { InfluxClient } from '@plimsoll/influx';
import { JobLoop } from '@plimsoll/jobs';
import { Hindsight, isoTime, type Review, type Twin } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { IngestLink } from '../fleet/ingest-link';
import { type AssessOptions, OPTIONS } from '../options';
import { ResultWriter } from '../fleet/result-writer';
import { storedBlocks } from './stored-blocks';

/** With more than this in ingest's journal, InfluxDB is unlikely to have a backlog's samples yet. */
const mostWaitingBytes = 2 ** 23;
/** A review works for about this long and then rests as long, which leaves live samples half the thread. */
const turnMs = 10;

/** Runs the twins' reviews of backlogs and long blocks on the samples in InfluxDB. */
@Injectable()
export class Reviewer {
  private readonly hindsights = new Map<Twin, Hindsight>();
  private readonly loop = new JobLoop(() => this.round(), { everyMs: 1000 });
  private stopped = false;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Fleet) fleet: Fleet,
    @Inject(IngestLink) private readonly link: IngestLink,
    @Inject(ResultWriter) private readonly results: ResultWriter,
  ) {
    if (results.client !== undefined)
      for (const twin of fleet.twins.values()) this.hindsights.set(twin, twin.part(Hindsight));
  }

  /** For each platform, the seconds of sample time that are still to be reviewed. */
  waiting(): [platform: string, seconds: number][] {
    return [...this.hindsights].map(([{ platform }, { waitingMs }]) => [platform.id, waitingMs / 1000]);
  }

  /** One review for each platform that has one due. What it finds is logged with the next commit. */
  async round(): Promise<void> {
    for (const [twin, hindsight] of this.hindsights) {
      const platform = twin.platform.id;
      const { fault, waitingBytes = 0 } = this.link.statusOf(platform)?.influx ?? {};
      const review = fault === undefined && waitingBytes < mostWaitingBytes ? hindsight.next() : undefined;
      if (review === undefined) continue;
      const stretch = { platform, from: isoTime(review.stretch.fromMs), to: isoTime(review.stretch.toMs) };
      try {
        await this.run(review, twin, this.results.client!);
        if (this.stopped) return;
        const channels = hindsight.conclude(review);
        if (channels.length > 0)
          this.options.logger.warn({ ...stretch, channels }, 'InfluxDB lacks samples, which stay unreviewed');
      } catch (error) {
        if (this.stopped) return;
        hindsight.putBack(review);
        this.options.logger.warn({ ...stretch, fault: String(error) }, 'A backlog cannot be reviewed now');
      }
    }
  }

  /** A review under way is left, to begin again at the next start. */
  onModuleDestroy(): void {
    this.stopped = true;
    void this.loop.stop();
  }

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  private async run(review: Review, { platform }: Twin, client: InfluxClient): Promise<void> {
    const work = async (steps: Iterator<void>): Promise<void> => {
      for (let isDone = false; !isDone && !this.stopped;) {
        const beganMs = performance.now();
        while (!isDone && performance.now() - beganMs < turnMs) isDone = steps.next().done!;
        const workedMs = performance.now() - beganMs;
        await (workedMs < 1 ? breathe() : sleep(workedMs));
      }
    };
    for (const { channels, fromMs, toMs } of review.reads) {
      for await (const block of storedBlocks(client, platform, channels, fromMs, toMs)) {
        if (this.stopped) return;
        await work(review.take(block));
      }
    }
    await work(review.advance());
  }
}
