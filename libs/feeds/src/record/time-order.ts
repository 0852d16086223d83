import { changeBlock, lastTimeOf, type RecordedBlock, sliceRecorded } from '@plimsoll/platform';
import { cover, noCoverage } from '../intake/cover';
import { longestJitterMs } from '../intake/stream-fit';
import { selected } from './corrections';

/** Where blocks overlap, the lower rank is counted, and within a rank the one that came first. */
export interface RankedBlock {
  readonly block: RecordedBlock;
  /** 0 for a block that no correction has touched. */
  readonly rank: number;
}

const spansKept = 1000;

/** Several streams, each in the order of its starts, as one. */
export async function* merged(streams: readonly AsyncIterable<RankedBlock>[]): AsyncGenerator<RankedBlock> {
  const heads: { next: RankedBlock; rest: AsyncIterator<RankedBlock> }[] = [];
  for (const rest of streams.map((stream) => stream[Symbol.asyncIterator]())) {
    const first = await rest.next();
    if (!first.done) heads.push({ next: first.value, rest });
  }
  while (heads.length > 0) {
    const oldest = heads.reduce((a, b) => (b.next.block.startMs < a.next.block.startMs ? b : a));
    yield oldest.next;
    const following = await oldest.rest.next();
    if (following.done) heads.splice(heads.indexOf(oldest), 1);
    else oldest.next = following.value;
  }
}

/** Takes blocks in the order of their starts, and gives one sample for each time, in time order. */
export class TimeOrder {
  private coverage = noCoverage();
  private open: RankedBlock[] = [];
  private settled = 0;

  /** Gives the samples that nothing can come before any more. */
  take(ranked: RankedBlock): RecordedBlock[] {
    const joined = this.joined(ranked);
    const parts = this.settle(ranked.block.startMs - ranked.block.periodMs / 2);
    this.open.push(joined);
    return parts;
  }

  finish(): RecordedBlock[] {
    return this.settle(Infinity);
  }

  /** A shift is known only to within the stamps' jitter, so a small overlap at its seam is no conflict. */
  private joined(ranked: RankedBlock): RankedBlock {
    const { block, rank } = ranked;
    const before = this.open.at(-1);
    if (before === undefined || before.rank + rank === 0) return ranked;
    const [afterMs, count] = [lastTimeOf(before.block), block.values.length];
    const overlapMs = afterMs + block.periodMs - block.startMs;
    if (overlapMs < block.periodMs / 2 || overlapMs > Math.min(longestJitterMs, (count * block.periodMs) / 2))
      return ranked;
    const periodMs = (lastTimeOf(block) - afterMs) / count;
    return { rank, block: changeBlock(block, { startMs: afterMs + periodMs, periodMs }) };
  }

  private settle(toMs: number): RecordedBlock[] {
    const due = this.open.sort((a, b) => a.rank - b.rank || a.block.serial - b.block.serial);
    const parts: RecordedBlock[] = [];
    this.open = [];
    for (const { block, rank } of due) {
      const early = lastTimeOf(block) < toMs ? block : selected(block, { fromMs: -Infinity, toMs })[0];
      const count = early?.values.length ?? 0;
      if (count < block.values.length)
        this.open.push({ rank, block: sliceRecorded(block, count, block.values.length) });
      if (early === undefined) continue;
      for (const [from, to] of this.coverage.uncovered(early)) {
        const part = sliceRecorded(early, from, to);
        cover(this.coverage, part);
        parts.push(part);
      }
    }
    if (++this.settled % spansKept === 0) this.forgetOldSpans();
    return parts.sort((a, b) => a.startMs - b.startMs);
  }

  private forgetOldSpans(): void {
    const { newest } = this.coverage;
    this.coverage = noCoverage();
    if (newest !== undefined) this.coverage.add(newest);
  }
}
