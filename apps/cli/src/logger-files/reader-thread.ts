// The other end of `readAhead`.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import type { FileAccount, FileBlock } from '@plimsoll/feeds';
import type { FileFlags } from './file-flags';
import { type Reading, readFiles } from './read-files';

export interface ReaderTask {
  readonly files: readonly string[];
  readonly flags: FileFlags;
  readonly reading: Omit<Reading, 'notes' | 'accounts'>;
}

export type ReaderOrder = 'more' | 'stop';

type Head = [
  channel: string,
  startMs: number,
  periodMs: number,
  length: number,
  unit: string | undefined,
  isDated: boolean,
  kind: FileBlock['kind'],
];

/** Blocks with their values end to end, so that one array is handed over and none is copied again. */
export interface Parcel {
  readonly heads: readonly Head[];
  readonly values: Float64Array;
  /** Read from the files since the parcel before. */
  readonly bytes: number;
  /** Only the last parcel has it. */
  readonly ending?: { readonly notes: readonly string[]; readonly accounts: readonly FileAccount[] };
}

const parcelValues = 2 ** 16;
const parcelBlocks = 2000;
const parcelsAhead = 4;

const port = parentPort!;
const { files, flags, reading } = workerData as ReaderTask;
const orders = on(port, 'message');
const notes = new Set<string>();
const accounts: FileAccount[] = [];
let blocks: FileBlock[] = [];
let [length, bytes, sent] = [0, 0, 0];

function send(ending?: Parcel['ending']): void {
  const values = new Float64Array(length);
  let end = 0;
  const heads = blocks.map((block): Head => {
    values.set(block.values, end);
    end += block.values.length;
    return [
      block.channel,
      block.startMs,
      block.periodMs,
      block.values.length,
      block.unit,
      block.isDated,
      block.kind,
    ];
  });
  port.postMessage({ heads, values, bytes, ending } satisfies Parcel, [values.buffer]);
  [blocks, length, bytes] = [[], 0, 0];
}

async function read(): Promise<void> {
  const bar = { advance: (by: number): void => void (bytes += by), stop: (): void => {} };
  for await (const batch of readFiles(files, flags, { ...reading, notes, accounts }, bar)) {
    for (const block of batch) {
      blocks.push(block);
      length += block.values.length;
    }
    if (length < parcelValues && blocks.length < parcelBlocks) continue;
    send();
    if (++sent >= parcelsAhead && (await orders.next()).value[0] === 'stop') return;
  }
  send({ notes: [...notes], accounts });
}

await read();
await orders.return?.();
