import {
  type Channel,
  changeBlock,
  packBlock,
  type PackedBlock,
  packWhole,
  type Period,
  type RecordedBlock,
  sliceRecorded,
  unpackBlock,
} from '@plimsoll/platform';
import { cover, noCoverage } from '../intake/cover';
import { RecentBlocks } from '../intake/recent-blocks';
import type { Readings } from '../intake/taken';
import { inDeclaredUnit } from './readings';
import { samplePointsSource } from './sample-points';
import { type RecordSource, StoredRecord } from './stored-record';

/** Blocks of one channel that lie near each other, and have come for times that were covered. */
export interface Resent extends Period, Omit<Readings, 'recorded'> {
  readonly channel: string;
}

/** What the stored record makes of them. */
export interface Verified {
  readonly channel: string;
  /** Of the unverified samples. The rest are conflicts. */
  readonly repeated: number;
  /** To be stored: the conflicts, and counted blocks that the store has lost. */
  readonly recorded: readonly PackedBlock[];
}

const longestPeriodMs = 600_000;
/** A block may have been fitted this far from its stamp. */
const marginMs = 2000;

/** Sorts what has come again into periods that are each read at once. */
export function resentIn(readings: readonly Readings[]): Resent[] {
  const all = readings
    .flatMap((each) =>
      (['unverified', 'cameAgain'] as const).flatMap((list) => each[list].map((block) => ({ list, block }))),
    )
    .sort((a, b) => a.block.channel.localeCompare(b.block.channel) || a.block.startMs - b.block.startMs);
  const groups: (Resent & { toMs: number })[] = [];
  for (const { list, block } of all) {
    const { channel, startMs, count, periodMs } = block;
    const last = groups.at(-1);
    if (last?.channel !== channel || startMs > last.toMs + 60_000 || startMs > last.fromMs + longestPeriodMs)
      groups.push({ channel, fromMs: startMs, toMs: startMs, unverified: [], cameAgain: [] });
    const group = groups.at(-1)!;
    group[list].push(block);
    group.toMs = Math.max(group.toMs, startMs + (count - 1) * periodMs + 0.002);
  }
  return groups;
}

/** Compares blocks that have come again with what is stored for their time. */
export async function verify(
  source: RecordSource,
  platform: string,
  channel: Channel,
  { fromMs, toMs, unverified, cameAgain }: Resent,
): Promise<Verified> {
  const record = new StoredRecord(source, platform, channel);
  const [readings, points] = [new RecentBlocks(Infinity, Infinity), new RecentBlocks(Infinity, Infinity)];
  const coverage = noCoverage();
  const declared = (block: RecordedBlock): RecordedBlock =>
    changeBlock(block, { values: inDeclaredUnit(block, channel) });
  // A try that was cut short may have stored one of these very blocks.
  const own = new Set(unverified.map(({ receivedMs }) => receivedMs));
  for (const standing of ['counted', 'conflict', 'held-back'] as const) {
    for await (const block of record.blocks(standing, { fromMs: fromMs - marginMs, toMs: toMs + marginMs })) {
      if (standing === 'conflict' && own.has(block.receivedMs)) continue;
      (block.source === samplePointsSource ? points : readings).add(packWhole(declared(block)));
      if (standing !== 'counted' || block.source === samplePointsSource) continue;
      for (const range of coverage.uncovered(block)) cover(coverage, sliceRecorded(block, ...range));
    }
  }

  const recorded: PackedBlock[] = [];
  const isRepeat = (block: RecordedBlock): boolean =>
    readings.compare(declared(block))?.same === block.values.length;
  const refill = (block: RecordedBlock): void => {
    cover(coverage, block);
    readings.add(packWhole(declared(block)));
    recorded.push(...packBlock(block));
  };
  for (const original of cameAgain.map(unpackBlock))
    if (!isRepeat(original))
      for (const range of coverage.uncovered(original)) refill(sliceRecorded(original, ...range));

  let repeated = 0;
  const judge = (block: RecordedBlock, isCovered: boolean): void => {
    if (block.values.length === 0) return;
    // `sample` points have no stamps but the times that they were given.
    const placed = changeBlock(declared(block), { stampMs: block.startMs, statedPeriodMs: block.periodMs });
    if (isCovered ? !isRepeat(block) : (points.compare(placed)?.otherwise ?? 0) > 0)
      return void recorded.push(...packBlock(changeBlock(block, { standing: 'conflict' })));
    repeated += block.values.length;
    if (!isCovered) refill(block);
  };
  for (const block of unverified.map(unpackBlock)) {
    let done = 0;
    for (const [from, to] of isRepeat(block) ? [] : coverage.uncovered(block)) {
      judge(sliceRecorded(block, done, from), true);
      judge(sliceRecorded(block, from, (done = to)), false);
    }
    judge(sliceRecorded(block, done, block.values.length), true);
  }
  return { channel: channel.id, repeated, recorded };
}
