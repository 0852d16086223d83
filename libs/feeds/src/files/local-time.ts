import { zoneOffsets } from '@plimsoll/platform';
import { FileError, type ReadOptions } from './read-options';
import { dayMs } from './years';

const [quarterHourMs, hourMs] = [900_000, 3_600_000];

/** Turns a file's times without a zone into UTC, row after row. */
export class LocalTimes {
  private readonly offsetsOf: (localMs: number) => number[];
  private known = { quarter: NaN, offsetsMs: [0] };
  private previous = { timeMs: NaN, stepMs: NaN };
  private previousLocalMs = NaN;
  private wasEndOfDay = false;
  private wasOutside = false;

  constructor(private readonly options: ReadOptions) {
    const offsetsOf = zoneOffsets(options.timezone ?? 'UTC');
    if (offsetsOf === undefined)
      throw new FileError(
        `--timezone "${options.timezone}" is not known. Give a name such as Europe/Oslo, or an offset such as +03:00.`,
      );
    this.offsetsOf = offsetsOf;
  }

  /** NaN stays NaN. */
  toUtc(writtenMs: number, line?: number): number {
    if (!(Math.abs(writtenMs) < 8e15)) return NaN;
    const localMs = writtenMs % dayMs === 0 ? this.midnightMeant(writtenMs, line) : writtenMs;
    this.previousLocalMs = localMs;
    const quarter = Math.floor(localMs / quarterHourMs);
    if (quarter !== this.known.quarter) this.known = { quarter, offsetsMs: this.offsetsFor(localMs) };
    const { offsetsMs } = this.known;
    const timeMs = offsetsMs.length === 1 ? localMs - offsetsMs[0]! : this.choose(localMs, line);
    if (timeMs !== this.previous.timeMs) this.previous.stepMs = timeMs - this.previous.timeMs;
    this.previous.timeMs = timeMs;
    this.wasOutside = offsetsMs.length === 1;
    return timeMs;
  }

  /** Some loggers stamp the last row of a day 00:00 of that same day. The row before it shows that. */
  private midnightMeant(writtenMs: number, line?: number): number {
    const stepMs = Math.abs(this.previous.stepMs) || 0;
    const isEndOfDay =
      stepMs < dayMs / 2 && Math.abs(writtenMs + dayMs - this.previousLocalMs) <= Math.max(hourMs, stepMs);
    if (!isEndOfDay || (writtenMs + dayMs === this.previousLocalMs && !this.wasEndOfDay)) return writtenMs;
    if (!this.wasEndOfDay)
      this.options.note(
        `00:00 at the end of a day, with that day's date, was read as 24:00.${line ? ` See line ${line}.` : ''}`,
      );
    this.wasEndOfDay = true;
    return writtenMs + dayMs;
  }

  private offsetsFor(localMs: number): number[] {
    if (this.options.timezone === undefined)
      this.options.note('Times without a zone were taken as UTC. Give --timezone if they are not.');
    return this.offsetsOf(localMs);
  }

  private choose(localMs: number, line?: number): number {
    const { timezone, repeatedHour } = this.options;
    const shown = new Date(localMs).toISOString().slice(0, 19).replace('T', ' ');
    const [earlierMs, laterMs] = this.known.offsetsMs.map((offsetMs) => localMs - offsetMs);
    if (earlierMs === undefined || laterMs === undefined)
      throw new FileError(
        `${shown} does not exist in ${timezone}, where the clocks skip it. If the logger keeps one offset all year, give that as --timezone.`,
        line,
      );
    // Where rows come more often than each hour, one with the stamp of the row before has its time.
    if (Math.abs(this.previous.stepMs) < hourMs && [earlierMs, laterMs].includes(this.previous.timeMs))
      return this.previous.timeMs;
    // Rows that run into the hour from outside it show which pass they are in.
    if (
      Number.isNaN(this.previous.stepMs) &&
      Math.abs(earlierMs - this.previous.timeMs - hourMs / 2) <= hourMs / 2 &&
      this.wasOutside
    )
      return earlierMs;
    const expectedMs =
      this.previous.timeMs + (Math.abs(this.previous.stepMs) <= hourMs ? this.previous.stepMs : 0);
    const nearestMs =
      Math.abs(earlierMs - expectedMs) <= Math.abs(laterMs - expectedMs) ? earlierMs : laterMs;
    if (Math.abs(nearestMs - expectedMs) < (laterMs - earlierMs) / 3) return nearestMs;
    if (repeatedHour !== undefined) return repeatedHour === 'earlier' ? earlierMs : laterMs;
    throw new FileError(
      `${shown} comes twice in ${timezone}, as the clocks go back. Say which it is with --repeated-hour earlier or later.`,
      line,
    );
  }
}
