import { exactDigits, powersOfTen } from '../exact-decimals';

/** JSON text with each array replaced by `[i]`, and the arrays' numbers. */
export interface Lifted {
  readonly rest: string;
  /** Parts of one buffer, with NaN for null. */
  readonly arrays: Float64Array[];
}

/** An enum, because the bundler writes its values into the loops. */
const enum Byte {
  quote = 34,
  comma = 44,
  minus = 45,
  point = 46,
  zero = 48,
  nine = 57,
  open = 91,
  backslash = 92,
  close = 93,
  letterN = 110,
}

const nullBytes = [...Buffer.from('null')];
const numbers = new Float64Array(65_536);
let count = 0;

const isSpace = (byte: number): boolean =>
  byte <= 32 && (byte === 32 || byte === 10 || byte === 13 || byte === 9);

/** Adds the items that start at `at` to `numbers`. Gives the position of the closing bracket, or -1. */
function readItems(bytes: Uint8Array, at: number): number {
  for (let i = count; i < numbers.length; i++) {
    let byte = bytes[at]!;
    while (isSpace(byte)) byte = bytes[++at]!;
    if (byte === Byte.letterN) {
      for (const letter of nullBytes) if (bytes[at++] !== letter) return -1;
      numbers[i] = NaN;
      byte = bytes[at]!;
    } else {
      const sign = byte === Byte.minus ? -1 : 1;
      if (sign < 0) byte = bytes[++at]!;
      const first = at;
      let digits = 0;
      let decimals = 0;
      for (; byte >= Byte.zero && byte <= Byte.nine; byte = bytes[++at]!)
        digits = 10 * digits + (byte - Byte.zero);
      const whole = at - first;
      if (whole === 0 || (whole > 1 && bytes[first] === Byte.zero)) return -1;
      if (byte === Byte.point) {
        for (byte = bytes[++at]!; byte >= Byte.zero && byte <= Byte.nine; byte = bytes[++at]!, decimals++)
          digits = 10 * digits + (byte - Byte.zero);
        if (decimals === 0) return -1;
      }
      if (whole + decimals > exactDigits) return -1;
      numbers[i] = (sign * digits) / powersOfTen[decimals]!;
    }
    while (isSpace(byte)) byte = bytes[++at]!;
    if (byte === Byte.close) {
      count = i + 1;
      return at;
    }
    if (byte !== Byte.comma) return -1;
    at++;
  }
  return -1;
}

/**
 * Reads the arrays of a JSON text straight from its bytes, where all of them hold only short decimals and nulls.
 * For any other text, and one without arrays, it gives nothing: `JSON.parse` is then the way.
 */
export function liftPlainArrays(payload: Uint8Array): Lifted | undefined {
  const bytes = Buffer.from(payload.buffer, payload.byteOffset, payload.length);
  const ends: number[] = [];
  let [rest, from] = ['', 0];
  count = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === Byte.quote) {
      while (++at < bytes.length && bytes[at] !== Byte.quote) if (bytes[at] === Byte.backslash) at++;
    } else if (bytes[at] === Byte.open) {
      rest += `${bytes.toString('utf8', from, at)}[${ends.length}`;
      from = at = readItems(bytes, at + 1);
      if (at < 0) return undefined;
      ends.push(count);
    }
  }
  if (ends.length === 0) return undefined;
  const all = numbers.slice(0, count);
  return {
    rest: rest + bytes.toString('utf8', from),
    arrays: ends.map((end, i) => all.subarray(i === 0 ? 0 : ends[i - 1], end)),
  };
}
