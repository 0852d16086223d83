import { Conditioner, type FileBlock } from '@plimsoll/feeds';
import {
  isBearing,
  lastTimeOf,
  MemoryStore,
  type Platform,
  type SampleBlock,
  spectrumIn,
} from '@plimsoll/platform';
import { AlarmBoard, Fatigue, ModeTracking, type SeaState, SeaStates, Twin } from '@plimsoll/twin';
import { ChannelStatistics, type ChannelSummary } from './channel-statistics';
import { withHeldValues } from './held-values';
import { jointMatrices, type MatrixFlags, wantsMatrices } from './matrices';
import type { RangeMeanMatrix } from './range-mean';
import { type AnalysedCheck, WorstChecks } from './worst-checks';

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
  /** Where they were asked for. */
  readonly matrices?: readonly RangeMeanMatrix[];
  readonly seaStates: readonly SeaState[];
  /** Each at its worst. */
  readonly checks: readonly AnalysedCheck[];
  /** Where the platform has sensors to identify its modes from. */
  readonly vibration?: ReturnType<ModeTracking['summary']>;
  readonly notes: readonly string[];
}

const tickMs = 5000;
const flushMs = 600_000;

/** Drives the platform's twin through the blocks, on a clock that follows their times. */
export async function analyze(
  batches: AsyncIterable<FileBlock[]>,
  platform: Platform,
  flags: MatrixFlags = {},
): Promise<Analysis> {
  let counted: ReturnType<typeof jointMatrices> | undefined;
  let worst: WorstChecks | undefined;
  const lanes = new Map<string, { statistics: ChannelStatistics; conditioner: Conditioner }>();
  let twin: Twin | undefined;
  let [firstMs, tickedMs, summedMs, flushedMs] = [-Infinity, -Infinity, -Infinity, -Infinity];
  const staleAfterMs = Math.min(
    ...[...platform.channels.values()].map(({ staleAfterS }) => 1000 * staleAfterS),
  );

  const holdsSpectra = (id: string): boolean => platform.channels.get(id)!.kind === 'wave-spectrum';

  function feed(to: Twin, blocks: readonly SampleBlock[]): void {
    for (const block of blocks) {
      const { statistics } = lanes.get(block.channel)!;
      const spectrum = holdsSpectra(block.channel) ? spectrumIn(block.values) : undefined;
      if (spectrum) statistics.addSpectrum(spectrum);
      else statistics.count(block);
      to.accept(block, Math.max(to.nowMs, lastTimeOf(block)));
    }
  }

  for await (const blocks of withHeldValues(batches, platform)) {
    for (const block of blocks) {
      if (twin === undefined) {
        twin = new Twin(platform, new MemoryStore(), block.startMs);
        twin.checks.addObserver((worst = new WorstChecks(twin)));
        firstMs = block.startMs;
        if (wantsMatrices(flags)) counted = jointMatrices(twin, flags);
      }
      if (block.startMs - tickedMs >= tickMs) {
        tickedMs = block.startMs;
        const isHole = block.startMs - twin.nowMs > staleAfterMs;
        // Damage only grows, so the costly fatigue checks can wait for a hundredth of the record so far.
        const sums = isHole || block.startMs - summedMs >= Math.min(flushMs, (block.startMs - firstMs) / 100);
        if (sums) summedMs = block.startMs;
        twin.tick(twin.nowMs, sums ? undefined : 'fatigue');
        // No sample moves the clock through a time without rows, and its checks must not pass for judged.
        if (isHole) twin.tick(block.startMs);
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
        const statistics = new ChannelStatistics(
          signal.id,
          signal.unit,
          isBearing(platform.channels.get(signal.id)!.kind),
        );
        if (!holdsSpectra(signal.id)) signal.subscribe((run) => statistics.accept(run.values));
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

  const channels = [...lanes.values()]
    .map(({ statistics }) => statistics.summary())
    .map((channel) =>
      channel.vectorMean === undefined ? channel : { ...channel, mean: channel.vectorMean },
    );
  const vibration = twin.part(ModeTracking).summary();
  const { matrices, notes = [] } = counted?.() ?? {};
  return {
    channels,
    points: twin.part(Fatigue).results(),
    matrices,
    seaStates: twin.part(SeaStates).newest({ limit: Infinity }),
    checks: worst!.results(),
    ...(vibration.sensors.length > 0 && { vibration }),
    notes: [
      ...notes,
      ...twin.warnings.map(({ setting, message }) => `${setting} ${message}`),
      ...channels.flatMap(({ id, repeated }) =>
        repeated > 0
          ? [`${repeated} samples of ${id} have the times of earlier ones, and were left out.`]
          : [],
      ),
    ],
  };
}
