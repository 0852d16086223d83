import type { Target } from './column-targets';
import type { EvenRun } from './even-runs';
import type { FileSource } from './file-bytes';
import type { ReadOptions } from './read-options';

export interface FileRun extends EvenRun {
  /** One for each column. */
  readonly targets: readonly Target[];
  /** Whether the times are real, or only count from an arbitrary start. */
  readonly isDated: boolean;
}

export interface FileFormat {
  /** From the file's name and first bytes alone. */
  recognises(source: FileSource): boolean;
  /** Oldest first. It throws a `FileError` on a fault of the file. */
  read(source: FileSource, options: ReadOptions): AsyncIterable<FileRun>;
}
