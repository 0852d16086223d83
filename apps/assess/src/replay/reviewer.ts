import { Inject, Injectable } from '@nestjs/common';
import { periodsWithout, type Span } from '@plimsoll/platform';
import { Corrections, Hindsight, isoTime, type ReviewOrder } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { type AssessOptions, OPTIONS } from '../options';
import { ReplayRunner } from './replay-runner';

/** Excluded samples are not read, and are not missed either. */
function corrected(order: ReviewOrder, corrections: Corrections) {
  const exclusions = corrections.exclusions();
  const channels = order.channels.map((channel) => {
    const excluded = Object.hasOwn(exclusions, channel.id) ? exclusions[channel.id]! : [];
    const left = ({ firstMs, lastMs, periodMs }: Span): Span[] =>
      periodsWithout([{ fromMs: firstMs, toMs: lastMs + periodMs }], excluded).flatMap(({ fromMs, toMs }) =>
        toMs - fromMs >= periodMs / 2
          ? [{ firstMs: fromMs, lastMs: Math.max(fromMs, toMs - periodMs), periodMs }]
          : [],
      );
    return excluded.length === 0 ? channel : { ...channel, spans: channel.spans.flatMap(left) };
  });
  return { ...order, channels, corrections: exclusions };
}

/** Runs the twins' reviews of backlogs and long blocks on the samples in InfluxDB. */
@Injectable()
export class Reviewer {
  private readonly hindsights = new Map<string, Hindsight>();

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(ReplayRunner) private readonly runner: ReplayRunner,
  ) {
    if (!runner.hasSource) return;
    for (const [platform, twin] of fleet.twins)
      twin.faults.contain(twin.faults.zone('hindsight'), () =>
        this.hindsights.set(platform, twin.part(Hindsight)),
      );
    runner.every(1000, (signal) => this.round(signal));
  }

  /** For each platform, the seconds of sample time that are still to be reviewed. */
  waiting(): [platform: string, seconds: number][] {
    return [...this.hindsights].map(([platform, { waitingMs }]) => [platform, waitingMs / 1000]);
  }

  /** One review for each platform that has one due. What it finds is logged with the next commit. */
  private async round(signal: AbortSignal): Promise<void> {
    for (const [platform, hindsight] of this.hindsights) {
      const order = this.runner.isReady(platform) && !signal.aborted ? hindsight.next() : undefined;
      if (order !== undefined) await this.review(platform, hindsight, order, signal);
    }
  }

  private async review(
    platform: string,
    hindsight: Hindsight,
    input: ReviewOrder,
    signal: AbortSignal,
  ): Promise<void> {
    const { logger } = this.options;
    const period = { platform, from: isoTime(input.period.fromMs), to: isoTime(input.period.toMs) };
    try {
      const channels = hindsight.conclude(
        input,
        await this.runner.run('review', {
          platform,
          input: corrected(input, this.fleet.twin(platform).part(Corrections)),
          signal,
        }),
      );
      if (channels.length > 0)
        logger.warn({ ...period, channels }, 'InfluxDB lacks samples, which stay unreviewed');
    } catch (error) {
      hindsight.putBack(input);
      if (!signal.aborted)
        logger.warn({ ...period, fault: String(error) }, 'A backlog cannot be reviewed now');
    }
  }
}
