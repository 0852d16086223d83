import { powersOfTen } from '../../decoders/exact-decimals';
import { decimalNumber } from '../../decoders/json-values';
import { isMeasure } from './headings';

const missingText =
  /^(|nan|[+-]?inf(inity)?|na|n\/a|n\.a\.|null|undefined|none|nil|mm|-+|—|–|\?|\.|\*+|#.*|\\n|-?1\.#\w+|н\/д)$/i;

export const isMissingText = (text: string): boolean => missingText.test(text);

/** A plain decimal number straight from bytes, rounded as `Number` would round it. NaN for anything else. */
export function plainNumber(bytes: Buffer, start: number, end: number, decimalMark: number): number {
  const negative = bytes[start] === 0x2d;
  let mantissa = 0;
  let digits = 0;
  let markAt = -1;
  for (let i = negative ? start + 1 : start; i < end; i++) {
    const digit = bytes[i]! - 0x30;
    if (digit >= 0 && digit <= 9) {
      mantissa = mantissa * 10 + digit;
      digits++;
    } else if (bytes[i] === decimalMark && markAt < 0) markAt = i;
    else
      return decimalMark === 0x2e && digits > 0 && (bytes[i]! | 0x20) === 0x65
        ? Number(bytes.toString('latin1', start, end))
        : NaN;
  }
  const decimals = markAt < 0 ? 0 : end - markAt - 1;
  if (digits === 0) return NaN;
  if (mantissa > Number.MAX_SAFE_INTEGER || decimals > 22)
    return Number(bytes.toString('latin1', start, end).replace(',', '.'));
  return (negative ? -mantissa : mantissa) / powersOfTen[decimals]!;
}

/**
 * A number as people, loggers and spreadsheets write it: with grouped thousands, or negative as −5, - 5, 5- or (5).
 * NaN for anything else. Where the decimal mark is not known, a lone point or comma is it.
 */
export function writtenNumber(text: string, decimalComma: boolean | undefined): number {
  let plain = text
    .replace(/^'/, '')
    .replace(/^=?"(.*)"$/, '$1')
    .replace(/[−–]/g, '-')
    .replace(/^\((\d[\d.,' ]*)\)$|^(\d[\d.,' ]*)-$/, '-$1$2')
    .replace(/^([+-]) +(?=\d)/, '$1')
    .replace(/[＋-９]/g, (wide) => wide.normalize('NFKC'))
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, '')
    .replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, 'e');
  const grouped = decimalComma
    ? /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/
    : /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  const isLoneMark = decimalComma === undefined && /^[^.,]*,[^.,]*$/.test(plain);
  if (grouped.test(plain) && !isLoneMark) plain = plain.replaceAll(decimalComma ? '.' : ',', '');
  plain = plain.replace(',', '.');
  return decimalNumber.test(plain) ? Number(plain) : NaN;
}

/** "12.5 m/s" is 12.5 in m/s. Undefined where the cell is not a number with a unit that Plimsoll knows. */
export function splitUnit(cell: string): { number: string; unit: string } | undefined {
  const [, number, unit] = /^([-+−]?[\d.,]*\d(?:e[-+]?\d+)?)\s?([\p{L}°%][^,;]{0,15})$/iu.exec(cell) ?? [];
  return unit !== undefined && isMeasure(unit) && isNumberText(number!)
    ? { number: number!, unit }
    : undefined;
}

export const isNumberText = (text: string): boolean =>
  !Number.isNaN(writtenNumber(text, false)) || !Number.isNaN(writtenNumber(text, true));

/** Whether 987 stands beside 1,234, as where commas group thousands. Numbers with three decimals would all have a comma. */
export function showsGroupingCommas(cells: readonly string[]): boolean {
  const numbers = cells.filter(isNumberText);
  const small = numbers.filter((cell) => /^\D?\d{1,3}\D?$/.test(cell));
  const grouped = numbers.filter((cell) => /^\D?[1-9]\d{0,2},\d{3}\D?$/.test(cell));
  return (
    grouped.length > 0 &&
    small.some((cell) => /\d{3}/.test(cell)) &&
    small.length + grouped.length === numbers.length
  );
}

/** Whether a column's cells show a decimal comma; undefined where they could be read either way. */
export function showsDecimalComma(cells: readonly string[]): boolean | undefined {
  if (cells.some((cell) => /,(\d{1,2}|\d{4,})(?![\d.,])|(^|\D)0,\d|\d{4},|\.\d{3},/.test(cell))) return true;
  return cells.some((cell) => /\.(\d{1,2}|\d{4,})(?![\d.,])|(^|\D)0\.\d|\d{4}\.|,\d{3}[.,]/.test(cell))
    ? false
    : undefined;
}
