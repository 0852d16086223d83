import type { FileBlock } from '@plimsoll/feeds';
import { type Channel, lastTimeOf, type Platform, timeAt } from '@plimsoll/platform';

interface Held {
  readonly channel: Channel;
  readonly report: FileBlock;
  readonly value: number;
  /** Of the last sample, reported or held. */
  lastMs: number;
}

function heldUntil(held: Held, untilMs: number): FileBlock[] {
  const { periodMs } = held.channel;
  const count = Math.floor((untilMs - held.lastMs) / periodMs - 0.5);
  if (count < 1) return [];
  const startMs = held.lastMs + periodMs;
  held.lastMs += count * periodMs;
  return [{ ...held.report, startMs, periodMs, values: new Float64Array(count).fill(held.value) }];
}

/**
 * Holds the value of each `onChange` channel between its reports, as a historian means them. The files are its source,
 * and count as alive for as long as they go on with no pause beyond the channel's `staleAfterS`.
 */
export async function* withHeldValues(
  batches: AsyncIterable<FileBlock[]>,
  { channels }: Platform,
): AsyncGenerator<FileBlock[]> {
  if (![...channels.values()].some(({ onChange }) => onChange)) return yield* batches;
  const all = new Map<string, Held>();
  let heardMs = -Infinity;
  function* withHeld(block: FileBlock): Generator<FileBlock> {
    for (const [id, held] of all) {
      const isAlive = block.startMs - heardMs <= 1000 * held.channel.staleAfterS;
      yield* heldUntil(held, isAlive ? block.startMs : heardMs + held.channel.periodMs);
      if (!isAlive) all.delete(id);
    }
    heardMs = Math.max(heardMs, lastTimeOf(block));
    const channel = channels.get(block.channel)!;
    if (!channel.onChange) return yield block;
    for (const [i, value] of block.values.entries()) {
      const [before, startMs] = [all.get(channel.id), timeAt(block, i)];
      if (before) yield* heldUntil(before, startMs);
      // A report that comes sooner than the channel's rate must not claim the time of the next.
      const periodMs = Math.min(
        channel.periodMs,
        block.periodMs,
        startMs - (before?.lastMs ?? -Infinity) || Infinity,
      );
      const report = {
        ...block,
        startMs,
        periodMs: periodMs > 0 ? periodMs : channel.periodMs,
        values: Float64Array.of(value),
      };
      yield report;
      if (Number.isNaN(value)) all.delete(channel.id);
      else if (!(before && startMs < before.lastMs))
        all.set(channel.id, { channel, report, value, lastMs: startMs });
    }
  }
  for await (const blocks of batches) yield blocks.flatMap((block) => [...withHeld(block)]);
  yield [...all.values()].flatMap((held) => heldUntil(held, heardMs + held.channel.periodMs));
}
