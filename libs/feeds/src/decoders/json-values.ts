import { parseIsoTime } from '@plimsoll/platform';
import { limits } from '../limits';
import { quoted, Refusal } from './decoder';

const utf8 = new TextDecoder();

export const textOf = (payload: Uint8Array): string => utf8.decode(payload);

/** Without the NUL bytes that a gateway written in C may send after its text. */
export function withoutPadding(payload: Uint8Array): Uint8Array {
  let end = payload.length;
  while (payload[end - 1] === 0) end--;
  return end === payload.length ? payload : payload.subarray(0, end);
}

/** A text in quotes, or what Python and C write for a number that is none. */
const textOrNoNumber = /"[^"\\]*(?:\\.[^"\\]*)*"?|[-+]?\b(?:nan|inf|infinity)\b/gis;

/** A bare NaN or Infinity is read as null. */
export function parseJson(payload: Uint8Array): unknown {
  const text = textOf(withoutPadding(payload));
  try {
    return JSON.parse(text);
  } catch {
    try {
      return JSON.parse(text.replace(textOrNoNumber, (found) => (found.startsWith('"') ? found : 'null')));
    } catch (error) {
      throw new Refusal(`The message is not JSON: ${(error as Error).message.slice(0, 120)}`);
    }
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const decimalNumber = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/** A number or an array of them, with NaN for null. `lenient` also takes numbers in quotes. */
export function samplesOf(value: unknown, channel: string, lenient = false): Float64Array {
  if (value instanceof Float64Array) return value;
  const list: unknown[] = Array.isArray(value) ? value : [value];
  const samples = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    if (typeof item === 'number') samples[i] = item;
    else if (
      item === null ||
      (lenient && typeof item === 'string' && /^([-+]?(nan|inf|infinity))?$/i.test(item))
    )
      samples[i] = NaN;
    else if (lenient && typeof item === 'string' && decimalNumber.test(item)) samples[i] = Number(item);
    else throw new Refusal(`Channel "${channel}" holds ${quoted(item)} where a number or null belongs.`);
  }
  return samples;
}

export function periodMsOf(rateHz: unknown): number {
  if (typeof rateHz === 'number' && rateHz >= limits.slowestRateHz && rateHz <= limits.rateHz)
    return 1000 / rateHz;
  throw new Refusal(
    `The rate is ${quoted(rateHz)}, but must be a number from one sample a week to ${limits.rateHz} Hz.`,
  );
}

export type TimeFormat = 'auto' | 'iso' | 's' | 'ms' | 'us' | 'ns';

/** Each unit's times from 1973 to 5138 lie in a range of their own. */
export function unixMs(time: number, unit: Exclude<TimeFormat, 'iso'> = 'auto'): number {
  const found = unit !== 'auto' ? unit : time < 1e11 ? 's' : time < 1e14 ? 'ms' : time < 1e17 ? 'us' : 'ns';
  return found === 's' ? time * 1000 : time / { ms: 1, us: 1e3, ns: 1e6 }[found];
}

/** `fromLocal` turns a time without a zone into UTC. Without it, such a time is refused. */
export function timeMsOf(time: unknown, format: TimeFormat, fromLocal?: (localMs: number) => number): number {
  if (
    format !== 'iso' &&
    (typeof time === 'number' || (typeof time === 'string' && decimalNumber.test(time)))
  )
    return unixMs(Number(time), format);
  const timeMs = typeof time === 'string' ? parseIsoTime(time) : NaN;
  if (!Number.isNaN(timeMs)) return timeMs;
  const localMs = typeof time === 'string' ? parseIsoTime(`${time}Z`) : NaN;
  if (!Number.isNaN(localMs)) {
    if (fromLocal) return fromLocal(localMs);
    throw new Refusal(
      `The time ${quoted(time)} has no zone. Send it with an offset, such as Z, or declare a feed with a "timezone".`,
    );
  }
  throw new Refusal(
    `The time is ${time === undefined ? 'missing' : quoted(time)}. Give ISO 8601 with an offset, such as 2026-01-05T10:00:00Z, or a Unix time.`,
  );
}
