import {
  type Channel,
  type ChannelPast,
  changeBlock,
  type Correction,
  type Period,
  type RecordedBlock,
  type SampleBlock,
  type Standing,
} from '@plimsoll/platform';
import { Conditioner } from '../conditioning/conditioner';
import { selected, selectedByAny, unselected } from './corrections';
import { readingsAsPlaced } from './readings';
import { type RecordSource, StoredRecord } from './stored-record';
import { merged, type RankedBlock, TimeOrder } from './time-order';

const standings: readonly Standing[] = ['counted', 'conflict', 'held-back'];
const ranks = { untouched: 0, shifted: 1, released: 2 };
/** Blocks that follow on exactly are joined up to this length, since a twin pays for each block. */
const joinedSamples = 8192;

const common = (a: Period, b: Period): Period => ({
  fromMs: Math.max(a.fromMs, b.fromMs),
  toMs: Math.min(a.toMs, b.toMs),
});
const isEmpty = ({ fromMs, toMs }: Period): boolean => fromMs >= toMs;

/** The streams of blocks that may be counted in a period, each in the order of its starts. */
function streamsOf(record: StoredRecord, period: Period, corrections: readonly Correction[]) {
  const shifts = corrections.filter((correction) => correction.kind === 'shift');
  const [exclusions, releases] = (['exclude', 'release'] as const).map((kind) =>
    corrections.filter((correction) => correction.kind === kind),
  ) as [Correction[], Correction[]];

  async function* stream(
    standing: Standing,
    source: Period,
    rank: number,
    choose: (block: RecordedBlock) => RecordedBlock[],
  ): AsyncGenerator<RankedBlock> {
    if (isEmpty(source)) return;
    // A later part of one block may begin after the next block does.
    let parts: RecordedBlock[] = [];
    for await (const block of record.blocks(standing, source)) {
      const next = choose(block)
        .flatMap((part) => unselected(part, exclusions))
        .flatMap((part) => selected(part, period))
        .sort((a, b) => a.startMs - b.startMs);
      if (next.length === 0) continue;
      while (parts.length > 0 && parts[0]!.startMs <= next[0]!.startMs) yield { block: parts.shift()!, rank };
      parts = parts.length === 0 ? next : [...parts, ...next].sort((a, b) => a.startMs - b.startMs);
    }
    for (const block of parts) yield { block, rank };
  }

  const released = (standing: Standing, selections: readonly Correction[] | readonly Period[]) => {
    const hull = {
      fromMs: Math.min(...selections.map(({ fromMs }) => fromMs)),
      toMs: Math.max(...selections.map(({ toMs }) => toMs)),
    };
    return stream(standing, common(hull, period), ranks.released, (block) =>
      unselected(block, shifts).flatMap((part) => selectedByAny(part, selections)),
    );
  };
  // A conflict takes the place of what has been moved away or left out.
  const vacated = [...shifts, ...exclusions.filter(({ arrived }) => arrived)].map(({ fromMs, toMs }) => ({
    fromMs,
    toMs,
  }));

  return [
    stream('counted', period, ranks.untouched, (block) => unselected(block, shifts)),
    released('conflict', [...releases, ...vacated]),
    released('held-back', releases),
    ...shifts.flatMap((shift, i) => {
      const source = common(shift, { fromMs: period.fromMs - shift.byMs, toMs: period.toMs - shift.byMs });
      return standings.map((standing) =>
        stream(standing, source, ranks.shifted, (block) =>
          unselected(block, shifts.slice(0, i))
            .flatMap((part) => selected(part, shift))
            .map((part) => changeBlock(part, { startMs: part.startMs + shift.byMs })),
        ),
      );
    }),
  ];
}

function joined(blocks: readonly SampleBlock[], count: number): SampleBlock {
  if (blocks.length === 1) return blocks[0]!;
  const values = new Float64Array(count);
  let at = 0;
  for (const block of blocks) {
    values.set(block.values, at);
    at += block.values.length;
  }
  return { ...blocks[0]!, values };
}

/**
 * One channel's samples from `fromMs` up to `toMs`, in time order: the stored readings where ingest placed
 * them, with the corrections applied, through the channel's present calibration and quality tests.
 * Without corrections they are the samples that were counted live. Where a period has only `sample` points, it reads those.
 * What is stored under the channel's former ids is part of it.
 */
export async function* recordedSamples(
  source: RecordSource,
  platform: string,
  channel: Channel,
  fromMs: number,
  toMs: number,
  corrections: readonly Correction[] = [],
  past?: ChannelPast,
): AsyncGenerator<SampleBlock> {
  const streams = [channel.id, ...(channel.formerly ?? [])].flatMap((id) =>
    streamsOf(new StoredRecord(source, platform, { ...channel, id }, past), { fromMs, toMs }, corrections),
  );
  const [order, conditioner] = [new TimeOrder(), new Conditioner(channel)];
  let [run, count] = [[] as SampleBlock[], 0];

  function endRun(): SampleBlock[] {
    const samples = count > 0 ? conditioner.take(joined(run, count)) : [];
    [run, count] = [[], 0];
    return samples;
  }

  function add(block: RecordedBlock): SampleBlock[] {
    const [readings, first] = [readingsAsPlaced(block, channel), run[0]];
    const followsOn =
      first?.periodMs === readings.periodMs &&
      Math.abs(first.startMs + count * first.periodMs - readings.startMs) < 0.0005 &&
      first.flags === undefined &&
      readings.flags === undefined;
    const samples = followsOn && count < joinedSamples ? [] : endRun();
    run.push(readings);
    count += readings.values.length;
    return samples;
  }

  for await (const ranked of merged(streams))
    for (const samples of order.take(ranked).flatMap(add)) yield samples;
  yield* [...order.finish().flatMap(add), ...endRun(), ...conditioner.release()];
}
