import { clockMs, midnightMs } from '@plimsoll/platform';
import { unixMs } from '../../decoders/json-values';
import type { LocalTimes } from '../local-time';
import type { ReadOptions } from '../read-options';
import { dayMs, isPlausible, labviewEpochMs, spreadsheetEpochMs } from '../years';
import { writtenNumber } from './cell-number';
import type { RowScanner } from './row-scanner';
import type { Column } from './table-layout';

export const msPerUnit = new Map(
  Object.entries({
    s: 1000,
    sec: 1000,
    seconds: 1000,
    с: 1000,
    ms: 1,
    мс: 1,
    us: 1e-3,
    µs: 1e-3,
    ns: 1e-6,
    min: 60_000,
    h: 3_600_000,
    d: dayMs,
    days: dayMs,
  }),
);

/** One way in which a number can be a time. */
export interface NumberClock {
  /** For the note, where it is not plain. */
  readonly takenAs?: string;
  readonly isRelative?: boolean;
  toMs(value: number, row: RowScanner, local: LocalTimes): number;
}

export const numbersOf = ({ cells, decimalComma }: Column): number[] =>
  cells.map((cell) => writtenNumber(cell, decimalComma)).filter(Number.isFinite);

/** Windows and .NET count tenths of a microsecond. As Unix nanoseconds, theirs would fall in 1974 and 1990. */
const tickEpochs = [
  { name: 'Windows file times', epochMs: -11_644_473_600_000, isLocal: false },
  { name: '.NET ticks', epochMs: -62_135_596_800_000, isLocal: true },
];

const compactForms = [
  /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(?:(\d\d)(?:(\d\d)[.,]?(\d*))?)?)?$/,
  /^(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:[.,](\d*))?$/,
];

function compactMs(cell: string, form: RegExp, decimalComma: Column['decimalComma']): number {
  // A spreadsheet may have saved the digits as a number, with a point, an exponent or groups.
  const text = /^\d+$/.test(cell) ? cell : String(writtenNumber(cell, decimalComma));
  const [, year = '', month, day, hour = 0, minute = 0, second = 0, fraction = ''] = form.exec(text) ?? [];
  return (
    midnightMs(Number(year.padStart(4, '20')), Number(month), Number(day)) +
    clockMs(+hour, +minute, Number(`${second}.${fraction}`))
  );
}

/**
 * 46037.5 is noon on 15 January 2026 to a spreadsheet, and 12:47 to a logger that counts seconds from midnight.
 * The channels' rates tell which, or else the heading, or the many decimals that fractions of a day need.
 */
function isSerial({ name, cells }: Column, values: number[], { platform, rate }: ReadOptions): boolean {
  if (!values.every((days) => isPlausible(spreadsheetEpochMs + days * dayMs))) return false;
  const step = Math.abs(values.at(-1)! - values[0]!) / (values.length - 1);
  const periodsMs = rate
    ? [1000 / rate]
    : [...(platform?.channels.values() ?? [])].map(({ periodMs }) => periodMs);
  const fits = (stepMs: number): boolean =>
    periodsMs.some((periodMs) => Math.abs(Math.log(stepMs / periodMs)) < 0.7);
  if (fits(step * dayMs) !== fits(step * 1000)) return fits(step * dayMs);
  const isRoundInSeconds = Math.abs(Number(step.toPrecision(1)) / step - 1) < 1e-4;
  return (
    /dat[eu]|serial|excel/i.test(name) ||
    (!isRoundInSeconds && cells.some((cell) => /[.,]\d{5}/.test(cell)) && step < 0.3)
  );
}

/** The way in which a column's numbers are times in a plausible year, if there is one. */
export function datedClock(column: Column, options: ReadOptions, unitMs?: number): NumberClock | undefined {
  const values = numbersOf(column);
  const [first = NaN] = values;
  const ticks = tickEpochs.find(({ epochMs }) => unitMs === undefined && isPlausible(epochMs + first / 1e4));
  if (ticks)
    return {
      takenAs: ticks.name,
      toMs(value, row, local) {
        // Such a large number is held only to 13 µs.
        const timeMs = ticks.epochMs + Math.round(value / 1e3) / 10;
        return ticks.isLocal ? local.toUtc(timeMs, row.line) : timeMs;
      },
    };
  if (isPlausible(unitMs ? first * unitMs : unixMs(first)))
    return { toMs: unitMs ? (value) => value * unitMs : (value) => unixMs(value) };
  const digits = column.cells.filter((cell) => /^\d/.test(cell));
  const form = compactForms.find((one) =>
    digits.every((cell) => isPlausible(compactMs(cell, one, column.decimalComma))),
  );
  if (form && digits.length > 0 && unitMs === undefined)
    return {
      takenAs: 'a date and time without separators, year first',
      toMs: (_, row, local) =>
        local.toUtc(compactMs(row.text(column.index), form, column.decimalComma), row.line),
    };
  if ((unitMs ?? 1000) === 1000 && isPlausible(labviewEpochMs + 1000 * first))
    return {
      takenAs: 'seconds since 1904 in UTC, as LabVIEW counts',
      toMs: (value) => labviewEpochMs + 1000 * value,
    };
  const isDays = unitMs === dayMs && isPlausible(spreadsheetEpochMs + first * dayMs);
  if (!isDays && !(unitMs === undefined && values.length > 0 && isSerial(column, values, options)))
    return undefined;
  // A serial of few decimals cannot hold a whole second, which is what was meant.
  const decimals = Math.max(...column.cells.map((cell) => /[.,](\d*)/.exec(cell)?.[1]!.length ?? 0));
  const gridMs = decimals <= 6 ? 1000 : decimals <= 8 ? 10 : 1;
  return {
    takenAs: "a spreadsheet's days since 1900",
    toMs: (days, row, local) =>
      local.toUtc(spreadsheetEpochMs + Math.round((days * dayMs) / gridMs) * gridMs, row.line),
  };
}

/** For a column that is known to be the time. */
export function numberClock(column: Column, options: ReadOptions): NumberClock {
  const unit = column.unit ?? /(?:[ _-]|time|stamp)(s|sec|ms|us|ns)$/i.exec(column.name)?.[1] ?? '';
  const unitMs = msPerUnit.get(unit.toLowerCase());
  const dated = datedClock(column, options, unitMs);
  if (dated) return dated;
  const [first = 0] = numbersOf(column);
  if (unitMs !== undefined) return { isRelative: first * unitMs < 1e11, toMs: (value) => value * unitMs };
  return first < 1e8
    ? { takenAs: 'seconds', isRelative: true, toMs: (value) => value * 1000 }
    : { toMs: (value) => unixMs(value) };
}
