import { FileError, type ReadOptions } from '../read-options';
import type { ColumnGroup, TableColumn } from './dialect';
import { isTimeName } from './headings';
import { numbersOf } from './number-times';
import { numberAt, risesSteadily, type RowTimes, rowTimes } from './row-times';
import type { TableLayout } from './table-layout';

/** "Time.1", "time_sg2" before sg2 and "Time 2 - default sample rate" are all "time". */
function stemOf({ name }: TableColumn, neighbour: TableColumn | undefined): string {
  const other = neighbour?.name.toLowerCase().replace(/[ _.-]*value$/, '') ?? '';
  const stem = (text: string): string => text.replace(/ - .*/, '').replace(/^[\W\d_]+|[\W\d_]+$/g, '');
  const own = stem(name.toLowerCase());
  return isTimeName(own) || other === '' ? own : stem(name.toLowerCase().replace(other, ''));
}

/** Cuts the columns where the time column comes again: before each, or after each where they end with one. */
function partsOf(columns: readonly TableColumn[]): TableColumn[][] {
  for (const isBackwards of [false, true]) {
    const ordered = isBackwards ? columns.toReversed() : columns;
    const stems = ordered.map((column, i) => stemOf(column, ordered[i + 1]));
    const first = stems.findIndex(isTimeName);
    if (first < 0 || (isBackwards && first > 0)) continue;
    const starts = stems.flatMap((stem, i) =>
      stem === stems[first] && ordered[i]!.holds === ordered[first]!.holds ? [i] : [],
    );
    // t1, t2 and t3 side by side are more likely temperatures.
    if (starts.length < 2 || starts.some((start, i) => start + 1 === (starts[i + 1] ?? ordered.length)))
      continue;
    return starts.map((start, i) =>
      ordered
        .slice(i === 0 ? 0 : start, starts[i + 1])
        .map((column) => (column === ordered[start] ? { ...column, name: stems[first]! } : column)),
    );
  }
  return [];
}

/** Some loggers stamp whole seconds, and give the milliseconds in the next column. */
function withMilliseconds(stamps: RowTimes, columns: readonly TableColumn[]): RowTimes {
  const { index, cells } = stamps.columns.at(-1)!;
  const next = columns.find((column) => column.index === index + 1);
  const addsToStamps =
    next !== undefined &&
    /^(ms|msec|millis|milliseconds?|millitm)$/i.test(next.name) &&
    next.holds === 'numbers' &&
    numbersOf(next).every((ms) => ms >= 0 && ms < 1000) &&
    cells.some((cell) => /:\d\d:\d\d/.test(cell)) &&
    !cells.some((cell) => /:\d\d[.,]\d/.test(cell));
  if (!addsToStamps) return stamps;
  return {
    ...stamps,
    columns: [...stamps.columns, next],
    read: (row) => stamps.read(row) + (numberAt(row, next) || 0),
    afresh: () => withMilliseconds(stamps.afresh?.() ?? stamps, columns),
  };
}

function grouped(columns: readonly TableColumn[], options: ReadOptions): ColumnGroup {
  const stamps = rowTimes(columns, options);
  const times = stamps && withMilliseconds(stamps, columns);
  return { times, columns: columns.filter((column) => !times?.columns.includes(column)) };
}

/** Which times go with which columns: one time for all of them, or a time column before each. */
export function columnGroups(
  columns: readonly TableColumn[],
  layout: TableLayout,
  options: ReadOptions,
): ColumnGroup[] {
  const notes: string[] = [];
  let note = (text: string): void => void notes.push(text);
  const parts = partsOf(columns).map((part) => grouped(part, { ...options, note: (text) => note(text) }));
  const runsOneWay = ({ times }: ColumnGroup): boolean =>
    times !== undefined &&
    times.isRelative === parts[0]!.times!.isRelative &&
    (times.columns[0]!.holds === 'times' ||
      times.columns[0]!.name.length > 2 ||
      risesSteadily(times.columns[0]!));
  if (parts.length > 0 && parts.every(runsOneWay)) {
    note = options.note;
    notes.forEach(note);
    return parts;
  }
  const group = grouped(columns, options);
  const unread = columns.find(
    ({ name, holds }) => holds === 'text' && /^_?(time|timestamp|date|datetime)$/i.test(name),
  );
  if (!group.times && unread)
    throw new FileError(
      `"${unread.cells[0]!.slice(0, 60)}" is not a time that can be read. Write it like 2026-01-05T10:00:00Z.`,
      layout.firstDataLine,
    );
  return [group];
}
