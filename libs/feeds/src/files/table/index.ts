import { writtenNumber } from './cell-number';
import { type Target, targetsOf } from '../column-targets';
import { type EvenRun, EvenRuns } from '../even-runs';
import { openFile, type FileSource } from '../file-bytes';
import type { FileFormat, FileRun } from '../file-format';
import type { Dialect } from './dialect';
import { oldestFirst } from '../oldest-first';
import { FileError, type ReadOptions } from '../read-options';
import { rowTimes } from './row-times';
import { type Column, tableLayout } from './table-layout';
import { dateOrderOf, tableRows } from './table-rows';
import { writtenTime } from './written-time';

function countsEvenly({ cells, decimalComma }: Column): boolean {
  const values = cells.map((cell) => writtenNumber(cell, decimalComma));
  const step = values[1]! - values[0]!;
  return (
    values.length > 2 &&
    step > 0 &&
    values.every((value, i) => i === 0 || Math.abs(value - values[i - 1]! - step) < step / 4)
  );
}

function untimedPeriodMs(targets: readonly Target[], { rate, note }: ReadOptions): number {
  if (rate !== undefined) return 1000 / rate;
  const rates = [...new Set(targets.map(({ channel }) => channel?.rateHz ?? 1))];
  if (rates.length > 1)
    throw new FileError(
      `has no time column, and its channels have different rates (${rates.join(', ')} Hz). Give the rows' rate with --rate.`,
    );
  if (targets[0]!.channel)
    note(
      `There is no time column, so the rows were taken to come at the channel's ${rates[0]} Hz. Give --rate if they do not.`,
    );
  return 1000 / rates[0]!;
}

/** CSV and its kin, and the sheets of workbooks. */
export async function* readTable(
  source: FileSource,
  given: ReadOptions,
  dialect?: Dialect,
): AsyncGenerator<FileRun> {
  const layout = tableLayout(source, given);
  const { file } = source;
  const format = dialect?.(layout, file, given);
  const options = {
    ...given,
    timezone: given.timezone ?? format?.defaults?.timezone,
    rate: given.rate ?? format?.defaults?.rate,
    start: given.start ?? format?.defaults?.start,
  };
  let columns = (format?.columns ?? layout.columns).filter(({ name }) => name !== '-');
  if (!layout.hasNames && !format && !options.platform && columns.length > 1 && countsEvenly(columns[0]!))
    columns = [{ ...columns[0]!, name: 'time' }, ...columns.slice(1)];
  const twoWayDates = columns.find(
    ({ holds, cells }) =>
      holds === 'times' &&
      cells.some(
        (cell) =>
          /^\d\d?([-/.])\d\d?\1\d\d/.test(cell) &&
          ((cell[1] !== '.' && cell[2] !== '.') || Number.isNaN(writtenTime(cell)?.date?.[0])),
      ),
  );
  if (twoWayDates)
    options.dateOrder ??= await dateOrderOf(
      () => openFile(file, { ...options, onBytes: undefined }),
      layout,
      twoWayDates,
    );
  const times = rowTimes(columns, options);
  const unreadTime = columns.find(
    ({ name, holds }) => holds === 'text' && /^(time|timestamp|date|datetime)$/i.test(name),
  );
  if (!times && unreadTime)
    throw new FileError(
      `"${unreadTime.cells[0]!.slice(0, 60)}" is not a time that can be read. Write it like 2026-01-05T10:00:00Z.`,
      layout.firstDataLine,
    );
  const isOffered = ({ holds, heading, index }: Column): boolean =>
    holds === 'numbers' ||
    (options.platform !== undefined && heading !== `column${index + 1}` && holds !== 'times') ||
    (format !== undefined && holds === 'nothing');
  const offers = columns.filter((column) => isOffered(column) && !times?.columns.includes(column));
  if (offers.length === 0) throw new FileError('has no column of numbers.');
  const targets = targetsOf(offers, options);
  const rows = tableRows(
    source,
    { layout, times, columns: targets.map(({ offer }) => offer), status: format?.status },
    options,
  );
  const isDated = options.start !== undefined || times?.isRelative === false;
  if (!isDated && options.platform)
    options.note(
      'It names no day, so its times count from 1970-01-01. Give the time of its first row with --start.',
    );

  if (times === undefined) {
    const periodMs = untimedPeriodMs(targets, options);
    for await (const batch of rows)
      yield {
        startMs: (options.start ?? 0) + batch.timesMs[0]! * periodMs,
        periodMs,
        columns: batch.columns,
        targets,
        isDated,
      };
    return;
  }
  const runs = new EvenRuns(options.rate ? 1000 / options.rate : targets[0]!.channel?.periodMs);
  let shiftMs = times.isRelative && options.start !== undefined ? undefined : 0;
  const placed = (run: EvenRun): FileRun => ({
    ...run,
    startMs: run.startMs + (shiftMs ??= options.start! - run.startMs),
    targets,
    isDated,
  });
  for await (const batch of oldestFirst(rows)) yield* runs.take(batch).map(placed);
  yield* runs.take().map(placed);
}

export const anyTable: FileFormat = { recognises: () => true, read: readTable };
