import type { RecordImport } from '@plimsoll/assess';
import { type Command, Option } from 'commander';
import { addApiFlags, ApiClient, type ApiFlags } from '../api-client';
import { printResult } from '../output/print';
import { formatSection } from '../output/table';

interface ImportFlags extends ApiFlags {
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

/** What one request to the API may hold. */
const mostBytes = 1_000_000;
const shown = ['point', 'time', 'kind', 'method', 'finding', 'depthMm', 'lengthMm', 'thicknessMm', 'comment'];

const unusedNotes = ({
  unusedColumns,
  unusedSheets,
}: Record<'unusedColumns' | 'unusedSheets', string[]>): string[] => [
  ...(unusedColumns.length > 0 ? [`These columns were not used: ${unusedColumns.join(', ')}.`] : []),
  ...(unusedSheets.length > 0
    ? [
        `These sheets have no columns for the point and the date, and were not used: ${unusedSheets.join(', ')}.`,
      ]
    : []),
];

async function importRecords(file: string, flags: ImportFlags): Promise<void> {
  const { records: found, ...unused } = (await import('@plimsoll/feeds')).readJointRecords(
    file,
    flags.dateOrder,
  );
  const records = found.map(({ record }) => record);
  if (flags.dryRun)
    return printResult({ records, ...unused }, flags.json, () => [
      ...formatSection(
        'Records that would be imported',
        shown,
        records.map((record) => shown.map((name) => record[name])),
      ),
      ...unusedNotes(unused),
    ]);
  if (Buffer.byteLength(JSON.stringify(records)) > mostBytes)
    throw new Error(
      `${file} has more than one import can take: ${records.length} records. Split it, and import each part.`,
    );
  const api = new ApiClient(flags);
  const result = await api
    .json<RecordImport>(`${await api.platformPath()}/import/records`, { records })
    .catch((cause: Error) => {
      throw new Error(
        cause.message.replace(/^Record (\d+)/gm, (_, number: string) => found[Number(number) - 1]!.place),
        { cause },
      );
    });
  printResult({ ...result, ...unused }, flags.json, ({ added, repeated, uncreditedMethods }) => [
    `Records added: ${added}. On record already: ${repeated}.`,
    ...(uncreditedMethods.length > 0
      ? [
          `These methods have no detection curve, so finding nothing by them earns no credit: ${uncreditedMethods.map((method) => JSON.stringify(method)).join(', ')}. Give one under inspection.curves.`,
        ]
      : []),
    ...unusedNotes(unused),
  ]);
}

export function recordsCommands(program: Command): void {
  addApiFlags(
    program
      .command('records')
      .description('records of inspections, repairs and gaugings')
      .command('import')
      .description('import them from a spreadsheet into a running system: all, or none')
      .argument(
        '<file>',
        'CSV or xlsx, with the columns point and date, and any of kind, method, finding, depthMm, lengthMm, thicknessMm and comment',
      ),
  )
    .addOption(
      new Option('--date-order <order>', 'whether 03/04/2026 has the day or the month first').choices([
        'dmy',
        'mdy',
      ]),
    )
    .option('--dry-run', 'show how the file is read, and send nothing')
    .option('--json', 'print the result as JSON')
    .action(importRecords);
}
