import { acceptedRuns, joinPeriods, type Period, periodsWithin, type SampleBlock } from '@plimsoll/platform';
import { dayMs, floorTo } from '../fatigue';
import type { WaitingCorrection } from './corrections';

/** What a joint has counted of one day. */
export interface DayCount {
  readonly startMs: number;
  readonly samples: number;
  readonly measuredMs: number;
}

/** Tells the samples that a recount leaves out on purpose from those that it was never given. */
export class Shortfall {
  /** By channel and day: the time of the samples that are missing or have failed a quality test. */
  private readonly failedMs = new Map<string, number>();

  constructor(private readonly corrections: readonly WaitingCorrection[]) {}

  /** `block` lies within one day. */
  take(block: SampleBlock): void {
    const failed = acceptedRuns(block).reduce((left, [from, to]) => left - (to - from), block.values.length);
    if (failed === 0) return;
    const key = `${block.channel} ${floorTo(block.startMs, dayMs)}`;
    this.failedMs.set(key, (this.failedMs.get(key) ?? 0) + failed * block.periodMs);
  }

  /** The samples in `before` that `after` lacks, beyond what corrections and quality tests took from the channels that day. */
  unexplained(channels: readonly string[], before: readonly DayCount[], after: readonly DayCount[]): number {
    const corrected = joinPeriods(
      this.corrections.flatMap(({ channel, periods }) => (channels.includes(channel) ? periods : [])),
    );
    const lost = new Map<number, { samples: number; periodMs: number }>();
    for (const { startMs, samples, measuredMs } of before.filter((day) => day.samples > 0))
      lost.set(startMs, {
        samples: samples + (lost.get(startMs)?.samples ?? 0),
        periodMs: measuredMs / samples,
      });
    for (const { startMs, samples } of after) if (lost.has(startMs)) lost.get(startMs)!.samples -= samples;
    // Rounding may move one sample over midnight, or over the end of a correction.
    const slack = total(after) < total(before) ? 0 : 1;
    let unexplained = 0;
    for (const [startMs, { samples, periodMs }] of lost) {
      const periods = periodsWithin(corrected, { fromMs: startMs, toMs: startMs + dayMs });
      const failedMs = channels.reduce(
        (sum, channel) => sum + (this.failedMs.get(`${channel} ${startMs}`) ?? 0),
        0,
      );
      // Within a day the rate drifts a little about its mean.
      const explained = Math.ceil((1.01 * (failedMs + lengthOf(periods))) / periodMs) + periods.length;
      if (samples > explained + slack) unexplained += samples - explained;
    }
    return unexplained;
  }
}

const total = (days: readonly DayCount[]): number => days.reduce((sum, { samples }) => sum + samples, 0);
const lengthOf = (periods: readonly Period[]): number =>
  periods.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
