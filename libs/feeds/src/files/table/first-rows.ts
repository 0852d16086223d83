import type { ReadOptions } from '../read-options';
import { isNumberText } from './cell-number';
import { isTimeName, splitHeading } from './headings';
import { filled, headingsOf, holdingOf, isComment, isValue, KnownNames } from './row-kinds';
import { RowScanner } from './row-scanner';
import type { TableHead } from './row-stream';

interface Row {
  readonly line: number;
  readonly cells: string[];
}

const rowsLookedAt = 600;

export function mostCommon<T>(items: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].reduce<[T | undefined, number]>(
    (best, entry) => (entry[1] >= best[1] ? entry : best),
    [undefined, 0],
  )[0];
}

/** (1), (2), (3) under a header are no negative numbers. */
const numbersTheColumns = (cells: readonly string[]): boolean =>
  cells.length > 1 && cells.every((cell, i) => cell === `(${i + 1})`);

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

/** Where the samples begin and how wide they are with this delimiter, and how well it fits. */
export function readWith(source: TableHead, delimiter: string, options: ReadOptions) {
  const rows = rowsOf(source, delimiter, options);
  const valued = rows.filter(
    ({ cells }) => !isComment(cells[0]!) && cells.some(isValue) && !numbersTheColumns(cells),
  );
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
        cells.every((cell, i) => !['text', 'times'].includes(holdingOf(cell)) || holds[i] !== 'numbers');
  let first = rows.findIndex((row) => valued.includes(row) && isData(row));
  // Rows at the very start are rows too, where their samples are missing or some of them are words.
  const isEarlyRow = ({ cells }: Row): boolean =>
    !isComment(cells[0]!) &&
    !numbersTheColumns(cells) &&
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
  // The right delimiter leaves numbers and the least text, in rows of one width, under a header of that width.
  const fit = share + 0.1 * steadiness + (isNamed ? 0.15 : 0) + (width > 1 ? 0.01 : 0);
  return {
    delimiter,
    rows,
    first,
    width,
    score: first < 0 ? 0 : holds.includes('numbers') ? fit : fit / 2,
  };
}
