import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { FileBlock } from '@plimsoll/feeds';
import type { FileFlags } from './file-flags';
import { type Reading, readingBar } from './read-files';
import type { Parcel, ReaderOrder, ReaderTask } from './reader-thread';

/** The reader makes few objects, and a small nursery has its large arrays freed sooner. */
const resourceLimits = { maxYoungGenerationSizeMb: 6 };

function unpacked({ heads, values }: Parcel): FileBlock[] {
  let end = 0;
  return heads.map(([channel, startMs, periodMs, length, unit, isDated, kind]) => ({
    channel,
    startMs,
    periodMs,
    values: values.subarray(end, (end += length)),
    unit,
    isDated,
    kind,
  }));
}

/** The blocks that `readFiles` gives, read on a second thread while the caller works on the earlier ones. */
export async function* readAhead(
  files: readonly string[],
  flags: FileFlags,
  { notes, accounts, ...reading }: Reading,
): AsyncGenerator<FileBlock[]> {
  const bar = readingBar(files);
  const workerData: ReaderTask = { files, flags, reading };
  const reader = new Worker(new URL('reader-thread.js', import.meta.url), { workerData, resourceLimits });
  const ended = new Promise((resolve) => reader.on('exit', resolve));
  const order = (what: ReaderOrder): void => reader.postMessage(what, []);
  try {
    for await (const [parcel] of on(reader, 'message', { close: ['exit'] }) as AsyncIterable<[Parcel]>) {
      order('more');
      bar.advance(parcel.bytes);
      yield unpacked(parcel);
      if (parcel.ending === undefined) continue;
      for (const note of parcel.ending.notes) notes.add(note);
      for (const account of parcel.ending.accounts) accounts.push(account);
      return;
    }
    throw new Error('The files were not read to their end.');
  } finally {
    bar.stop();
    // It is not terminated, since it may have a temporary file to remove. A further fault of its own is no news.
    reader.on('error', () => {});
    order('stop');
    await ended;
  }
}
