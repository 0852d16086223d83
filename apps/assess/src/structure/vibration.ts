import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock, JobLoop } from '@plimsoll/jobs';
import { suggestion } from '@plimsoll/platform';
import { factorsOf, type FrameFactors, nothingToFit } from '@plimsoll/structure';
import { ModeTracking, presentLoads, type Twin, vibrationSensors } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Workers } from '../jobs/workers';
import { type AssessOptions, OPTIONS } from '../options';
import { Refusal } from '../refusal';
import { Frames } from './frames';

/** Has the platforms' modes identified off the alarm thread, and answers for them. */
@Injectable()
export class Vibration implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loops: JobLoop[] = [];

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(Frames) private readonly frames: Frames,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  onApplicationBootstrap(): void {
    const twins = [...this.fleet.twins.values()].filter(
      ({ platform }) => vibrationSensors(platform).length > 0,
    );
    // One thread, which goes through the platforms in turn, since all of their periods end together.
    const thread = twins.length > 0 ? this.workers.newThread() : undefined;
    for (const twin of twins) {
      const [tracking, platform] = [twin.part(ModeTracking), twin.platform.id];
      tracking.isElsewhere = true;
      const round = async (signal: AbortSignal): Promise<'more' | void> => {
        const order = tracking.orderToTrack;
        if (order) {
          tracking.tracked(
            await thread!.run('trackPeriod', { platform, input: order, signal }, this.clock.nowMs()),
          );
          return 'more';
        }
        const asked = tracking.dropsToExplain;
        if (asked)
          tracking.explained(
            asked.forMs,
            await thread!.run('diagnoseDrops', { platform, input: asked.drops, signal }, this.clock.nowMs()),
          );
      };
      const onFailure = (err: Error): void =>
        this.options.logger.error({ platform, err }, 'The natural modes cannot be identified');
      this.loops.push(
        new JobLoop(round, { everyMs: 1000, firstPauseMs: 10_000, longestPauseMs: 600_000, onFailure }),
      );
    }
    for (const loop of this.loops) loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  summary(id: string) {
    return this.fleet.twin(id).part(ModeTracking).summary();
  }

  async history(
    id: string,
    { from = 0, to = Number.MAX_SAFE_INTEGER }: { from?: number; to?: number },
    signal: AbortSignal,
  ) {
    return {
      modes: await this.workers.read(
        'modeFigures',
        { platform: id, input: { fromMs: from, toMs: to }, signal },
        10_000,
      ),
    };
  }

  fit(id: string, { hz, only }: { hz?: readonly number[]; only?: keyof FrameFactors }, signal: AbortSignal) {
    const twin = this.twinWithFrame(id);
    if (!factorsOf(twin.platform.tables.structure!.frame).some((name) => name === (only ?? name)))
      throw new Refusal('conflict', nothingToFit);
    const measured = hz?.map((one) => ({ hz: one })) ?? twin.part(ModeTracking).measured;
    if (measured.length === 0)
      throw new Refusal(
        'conflict',
        'No mode is tracked yet, which takes four hours of vibration. Wait, or give the frequencies as "hz".',
      );
    return this.workers.run('fitFrame', { platform: id, input: { measured, only }, signal });
  }

  without(id: string, member: string, signal: AbortSignal) {
    const twin = this.twinWithFrame(id);
    const ids = twin.platform.tables.structure!.frame.members.map((one) => one.id);
    if (!ids.includes(member))
      throw new Refusal(
        'unknown',
        `The structure has no member "${member.slice(0, 64)}". ${suggestion(member.slice(0, 64), ids)}`,
      );
    if (twin.platform.structure!.steel === undefined)
      throw new Refusal(
        'conflict',
        'The members have no utilisations without structure.steel in the platform file.',
      );
    return this.workers.read('withoutMember', {
      platform: id,
      input: { member, loads: presentLoads(twin) },
      signal,
    });
  }

  private twinWithFrame(id: string): Twin {
    return this.frames.solvedFrameOf(id)[0];
  }
}
