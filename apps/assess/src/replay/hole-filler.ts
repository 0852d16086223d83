import { Inject, Injectable } from '@nestjs/common';
import { Clock, pauseAfterMs } from '@plimsoll/jobs';
import { type Hole, lastTimeOf, type SampleBlock } from '@plimsoll/platform';
import { Corrections, isoTime } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { type AssessOptions, OPTIONS } from '../options';
import { ReplayRunner } from './replay-runner';

/** How long after a hole is first seen InfluxDB is asked for its samples. Most holes are the sensor's own, and stay. */
const askAfterMs = [10_000, 120_000, 1_800_000, 21_600_000];
const afterFailure = { firstPauseMs: 5000, longestPauseMs: 600_000 };
const fillsInRound = 20;
const holesOfChannel = 50;

interface KnownHole {
  readonly platform: string;
  readonly channels: readonly string[];
  readonly hole: Hole;
  readonly seenMs: number;
  dueMs: number;
  /** The times that it has been read to its end. */
  reads: number;
  failures: number;
}

const lengthOf = ({ hole }: KnownHole): number => hole.beforeMs - hole.afterMs;

/** Looks in InfluxDB for samples that ingest stored and assess never got. */
@Injectable()
export class HoleFiller {
  private known = new Map<string, KnownHole>();

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(ReplayRunner) private readonly runner: ReplayRunner,
  ) {
    runner.every(5000, (signal) => this.round(signal));
  }

  /** The longest holes go first, but those that have failed go last. */
  private async round(signal: AbortSignal): Promise<void> {
    const nowMs = this.clock.steadyMs();
    this.survey(nowMs);
    const due = [...this.known.values()]
      .filter(({ platform, dueMs }) => dueMs <= nowMs && this.runner.isReady(platform))
      .sort((a, b) => a.failures - b.failures || lengthOf(b) - lengthOf(a));
    for (const known of due.slice(0, fillsInRound)) if (!signal.aborted) await this.fill(known, signal);
  }

  private survey(nowMs: number): void {
    const known = new Map<string, KnownHole>();
    for (const [platform, twin] of this.fleet.twins) {
      for (const { channels, hole } of twin.signals.holes(holesOfChannel)) {
        const key = `${platform} ${channels.join()} ${hole.afterMs} ${hole.beforeMs}`;
        known.set(
          key,
          this.known.get(key) ?? {
            platform,
            channels,
            hole,
            seenMs: nowMs,
            dueMs: nowMs + askAfterMs[0]!,
            reads: 0,
            failures: 0,
          },
        );
      }
    }
    this.known = known;
  }

  private async fill(known: KnownHole, signal: AbortSignal): Promise<void> {
    const { platform, channels, hole } = known;
    const take = (block: SampleBlock): Promise<void> =>
      this.runner.paced(() => this.fleet.accept(platform, [{ ...block, receivedMs: lastTimeOf(block) }]));
    try {
      // Stored times are rounded to the microsecond.
      const input = {
        channels,
        fromMs: hole.afterMs + 0.002,
        toMs: hole.beforeMs,
        corrections: this.fleet.twin(platform).part(Corrections).exclusions(),
      };
      await this.runner.run('fill', { platform, input, signal, host: { take } });
      known.failures = 0;
      known.dueMs = known.seenMs + (askAfterMs[++known.reads] ?? Infinity);
    } catch (error) {
      if (known.failures++ === 0 && !signal.aborted)
        this.options.logger.warn(
          { platform, channels, after: isoTime(hole.afterMs), fault: String(error) },
          'A hole cannot be filled from InfluxDB now',
        );
      known.dueMs = this.clock.steadyMs() + pauseAfterMs(known.failures, afterFailure);
    }
  }
}
