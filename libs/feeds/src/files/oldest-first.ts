import type { RowBatch } from './read-options';
import { ScratchFile } from './scratch-file';

export function runsBackwards(timesMs: ArrayLike<number>): boolean {
  let balance = 0;
  for (let i = 1; i < timesMs.length; i++) balance += Math.sign(timesMs[i]! - timesMs[i - 1]!);
  return balance < 0;
}

/** Passes batches on, and turns a file that has its newest row first. That one goes through a temporary file, whatever its size. */
export async function* oldestFirst(batches: AsyncGenerator<RowBatch>): AsyncGenerator<RowBatch> {
  const first = await batches.next();
  if (first.done) return;
  if (!runsBackwards(first.value.timesMs)) {
    try {
      yield first.value;
      return yield* batches;
    } finally {
      await batches.return(undefined);
    }
  }
  const scratch = new ScratchFile();
  try {
    const stored: { count: number; positions: number[] }[] = [];
    for (let next: IteratorResult<RowBatch> = first; !next.done; next = await batches.next()) {
      const { timesMs, columns } = next.value;
      const positions = [timesMs, ...columns].map((column) => scratch.append(column.reverse()));
      stored.push({ count: timesMs.length, positions });
    }
    for (const { count, positions } of stored.reverse()) {
      const [timesMs, ...columns] = positions.map((position) => scratch.numbersAt(position, count));
      yield { timesMs: timesMs!, columns };
    }
  } finally {
    scratch.remove();
  }
}
