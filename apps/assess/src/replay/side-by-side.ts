import { lastTimeOf, type SampleBlock, samplesBefore, sliceBlock } from '@plimsoll/platform';

interface Reader {
  readonly rest: AsyncIterator<SampleBlock>;
  next: SampleBlock;
  /** Whether its next block ends a hole. */
  isComingBack: boolean;
}

/** A channel that comes back goes first among equals, so that the others are not combined without it. */
const turnOf = ({ next, isComingBack }: Reader): number =>
  next.startMs - (isComingBack ? next.periodMs / 2 : 0);

/**
 * Several channels' blocks in the order of their starts, since gauges that are combined wait only so long for each other.
 * But for the channels that stay `whole`, they are cut at each multiple of `stepMs`, and wherever another channel comes back.
 */
export async function* sideBySide(
  channels: readonly AsyncIterable<SampleBlock>[],
  stepMs: number,
  whole: readonly string[],
): AsyncGenerator<SampleBlock> {
  const opened = await Promise.all(
    channels.map(async (blocks): Promise<Reader[]> => {
      const rest = blocks[Symbol.asyncIterator]();
      const first = await rest.next();
      return first.done ? [] : [{ rest, next: first.value, isComingBack: true }];
    }),
  );
  const readers = opened.flat();
  while (readers.length > 0) {
    const reader = readers.reduce((a, b) => (turnOf(b) < turnOf(a) ? b : a));
    const block = reader.next;
    let endMs = (Math.floor(block.startMs / stepMs) + 1) * stepMs;
    for (const other of readers)
      if (other.isComingBack && other.next.startMs > block.startMs + block.periodMs)
        endMs = Math.min(endMs, turnOf(other));
    const count = whole.includes(block.channel)
      ? block.values.length
      : Math.max(1, samplesBefore(block, endMs));
    yield sliceBlock(block, 0, count);
    reader.isComingBack = false;
    if (count < block.values.length) {
      reader.next = sliceBlock(block, count, block.values.length);
      continue;
    }
    const following = await reader.rest.next();
    if (following.done) readers.splice(readers.indexOf(reader), 1);
    else {
      reader.next = following.value;
      reader.isComingBack = reader.next.startMs - lastTimeOf(block) > Math.max(1000, 2 * block.periodMs);
    }
  }
}
