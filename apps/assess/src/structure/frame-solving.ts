import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock, JobLoop } from '@plimsoll/jobs';
import { type DesignWaves, type FrameSolution, PlatformFrame, type Twin } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { AssessState } from '../fleet/state';
import type { JobThread } from '../jobs/job-thread';
import { Workers } from '../jobs/workers';
import { type AssessOptions, OPTIONS } from '../options';
import { FrameCache } from './frame-cache';

/** Solves the platforms' frames on a thread of its own, and gives the twins the answers as they come. */
@Injectable()
export class FrameSolving implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loops: JobLoop[] = [];
  private thread: JobThread | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(AssessState) private readonly state: AssessState,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  onApplicationBootstrap(): void {
    for (const twin of this.fleet.twins.values()) {
      const frame = PlatformFrame.of(twin.platform);
      if (frame) this.serve(twin, frame, (this.thread ??= this.workers.newThread()));
    }
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  private serve(twin: Twin, frame: PlatformFrame, thread: JobThread): void {
    const { logger } = this.options;
    const platform = twin.platform.id;
    let solution: FrameSolution | undefined;
    let wanted: DesignWaves | undefined;
    let done: { key: string; envelope: Float32Array } | undefined;
    const accept = (solved: FrameSolution | undefined): void => {
      solution = solved;
      for (const { setting, message } of solved?.warnings ?? []) {
        twin.warn(setting, message);
        logger.warn(`${platform}: ${setting} ${message}`);
      }
    };
    const loop = new JobLoop(
      async (signal) => {
        if (solution === undefined)
          accept(await thread.run('solveFrame', { platform, input: undefined, signal }, this.clock.nowMs()));
        const input = wanted;
        if (input === undefined || JSON.stringify(input) === done?.key) return;
        done = {
          key: JSON.stringify(input),
          envelope: await thread.run('waveEnvelope', { platform, input, signal }, this.clock.nowMs()),
        };
      },
      {
        firstPauseMs: 10_000,
        longestPauseMs: 3_600_000,
        onFailure: (err) => logger.error({ platform, err }, 'The frame cannot be solved'),
      },
    );
    accept(new FrameCache(this.state.file, platform, frame).read());
    frame.solver = {
      isElsewhere: true,
      get fault() {
        return loop.fault && `the frame cannot be solved: ${loop.fault}`;
      },
      solution: () => solution,
      envelope(waves) {
        if (JSON.stringify(waves) === done?.key) return done.envelope;
        wanted = waves;
        return void loop.wake();
      },
    };
    this.loops.push(loop);
    loop.start();
  }
}
