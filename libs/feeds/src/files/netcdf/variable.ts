import { parseIsoTime } from '@plimsoll/platform';
import { counted } from '../account';
import { FileError, type FileReading } from '../read-options';
import { mapped, type ReadNumbers } from '../stored-series';
import { dayMs } from '../years';

/** A variable of either kind of NetCDF file. */
export interface Variable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: ReadonlyMap<string, string | readonly number[]>;
  /** Undefined where it holds no numbers. */
  readonly type?: { readonly bytes: number; readonly isFloat: boolean; readonly isSigned: boolean };
  /** The stored numbers along one axis, at the given index on each of the others. */
  along(axis: number, place: readonly number[]): ReadNumbers;
}

export function textOf({ attributes }: Variable, name: string): string | undefined {
  const value = attributes.get(name);
  return typeof value === 'string' ? value.trim() : undefined;
}

function numbersOf({ attributes }: Variable, name: string): readonly number[] {
  const value = attributes.get(name) ?? [];
  return typeof value === 'string' ? [Number(value || NaN)].filter(Number.isFinite) : value;
}

/** What the NetCDF library leaves in a place that was never written, by the bytes of a whole number. */
const defaultFills: Record<number, readonly number[]> = {
  2: [-32_767, 65_535],
  4: [-2_147_483_647, 4_294_967_295],
};

/** From stored numbers to readings, as the CF conventions lay down in 2.5.1 and 8.1. */
export function unpacking(variable: Variable, { account }: FileReading): (stored: number) => number {
  const { bytes, isFloat, isSigned } = variable.type!;
  const own = (name: string): number[] =>
    numbersOf(variable, name).map((value) => (isFloat && bytes === 4 ? Math.fround(value) : value));
  const [fill = isFloat ? 9.969_209_968_386_869e36 : defaultFills[bytes]?.[isSigned ? 0 : 1]] =
    own('_FillValue');
  const missing = own('missing_value');
  const wrap = textOf(variable, '_Unsigned') === 'true' ? 256 ** bytes : 0;
  const unsigned = (value: number): number => (value < 0 ? value + wrap : value);
  const [least = -Infinity, greatest = Infinity] = [0, 1].map((i) => {
    const limit = own('valid_range')[i] ?? own(i === 0 ? 'valid_min' : 'valid_max')[0];
    return limit && unsigned(limit);
  });
  const [[factor = 1], [offset = 0]] = [
    numbersOf(variable, 'scale_factor'),
    numbersOf(variable, 'add_offset'),
  ];
  const describe = (count: number): string =>
    `"${variable.name}" is outside its own valid range in ${counted(count, 'row')}, which count as missing.`;
  return (stored) => {
    if (stored === fill || missing.includes(stored)) return NaN;
    const value = unsigned(stored);
    if (!(value < least || value > greatest)) return value * factor + offset;
    account.tally(`range ${variable.name}`, describe);
    return NaN;
  };
}

export const readingsOf = (
  variable: Variable,
  axis: number,
  place: readonly number[],
  reading: FileReading,
): ReadNumbers => mapped(variable.along(axis, place), unpacking(variable, reading));

const timeUnits: readonly (readonly [RegExp, ms: number])[] = [
  [/^(s|secs?|seconds?)$/i, 1000],
  [/^(ms|msecs?|millisec(ond)?s?)$/i, 1],
  [/^(us|microsec(ond)?s?)$/i, 1e-3],
  [/^(ns|nanosec(ond)?s?)$/i, 1e-6],
  [/^(mins?|minutes?)$/i, 60_000],
  [/^(h|hrs?|hours?)$/i, 3_600_000],
  [/^(d|days?)$/i, dayMs],
];

/** From units such as "hours since 1970-1-1 0:0:0" (CF 4.4). Without an epoch, the times count from an arbitrary start. */
export function timeScaleOf(variable: Variable): { unitMs: number; epochMs?: number } | undefined {
  const [unit = '', since] = (textOf(variable, 'units') ?? '').split(/ +since +/i);
  const unitMs = timeUnits.find(([names]) => names.test(unit))?.[1];
  if (since === undefined)
    return unitMs !== undefined && /(^|\/)time$/i.test(variable.name) ? { unitMs } : undefined;
  const [
    ,
    year = '',
    month = '',
    day = '',
    hour = '',
    minute = '',
    second = '0',
    sign = '+',
    zoneHour = '',
    zoneMinute = '',
  ] =
    /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d+)?))?)?)? *(?:Z|UTC|GMT|([+-]?)(\d\d?):?(\d\d)?)?$/i.exec(
      since,
    ) ?? [];
  const two = (digits: string): string => digits.padStart(2, '0');
  const epochMs =
    parseIsoTime(
      `${year}-${two(month)}-${two(day)}T${two(hour)}:${two(minute)}${sign || '+'}${two(zoneHour)}:${two(zoneMinute)}`,
    ) +
    1000 * Number(second);
  const calendar = textOf(variable, 'calendar') ?? 'standard';
  if (
    unitMs === undefined ||
    !(Number(year) > 1582) ||
    Number.isNaN(epochMs) ||
    !/^(standard|(proleptic_)?gregorian)$/i.test(calendar)
  )
    throw new FileError(
      `"${variable.name}" counts ${textOf(variable, 'units')!.slice(0, 60)} in the calendar "${calendar.slice(0, 30)}", which cannot be turned into real times.`,
    );
  return { unitMs, epochMs };
}
