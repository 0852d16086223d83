import { clockMs, midnightMs } from '@plimsoll/platform';
import { limits } from '../../limits';
import { type Account, ordinaryRows } from '../account';
import type { FileSource } from '../file-bytes';
import { FileError } from '../read-options';
import { isMissingText, writtenNumber } from '../table/cell-number';
import { RowStream } from '../table/row-stream';

/** One time's value for each band. NaN is missing. */
export interface BandRow {
  readonly timeMs: number;
  readonly line: number;
  /** As the file writes the frequencies. */
  readonly names: readonly string[];
  readonly frequenciesHz: readonly number[];
  readonly values: readonly number[];
  readonly hasDecimals: boolean;
}

const timeNames = /^#?\s*(YY(YY)?|MM|DD|hh|mm)$/;
const numberOf = (text: string): number => writtenNumber(text.replace(',', '.'), false);

/**
 * NDBC's spectral files, oldest first. An archive has the frequencies in its header. A file of the last 45 days has
 * each after its value, in brackets.
 */
export async function bandRows(source: FileSource, account: Account): Promise<BandRow[]> {
  const stream = new RowStream(source, /YY"?([,;|\t])/.exec(source.opening)?.[1] ?? ' ');
  const { row } = stream;
  const rows: BandRow[] = [];
  let header: { timeCells: number; names: string[]; frequenciesHz: number[] } | undefined;
  let count = 0;
  while (await stream.more())
    while (row.next()) {
      const { line } = row;
      const all = row.texts();
      const cells = all.slice(all[0] === '#' ? 1 : 0, all.findLastIndex(Boolean) + 1);
      const skip = (reason: string): void => account.skipRows(reason, 1, line, cells.join(' '));
      if (cells.length > 3 && timeNames.test(cells[0]!)) {
        const timeCells = cells.findIndex((cell) => !timeNames.test(cell));
        header = {
          timeCells,
          names: cells.slice(timeCells),
          frequenciesHz: cells.slice(timeCells).map(numberOf),
        };
        skip(ordinaryRows.header);
      } else if (cells.length === 0) skip(ordinaryRows.empty);
      else if (header === undefined || all[0]!.startsWith('#')) skip(ordinaryRows.header);
      else if (!/^\d/.test(cells[0]!)) skip('words, not samples');
      else {
        const [year = NaN, month = NaN, day = NaN, hour = NaN, minute = 0] = cells
          .slice(0, header.timeCells)
          .map(numberOf);
        const timeMs = midnightMs(year < 100 ? year + 1900 : year, month, day) + clockMs(hour, minute, 0);
        const bracketed = cells.flatMap((cell, i) => (cell.startsWith('(') ? [i] : []));
        const names =
          bracketed.length > 0 ? bracketed.map((i) => cells[i]!.replace(/[()]/g, '')) : header.names;
        const texts =
          bracketed.length > 0 ? bracketed.map((i) => cells[i - 1]!) : cells.slice(header.timeCells);
        if (row.isCutShort && (texts.length < (rows.at(-1)?.names ?? names).length || Number.isNaN(timeMs))) {
          skip('cut short');
          continue;
        }
        if (Number.isNaN(timeMs))
          throw new FileError(
            `"${cells.slice(0, 5).join(' ').slice(0, 60)}" is not a time that can be read.`,
            line,
          );
        const bad = texts.find((text) => Number.isNaN(numberOf(text)) && !isMissingText(text));
        if (bad !== undefined) throw new FileError(`"${bad.slice(0, 40)}" is not a number.`, line);
        if ((count += texts.length + 10) > limits.spectrumValues)
          throw new FileError(
            `has more than ${limits.spectrumValues} bands in all. Give a year or two at a time.`,
            line,
          );
        const known = [rows.at(-1), header].find((one) => one?.names.join() === names.join());
        rows.push({
          timeMs,
          line,
          names: known?.names ?? names,
          frequenciesHz: known?.frequenciesHz ?? names.map(numberOf),
          values: texts.map(numberOf).map((value) => (value === 999 ? NaN : value)),
          hasDecimals: texts.some((text) => /[.,]/.test(text)),
        });
      }
    }
  return rows.sort((a, b) => a.timeMs - b.timeMs);
}
