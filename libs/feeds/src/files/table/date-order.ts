import { openFile } from '../file-bytes';
import { FileError, type ReadOptions } from '../read-options';
import { RowStream } from './row-stream';
import type { Column, TableLayout } from './table-layout';
import { writtenTime } from './written-time';

const hasTwoWayDates = ({ holds, cells }: Column): boolean =>
  holds === 'times' &&
  cells.some(
    (cell) =>
      /^\d\d?([-/.])\d\d?\1\d\d/.test(cell) &&
      ((cell[1] !== '.' && cell[2] !== '.') || Number.isNaN(writtenTime(cell)?.date?.[0])),
  );

/** Whether the day or the month comes first, from the first date in the file that can be read only one way. */
export async function dateOrderOf(
  file: string,
  layout: TableLayout,
  columns: readonly Column[],
  options: ReadOptions,
): Promise<ReadOptions['dateOrder']> {
  const column = columns.find(hasTwoWayDates);
  if (column === undefined) return undefined;
  const source = await openFile(file, { ...options, onBytes: undefined });
  const stream = new RowStream(source, layout.delimiter);
  const { row } = stream;
  let example: string | undefined;
  try {
    while (await stream.more())
      while (row.next()) {
        const [dmyMs = 0, mdyMs = 0] =
          (row.line >= layout.firstDataLine && writtenTime(row.text(column.index))?.date) || [];
        if (Number.isNaN(dmyMs + mdyMs)) return Number.isNaN(dmyMs) ? 'mdy' : 'dmy';
        if (dmyMs !== mdyMs) example ??= row.text(column.index);
      }
  } finally {
    await source.close();
  }
  if (example === undefined) return 'dmy';
  throw new FileError(
    `no date in it, such as "${example}", shows whether the day or the month comes first. Give --date-order dmy or mdy.`,
  );
}
