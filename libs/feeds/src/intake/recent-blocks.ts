import { type PackedBlock, type RecordedBlock, unpackBlock } from '@plimsoll/platform';
import { longestJitterMs } from './stream-fit';

export const Seen = { never: 0, otherwise: 1, same: 2 } as const;

export interface Comparison {
  /** A `Seen` for each sample. */
  readonly seen: Uint8Array;
  readonly same: number;
  readonly otherwise: number;
  /** The counted blocks whose first sample it repeats. */
  readonly repeated: PackedBlock[];
}

interface Entry {
  readonly block: PackedBlock;
  /** The latest stamped time of this block and all that came before it. */
  readonly reachMs: number;
}

const bytesOf = ({ values }: PackedBlock): number => 300 + values.length;
const lastStampMs = ({ stampMs, count, statedPeriodMs }: PackedBlock): number =>
  stampMs + (count - 1) * statedPeriodMs;

/** A reading that has been through a conversion and back may differ in its last bits. */
const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-13 * Math.abs(a) || a === b;

/** One channel's latest blocks, to tell a repeat from a conflict. They are compared by their own stamps. */
export class RecentBlocks {
  private entries: Entry[] = [];
  private bytes = 0;

  constructor(
    private readonly mostBytes: number,
    private readonly mostBlocks = 4096,
  ) {}

  add(block: PackedBlock): void {
    const { entries } = this;
    entries.push({ block, reachMs: Math.max(entries.at(-1)?.reachMs ?? -Infinity, lastStampMs(block)) });
    this.bytes += bytesOf(block);
    while (entries.length > this.mostBlocks || (entries.length > 1 && this.bytes > this.mostBytes))
      this.bytes -= bytesOf(entries.shift()!.block);
  }

  forget({ serial, stampMs }: PackedBlock): void {
    if (serial < (this.entries[0]?.block.serial ?? Infinity)) return;
    const index = this.entries.findLastIndex(
      ({ block }) => block.serial === serial && block.stampMs === stampMs,
    );
    if (index >= 0) this.bytes -= bytesOf(this.entries.splice(index, 1)[0]!.block);
  }

  /** Whether the samples that are counted in the middle of a block's place are remembered, whatever their stamps. */
  hasPlaceOf({ startMs, periodMs, values }: RecordedBlock): boolean {
    const middleMs = startMs + ((values.length - 1) * periodMs) / 2;
    return this.entries.some(
      ({ block }) =>
        block.standing === 'counted' &&
        middleMs >= block.startMs - block.periodMs / 2 &&
        middleMs <= block.startMs + block.count * block.periodMs,
    );
  }

  /** Undefined where nothing is remembered near its time. `others` count as remembered. */
  compare(block: RecordedBlock, others: readonly PackedBlock[] = []): Comparison | undefined {
    const { stampMs, statedPeriodMs, values } = block;
    const { entries } = this;
    const isNewest = stampMs - statedPeriodMs / 2 > (entries.at(-1)?.reachMs ?? -Infinity);
    if (isNewest && others.length === 0) return undefined;
    const marginMs = Math.max(longestJitterMs, statedPeriodMs / 2);
    const [fromMs, toMs] = [stampMs - marginMs, stampMs + (values.length - 1) * statedPeriodMs + marginMs];
    const isNear = (other: PackedBlock): boolean => other.stampMs <= toMs && lastStampMs(other) >= fromMs;
    const near = others.filter(isNear);
    for (let i = entries.length - 1; i >= 0 && entries[i]!.reachMs >= fromMs; i--)
      if (isNear(entries[i]!.block)) near.push(entries[i]!.block);
    if (near.length === 0) return undefined;
    const seen = new Uint8Array(values.length);
    const repeated = near.filter((other) => mark(seen, block, other) && !others.includes(other));
    let [same, otherwise] = [0, 0];
    for (const each of seen) {
      if (each === Seen.same) same++;
      else if (each === Seen.otherwise) otherwise++;
    }
    return { seen, same, otherwise, repeated: repeated.filter(({ standing }) => standing === 'counted') };
  }
}

/** Marks the samples that `other` has a time for. Gives whether its first sample is repeated. */
function mark(seen: Uint8Array, block: RecordedBlock, other: PackedBlock): boolean {
  const { stampMs, statedPeriodMs: periodMs, values } = block;
  const halfMs = Math.min(periodMs, other.statedPeriodMs) / 2;
  const from = Math.max(0, Math.ceil((other.stampMs - halfMs - stampMs) / periodMs));
  const to = Math.min(values.length, Math.floor((lastStampMs(other) + halfMs - stampMs) / periodMs) + 1);
  if (from >= to) return false;
  const known = unpackBlock(other).values;
  const equal: number[] = [];
  let [isAligned, isVaried, differs, hasFirst] = [true, false, false, false];
  for (let i = from; i < to; i++) {
    const offsetMs = stampMs + i * periodMs - other.stampMs;
    const j = Math.max(0, Math.min(other.count - 1, Math.round(offsetMs / other.statedPeriodMs)));
    const apartMs = Math.abs(offsetMs - j * other.statedPeriodMs);
    const [value, before] = [values[i]!, known[j]!];
    if (apartMs > halfMs || (Number.isNaN(before) && !Number.isNaN(value))) continue;
    if (Number.isNaN(value) || isSame(value, before)) {
      isAligned &&= apartMs <= (Number.isInteger(periodMs) ? 0.01 : 1.01);
      isVaried ||= equal.length > 0 && Math.abs(value - values[equal[0]!]!) > 0;
      hasFirst ||= j === 0;
      equal.push(i);
    } else {
      differs = true;
      seen[i] ||= Seen.otherwise;
    }
  }
  // Where the times are only near each other, one value that is the same may be chance.
  const isRepeat = isAligned || (isVaried && !differs);
  for (const i of equal) seen[i] = isRepeat ? Seen.same : seen[i]! || Seen.otherwise;
  return isRepeat && hasFirst && !differs;
}
