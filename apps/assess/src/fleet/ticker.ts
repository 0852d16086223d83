import { setImmediate as breathe } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock, JobLoop } from '@plimsoll/jobs';
import type { Twin } from '@plimsoll/twin';
import { type AssessOptions, OPTIONS } from '../options';
import { reportFaults } from './fault-alarms';
import { Fleet } from './fleet';

/** `count` is the number of ticks before this one. */
type PlatformWork = (twin: Twin, count: number) => void;

/** Checks are judged in turns of this length, between which samples go first. */
const turnMs = 2;
/** A busy service could put the turns off for long, so once it has for this long the rest are judged at once. */
const patienceMs = 300;

/** Ticks the twins once a second, does what other modules want done with that, and commits. No exception stops the rest. */
@Injectable()
export class Ticker implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly platformWork = new Map<string, PlatformWork>();
  private readonly fleetWork = new Map<string, () => void>();
  private readonly loop: JobLoop;
  private count = 0;

  constructor(
    @Inject(OPTIONS) options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
  ) {
    this.loop = new JobLoop(() => this.tick(), {
      everyMs: 1000,
      longestPauseMs: 1000,
      onFailure: (err) => options.logger.error({ err }, 'A tick failed'),
    });
  }

  /** Runs `work` after each platform's tick. If it throws, an alarm calls it by `name`. */
  afterEachPlatform(name: string, work: PlatformWork): void {
    this.platformWork.set(name, work);
  }

  /** Runs `work` after all the platforms' ticks. If it throws, an alarm calls it by `name`. */
  afterAll(name: string, work: () => void): void {
    this.fleetWork.set(name, work);
  }

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  async tick(): Promise<void> {
    const { clock, fleet } = this;
    const count = this.count++;
    let [turnBeganMs, putOffMs] = [clock.steadyMs(), 0];
    for (const twin of fleet.twins.values()) {
      const { faults } = twin;
      faults.contain(faults.platform, () => twin.tickParts(clock.nowMs()));
      for (const check of twin.checks.all()) {
        const atMs = clock.steadyMs();
        if (atMs - turnBeganMs >= turnMs && putOffMs < patienceMs) {
          await breathe();
          turnBeganMs = clock.steadyMs();
          putOffMs += turnBeganMs - atMs;
        }
        faults.contain(faults.platform, () => twin.checks.tick(check));
      }
      for (const [name, work] of this.platformWork)
        faults.contain(faults.zone(name), () => work(twin, count));
    }
    for (const [name, work] of this.fleetWork) {
      try {
        work();
      } catch (error) {
        for (const { faults } of fleet.twins.values()) faults.caught(faults.zone(name), error);
      }
    }
    for (const twin of fleet.twins.values())
      twin.faults.contain(twin.faults.zone('fault alarms'), () => reportFaults(twin));
    await breathe();
    fleet.commitWhenDue();
  }
}
