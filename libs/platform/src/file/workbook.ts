import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';

type Attributes = Record<string, string>;

interface Handlers {
  readonly open?: (name: string, attributes: Attributes) => void;
  readonly close?: (name: string, text: string) => void;
}

const pieceBytes = 2 ** 20;
const dayMs = 86_400_000;
const mostSheetBytes = 2 ** 29;

/** Its message goes on from the file's name. */
export class WorkbookError extends Error {}

/** Yields after each piece, so that the caller can pass on what the handlers have made of it. */
function* parseXml(bytes: Uint8Array | undefined, { open, close }: Handlers): Generator<void> {
  const parser = new SaxesParser();
  const decoder = new TextDecoder();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    open?.(local(name), attributes);
  });
  parser.on('text', (part) => (text += part));
  parser.on('closetag', ({ name }) => close?.(local(name), text));
  for (let at = 0; bytes !== undefined && at < bytes.length; at += pieceBytes)
    yield void parser.write(decoder.decode(bytes.subarray(at, at + pieceBytes), { stream: true }));
}

function unzipped(zip: Buffer, name: string): Uint8Array | undefined {
  return unzipSync(zip, {
    filter(entry) {
      if (entry.name === name && entry.originalSize > mostSheetBytes)
        throw new WorkbookError(`has a sheet of more than ${mostSheetBytes / 2 ** 20} MB. Save it as CSV.`);
      return entry.name === name;
    },
  })[name];
}

export function readWorkbook(zip: Buffer) {
  const read = (name: string, handlers: Handlers): void =>
    void [...parseXml(unzipped(zip, `xl/${name}`), handlers)];
  const book = {
    sheets: [] as { name: string; path: string }[],
    strings: [] as string[],
    isDateStyle: [] as boolean[],
    epochMs: Date.UTC(1899, 11, 30),
  };
  const paths = new Map<string | undefined, string>();
  read('_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) =>
      paths.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  });
  read('workbook.xml', {
    open(tag, { name = '', state = 'visible', date1904 = '', ...others }) {
      if (tag === 'sheet' && state === 'visible')
        book.sheets.push({ name, path: paths.get(others['r:id']) ?? '' });
      if (/^(1|true)$/.test(date1904)) book.epochMs = Date.UTC(1904, 0, 1);
    },
  });
  read('sharedStrings.xml', {
    open: (tag) => tag === 'si' && book.strings.push(''),
    close: (tag, text) => tag === 't' && (book.strings[book.strings.length - 1] += text),
  });
  const formats = new Map<string, string>();
  let inCellStyles = false;
  read('styles.xml', {
    open(tag, { numFmtId = '0', formatCode = '' }) {
      inCellStyles ||= tag === 'cellXfs';
      if (tag === 'numFmt') formats.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ''));
      if (tag === 'xf' && inCellStyles)
        book.isDateStyle.push(
          /^(1[4-9]|2[0-2]|4[5-7])$/.test(numFmtId) || /[ydhs]/i.test(formats.get(numFmtId) ?? ''),
        );
    },
    close: (tag) => (inCellStyles &&= tag !== 'cellXfs'),
  });
  return book;
}

/** A sheet as tab-separated text, in pieces, with dates in ISO 8601. */
export function* sheetText(
  zip: Buffer,
  book: ReturnType<typeof readWorkbook>,
  path: string,
): Generator<string> {
  const cells: string[] = [];
  let [lines, cell, value] = ['', {} as Attributes, ''];
  const cellText = (): string => {
    if (cell.t === 's' || cell.t === 'str' || cell.t === 'inlineStr')
      return `"${(cell.t === 's' ? (book.strings[Number(value)] ?? '') : value).replaceAll('"', '""').replace(/\s/g, ' ')}"`;
    if (value === '' || (cell.t ?? 'n') !== 'n' || !book.isDateStyle[Number(cell.s ?? 0)]) return value;
    return new Date(book.epochMs + Math.round(Number(value) * dayMs))
      .toISOString()
      .slice(Number(value) < 1 ? 11 : 0, -1);
  };
  const pieces = parseXml(unzipped(zip, path), {
    open: (tag, attributes) => tag === 'c' && ([cell, value] = [attributes, '']),
    close(tag, text) {
      if (tag === 'v' || tag === 't') value += text;
      else if (tag === 'c') {
        const letters = /^[A-Z]{1,3}/.exec(cell.r ?? '')?.[0];
        cells[
          letters
            ? [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0) - 1
            : cells.length
        ] = cellText();
      } else if (tag === 'row') lines += `${cells.splice(0).join('\t')}\n`;
    },
  });
  while (!pieces.next().done) {
    yield lines;
    lines = '';
  }
}
