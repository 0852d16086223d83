import { lastTimeOf } from '@plimsoll/platform';
import { Account } from './account';
import { openFile } from './file-bytes';
import type { FileBlock } from './file-format';
import { fileFormats } from './formats';
import { FileError, type ReadOptions } from './read-options';
import { YearWatch } from './years';

/** A block spans no more than this, so that slow checks see the record pass as it did. */
const longestBlockMs = 10_000;

/** Streams any logger file that Plimsoll knows, oldest first, in lists of blocks. An error names the file, the line and the way out. */
export async function* readFile(
  file: string,
  given: ReadOptions,
  blockMs = longestBlockMs,
): AsyncGenerator<FileBlock[]> {
  const account = new Account();
  const reading = { ...given, account, blockMs, note: (text: string) => given.note(`${file}: ${text}`) };
  const years = new YearWatch(reading);
  try {
    const source = await openFile(file, reading);
    const format = fileFormats.find(({ recognises }) => recognises(source))!;
    try {
      for await (const blocks of format.read(source, reading)) {
        for (const block of blocks) years.see(block, lastTimeOf(block));
        if (blocks.length > 0) yield blocks;
      }
    } finally {
      await source.close();
    }
    for (const text of account.notes()) reading.note(text);
    given.onAccount?.(account.summary(file, format.name));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new Error(`${file}${error.line === undefined ? '' : `:${error.line}`}: ${error.message}`, {
      cause: error,
    });
  }
}
