import { FileError, type ReadOptions } from '../read-options';
import { isNumberText, showsDecimalComma, splitUnit } from './cell-number';
import { isTimeName, isUnit, labelsOf, splitHeading } from './headings';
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
import { RowScanner } from './row-scanner';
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
  readonly decimalComma: boolean;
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

interface Row {
  readonly line: number;
  readonly cells: string[];
}

const delimiters = ['\t', ';', ',', '|', ' '];
const rowsLookedAt = 600;

function mostCommon<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].reduce<[T | undefined, number]>(
    (best, entry) => (entry[1] >= best[1] ? entry : best),
    [undefined, 0],
  )[0];
}

function looksLikeSamples(cells: readonly string[]): boolean {
  if (filled(cells) < 2 || isComment(cells[0]!)) return false;
  return (
    isValue(cells[0]!) ||
    (['times', 'numbers'] as const).every((kind) => cells.some((cell) => holdingOf(cell) === kind))
  );
}

/** The first rows, up to a second header that differs from the first. */
function rowsOf({ head, isWhole, decode }: TableHead, delimiter: string, { platform }: ReadOptions): Row[] {
  const scanner = new RowScanner(delimiter, decode);
  const rows: Row[] = [];
  let above: string[][] | undefined;
  function isSecondHeader(cells: readonly string[]): boolean {
    if (isValue(cells[0]!) || cells.some(isValue) || above!.some((row) => row.join() === cells.join()))
      return false;
    // Settings with their values under them are no first table: that has a series in common with the second, or a channel.
    const names = new KnownNames(platform);
    names.add(headingsOf(cells, delimiter));
    const isSeries = (heading: string): boolean =>
      names.has(heading) && !isTimeName(splitHeading(heading).name);
    const first = above!.findLast((row) => row.length > 1 && headingsOf(row, delimiter).some(isSeries));
    if (first === undefined) return false;
    const known = new KnownNames(platform);
    known.add(headingsOf(first, delimiter));
    return known.isHeader(cells, delimiter, filled(first));
  }
  // After a head that is not the whole file, an empty chunk has the scanner hold what is left to its limit.
  for (const chunk of [head, isWhole ? undefined : Buffer.alloc(0)]) {
    scanner.feed(chunk);
    while (scanner.next()) {
      const cells = scanner.texts();
      if (filled(cells) === 0) continue;
      if (above && isSecondHeader(cells)) return rows;
      if (!above && looksLikeSamples(cells))
        above = rows.map((row) => row.cells).filter((row) => !row.some(isValue));
      if (rows.push({ line: scanner.line, cells }) === rowsLookedAt) return rows;
    }
  }
  return rows;
}

function readWith(source: TableHead, delimiter: string, options: ReadOptions) {
  const rows = rowsOf(source, delimiter, options);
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
        cells.every((cell, i) => holdingOf(cell) !== 'text' || holds[i] !== 'numbers');
  let first = rows.findIndex((row) => valued.includes(row) && isData(row));
  // Rows at the very start are rows too, where their samples are missing or some of them are words.
  const isEarlyRow = ({ cells }: Row): boolean =>
    !isComment(cells[0]!) &&
    timeAt < 0 &&
    (cells.every((cell) => /^(nan|na|null|#n\/a)$/i.test(cell)) ||
      (cells.length >= width && holds[0] === 'numbers' && isNumberText(cells[0]!) && hasHeaderAbove));
  const hasHeaderAbove = rows
    .slice(0, Math.max(first, 0))
    .some(
      ({ cells }) =>
        filled(cells) >= holds.filter((kind) => kind !== 'nothing').length && !cells.some(isValue),
    );
  while (first > 0 && isEarlyRow(rows[first - 1]!)) first--;
  const cells = body.flatMap((row) => row.cells);
  const lengthOf = (texts: string[]): number => texts.reduce((sum, text) => sum + text.length + 1, 0);
  const share = lengthOf(cells.filter((cell) => holdingOf(cell) !== 'text')) / lengthOf(cells);
  const steadiness = body.filter((row) => row.cells.length === width).length / body.length;
  const isNamed =
    options.columns?.length === width ||
    rows.slice(0, Math.max(first, 0)).some((row) => headingsOf(row.cells, delimiter).length === width);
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
  const toa5At = preamble.findLastIndex((cells) => cells[0] === 'TOA5');
  if (toa5At >= 0) return { names: preamble[toa5At + 1], units: preamble[toa5At + 2] };
  // InfluxDB's annotations stand above its header.
  if (preamble.some(([first]) => first === 'datatype')) return { names: preamble.at(-1) };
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
    showsDecimalComma(
      cellsAt(index).map((cell) => (isNumberText(cell) ? cell : (splitUnit(cell)?.number ?? ''))),
    ),
  );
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
    const hasCommas = cells.some((cell) => cell.includes(','));
    const decimalComma =
      shown[index] ?? (hasCommas && (shown.includes(true) || delimiter !== ',' || !shown.includes(false)));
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
