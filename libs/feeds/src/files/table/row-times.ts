import { clockMs, midnightMs } from '@plimsoll/platform';
import { plainNumber, writtenNumber } from './cell-number';
import { isTimeName } from './headings';
import { LocalTimes } from '../local-time';
import { FileError, type ReadOptions } from '../read-options';
import { dayMs } from '../years';
import { datedClock, msPerUnit, type NumberClock, numberClock, numbersOf } from './number-times';
import type { RowScanner } from './row-scanner';
import type { Column } from './table-layout';
import { writtenTime } from './written-time';

export interface RowTimes {
  readonly columns: readonly Column[];
  /** The times count from zero or from midnight, and name no day. */
  readonly isRelative: boolean;
  /** NaN where the row has no time that can be read. */
  read(row: RowScanner): number;
  /** Midnights and repeated hours are judged by the rows before. This gives a reader that has seen none. */
  afresh?(): RowTimes;
}

const partNames = [
  /^(yy|yyyy|year|yr)$/i,
  /^(mm|month|mo|mon)$/i,
  /^(dd|day|dy)$/i,
  /^(hh|hour|hr)$/i,
  /^(mm|mi|minute|min|mn)$/i,
  /^(ss|second|seconds|sec)$/i,
  /^(ms|msec|milliseconds?)$/i,
];

export function numberAt(row: RowScanner, { index, decimalComma }: Column): number {
  const value =
    index < row.cells
      ? plainNumber(row.bytes, row.starts[index]!, row.ends[index]!, decimalComma ? 0x2c : 0x2e)
      : NaN;
  return Number.isNaN(value) ? writtenNumber(row.text(index), decimalComma) : value;
}

/** Fast rows share all but their seconds with the row before, so only those are read again. */
function cachingSeconds({ index }: Column, read: (row: RowScanner) => number): (row: RowScanner) => number {
  const prefixBytes = '2026-01-05T10:00:'.length;
  // The prefix is kept as four words, and its last byte is the colon that every row is tested for.
  const known = { prefix: new Int32Array(4), suffix: Buffer.alloc(0), minuteMs: NaN };
  return (row) => {
    const { bytes, view } = row;
    const start = row.starts[index]!;
    const end = row.ends[index]!;
    if (
      index >= row.cells ||
      end - start < prefixBytes + 2 ||
      bytes[start + prefixBytes - 1] !== 0x3a ||
      bytes[start + 13] !== 0x3a
    )
      return read(row);
    let after = start + prefixBytes;
    while (after < end && bytes[after]! >= 0x2e && bytes[after]! <= 0x39) after++;
    const secondsMs = Math.round(plainNumber(bytes, start + prefixBytes, after, 0x2e) * 1e6) / 1000;
    let same = end - after === known.suffix.length && secondsMs < 60_000;
    for (let i = 0; same && i < 4; i++) same = view.getInt32(start + 4 * i, true) === known.prefix[i];
    for (let i = after; same && i < end; i++) same = bytes[i] === known.suffix[i - after];
    if (same) return known.minuteMs + secondsMs;
    const timeMs = read(row);
    for (let i = 0; i < 4; i++) known.prefix[i] = view.getInt32(start + 4 * i, true);
    known.suffix = Buffer.from(bytes.subarray(after, end));
    known.minuteMs = Math.round(timeMs - secondsMs);
    if (known.suffix[0] === 0x2c || (timeMs - secondsMs) % 60_000 > 0.01) known.prefix.fill(0);
    return timeMs;
  };
}

function fromText(
  date: Column | undefined,
  clock: Column | undefined,
  options: ReadOptions,
  spelled = (cell: string): string => cell,
): RowTimes {
  const local = new LocalTimes(options);
  const order = options.dateOrder === 'mdy' ? 1 : 0;
  let [days, previousMs] = [0, NaN];
  function read(row: RowScanner): number {
    const day = date && writtenTime(row.text(date.index).replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3'));
    const time = clock ? writtenTime(spelled(row.text(clock.index))) : day;
    const timeOfDayMs = time?.clockMs ?? (clock ? NaN : 0);
    if (date === undefined) {
      days -= Math.round((timeOfDayMs - previousMs) / dayMs) || 0;
      previousMs = Number.isNaN(timeOfDayMs) ? previousMs : timeOfDayMs;
      return days * dayMs + timeOfDayMs;
    }
    const localMs = (day?.date?.[order] ?? NaN) + timeOfDayMs;
    return time?.offsetMs !== undefined || Number.isNaN(localMs)
      ? localMs - (time?.offsetMs ?? 0)
      : local.toUtc(localMs, row.line);
  }
  const columns = [date, clock].filter((column) => column !== undefined);
  return {
    columns,
    isRelative: date === undefined,
    read: date && !clock ? cachingSeconds(date, read) : read,
    afresh: () => fromText(date, clock, options, spelled),
  };
}

function fromParts(parts: readonly Column[], options: ReadOptions): RowTimes {
  const local = new LocalTimes(options);
  return {
    columns: parts,
    isRelative: false,
    read(row) {
      const [year = NaN, month = NaN, day = NaN, hour = 0, minute = 0, second = 0, ms = 0] = parts.map(
        (part) => numberAt(row, part),
      );
      const localMs =
        midnightMs(year >= 100 ? year : year + (year < 70 ? 2000 : 1900), month, day) +
        clockMs(hour, minute, second + ms / 1000);
      return local.toUtc(localMs, row.line);
    },
    afresh: () => fromParts(parts, options),
  };
}

function fromNumbers(
  column: Column,
  { takenAs, isRelative = false, toMs }: NumberClock,
  options: ReadOptions,
): RowTimes {
  const local = new LocalTimes(options);
  if (takenAs !== undefined)
    options.note(
      `The column "${column.name}" was taken as ${takenAs}. If it is not, name its unit with --columns, such as "time [${isRelative ? 'ms' : 's'}]".`,
    );
  return {
    columns: [column],
    isRelative,
    read(row) {
      const timeMs = Math.round(toMs(numberAt(row, column), row, local) * 1000) / 1000;
      return Number.isFinite(timeMs) ? timeMs : NaN;
    },
    afresh: () => fromNumbers(column, { isRelative, toMs }, options),
  };
}

/** A date, and beside it a time of day as 102030 or 1020. */
function fromCompactClock(date: Column, clock: Column, options: ReadOptions): RowTimes {
  const widths = clock.cells.filter(Boolean).map((cell) => cell.replace(/[.,].*/, '').length);
  const digits = widths.every((width) => width === 4) ? 4 : Math.max(...widths) > 4 ? 6 : 0;
  if (digits === 0 || Math.max(...widths) > 6)
    throw new FileError(
      `the column "${clock.name}" does not show how it gives the time of day. Write it like 10:20:30.`,
    );
  return fromText(date, clock, options, (cell) =>
    cell.replace(/^\d+/, (whole) => whole.padStart(digits, '0').replace(/(\d\d)(?=\d)/g, '$1:')),
  );
}

export function risesSteadily(column: Column): boolean {
  const values = numbersOf(column);
  const sign = Math.sign(values.at(-1)! - values[0]!);
  return Math.abs(sign) === 1 && values.every((value, i) => i === 0 || sign * (value - values[i - 1]!) >= 0);
}

/** A column that no name marks as the time, but whose numbers run as times of a plausible year do. */
function byAnotherName(columns: readonly Column[], options: ReadOptions): RowTimes | undefined {
  for (const column of columns) {
    const hintsAtTime = /time|stamp|epoch|clock|dat[eu]|zeit|serial|\bsecs?\b|seconds/i.test(column.name);
    if (!(hintsAtTime || column.index === 0) || !risesSteadily(column)) continue;
    const unitMs = msPerUnit.get(column.unit?.toLowerCase() ?? '');
    if (column.unit !== undefined && unitMs === undefined) continue;
    const clock =
      datedClock(column, options, unitMs) ??
      (hintsAtTime && column.index === 0 ? numberClock(column, options) : undefined);
    if (clock === undefined) continue;
    options.note(`The column "${column.name}" was taken as the time. If it is not, skip it with --columns.`);
    return fromNumbers(column, clock, options);
  }
  return undefined;
}

/** Finds the time among a table's columns. Undefined where it has none. */
export function rowTimes(columns: readonly Column[], options: ReadOptions): RowTimes | undefined {
  const sampled = columns
    .filter((column) => column.holds === 'times')
    .map((column) => ({ column, times: column.cells.flatMap((cell) => writtenTime(cell) ?? []) }));
  const namedFirst = sampled.toSorted((a, b) => +isTimeName(b.column.name) - +isTimeName(a.column.name));
  const dated = namedFirst.filter(({ times }) => times[0]!.date);
  const stamp = dated.find(({ times }) => times.some((time) => time.clockMs));
  const clock = namedFirst.find(({ times }) => !times[0]!.date)?.column;
  // A daily table's own stamps are all at midnight, beside the times of each day's extremes.
  const daily = dated.find(
    ({ column, times }) => !clock && isTimeName(column.name) && times[0]!.clockMs === 0,
  );
  if (stamp)
    return fromText((isTimeName(stamp.column.name) ? stamp : (daily ?? stamp)).column, undefined, options);
  const isCompactDate = ({ name, cells }: Column): boolean =>
    isTimeName(name) && /^(19|20)\d{6}$/.test(cells[0]!);
  const date = dated[0]?.column ?? columns.find(isCompactDate);
  const compactClock = columns.find(
    (column) =>
      column !== date && column.holds === 'numbers' && /^(time|zeit|tid|hhmm(ss)?|время)$/i.test(column.name),
  );
  if (
    date &&
    !clock &&
    compactClock &&
    compactClock.unit === undefined &&
    numbersOf(compactClock)[0]! < 240_001
  )
    return fromCompactClock(date, compactClock, options);
  if (dated[0] ?? clock) return fromText(date, clock, options);
  const parts: Column[] = [];
  for (const pattern of partNames) {
    const part = columns.find((column) => pattern.test(column.name) && !parts.includes(column));
    if (part === undefined) break;
    parts.push(part);
  }
  if (parts.length >= 3) return fromParts(parts, options);
  const isChannel = (name: string): boolean =>
    [...(options.platform?.channels.values() ?? [])].some(
      ({ id, column = id }) => column.toLowerCase() === name.toLowerCase(),
    );
  const named = columns.filter(
    ({ name, holds, unit = 's' }) =>
      holds === 'numbers' &&
      isTimeName(name) &&
      !isChannel(name) &&
      (name.length > 2 || msPerUnit.has(unit.toLowerCase())),
  );
  const counted = named.find(({ name }) => name.length > 2) ?? named[0];
  if (counted) return fromNumbers(counted, numberClock(counted, options), options);
  const others = columns.filter(({ name, holds }) => holds === 'numbers' && !isChannel(name));
  return columns.length > 1 ? byAnotherName(others, options) : undefined;
}
