import { OutOfRangeError } from '@plimsoll/rules';

/** Where a number comes from. A modelled or estimated one never passes for a measurement. */
export type Provenance = 'measured' | 'modelled' | 'estimated';

/** One named input in a number's working. `given` is a setting of the platform file or a rule book's constant. */
export interface Input {
  readonly name: string;
  readonly value: number | string;
  readonly unit: string;
  readonly provenance: Provenance | 'given';
}

export function given(name: string, value: number | string, unit = ''): Input {
  return { name, value, unit, provenance: 'given' };
}

/** Thrown by a calculation that lacks fresh, good input. Its check turns `unknown`, with this reason. */
export class UnknownInput extends Error {
  override readonly name = 'UnknownInput';

  /** It is an answer, thrown at every tick while a sensor is out, and a stack trace would be most of its cost. */
  constructor(reason?: string) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(reason);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Whether a calculation only lacked input, or got input that its formula does not cover. Any other error is a fault. */
export function isLackOfInput(error: unknown): error is Error {
  return error instanceof UnknownInput || error instanceof OutOfRangeError;
}

const lastMinute = { startMs: NaN, text: '' };

/** Checks ask for this at every peak, and `toISOString` is slow, so the minute is remembered. */
export function isoTime(timeMs: number): string {
  const wholeMs = Math.round(timeMs);
  const startMs = 60_000 * Math.floor(wholeMs / 60_000);
  if (startMs !== lastMinute.startMs)
    Object.assign(lastMinute, { text: new Date(startMs).toISOString().slice(0, -7), startMs });
  const digits = String(100_000 + wholeMs - startMs);
  return `${lastMinute.text}${digits.slice(1, 3)}.${digits.slice(3)}Z`;
}

/** A list for a message, which must not run on for hundreds of ids. */
export const someOf = (ids: readonly string[]): string =>
  `${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ` and ${ids.length - 5} more` : ''}`;
