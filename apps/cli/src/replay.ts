import { setTimeout as sleep } from 'node:timers/promises';
import type { FileAccount } from '@plimsoll/feeds';
import { lastTimeOf, loadPlatform } from '@plimsoll/platform';
import type { FileFlags } from './logger-files/file-flags';
import { readFiles } from './logger-files/read-files';
import { SensorPublisher } from './sensor-publisher';
import { type BrokerFlags, givenBroker } from './services/access';

export interface ReplayFlags extends FileFlags, BrokerFlags {
  readonly platform: string;
  /** Times real time. */
  readonly speed?: number;
}

export interface Replayed {
  readonly platform: string;
  readonly messages: number;
  readonly samples: number;
  readonly from: string;
  readonly to: string;
  readonly files: readonly FileAccount[];
  readonly notes: readonly string[];
}

/** Under the 1 MB that some brokers allow a message. */
const samplesInMessage = 30_000;
const longestPauseMs = 10_000;

/** Samples keep the file's own times, so a second replay adds nothing. */
export async function replayFiles(files: readonly string[], flags: ReplayFlags): Promise<Replayed> {
  const platform = loadPlatform(flags.platform);
  const { speed = Infinity } = flags;
  const samplesPerMs = [...platform.channels.values()].reduce((sum, { periodMs }) => sum + 1 / periodMs, 0);
  const notes = new Set<string>();
  const accounts: FileAccount[] = [];
  const publisher = new SensorPublisher(givenBroker(flags)!, 'replay', { historical: true });
  let [samples, firstMs, lastMs, dueAtMs] = [0, Infinity, -Infinity, performance.now()];
  try {
    for await (const blocks of readFiles(files, flags, {
      platform,
      notes,
      accounts,
      blockMs: Math.min(1000 * speed, samplesInMessage / samplesPerMs),
    })) {
      if (!blocks[0]?.isDated)
        throw new Error('A file names no day. Give the time of its first row with --start.');
      for (let from = 0, to = 1; from < blocks.length; from = to++) {
        const { startMs } = blocks[from]!;
        while (blocks[to]?.startMs === startMs) to++;
        const endMs = Math.max(lastMs, lastTimeOf(blocks[from]!));
        dueAtMs += Math.min(longestPauseMs, (endMs - (samples === 0 ? startMs : lastMs)) / speed);
        if (dueAtMs > performance.now()) await sleep(dueAtMs - performance.now());
        const together = blocks.slice(from, to);
        await publisher.publish(platform.id, together);
        for (const block of together) samples += block.values.length;
        [firstMs, lastMs] = [Math.min(firstMs, startMs), endMs];
      }
    }
    await publisher.confirmed();
  } finally {
    await publisher.close();
  }
  return {
    platform: platform.id,
    messages: publisher.messages,
    samples,
    from: new Date(firstMs).toISOString(),
    to: new Date(lastMs).toISOString(),
    files: accounts,
    notes: [...notes],
  };
}
