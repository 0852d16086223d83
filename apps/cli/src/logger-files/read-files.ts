import { statSync } from 'node:fs';
import { type FileAccount, type FileBlock, readFile } from '@plimsoll/feeds';
import type { Platform } from '@plimsoll/platform';
import { type Progress, progressBar } from '../output/progress';
import type { FileFlags } from './file-flags';
import { inTimeOrder } from './time-order';

export interface Reading {
  readonly platform?: Platform;
  readonly notes: Set<string>;
  /** Gets each file's account, once it has been read to its end. */
  readonly accounts: FileAccount[];
  readonly blockMs?: number;
}

export function readingBar(files: readonly string[]): Progress {
  return progressBar(
    'Reading',
    files.reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0),
  );
}

/** The blocks of all the files, oldest first, with a progress bar. */
export async function* readFiles(
  files: readonly string[],
  flags: FileFlags,
  { platform, notes, accounts, blockMs }: Reading,
  bar = readingBar(files),
): AsyncGenerator<FileBlock[]> {
  const undatedFileOf = new Map<string, string>();
  async function* blocksOf(file: string, isPeek: boolean): AsyncGenerator<FileBlock[]> {
    for await (const blocks of readFile(
      file,
      {
        ...flags,
        platform,
        note: (text) => notes.add(text),
        onBytes: isPeek ? undefined : bar.advance,
        onAccount: isPeek ? undefined : (account) => accounts.push(account),
      },
      blockMs,
    )) {
      for (const { channel } of isPeek && platform && !blocks[0]?.isDated ? blocks : []) {
        const other = undatedFileOf.get(channel) ?? file;
        if (other !== file)
          throw new Error(
            `${other} and ${file} both feed ${channel} and name no day, so their order is not known. Join them, or take one at a time with --start.`,
          );
        undatedFileOf.set(channel, file);
      }
      yield blocks;
    }
  }
  try {
    yield* files.length === 1
      ? blocksOf(files[0]!, false)
      : inTimeOrder(files.map((file) => (isPeek) => blocksOf(file, isPeek)));
  } finally {
    bar.stop();
  }
}
