import { FileError, type ReadOptions } from '../read-options';
import { isNumberText, showsDecimalComma, showsGroupingCommas, splitUnit } from './cell-number';
import { mostCommon, readWith } from './first-rows';
import { isUnit, labelsOf, splitHeading } from './headings';
import {
  filled,
  headingsOf,
  type Holding,
  holdingOf,
  isComment,
  isUnitsRow,
  isValue,
  KnownNames,
} from './row-kinds';
import type { TableHead } from './row-stream';
import { writtenTime } from './written-time';

export interface Column {
  readonly index: number;
  /** Without its unit. */
  readonly name: string;
  /** As the file has it. */
  readonly heading: string;
  readonly unit?: string;
  /** The unit is written only in its cells. */
  readonly hasUnitInCells: boolean;
  readonly aliases?: readonly string[];
  readonly holds: Holding;
  /** Undefined where the first rows hold only whole numbers, and either mark may follow. */
  readonly decimalComma: boolean | undefined;
  /** From the first rows. */
  readonly cells: readonly string[];
}

export interface TableLayout {
  readonly delimiter: string;
  readonly firstDataLine: number;
  /** The cells in a usual row. */
  readonly width: number;
  /** The file's own header. */
  readonly headings?: readonly string[];
  readonly hasNames: boolean;
  /** The rows before the data. */
  readonly preamble: readonly (readonly string[])[];
  readonly columns: readonly Column[];
}

const delimiters = ['\t', ';', ',', '|', ' '];

function findHeader(
  preamble: readonly string[][],
  width: number,
  { platform }: ReadOptions,
): { names?: string[]; units?: string[] } {
  const toa5At = preamble.findLastIndex((cells) => cells[0] === 'TOA5');
  if (toa5At >= 0) return { names: preamble[toa5At + 1], units: preamble[toa5At + 2] };
  // InfluxDB's annotations stand above its header.
  if (preamble.at(-1)?.includes('_time')) return { names: preamble.at(-1) };
  const known = new KnownNames(platform);
  const rankOf = (cells: string[]): number =>
    cells.reduce(
      (rank, cell) =>
        rank + (cell === '' || isValue(cell) ? 0 : known.has(cell) ? 1.5 : isUnit(cell) ? 0.3 : 1),
      0,
    ) / (cells.findLastIndex(Boolean) > width ? 10 : 1);
  const at = preamble.reduce(
    (best, cells, i) => (best < 0 || rankOf(cells) >= rankOf(preamble[best]!) ? i : best),
    -1,
  );
  if (at < 0 || (filled(preamble[at]!) < width / 2 && preamble[at]!.length < width)) return {};
  const units = preamble.slice(at + 1).find(isUnitsRow);
  return { names: preamble[at], units };
}

/** For a column whose numbers could be read with either mark. `shown` is what the table's columns show. */
function guessedDecimalComma(
  name: string,
  numbers: readonly string[],
  shown: readonly (boolean | undefined)[],
  delimiter: string,
  { note }: ReadOptions,
): boolean | undefined {
  const [withComma, withPoint] = [',', '.'].map((mark) => numbers.find((cell) => cell.includes(mark)));
  if (shown.includes(true) && (withComma || !shown.includes(false))) {
    if (withPoint)
      note(
        `${withPoint} under "${name}" was taken as thousands, since the other columns have decimal commas.`,
      );
    return true;
  }
  if (withComma === undefined)
    return delimiter === ';' && !withPoint && !shown.includes(false) ? undefined : false;
  if (delimiter === ';') return true;
  if (delimiter === ',' && shown.includes(false)) return false;
  const groups = showsGroupingCommas(numbers);
  note(`The comma of ${withComma} under "${name}" was taken to mark ${groups ? 'thousands' : 'decimals'}.`);
  return !groups;
}

/** Where a table begins, in a file whose delimiter is known. */
export interface TablePlace {
  readonly line: number;
  readonly delimiter: string;
}

/** Works out, from the first rows, how a table is laid out. Undefined where they hold no numbers. */
export function tableLayout(
  source: TableHead,
  options: ReadOptions,
  place?: TablePlace,
): TableLayout | undefined {
  const present = place
    ? [place.delimiter]
    : delimiters.filter((delimiter) => delimiter === '\t' || source.head.includes(delimiter));
  const { delimiter, rows, first, width } = present
    .map((one) => readWith(source, one, options))
    .reduce((best, next) => (next.score > best.score ? next : best));
  if (rows.length === 0) throw new FileError('is empty.');
  if (first < 0) return undefined;
  const preamble = rows.slice(0, first).map(({ cells }) => headingsOf(cells, delimiter));
  const data = rows
    .slice(first)
    .filter(({ cells }, i) => i === 0 || (!isComment(cells[0]!) && cells.some(isValue)));
  const header = findHeader(
    preamble.map((cells) => [...cells]),
    width,
    options,
  );
  const given = options.columns && [...options.columns];
  const cellsAt = (index: number): string[] => data.map(({ cells }) => cells[index] ?? '');
  const dateAt = data[0]!.cells.findIndex(
    (cell, i, all) => writtenTime(cell)?.date && writtenTime(all[i + 1] ?? '')?.clockMs !== undefined,
  );
  // Blanks cut a date and its time in two, under one name.
  for (const names of [given, header.names, header.units])
    if (delimiter === ' ' && dateAt >= 0 && names?.length === width - 1)
      names.splice(dateAt + 1, 0, names[dateAt]!);
  // R writes each row's number first, in quotes, and no name above it.
  const hasRowNames =
    data.every(({ cells }, i) => cells[0] === String(i + 1)) && source.head.includes(`\n"1"${delimiter}`);
  if (hasRowNames && header.names?.length === width - 1) header.names.unshift('');
  const used = Math.max(
    ...data
      .slice(0, -1)
      .concat(data[0]!)
      .map(({ cells }) => (cells.some(isValue) ? cells.findLastIndex(Boolean) + 1 : 0)),
  );
  if (given && (given.length < Math.min(used, width) || given.length > Math.max(used, width)))
    throw new FileError(
      `has ${Math.min(used, width)} columns, but --columns names ${given.length}. Name each, with "-" for one to skip.`,
    );
  const numbers = Array.from({ length: width }, (_, index) =>
    cellsAt(index).map((cell) => (isNumberText(cell) ? cell : (splitUnit(cell)?.number ?? ''))),
  );
  const shown = numbers.map(showsDecimalComma);
  const count = Math.max(width, given?.length ?? header.names?.length ?? 0);
  const columns = Array.from({ length: count }, (_, index): Column => {
    const cells = cellsAt(index);
    const inFile = splitHeading(header.names?.[index] ?? '');
    const heading = given?.[index] ?? (header.names?.[index] || `column${index + 1}`);
    const { name, unit = inFile.unit ?? header.units?.[index]?.replace(/^[[(](.*)[\])]$/, '$1') } =
      splitHeading(heading);
    const holds = mostCommon(cells.map(holdingOf).filter((kind) => kind !== 'nothing')) ?? 'nothing';
    const inCells = mostCommon(cells.filter(isValue).map((cell) => splitUnit(cell)?.unit));
    const stated = unit === '' || unit === '-' ? undefined : unit;
    const decimalComma =
      shown[index] ?? guessedDecimalComma(name, numbers[index] ?? [], shown, delimiter, options);
    return {
      index,
      name,
      heading,
      unit: stated ?? inCells,
      hasUnitInCells: stated === undefined && inCells !== undefined,
      aliases: labelsOf(name),
      holds,
      decimalComma,
      cells,
    };
  });
  return {
    delimiter,
    firstDataLine: rows[first]!.line + (place?.line ?? 1) - 1,
    width,
    headings: header.names,
    hasNames: (given ?? header.names) !== undefined,
    preamble,
    columns,
  };
}
