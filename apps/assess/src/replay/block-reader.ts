import { setImmediate as breathe } from 'node:timers/promises';
import { retried } from '@plimsoll/jobs';
import { lastTimeOf, type SampleBlock, samplesBefore, sliceBlock } from '@plimsoll/platform';
import type { JobContext } from '../jobs/job';
import type { BlockRequest, BlockSource } from './block-source';

/** Gives `take` each sample of the request once, and waits for it. */
export type ReadBlocks = (request: BlockRequest, take: (block: SampleBlock) => unknown) => Promise<void>;

export type ReplayContext = JobContext & { readonly read: ReadBlocks };

/** Reads from the source, and goes on where it was after up to `retries` failures in a row. */
export function blockReader(source: BlockSource, signal: AbortSignal, retries: number): ReadBlocks {
  return (request, take) => {
    /** By channel: the time from which its samples have not been given. */
    const nextMs = new Map<string, number>();
    let [{ fromMs }, failures, isTaking] = [request, 0, false];
    const readOn = async (): Promise<void> => {
      const resumeAtMs = new Map(nextMs);
      for await (const block of source.blocks({ ...request, fromMs })) {
        // Other replays share the thread, and a cancelling comes as a message.
        await breathe(undefined, { signal });
        const { channel, startMs, periodMs, values } = block;
        const given = samplesBefore(block, resumeAtMs.get(channel) ?? startMs);
        if (given >= values.length) continue;
        isTaking = true;
        await take(given === 0 ? block : sliceBlock(block, given, values.length));
        // Stored times are rounded, so the next read starts a little early.
        [fromMs, failures, isTaking] = [Math.max(fromMs, startMs - 1), 0, false];
        nextMs.set(channel, lastTimeOf(block) + periodMs / 2);
      }
    };
    const isWorthRetrying = (): boolean => !isTaking && failures++ < retries;
    return retried(readOn, { longestPauseMs: 15_000, isWorthRetrying }, signal);
  };
}
