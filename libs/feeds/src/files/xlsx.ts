import { readWorkbook, sheetText, WorkbookError } from '@plimsoll/platform';
import { FileError, type ReadOptions } from './read-options';

/** One sheet of a workbook as tab-separated text, with dates in ISO 8601: the one named, or the first with a table of numbers. */
export async function* sheetAsText(
  chunks: AsyncIterable<Buffer>,
  { sheet: wanted, note }: ReadOptions,
): AsyncGenerator<Buffer> {
  const parts: Buffer[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  const zip = Buffer.concat(parts);
  try {
    const book = readWorkbook(zip);
    const names = book.sheets.map(({ name }) => name).join(', ');
    if (book.sheets.length === 0) throw new FileError('is a zip archive, but no Excel workbook. Unpack it.');
    const hasTable = ({ path }: { path: string }): boolean =>
      (String(sheetText(zip, book, path).next().value).match(/(^|\t)"?-?\d[^\t\n]*(?=\t|$)/gm)?.length ?? 0) >
      3;
    const sheet =
      wanted === undefined
        ? (book.sheets.length > 1 && book.sheets.find(hasTable)) || book.sheets[0]
        : book.sheets.find(({ name }) => name === wanted);
    if (sheet === undefined) throw new FileError(`has no sheet "${wanted}". Give --sheet one of: ${names}.`);
    if (wanted === undefined && book.sheets.length > 1)
      note(`Only the sheet "${sheet.name}" was read. Choose from ${names} with --sheet.`);
    for (const text of sheetText(zip, book, sheet.path)) yield Buffer.from(text);
  } catch (error) {
    throw error instanceof FileError
      ? error
      : new FileError(
          error instanceof WorkbookError
            ? error.message
            : `is a damaged workbook (${(error as Error).message}).`,
        );
  }
}
