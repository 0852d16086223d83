import { isUnitOf, isUnitsRow } from './units-row';
import { readSettingsBytes, readSettingsText } from './settings-file';
import { readWorkbook, sheetText } from './workbook';

export interface NumberRow {
  /** The file and the line. */
  readonly place: string;
  text(name: string): string;
  number(name: string): number;
  fault(cause: string): Error;
  readonly file: string;
  readonly line: number;
}

export interface NumberTable {
  readonly names: string[];
  /** The same, as they are written. */
  readonly headings: string[];
  readonly rows: NumberRow[];
}

/** "Hs (m)" and "hsM" are one name. */
export const folded = (heading: string): string =>
  heading
    .toLowerCase()
    .replace('/', 'per')
    .replace(/[^\p{L}\d]/gu, '');

function cellsOf(line: string, delimiter: string): string[] {
  return [
    ...line.matchAll(new RegExp(`(?:^|${delimiter}) *(?:"((?:[^"]|"")*)" *|([^${delimiter}]*))`, 'g')),
  ].map(([, inQuotes, bare]) => (inQuotes?.replaceAll('""', '"') ?? bare!).trim());
}

/** A cell in quotes may run over several lines. They are joined, and empty ones keep the later lines' numbers. */
function linesOf(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  const isOdd = (line: string): boolean => line.split('"').length % 2 === 0;
  for (let at = 0; at < lines.length; at++) {
    if (!isOdd(lines[at]!) || !/(^|[\t;,|]) *"([^"]|"")*$/.test(lines[at]!)) continue;
    const end = lines.findIndex((line, i) => i > at && isOdd(line));
    if (end < 0) break;
    lines[at] = lines.slice(at, end + 1).join(' ');
    lines.fill('', at + 1, end + 1);
  }
  return lines;
}

/** A column's name, or the names that it may have. */
type NeededColumns = readonly (string | readonly string[])[];

/** The text of a file, or of each sheet of a workbook. `book.xlsx#Members` is one sheet. */
function textsOf(name: string): { file: string; text: string }[] {
  const [, file = name, wanted] = /^(.*\.xlsx)#(.+)$/i.exec(name) ?? [];
  const bytes = readSettingsBytes(file);
  if (bytes.toString('latin1', 0, 4) !== 'PK\x03\x04') return [{ file, text: readSettingsText(file, bytes) }];
  let sheets: { name: string; file: string; text: string }[];
  try {
    const book = readWorkbook(bytes);
    sheets = book.sheets.map(({ name, path }) => ({
      name,
      file: `${file}#${name}`,
      text: [...sheetText(bytes, book, path)].join(''),
    }));
  } catch (error) {
    throw new Error(`${file}: it is a damaged workbook (${(error as Error).message}).`, { cause: error });
  }
  const chosen = sheets.filter((sheet) => wanted === undefined || sheet.name === wanted);
  if (chosen.length === 0)
    throw new Error(
      `${name}: there is no such sheet. The sheets are: ${sheets.map((sheet) => sheet.name).join(', ') || 'none'}.`,
    );
  return chosen;
}

/** A small table with named columns, in a text file or a workbook. Its header is the first row that has the `required` names, given folded. */
export function readNumberTable(name: string, required: NeededColumns): NumberTable {
  for (const { file, text } of textsOf(name)) {
    const table = tableIn(file, linesOf(text), required);
    if (table) return withRows(table);
  }
  throw noHeader(name, required);
}

/** As `readNumberTable`, from every sheet that has such a header. `unusedSheets` are the others that hold anything. */
export function readNumberTables(
  name: string,
  required: NeededColumns,
): { tables: NumberTable[]; unusedSheets: string[] } {
  const sheets = textsOf(name).map((sheet) => ({
    ...sheet,
    table: tableIn(sheet.file, linesOf(sheet.text), required),
  }));
  const tables = sheets.flatMap(({ table }) => table ?? []);
  if (tables.length === 0) throw noHeader(name, required);
  const filled = tables.filter(({ rows }) => rows.length > 0);
  return {
    tables: filled.length > 0 ? filled : tables.map(withRows),
    unusedSheets: sheets.filter(({ table, text }) => !table && folded(text)).map(({ file }) => file),
  };
}

const noHeader = (name: string, required: NeededColumns): Error =>
  new Error(
    `${name}: no row is a header with the columns ${required.map((names) => [names].flat()[0]).join(', ')}.`,
  );

type FoundTable = NumberTable & { readonly file: string };

function withRows({ file, ...table }: FoundTable): NumberTable {
  if (table.rows.length === 0) throw new Error(`${file}: it has no rows under its header.`);
  return table;
}

function tableIn(file: string, lines: readonly string[], required: NeededColumns): FoundTable | undefined {
  for (const delimiter of ['\t', ';', ',', '\\|']) {
    const all = lines.map((line) => cellsOf(` ${line}`, delimiter));
    const headerAt = all.findIndex(
      (cells) =>
        required.every((names) => cells.some((cell) => [names].flat().includes(folded(cell)))) &&
        cells.length > 1,
    );
    if (headerAt < 0) continue;
    const names = all[headerAt]!.map(folded);
    const underHeader = all.findIndex((cells, index) => index > headerAt && cells.some(Boolean));
    const rows = all.flatMap((cells, index): NumberRow[] => {
      if (
        index <= headerAt ||
        cells.every((cell) => cell === '') ||
        // A comment, and not a spreadsheet's error.
        /^#(?!N\/A|[A-Z/0]+[!?]$)/.test(cells[0]!) ||
        cells.map(folded).join() === names.join()
      )
        return [];
      const place = `${file}:${index + 1}`;
      const fault = (cause: string): Error => new Error(`${place}: ${cause}.`);
      if (index === underHeader && isUnitsRow(cells)) {
        const wrong = all[headerAt]!.findIndex((heading, i) => !isUnitOf(heading, cells[i] ?? ''));
        if (wrong < 0) return [];
        throw fault(
          `"${all[headerAt]![wrong]}" is marked "${cells[wrong]}". Give it in the unit that its name says`,
        );
      }
      if (cells.slice(names.length).some(Boolean))
        throw fault(`the row has more cells than the header's ${names.length}`);
      function text(name: string): string {
        if (!names.includes(name)) throw new Error(`${file}: it has no column "${name}".`);
        return cells[names.indexOf(name)] ?? '';
      }
      function number(name: string): number {
        const plain = text(name).replace(',', '.').replace('−', '-');
        if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain))
          throw fault(
            `"${text(name).slice(0, 40)}" under "${all[headerAt]![names.indexOf(name)]}" is not a number`,
          );
        return Number(plain);
      }
      return [{ text, number, fault, place, file, line: index + 1 }];
    });
    const named = names.filter(Boolean);
    if (new Set(named).size < named.length)
      throw new Error(`${file}:${headerAt + 1}: two columns have the same name.`);
    return { file, names: named, headings: all[headerAt]!.filter(folded), rows };
  }
  return undefined;
}
