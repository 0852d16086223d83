import type { SampleBlock } from '@plimsoll/platform';
import { inChannelUnit } from '../decoders/decoder';
import { openFile } from './file-bytes';
import type { FileRun } from './file-format';
import { fileFormats } from './formats';
import { FileError, type ReadOptions } from './read-options';

/** Readings in the channel's declared unit, as its logger would have sent them. */
export interface FileBlock extends SampleBlock {
  readonly unit?: string;
  /** False where the file names no day and none was given. */
  readonly isDated: boolean;
}

/** A block spans no more than this, so that slow checks see the record pass as it did. */
const longestBlockMs = 10_000;

function* blocksOf(
  { startMs, periodMs, columns, targets, isDated }: FileRun,
  blockMs: number,
): Generator<FileBlock> {
  const step = Math.max(1, Math.floor(blockMs / periodMs));
  for (let from = 0; from < columns[0]!.length; from += step) {
    for (const [i, { id, channel, from: conversion, offer }] of targets.entries()) {
      const part = columns[i]!.subarray(from, from + step);
      const values = conversion ? part.map((value) => inChannelUnit(value, conversion, channel!)) : part;
      yield {
        channel: id,
        startMs: startMs + from * periodMs,
        periodMs,
        values,
        unit: channel?.unit ?? offer.unit,
        isDated,
      };
    }
  }
}

/** Streams any logger file that Plimsoll knows, oldest first, in lists of blocks. An error names the file, the line and the way out. */
export async function* readFile(
  file: string,
  given: ReadOptions,
  blockMs = longestBlockMs,
): AsyncGenerator<FileBlock[]> {
  const options = { ...given, note: (text: string) => given.note(`${file}: ${text}`) };
  try {
    const source = await openFile(file, options);
    try {
      const format = fileFormats.find(({ recognises }) => recognises(source))!;
      for await (const run of format.read(source, options)) yield [...blocksOf(run, blockMs)];
    } finally {
      await source.close();
    }
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new Error(`${file}${error.line === undefined ? '' : `:${error.line}`}: ${error.message}`, {
      cause: error,
    });
  }
}
