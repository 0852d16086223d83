import { join } from 'node:path';
import type { SampleBlock } from '@plimsoll/platform';
import { SqliteStore } from '@plimsoll/storage';
import { Recount, type Recounted, type RecountOrder } from '@plimsoll/twin';
import type { ReplayContext } from './block-reader';

/** What a complete recount is to do next. */
export type RecountStep = 'follow' | 'compare' | 'hand-over';

/** What a recount asks of the service. */
export interface RecountHost {
  /** From 0 to 1. */
  progress(share: number): Promise<void> | void;
  /** Keeps the channels' live blocks from now on. */
  gather(channels: readonly string[]): Promise<void> | void;
  /** Waits until InfluxDB has what ingest has now, and gives the time. */
  caughtUp(): Promise<number>;
  /** The kept blocks that are in the commit of that number or, without one, in the newest. */
  gathered(commit?: number): Promise<SampleBlock[]> | SampleBlock[];
  /** The first call says that all the stored samples are counted. */
  nextStep(): Promise<RecountStep>;
  compared(points: Recounted[]): Promise<void> | void;
}

/** Of sample time. */
const commitEveryMs = 600_000;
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
    let [firstMs, committedMs, share] = [NaN, -Infinity, 0];
    const take = (block: SampleBlock): void => {
      if (block.startMs - committedMs >= commitEveryMs) {
        committedMs = block.startMs;
        count.flush();
        store.commit();
      }
      count.take(block);
    };
    const readPeriod = (fromMs: number, toMs: number): Promise<void> =>
      read({ channels: count.channels, fromMs, toMs }, (block) => {
        take(block);
        firstMs ||= block.startMs;
        const reached = (block.startMs - firstMs) / Math.max(1, Math.min(order.toMs, nowMs) - firstMs);
        return reached - share > 0.001 && share < 0.99
          ? host.progress((share = Math.min(0.99, reached)))
          : undefined;
      });

    // Reading takes time, in which more is stored. Only the last of it is read with the live blocks held in memory.
    let readToMs = order.fromMs;
    for (;;) {
      const untilMs = Math.min(order.toMs, (await host.caughtUp()) - recentMs);
      if (untilMs > readToMs) await readPeriod(readToMs, untilMs);
      const wasShort = untilMs - readToMs < recentMs || untilMs === order.toMs;
      readToMs = Math.max(readToMs, untilMs);
      if (wasShort) break;
    }
    await host.gather(count.channels);
    await host.caughtUp();
    await readPeriod(readToMs, order.toMs);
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
