import { counted } from '../account';
import { FileError, type FileReading } from '../read-options';
import { missingTextsOf } from '../sentinels';
import { isMissingText, splitUnit, writtenNumber } from './cell-number';
import { conversionBetween } from './headings';
import type { Column } from './table-layout';

type Series = Pick<Column, 'unit' | 'hasUnitInCells' | 'decimalComma'>;

/** A cell's number in the unit of its series. NaN for anything else. */
export function numberIn(text: string, { unit, hasUnitInCells, decimalComma }: Series): number {
  const bare = writtenNumber(text, decimalComma);
  // Among "1.2 K", where K may be a thousand, a bare 950 is in no known unit.
  if (!Number.isNaN(bare)) return hasUnitInCells && unit === 'K' && bare !== 0 ? NaN : bare;
  const parts = unit === undefined ? undefined : splitUnit(text);
  if (parts === undefined) return NaN;
  const value = writtenNumber(parts.number, decimalComma);
  if (parts.unit === unit) return value;
  const { factor = NaN, offset = 0 } = conversionBetween(parts.unit, unit!) ?? {};
  return value * factor + offset;
}

/** For a cell that is no number: nothing where it stands for "no sample", and else an error or a note. */
export function explainMissing(
  text: string,
  name: string,
  line: number,
  reading: FileReading,
  refuses: boolean,
  rows = 1,
): void {
  if (isMissingText(text) || missingTextsOf(name, reading).includes(text)) return;
  const fault = `"${text.slice(0, 40)}" in the column "${name}" is not a number.`;
  if (refuses) throw new FileError(`${fault} If it stands for "no sample", give it to --missing.`, line);
  reading.account.tally(
    `text ${name}`,
    (count) => `Line ${line}: ${fault} Such words count as missing, in ${counted(count, 'row')}.`,
    rows,
  );
}
