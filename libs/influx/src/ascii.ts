/*
 * Text and numbers written into a buffer several bytes at a time, with no string made for each. A `put` gives the
 * position after what it wrote, and may overwrite up to seven bytes beyond it.
 */

/** Text that is written many times, as words of eight bytes. No UTF-8 reads as NaN, so each word keeps its bits. */
export interface Phrase {
  readonly words: readonly number[];
  /** In bytes. */
  readonly length: number;
}

const [zero, point, minus] = [48, 46, 45];
const fourDigits = Uint32Array.from({ length: 1e4 }, (_, n) =>
  [1, 10, 100, 1000].reduce((word, place) => (word << 8) | (zero + (Math.floor(n / place) % 10)), 0),
);
const wholeLength = Uint8Array.from(fourDigits, (_, n) => (n < 10 ? 1 : n < 100 ? 2 : n < 1000 ? 3 : 4));
/** Of four decimals with their point, and without their last zeros. */
const fractionLength = Uint8Array.from(fourDigits, (_, n) =>
  n % 10 ? 5 : n % 100 ? 4 : n % 1000 ? 3 : n && 2,
);
let scratch = Buffer.alloc(0);

export function phraseOf(text: string): Phrase {
  if (scratch.length < 3 * text.length + 8) scratch = Buffer.alloc(3 * text.length + 8);
  const length = scratch.write(text);
  const words: number[] = [];
  for (let at = 0; at < length; at += 8) words.push(scratch.readDoubleLE(at));
  return { words, length };
}

export function putPhrase(view: DataView, at: number, { words, length }: Phrase): number {
  for (let i = 0; i < words.length; i++) view.setFloat64(at + 8 * i, words[i]!, true);
  return at + length;
}

export function putText(view: DataView, at: number, ascii: string): number {
  for (let i = 0; i < ascii.length; i++) view.setUint8(at + i, ascii.charCodeAt(i));
  return at + ascii.length;
}

/** The last one to four digits of a whole number below 10,000. */
export function putDigits(view: DataView, at: number, whole: number, digits: number): number {
  view.setUint32(at, fourDigits[whole]! >>> (32 - 8 * digits), true);
  return at + digits;
}

/** As `String` would write it. A logger's number has few decimals, and takes the short way. */
export function putNumber(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  const scaled = (size * 1e4 + 0.5) | 0;
  if (scaled / 1e4 !== size) return putText(view, at, String(value));
  // Sign, point and four decimals are always written, and kept by moving on: noise would defeat a branch.
  view.setUint8(at, minus);
  at += +(value < 0);
  const whole = size | 0;
  at = whole < 1e4 ? putDigits(view, at, whole, wholeLength[whole]!) : putLongWhole(view, at, whole);
  const fraction = scaled - Math.imul(1e4, whole);
  view.setUint8(at, point);
  view.setUint32(at + 1, fourDigits[fraction]!, true);
  return at + fractionLength[fraction]!;
}

function putLongWhole(view: DataView, at: number, whole: number): number {
  const high = (whole / 1e4) | 0;
  return putDigits(view, putDigits(view, at, high, wholeLength[high]!), whole % 1e4, 4);
}
