import type { FileBlock } from './file-format';
import { FileError, type ReadOptions } from './read-options';

export const dayMs = 86_400_000;
const yearMs = 365.25 * dayMs;

/** Where LabVIEW counts its seconds from. */
export const labviewEpochMs = Date.UTC(1904, 0, 1);
/** Where spreadsheets, and catman, count their days from. */
export const spreadsheetEpochMs = Date.UTC(1899, 11, 30);

const earliestMs = Date.UTC(1980, 0, 1);
const possibleMs = [Date.UTC(1800, 0, 1), Date.UTC(2300, 0, 1)] as const;

/** From 1980 to a year from now. */
export const isPlausible = (timeMs: number): boolean => timeMs >= earliestMs && timeMs < Date.now() + yearMs;

const dayOf = (timeMs: number): string => new Date(timeMs).toISOString().slice(0, 10);

/** Speaks up when a file's times lie in a year that no logger ran in, or leap by years. */
export class YearWatch {
  private readonly latestMs = Date.now() + yearMs;
  private previousMs = NaN;
  private hasDoubted = false;
  private hasLeapt = false;

  constructor(private readonly options: ReadOptions) {}

  see({ startMs, isDated }: FileBlock, endMs: number): void {
    if (!(startMs >= possibleMs[0] && endMs < possibleMs[1]))
      throw new FileError(
        'has a time outside the years 1800 to 2300. It is damaged, or its times are in another unit: name that with --columns, such as "time [ms]".',
      );
    if (isDated && !this.hasDoubted && (startMs < earliestMs || endMs > this.latestMs)) {
      this.hasDoubted = true;
      this.options.note(
        `It has samples dated ${dayOf(startMs < earliestMs ? startMs : endMs)}, which is not plausible. Check the logger's clock, and how the times are written.`,
      );
    }
    if (!this.hasLeapt && Math.abs(startMs - this.previousMs) > yearMs) {
      this.hasLeapt = true;
      this.options.note(
        `Its times leap from ${dayOf(this.previousMs)} to ${dayOf(startMs)}. Check the logger's clock.`,
      );
    }
    this.previousMs = endMs;
  }
}
