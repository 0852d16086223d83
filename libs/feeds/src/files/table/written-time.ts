import { clockMs, midnightMs } from '@plimsoll/platform';

/** A date, a time of day, or both, as a cell gives them. */
export interface WrittenTime {
  /** Midnight UTC of the date when it is read day first, and month first. NaN where that is no date. */
  readonly date?: readonly [dmyMs: number, mdyMs: number];
  readonly clockMs?: number;
  readonly offsetMs?: number;
}

const months = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const clockPattern =
  /(?:^|[Tt_]|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(?:(z|utc|gmt)|(?:utc|gmt)?([+-])(\d\d):?(\d\d)?)?$/i;

const fullYear = (text: string): number => (text.length > 2 ? +text : +text + (+text < 70 ? 2000 : 1900));
const monthOf = (name: string): number => months.indexOf(name.slice(0, 3).toLowerCase()) + 1;
const either = (timeMs: number): [number, number] => [timeMs, timeMs];

function dateOf(text: string): WrittenTime['date'] {
  let match = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)$/.exec(text);
  if (match) return either(midnightMs(+match[1]!, +match[3]!, +match[4]!));
  if ((match = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text))) {
    const [dmyMs, mdyMs] = [
      midnightMs(fullYear(match[4]!), +match[3]!, +match[1]!),
      midnightMs(fullYear(match[4]!), +match[1]!, +match[3]!),
    ];
    // Where dates are written with dots, the day comes first.
    return match[2] === '.' && !Number.isNaN(dmyMs) ? either(dmyMs) : [dmyMs, mdyMs];
  }
  if ((match = /^(?:[a-z]{3,9},? )?(\d\d?)[- /.]+([a-z]{3,9})[- /.,]+(\d{4}|\d\d)$/i.exec(text)))
    return either(midnightMs(fullYear(match[3]!), monthOf(match[2]!), +match[1]!));
  match = /^(?:[a-z]{3,9},? )?([a-z]{3,9})\.? (\d\d?),? (\d{4})$/i.exec(text);
  return match ? either(midnightMs(+match[3]!, monthOf(match[1]!), +match[2]!)) : undefined;
}

export function writtenTime(cell: string): WrittenTime | undefined {
  if (cell.length > 90) return undefined;
  const text = cell
    .replace(
      /^(\d{8})[T_ -](\d\d)(\d\d)(\d\d)?(?!\d)/,
      (_, day, hour, minute, second = '00') => `${day}T${hour}:${minute}:${second}`,
    )
    // Go and JavaScript name the zone after its offset, and some loggers put a colon before the milliseconds.
    .replace(/(?<=[+-]\d{4}) ([A-Z]{3,5}|\([^)]+\))$/, '')
    .replace(/(?<=\d:\d\d:\d\d):(?=\d{3}$)/, '.');
  const clock = clockPattern.exec(text);
  const dateText = text.slice(0, clock?.index);
  if (clock === null && (dateText === '' || /^\d+$/.test(dateText))) return undefined;
  const date = dateText === '' ? undefined : dateOf(dateText);
  if (dateText !== '' && (date === undefined || date.every(Number.isNaN))) return undefined;
  if (clock === null) return { date };
  const [, hour, minute, second = '0', half, utc, sign, zoneHour = '0', zoneMinute = '0'] = clock;
  const timeMs = clockMs(
    half ? (+hour! % 12) + (/p/i.test(half) ? 12 : 0) : +hour!,
    +minute!,
    +second.replace(',', '.'),
  );
  const offsetMs =
    (utc ?? sign) === undefined ? undefined : (sign === '-' ? -1 : 1) * clockMs(+zoneHour, +zoneMinute, 0);
  return Number.isNaN(timeMs) ? undefined : { date, clockMs: timeMs, offsetMs };
}
