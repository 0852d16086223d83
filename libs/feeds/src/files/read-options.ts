import type { Platform } from '@plimsoll/platform';
import type { Account, FileAccount } from './account';

/** Each but the last four is the command-line flag of that name. */
export interface ReadOptions {
  /** Names for the columns, in place of a header. `-` skips one. */
  readonly columns?: readonly string[];
  readonly rate?: number;
  /** The time of the first row, for a file whose times count from zero or that has none. */
  readonly start?: number;
  readonly timezone?: string;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly repeatedHour?: 'earlier' | 'later';
  /** Which to believe where a header's unit is not the channel's. */
  readonly units?: 'file' | 'channel';
  /** Texts or numbers that stand for "no sample": `-9999`, or `sg1=-9999` for one column. `none` stops all guessing. */
  readonly missing?: readonly string[];
  readonly encoding?: string;
  readonly sheet?: string;
  /** Without it every numeric column is read, under its own name and in its own unit. */
  readonly platform?: Platform;
  /** Told of each assumption made, and of anything passed over. */
  readonly note: (text: string) => void;
  readonly onBytes?: (bytes: number) => void;
  /** Told, at the end of a file, what became of its rows and columns. */
  readonly onAccount?: (account: FileAccount) => void;
}

/** What a format's reader works with. */
export interface FileReading extends ReadOptions {
  readonly account: Account;
  /** A block spans no more than this. */
  readonly blockMs: number;
}

/** A fault of the file. The reader adds the file's name. */
export class FileError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** Rows in time order. NaN is a missing sample. */
export interface RowBatch {
  readonly timesMs: Float64Array;
  readonly columns: readonly Float64Array[];
}
