import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { limits } from '../limits';
import type { FileSource } from './file-bytes';
import { FileError, type ReadOptions } from './read-options';
import { ScratchFile } from './scratch-file';

export interface NumberType {
  readonly bytes: number;
  readonly read: (view: DataView, at: number, isLittleEndian: boolean) => number;
}

export const numberTypes = {
  int8: { bytes: 1, read: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, read: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  uint16: { bytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  int32: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  uint32: { bytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  int64: { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float32: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  float64: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
} as const satisfies Record<string, NumberType>;

/** Numbers of one type that lie `step` bytes apart. */
export interface NumberRun {
  readonly position: number;
  readonly step: number;
  readonly type: NumberType;
  readonly isLittleEndian: boolean;
}

const pageBytes = 2 ** 16;
/** A page holds this much of the next, so that no number lies across two. */
const overlapBytes = 16;
const pagesKept = 256;

const cutShort = (): FileError =>
  new FileError('is cut short or damaged: it points to bytes beyond its end.');

/** A file that is read at any position, through a cache of 16 MB. */
export class BinaryFile {
  readonly size: number;
  private readonly descriptor: number;
  private readonly pages = new Map<number, DataView>();
  private unreportedBytes: number;

  private constructor(
    readonly path: string,
    private readonly onBytes: ReadOptions['onBytes'],
    reportedBytes: number,
  ) {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
    this.unreportedBytes = this.size - reportedBytes;
  }

  /** Runs a reader on the file. One that is gzipped, or is a pipe, is first copied to a temporary file. */
  static async *reading<T>(
    source: FileSource,
    { onBytes }: ReadOptions,
    read: (file: BinaryFile) => AsyncIterable<T>,
  ): AsyncGenerator<T> {
    const scratch = source.isUnpacked || !statSync(source.file).isFile() ? new ScratchFile() : undefined;
    let file: BinaryFile | undefined;
    try {
      for await (const chunk of scratch ? source.chunks : [])
        if (scratch!.append(chunk) > limits.unpackedBytes)
          throw new FileError(
            `is more than ${limits.unpackedBytes / 2 ** 30} GiB unpacked. Unpack it first.`,
          );
      file = new BinaryFile(scratch?.path ?? source.file, onBytes, scratch?.size ?? source.head.length);
      yield* read(file);
    } finally {
      if (file) closeSync(file.descriptor);
      scratch?.remove();
    }
  }

  /** A copy of part of a header. */
  bytes(position: number, length: number): Buffer {
    if (!(position >= 0 && length >= 0 && position + length <= this.size)) throw cutShort();
    if (length > limits.headerBytes)
      throw new FileError(`has a header of more than ${limits.headerBytes / 2 ** 20} MiB.`);
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.descriptor, bytes, 0, length, position);
    return bytes;
  }

  /** Fills `into` with the numbers of a run, from its number `first`. */
  numbers(
    { position, step, type, isLittleEndian }: NumberRun,
    first: number,
    into: Float64Array,
  ): Float64Array {
    const { read, bytes } = type;
    const start = position + first * step;
    if (into.length > 0 && !(start >= 0 && start + (into.length - 1) * step + bytes <= this.size))
      throw cutShort();
    for (let i = 0; i < into.length;) {
      const number = Math.floor((start + i * step) / pageBytes);
      const page = this.page(number);
      let at = start + i * step - number * pageBytes;
      for (; at < pageBytes && i < into.length; at += step) into[i++] = read(page, at, isLittleEndian);
    }
    return into;
  }

  private page(number: number): DataView {
    let page = this.pages.get(number);
    if (page !== undefined) return page;
    if (this.pages.size === pagesKept) {
      const [oldest, reused] = this.pages.entries().next().value!;
      this.pages.delete(oldest);
      page = reused;
    }
    page ??= new DataView(new ArrayBuffer(pageBytes + overlapBytes));
    readSync(this.descriptor, page, 0, page.byteLength, number * pageBytes);
    this.pages.set(number, page);
    const reported = Math.max(0, Math.min(pageBytes, this.unreportedBytes));
    this.unreportedBytes -= reported;
    this.onBytes?.(reported);
    return page;
  }
}

/** Reads the fields of a header one after another. */
export class Fields {
  at = 0;
  private readonly view: DataView;

  constructor(
    private readonly all: Buffer,
    readonly isLittleEndian: boolean,
  ) {
    this.view = new DataView(all.buffer, all.byteOffset, all.length);
  }

  bytes(length: number): Buffer {
    if (!(length >= 0 && this.at + length <= this.all.length))
      throw new FileError('has a damaged header: a field runs past its end.');
    return this.all.subarray(this.at, (this.at += length));
  }

  number(type: NumberType): number {
    this.bytes(type.bytes);
    return type.read(this.view, this.at - type.bytes, this.isLittleEndian);
  }

  /** Bytes that follow their own count. */
  counted(countType: NumberType): Buffer {
    return this.bytes(this.number(countType));
  }
}
