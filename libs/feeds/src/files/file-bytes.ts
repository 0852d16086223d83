import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { limits } from '../limits';
import { FileError, type ReadOptions } from './read-options';
import { sheetAsText } from './xlsx';

const chunkBytes = 2 ** 20;

/** Enough to show that a line is over the limit. */
export const headBytes = 2 * limits.fileLineBytes;

/** A file's content. Text is in an encoding in which ASCII is ASCII. */
export interface FileSource {
  readonly file: string;
  /** Whether the content differs from the bytes in the file. */
  readonly isUnpacked: boolean;
  /** Its first lines, by which a format of text is told. */
  readonly opening: string;
  /** The first `headBytes` or so. */
  readonly head: Buffer;
  /** Whether `head` is all there is. */
  readonly isWhole: boolean;
  /** From the beginning, `head` included. */
  readonly chunks: AsyncIterable<Buffer>;
  readonly decode: (bytes: Uint8Array) => string;
  close(): Promise<unknown>;
}

async function peek(
  source: AsyncIterable<Buffer>,
  bytes: number,
): Promise<Omit<FileSource, 'file' | 'isUnpacked' | 'opening' | 'decode'>> {
  const iterator = source[Symbol.asyncIterator]();
  const parts: Buffer[] = [];
  let isWhole = false;
  for (let size = 0; size < bytes && !isWhole;) {
    const next = await iterator.next();
    if (next.done) isWhole = true;
    else size += parts[parts.push(next.value) - 1]!.length;
  }
  const head = Buffer.concat(parts);
  const close = async (): Promise<unknown> => iterator.return?.();
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield head;
      if (!isWhole) yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await close();
    }
  }
  return { head, isWhole, chunks: all(), close };
}

async function* fileChunks(file: string, onBytes: ReadOptions['onBytes']): AsyncGenerator<Buffer> {
  try {
    for await (const chunk of createReadStream(file, {
      highWaterMark: chunkBytes,
    }) as AsyncIterable<Buffer>) {
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new FileError(
      `cannot be read: ${code === 'ENOENT' ? 'there is no such file' : code === 'EISDIR' ? 'it is a folder' : message}.`,
    );
  }
}

async function* gunzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(
      Readable.from(chunks, { highWaterMark: 1 }),
      createGunzip({ chunkSize: chunkBytes }),
      () => {},
    );
  } catch (error) {
    throw new FileError(`its gzip data is damaged or cut short (${(error as Error).message}).`);
  }
}

async function* asUtf8(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

function utf16Of(head: Buffer): string | undefined {
  const mark = head.toString('hex', 0, 2);
  const zerosAt = (parity: number): number =>
    head.subarray(0, 200).filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const many = Math.min(200, head.length) / 5;
  if (mark === 'fffe' || (zerosAt(1) > many && zerosAt(0) === 0)) return 'utf-16le';
  return mark === 'feff' || (zerosAt(0) > many && zerosAt(1) === 0) ? 'utf-16be' : undefined;
}

export function encodingOf(head: Buffer): string {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true });
    return 'utf-8';
  } catch {
    // Cyrillic comes in whole words of high bytes, and western accents one at a time.
    return /[\xC0-\xFF]{3}/.test(head.toString('latin1')) ? 'windows-1251' : 'windows-1252';
  }
}

/** Opens a file, whether it is gzipped, in UTF-16 or a workbook. */
export async function openFile(file: string, options: ReadOptions): Promise<FileSource> {
  let source = await peek(fileChunks(file, options.onBytes), headBytes);
  const isGzipped = source.head.toString('hex', 0, 2) === '1f8b';
  if (isGzipped) source = await peek(gunzipped(source.chunks), headBytes);
  const utf16 = utf16Of(source.head);
  const isConverted = source.head.toString('hex', 0, 4) === '504b0304' || utf16 !== undefined;
  if (isConverted)
    source = await peek(
      utf16 ? asUtf8(source.chunks, utf16) : sheetAsText(source.chunks, options),
      headBytes,
    );
  const decoder = new TextDecoder(isConverted ? 'utf-8' : (options.encoding ?? encodingOf(source.head)));
  if (source.head.toString('hex', 0, 3) === 'efbbbf') source.head.fill(0x20, 0, 3);
  return {
    ...source,
    file,
    isUnpacked: isGzipped || isConverted,
    opening: decoder.decode(source.head.subarray(0, 8192)),
    decode: (bytes) => decoder.decode(bytes),
  };
}
