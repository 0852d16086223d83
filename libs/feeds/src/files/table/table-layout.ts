import { isMissingText, isNumberText, showsDecimalComma } from './cell-number';
import type { FileSource } from '../file-bytes';
import { isTimeName, isUnit, splitHeading } from './headings';
import { FileError, type ReadOptions } from '../read-options';
import { RowScanner } from './row-scanner';
import { writtenTime } from './written-time';

export interface Column {
  readonly index: number;
  /** Without its unit. */
  readonly name: string;
  /** As the file has it. */
  readonly heading: string;
  readonly unit?: string;
  readonly holds: 'numbers' | 'times' | 'text' | 'nothing';
  readonly decimalComma: boolean;
  /** From the first rows. */
  readonly cells: readonly string[];
}

export interface TableLayout {
  readonly delimiter: string;
  readonly firstDataLine: number;
  readonly hasNames: boolean;
  /** The rows before the data. */
  readonly preamble: readonly (readonly string[])[];
  readonly columns: readonly Column[];
}

interface Row {
  readonly line: number;
  readonly cells: string[];
}

const delimiters = ['\t', ';', ',', '|', ' '];
const rowsLookedAt = 600;

export const isComment = (firstCell: string): boolean => /^(#(?!N\/A|[A-Z/0]+[!?]$)|\/\/|%)/.test(firstCell);

function holdingOf(cell: string): Column['holds'] {
  if (isMissingText(cell)) return 'nothing';
  return isNumberText(cell) ? 'numbers' : writtenTime(cell) ? 'times' : 'text';
}

const isValue = (cell: string): boolean => ['numbers', 'times'].includes(holdingOf(cell));
const filled = (cells: readonly string[]): number => cells.filter(Boolean).length;

function mostCommon<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].reduce<[T | undefined, number]>(
    (best, entry) => (entry[1] >= best[1] ? entry : best),
    [undefined, 0],
  )[0];
}

function rowsOf({ head, isWhole, decode }: FileSource, delimiter: string): Row[] {
  const scanner = new RowScanner(delimiter, decode);
  const rows: Row[] = [];
  for (const chunk of isWhole ? [head, undefined] : [head]) {
    scanner.feed(chunk);
    while (rows.length < rowsLookedAt && scanner.next()) {
      const cells = Array.from({ length: scanner.cells }, (_, i) => scanner.text(i));
      if (filled(cells) > 0) rows.push({ line: scanner.line, cells });
    }
    if (rows.length === rowsLookedAt) break;
  }
  return rows;
}

/** Where blanks part the columns, a unit in brackets still belongs to the name before it. */
function headingsOf({ cells }: Row, delimiter: string): string[] {
  const bare = cells.map((cell, i) => (i === 0 ? cell.replace(/^(#+|\/\/|%)\s*/, '') : cell));
  if (delimiter !== ' ') return bare;
  const words = bare.filter(Boolean);
  return /^[[(]/.test(words[0] ?? '')
    ? words
    : words
        .join('\n')
        .replace(/\n(?=[[(])/g, ' ')
        .split('\n');
}

function readWith(source: FileSource, delimiter: string, named: number | undefined) {
  const rows = rowsOf(source, delimiter);
  const valued = rows.filter(({ cells }) => !isComment(cells[0]!) && cells.some(isValue));
  const body = valued.slice(valued.length >> 1);
  const width = mostCommon(body.map(({ cells }) => cells.length)) ?? 0;
  const holds = Array.from(
    { length: width },
    (_, i) =>
      mostCommon(body.map(({ cells }) => holdingOf(cells[i] ?? '')).filter((kind) => kind !== 'nothing')) ??
      'nothing',
  );
  const timeAt = holds.indexOf('times');
  const isData = ({ cells }: Row): boolean =>
    timeAt >= 0
      ? holdingOf(cells[timeAt] ?? '') === 'times' &&
        (cells.length >= width || cells.slice(timeAt + 1).some(isValue))
      : cells.length >= Math.min(width, 2) &&
        cells.every((cell, i) => holdingOf(cell) !== 'text' || holds[i] === 'text');
  let first = rows.findIndex((row) => valued.includes(row) && isData(row));
  // Missing samples at the very start are rows too.
  while (
    timeAt < 0 &&
    first > 0 &&
    !isComment(rows[first - 1]!.cells[0]!) &&
    rows[first - 1]!.cells.every((cell) => /^(nan|na|null|#n\/a)$/i.test(cell))
  )
    first--;
  const cells = body.flatMap((row) => row.cells);
  const lengthOf = (texts: string[]): number => texts.reduce((sum, text) => sum + text.length + 1, 0);
  const share = lengthOf(cells.filter((cell) => holdingOf(cell) !== 'text')) / lengthOf(cells);
  const steadiness = body.filter((row) => row.cells.length === width).length / body.length;
  const isNamed =
    named === width ||
    rows.slice(0, Math.max(first, 0)).some((row) => headingsOf(row, delimiter).length === width);
  // The right delimiter leaves the least text, in rows of one width, under a header of that width.
  return {
    delimiter,
    rows,
    first,
    width,
    score: first < 0 ? 0 : share + 0.1 * steadiness + (isNamed ? 0.15 : 0) + (width > 1 ? 0.01 : 0),
  };
}

function findHeader(
  preamble: readonly string[][],
  width: number,
  { platform }: ReadOptions,
): { names?: string[]; units?: string[] } {
  if (preamble[0]?.[0] === 'TOA5') return { names: preamble[1], units: preamble[2] };
  const known = new Set(
    [...(platform?.channels.values() ?? [])].flatMap(({ id, column }) => [
      id.toLowerCase(),
      column?.toLowerCase(),
    ]),
  );
  const isKnown = (heading: string): boolean =>
    known.has(splitHeading(heading).name.toLowerCase()) ||
    known.has(heading.toLowerCase()) ||
    isTimeName(splitHeading(heading).name);
  const rankOf = (cells: string[]): number =>
    cells.reduce(
      (rank, cell) =>
        rank + (cell === '' || isValue(cell) ? 0 : isKnown(cell) ? 1.5 : isUnit(cell) ? 0.3 : 1),
      0,
    ) / (cells.findLastIndex(Boolean) > width ? 10 : 1);
  const at = preamble.reduce(
    (best, cells, i) => (best < 0 || rankOf(cells) >= rankOf(preamble[best]!) ? i : best),
    -1,
  );
  if (at < 0 || (filled(preamble[at]!) < width / 2 && preamble[at]!.length < width)) return {};
  const units = preamble
    .slice(at + 1)
    .find((cells) => cells.filter((cell) => cell !== '' && isUnit(cell)).length >= filled(cells) / 2);
  return { names: preamble[at], units };
}

/** Works out, from the first rows, how a table is laid out. */
export function tableLayout(source: FileSource, options: ReadOptions): TableLayout {
  const present = delimiters.filter((delimiter) => delimiter === '\t' || source.head.includes(delimiter));
  const { delimiter, rows, first, width } = present
    .map((one) => readWith(source, one, options.columns?.length))
    .reduce((best, next) => (next.score > best.score ? next : best));
  if (first < 0) throw new FileError(rows.length === 0 ? 'is empty.' : 'holds no rows of numbers.');
  const preamble = rows.slice(0, first).map((row) => headingsOf(row, delimiter));
  const data = rows.slice(first).filter(({ cells }) => !isComment(cells[0]!));
  const header = findHeader(preamble, width, options);
  const given = options.columns && [...options.columns];
  const cellsAt = (index: number): string[] => data.map(({ cells }) => cells[index] ?? '');
  const dateAt = data[0]!.cells.findIndex(
    (cell, i, all) => writtenTime(cell)?.date && writtenTime(all[i + 1] ?? '')?.clockMs !== undefined,
  );
  // Blanks cut a date and its time in two, under one name.
  for (const names of [given, header.names, header.units])
    if (delimiter === ' ' && dateAt >= 0 && names?.length === width - 1)
      names.splice(dateAt + 1, 0, names[dateAt]!);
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
  const shown = Array.from({ length: width }, (_, index) =>
    showsDecimalComma(cellsAt(index).filter(isNumberText)),
  );
  const count = Math.max(width, given?.length ?? header.names?.length ?? 0);
  const columns = Array.from({ length: count }, (_, index): Column => {
    const cells = cellsAt(index);
    const inFile = splitHeading(header.names?.[index] ?? '');
    const heading = given?.[index] ?? (header.names?.[index] || `column${index + 1}`);
    const { name, unit = inFile.unit ?? header.units?.[index]?.replace(/^[[(](.*)[\])]$/, '$1') } =
      splitHeading(heading);
    const holds = mostCommon(cells.map(holdingOf).filter((kind) => kind !== 'nothing')) ?? 'nothing';
    const hasCommas = cells.some((cell) => cell.includes(','));
    const decimalComma =
      shown[index] ?? (hasCommas && (shown.includes(true) || delimiter !== ',' || !shown.includes(false)));
    return {
      index,
      name,
      heading,
      unit: unit === '' || unit === '-' ? undefined : unit,
      holds,
      decimalComma,
      cells,
    };
  });
  return {
    delimiter,
    firstDataLine: rows[first]!.line,
    hasNames: (given ?? header.names) !== undefined,
    preamble,
    columns,
  };
}
