import {
  explainIssues,
  folded,
  jointRecordSchema,
  type NumberRow,
  type NumberTable,
  readNumberTables,
} from '@plimsoll/platform';
import type { ReadOptions } from './read-options';
import { showsDecimalComma, writtenNumber } from './table/cell-number';
import { writtenTime } from './table/written-time';
import { dayMs, spreadsheetEpochMs } from './years';

/** A record as the API takes it, and the file and line that it is from. */
export interface RecordInFile {
  readonly place: string;
  readonly record: Readonly<Record<string, string | number | undefined>>;
}

/** The headings of each field, folded. A bare "depth" may be that of the water, and is not among them. */
const headings = {
  point: ['point', 'joint', 'pointid', 'jointid', 'weld'],
  time: ['date', 'time', 'datetime', 'inspectiondate', 'dateutc', 'timeutc'],
  kind: ['kind', 'work'],
  method: ['method', 'inspectionmethod', 'technique'],
  finding: ['finding', 'findings', 'result'],
  depthMm: ['depthmm', 'crackdepthmm'],
  lengthMm: ['lengthmm', 'cracklengthmm'],
  thicknessMm: ['thicknessmm', 'wallthicknessmm', 'gaugedthicknessmm'],
  comment: ['comment', 'comments', 'remarks', 'notes', 'note'],
} as const;
const sizes = ['depthMm', 'lengthMm', 'thicknessMm'] as const;

const findings = {
  sound: /^(sound|ok|pass(ed)?|nri|nothing(found)?|no(relevant)?(cracks?|indications?|defects?)(found)?)$/,
  cracked: /^(crack(ed|found)?)$/,
};

/** A spreadsheet's error is not among them: it stands where a figure was meant to be. */
const leftBlank = /^(-+|[–—]|n\/?a)$/i;

const mostFaults = 10;

type DateOrder = ReadOptions['dateOrder'];

/** From the dates that can be read one way only. */
function dateOrderOf(cells: readonly string[]): DateOrder {
  const dates = cells.map((cell) => writtenTime(cell)?.date).filter((date) => date !== undefined);
  const [isDayFirst, isMonthFirst] = [1, 0].map((other) =>
    dates.some((date) => Number.isNaN(date[other]) && !Number.isNaN(date[1 - other])),
  );
  return isDayFirst === isMonthFirst ? undefined : isDayFirst ? 'dmy' : 'mdy';
}

function timeOf(row: NumberRow, cell: string, order: DateOrder): string {
  // A spreadsheet's date that has lost its format is a count of days, here from 1954 on.
  if (/^[2-6]\d{4}([.,]\d+)?$/.test(cell))
    return new Date(spreadsheetEpochMs + Math.round(dayMs * Number(cell.replace(',', '.')))).toISOString();
  const {
    date = [NaN, NaN],
    clockMs = 0,
    offsetMs = 0,
  } = writtenTime(cell.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')) ?? {};
  const readings = [...new Set(date)].filter((startMs) => !Number.isNaN(startMs));
  if (readings.length === 0)
    throw row.fault(`"${cell.slice(0, 40)}" is not a date. Write it like 2021-06-14`);
  if (readings.length > 1 && order === undefined)
    throw row.fault(`"${cell}" may have the day or the month first. Say which with --date-order`);
  return new Date(readings.at(order === 'mdy' ? -1 : 0)! + clockMs - offsetMs).toISOString();
}

function recordsIn(
  { names, rows }: NumberTable,
  dateOrder: DateOrder,
): { records: RecordInFile[]; faults: string[]; unusedColumns: string[] } {
  const columnOf = (field: keyof typeof headings): string | undefined =>
    headings[field].find((name) => names.includes(name));
  const cellOf = (row: NumberRow, field: keyof typeof headings): string =>
    columnOf(field) ? row.text(columnOf(field)!) : '';
  const used = (Object.keys(headings) as (keyof typeof headings)[]).map(columnOf);
  const unusedColumns = names.filter((name) => !used.includes(name));
  const otherSizes = unusedColumns.filter((name) => /^crack(depth|length|size)/.test(name));
  const order = dateOrder ?? dateOrderOf(rows.map((row) => cellOf(row, 'time')));
  const decimalComma =
    showsDecimalComma(rows.flatMap((row) => sizes.map((size) => cellOf(row, size)))) ?? false;

  function recordsOf(row: NumberRow): RecordInFile['record'][] {
    const text = (field: keyof typeof headings): string | undefined =>
      leftBlank.test(cellOf(row, field)) ? undefined : cellOf(row, field) || undefined;
    const [depthMm, lengthMm, thicknessMm] = sizes.map((size) => {
      const cell = text(size);
      const value = cell === undefined ? undefined : writtenNumber(cell.replace(/\s*mm$/i, ''), decimalComma);
      if (Number.isNaN(value)) throw row.fault(`"${cell!.slice(0, 40)}" is not a number of millimetres`);
      // A crack of no size is how many tables say that there is none.
      return value === 0 && size !== 'thicknessMm' ? undefined : value;
    });
    const unread = otherSizes.find((name) => /[1-9]/.test(row.text(name)));
    if (unread)
      throw row.fault(`"${unread}" gives a crack's size, which is read only from depthMm and lengthMm`);
    const said = text('finding');
    const finding = Object.entries(findings).find(([, words]) => words.test(folded(said ?? '')))?.[0];
    if (said !== undefined && finding === undefined)
      throw row.fault(`the finding "${said.slice(0, 40)}" is neither "sound" nor "cracked"`);
    const kind =
      text('kind')?.toLowerCase() ??
      (finding === undefined && thicknessMm !== undefined ? 'gauging' : 'inspection');
    const common = {
      point: cellOf(row, 'point') || undefined,
      time: timeOf(row, cellOf(row, 'time'), order),
      method: text('method'),
      comment: text('comment'),
    };
    const work = { ...common, kind, finding, depthMm, lengthMm };
    if (kind === 'gauging') return [{ ...work, thicknessMm }];
    return thicknessMm === undefined ? [work] : [work, { ...common, kind: 'gauging', thicknessMm }];
  }

  const faults: string[] = [];
  const records = rows.flatMap((row) => {
    try {
      return recordsOf(row).map((record) => {
        const issues = jointRecordSchema.safeParse(record).error?.issues;
        const [mistake] = issues ? explainIssues(jointRecordSchema, record, issues) : [];
        if (mistake) throw row.fault(`${mistake.path.join('.')} ${mistake.message.replace(/\.$/, '')}`);
        return { place: row.place, record };
      });
    } catch (error) {
      faults.push((error as Error).message);
      return [];
    }
  });
  return { records, faults, unusedColumns };
}

/** Inspections, repairs and gaugings from a CSV file or all the sheets of a workbook. It throws with the faulty rows, and gives nothing, unless all are sound. */
export function readJointRecords(
  file: string,
  dateOrder?: DateOrder,
): { records: RecordInFile[]; unusedColumns: string[]; unusedSheets: string[] } {
  const { tables, unusedSheets } = readNumberTables(file, [headings.point, headings.time]);
  const sheets = tables.map((table) => recordsIn(table, dateOrder));
  const faults = sheets.flatMap((sheet) => sheet.faults);
  const more = faults.length > mostFaults ? [`…and ${faults.length - mostFaults} more.`] : [];
  if (faults.length > 0)
    throw new Error(['Nothing was imported.', ...faults.slice(0, mostFaults), ...more].join('\n'));
  return {
    records: sheets.flatMap(({ records }) => records),
    unusedColumns: [...new Set(sheets.flatMap(({ unusedColumns }) => unusedColumns))],
    unusedSheets,
  };
}
