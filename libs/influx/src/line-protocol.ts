export interface InfluxPoint {
  readonly measurement: string;
  /** An empty or undefined tag is left out. */
  readonly tags?: Readonly<Record<string, string | undefined>>;
  /** Every number is a float. NaN, Infinity, null and undefined are left out. */
  readonly fields: Readonly<Record<string, number | string | boolean | null | undefined>>;
  readonly timeMs: number;
}

/** Within this of 1970, a time in microseconds is an exact number and one in nanoseconds fits InfluxDB. */
export const TIME_LIMIT_MS = 9e12;

/** At three bytes each, within InfluxDB's 64 KB. */
const MAX_STRING_CHARS = 21_000;

/**
 * A tag value or key as InfluxDB holds it. Line protocol cannot carry a control character, and its
 * versions disagree on a backslash that could begin an escape: they become a space and a full-width one.
 */
export function storedName(name: string): string {
  return name.replace(/\p{Cc}/gu, ' ').replace(/\\(?=[\\,=" ]|$)/g, '\uFF3C');
}

export function escapeName(name: string, special = /[,= ]/g): string {
  return /^[\w.-]*$/.test(name) ? name : storedName(name).replace(special, '\\$&');
}

function escapeKey(key: string): string {
  if (key === '' || key === 'time') throw new Error(`InfluxDB takes no tag or field named "${key}".`);
  return escapeName(key);
}

export function stringField(text: string): string {
  if (/^[\w./-]{0,1000}$/.test(text)) return `"${text}"`;
  const oneLine = text.slice(0, MAX_STRING_CHARS).replace(/[\r\n]+/g, ' ');
  return `"${oneLine.replace(/["\\]/g, '\\$&')}"`;
}

function fieldText(value: InfluxPoint['fields'][string]): string | undefined {
  if (typeof value === 'string') return stringField(value);
  return typeof value === 'boolean' || Number.isFinite(value) ? String(value) : undefined;
}

export function checkTime(timeMs: number): void {
  if (!(Math.abs(timeMs) <= TIME_LIMIT_MS))
    throw new RangeError(`InfluxDB cannot hold the time ${timeMs} ms.`);
}

/** The unit of the times in a request. Every generation of InfluxDB spells these two alike. */
export type Precision = 'ms' | 'ns';

/** Nanoseconds, exactly, for a whole number of microseconds. */
export function nanosecondsText(timeUs: number): string {
  return timeUs === 0 ? '0' : `${timeUs}000`;
}

/** The nearest microsecond. The fraction is taken first, as the product would round it to a quarter. */
export function microsecondsOf(timeMs: number): number {
  const wholeMs = Math.floor(timeMs);
  return wholeMs * 1000 + Math.round((timeMs - wholeMs) * 1000);
}

/** One line with its newline, or '' where no field has a value. */
export function pointLine({ measurement, tags = {}, fields, timeMs }: InfluxPoint): string {
  checkTime(timeMs);
  if (/^(#|$)/.test(measurement)) throw new Error(`InfluxDB takes no measurement named "${measurement}".`);
  let series = escapeName(measurement, /[, ]/g);
  for (const key of Object.keys(tags).toSorted()) {
    const value = tags[key];
    if (value) series += `,${escapeKey(key)}=${escapeName(value)}`;
  }
  let values = '';
  for (const [key, value] of Object.entries(fields)) {
    const text = fieldText(value);
    if (text !== undefined) values += `${values && ','}${escapeKey(key)}=${text}`;
  }
  return values && `${series} ${values} ${nanosecondsText(microsecondsOf(timeMs))}\n`;
}
