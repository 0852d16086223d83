import type { ChannelKind, SampleBlock } from '@plimsoll/platform';
import type { FileSource } from './file-bytes';
import type { FileReading } from './read-options';

/** Readings in the channel's declared unit, as its logger would have sent them. */
export interface FileBlock extends SampleBlock {
  readonly unit?: string;
  /** Where the format says what it measures. */
  readonly kind?: ChannelKind;
  /** False where the file names no day and none was given. */
  readonly isDated: boolean;
}

export interface FileFormat {
  readonly name: string;
  /** From the file's name and first bytes alone. */
  recognises(source: FileSource): boolean;
  /** Oldest first. It enters every row and column in the account, and throws a `FileError` on a fault of the file. */
  read(source: FileSource, reading: FileReading): AsyncIterable<FileBlock[]>;
}
