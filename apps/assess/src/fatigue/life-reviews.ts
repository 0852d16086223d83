import { setImmediate as breathe } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock, JobLoop } from '@plimsoll/jobs';
import {
  Fatigue,
  type LifeReview,
  lifeReviewRows,
  RecordBook,
  reportLifeReview,
  type Twin,
} from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Workers } from '../jobs/workers';

const firstAfterMs = 15_000;
const everyMs = 600_000;
/** Long reviews are spaced out to this share of a core, but come at least hourly. */
const processorShare = 0.01;
/** A backlog that has caught up, and moved the record on by this much more than the clock, makes the last review stale. */
const leapMs = 600_000;
const rowsInTurn = 100;

interface NextReview {
  /** By the steady clock. */
  dueMs: number;
  /** What the last review knew. */
  recordsVersion: number;
  /** How far the newest sample was behind the clock. */
  lagMs: number;
}

/** Works out each platform's plan and lives on a thread, for their alarms and the results database: now and then, and after each record or backlog. */
@Injectable()
export class LifeReviews implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly next = new Map<Twin, NextReview>();
  private readonly loop = new JobLoop((signal) => this.round(signal), { everyMs: 1000 });

  constructor(
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  onApplicationBootstrap(): void {
    for (const twin of this.fleet.twins.values())
      twin.faults.contain(twin.faults.zone('the inspection plan'), () => {
        if (twin.part(Fatigue).joints.size > 0)
          this.next.set(twin, { dueMs: this.clock.steadyMs() + firstAfterMs, recordsVersion: 0, lagMs: 0 });
      });
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async take(twin: Twin, review: LifeReview): Promise<void> {
    reportLifeReview(twin, review);
    let rows = 0;
    for (const row of lifeReviewRows(review)) {
      twin.emit(row);
      if (++rows % rowsInTurn > 0) continue;
      this.fleet.commitNews();
      await breathe();
    }
  }

  private async round(signal: AbortSignal): Promise<void> {
    const { clock, fleet } = this;
    for (const [twin, next] of this.next) {
      const book = twin.part(RecordBook);
      const beganMs = clock.steadyMs();
      const lagMs = twin.nowMs - twin.frontierMs;
      const hasLeapt = lagMs < leapMs / 10 && next.lagMs - lagMs > leapMs;
      const isDue = beganMs >= next.dueMs || book.version !== next.recordsVersion || hasLeapt;
      if (fleet.fault !== undefined || !isDue) continue;
      next.lagMs = lagMs;
      next.recordsVersion = book.version;
      try {
        const review = await this.workers.read(
          'lifeReview',
          { platform: twin.platform.id, input: undefined, signal },
          5000,
        );
        // A record that came meanwhile has made it stale, and the next round does it again.
        if (book.version === next.recordsVersion) await this.take(twin, review);
      } catch (error) {
        if (signal.aborted) return;
        twin.faults.caught(twin.faults.zone('the inspection plan'), error);
      }
      next.dueMs =
        beganMs + Math.max(everyMs, Math.min(6 * everyMs, (clock.steadyMs() - beganMs) / processorShare));
    }
  }
}
