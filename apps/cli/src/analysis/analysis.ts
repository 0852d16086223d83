import { Conditioner, type FileBlock } from '@plimsoll/feeds';
import { lastTimeOf, MemoryStore, type Platform, type SampleBlock } from '@plimsoll/platform';
import { AlarmBoard, type CheckResult, Fatigue, type SeaState, SeaStates, Twin } from '@plimsoll/twin';
import { ChannelStatistics, type ChannelSummary } from './channel-statistics';
import { WorstChecks } from './worst-checks';

export interface AnalysedPoint {
  readonly id: string;
  readonly samples: number;
  readonly cycles: number;
  readonly maxRangeMPa: number | null;
  readonly damage: number | null;
  readonly modelledDamage?: number;
  readonly estimatedDamage?: number;
  readonly allowableDamage?: number;
}

export interface Analysis {
  readonly channels: readonly ChannelSummary[];
  readonly points: readonly AnalysedPoint[];
  readonly seaStates: readonly SeaState[];
  /** Each at its worst. */
  readonly checks: readonly CheckResult[];
  readonly notes: readonly string[];
}

const tickMs = 5000;
const flushMs = 600_000;

/** Drives the platform's twin through the blocks, on a clock that follows their times. */
export async function analyze(batches: AsyncIterable<FileBlock[]>, platform: Platform): Promise<Analysis> {
  const worst = new WorstChecks();
  const lanes = new Map<string, { statistics: ChannelStatistics; conditioner: Conditioner }>();
  let twin: Twin | undefined;
  let [tickedMs, flushedMs] = [-Infinity, -Infinity];

  function feed(to: Twin, blocks: readonly SampleBlock[]): void {
    for (const block of blocks) {
      lanes.get(block.channel)!.statistics.count(block);
      to.accept(block, Math.max(to.nowMs, lastTimeOf(block)));
    }
  }

  for await (const blocks of batches) {
    for (const block of blocks) {
      if (twin === undefined) {
        twin = new Twin(platform, new MemoryStore(), block.startMs);
        twin.checks.addObserver(worst);
      }
      if (block.startMs - tickedMs >= tickMs) {
        tickedMs = block.startMs;
        // Damage only grows, so the fatigue checks can wait for the next flush.
        twin.tick(twin.nowMs, block.startMs - flushedMs < flushMs ? 'fatigue' : undefined);
        // Nobody takes the rows and events here, and they would pile up over a long record.
        twin.takeRows();
        twin.part(AlarmBoard).takeEvents();
      }
      if (block.startMs - flushedMs >= flushMs) {
        flushedMs = block.startMs;
        twin.flush();
      }
      if (!lanes.has(block.channel)) {
        const signal = twin.signals.get(block.channel);
        const statistics = new ChannelStatistics(signal.id, signal.unit);
        signal.subscribe((run) => statistics.accept(run.values));
        lanes.set(signal.id, { statistics, conditioner: new Conditioner(platform.channels.get(signal.id)!) });
      }
      feed(twin, lanes.get(block.channel)!.conditioner.take(block));
    }
  }
  if (twin === undefined) throw new Error('The files hold no samples.');
  for (const { conditioner } of lanes.values()) feed(twin, conditioner.release());
  twin.tick(twin.nowMs);
  twin.finish();
  twin.flush();

  const channels = [...lanes.values()].map(({ statistics }) => statistics.summary());
  return {
    channels,
    points: twin.part(Fatigue).results(),
    seaStates: twin.part(SeaStates).newest({ limit: Infinity }),
    checks: worst.results(),
    notes: channels.flatMap(({ id, repeated }) =>
      repeated > 0 ? [`${repeated} samples of ${id} have the times of earlier ones, and were left out.`] : [],
    ),
  };
}
