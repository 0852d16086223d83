import type { FileBlock } from '@plimsoll/feeds';

/** Reads one file from its beginning. A peek only wants its first blocks. */
export type BlockSource = (isPeek: boolean) => AsyncGenerator<FileBlock[]>;

interface Cursor {
  /** Newest first. */
  blocks: FileBlock[];
  readonly rest: AsyncGenerator<FileBlock[]>;
}

const startOf = ({ blocks }: Cursor): number => blocks.at(-1)!.startMs;

async function refill(cursor: Cursor): Promise<boolean> {
  const next = await cursor.rest.next();
  if (!next.done) cursor.blocks = next.value.toReversed();
  return !next.done;
}

/** The blocks of all sources, oldest first. Only files that overlap in time are open together. */
export async function* inTimeOrder(sources: readonly BlockSource[]): AsyncGenerator<FileBlock[]> {
  const waiting: { source: BlockSource; startMs: number }[] = [];
  for (const source of sources) {
    const cursor: Cursor = { blocks: [], rest: source(true) };
    // One without samples is read once more, for its account.
    waiting.push({ source, startMs: (await refill(cursor)) ? startOf(cursor) : -Number.MAX_VALUE });
    await cursor.rest.return(undefined);
  }
  waiting.sort((a, b) => b.startMs - a.startMs);

  const cursors: Cursor[] = [];
  try {
    while (cursors.length > 0 || waiting.length > 0) {
      const [oldest, second] = cursors.sort((a, b) => startOf(a) - startOf(b));
      const nextFileMs = waiting.at(-1)?.startMs ?? Infinity;
      if (oldest === undefined || nextFileMs < startOf(oldest)) {
        const cursor: Cursor = { blocks: [], rest: waiting.pop()!.source(false) };
        if (await refill(cursor)) cursors.push(cursor);
        continue;
      }
      const untilMs = Math.min(nextFileMs, second ? startOf(second) : Infinity);
      yield oldest.blocks
        .splice(oldest.blocks.findLastIndex((block) => block.startMs > untilMs) + 1)
        .reverse();
      if (oldest.blocks.length === 0 && !(await refill(oldest))) cursors.shift();
    }
  } finally {
    for (const { rest } of cursors) await rest.return(undefined);
  }
}
