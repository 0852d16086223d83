import { join } from 'node:path';
import { type Period, periodsWithin, type SampleBlock, samplesBefore, sliceBlock } from '@plimsoll/platform';
import { SqliteStore } from '@plimsoll/storage';
import { floorTo, Recount, type Recounted, type RecountOrder, withMargins } from '@plimsoll/twin';
import type { ReplayContext } from './block-reader';

/** What a complete recount is to do next. */
export type RecountStep = 'follow' | 'compare' | 'hand-over';

/** What a recount asks of the service. */
export interface RecountHost {
  /** From 0 to 1. */
  progress(share: number): Promise<void> | void;
  /** Keeps the channels' live blocks that reach into the periods, from now on. */
  gather(channels: readonly string[], periods: readonly Period[]): Promise<void> | void;
  /** Waits until InfluxDB has what ingest has now, and gives the time. */
  caughtUp(): Promise<number>;
  /** The kept blocks that are in the commit of that number or, without one, in the newest. */
  gathered(commit?: number): Promise<SampleBlock[]> | SampleBlock[];
  /** The first call says that all the stored samples are counted. */
  nextStep(): Promise<RecountStep>;
  compared(points: Recounted[]): Promise<void> | void;
}

const commitEverySamples = 1_000_000;
/** What a block costs beside its samples, as a number of them. */
const blockCost = 100;
/** This much before the present is read last, once the live blocks are being gathered. */
const recentMs = 600_000;

export function openScratch(folder: string): SqliteStore {
  return new SqliteStore({ file: join(folder, 'recount.db'), applicationId: 0x504c_5243 });
}

/** Counts the stored samples into a scratch file, then follows the live ones until it is told to hand the file over. */
export async function recount(
  { folder, ...order }: RecountOrder & { readonly folder: string },
  { platform, nowMs, read, stored }: ReplayContext,
  host: RecountHost,
): Promise<void> {
  const store = openScratch(folder);
  try {
    const count = new Recount(platform, store.scope(platform.id), order);
    const { channels, periods } = count;
    let [firstMs, uncommitted, share] = [NaN, 0, 0];
    const take = (block: SampleBlock): void => {
      count.take(block);
      if ((uncommitted += block.values.length + blockCost) < commitEverySamples) return;
      uncommitted = 0;
      count.flush();
      store.commit();
    };
    /** The length of the periods, from the first sample up to a time. */
    const lengthTo = (toMs: number): number =>
      periodsWithin(periods, { fromMs: firstMs, toMs }).reduce(
        (sum, part) => sum + part.toMs - part.fromMs,
        0,
      );
    const readPeriod = async (fromMs: number, toMs: number): Promise<void> => {
      for (const part of periodsWithin(periods, { fromMs, toMs })) {
        // Where a read ends and the next begins, the quality tests must still see both sides.
        const wider = withMargins(part);
        const request = {
          fromMs: part.fromMs === fromMs ? wider.fromMs : part.fromMs,
          toMs: part.toMs === toMs ? wider.toMs : part.toMs,
        };
        await read({ ...request, channels, corrections: order.corrections, past: order.past }, (block) => {
          const [from, to] = [samplesBefore(block, part.fromMs), samplesBefore(block, part.toMs)];
          if (from >= to) return undefined;
          take(sliceBlock(block, from, to));
          firstMs ||= block.startMs;
          const reached = lengthTo(block.startMs) / Math.max(1, lengthTo(nowMs));
          return reached - share > 0.001 && share < 0.99
            ? host.progress((share = Math.min(0.99, reached)))
            : undefined;
        });
      }
    };

    // Reading takes time, in which more is stored. Only the last of it is read with the live blocks held in memory.
    const { fromMs: beginMs, toMs: endMs } = withMargins(order);
    let readToMs = beginMs;
    for (;;) {
      const untilMs = Math.min(endMs, floorTo((await host.caughtUp()) - recentMs, recentMs));
      if (untilMs - readToMs <= recentMs) break;
      await readPeriod(readToMs, untilMs);
      readToMs = untilMs;
      if (untilMs === endMs) break;
    }
    await host.gather(channels, periods);
    const caughtUpMs = await host.caughtUp();
    await readPeriod(readToMs, endMs);
    (await host.gathered()).forEach(take);
    count.finish(caughtUpMs);
    for (let step: RecountStep = 'follow'; step !== 'hand-over'; step = await host.nextStep()) {
      if (step === 'follow') (await host.gathered()).forEach(take);
      // Both sides must have had the very same live blocks, or they would differ by those.
      else
        await stored(async (live) => {
          (await host.gathered(live.commit)).forEach(take);
          const points = count.differencesFrom(live.twin);
          store.commit();
          await host.compared(points);
        });
    }
    count.finish(nowMs);
    store.commit();
  } finally {
    store.close();
  }
}
