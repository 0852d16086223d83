import { parseIsoTime } from '@plimsoll/platform';
import type { ReadOptions } from '../read-options';
import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { KnownTable, TableColumn } from '../table/dialect';
import type { TableLayout } from '../table/table-layout';

/** A Waverider's raw displacements: no header, 1.28 Hz, and the time in the file's name. */
function describe(
  { columns, preamble }: TableLayout,
  file: string,
  { columns: given }: ReadOptions,
): KnownTable | undefined {
  if (preamble.length > 0 || columns.length !== 4 || !columns.every(({ cells }) => /^-?\d+$/.test(cells[0]!)))
    return undefined;
  const [, day, hour, minute] = /(\d{4}-\d\d-\d\d)T(\d\d)[h:](\d\d)Z[^/\\]*$/.exec(file) ?? [];
  const named = ['status', 'heave', 'north', 'west'].map((name, i): TableColumn => {
    const column = given ? columns[i]! : { ...columns[i]!, name, heading: name };
    return i === 0 ? column : { ...column, unit: 'cm', kind: i === 1 ? 'wave-elevation' : 'displacement' };
  });
  return {
    columns: named,
    status: columns[0],
    defaults: { rate: 1.28, start: parseIsoTime(`${day}T${hour}:${minute}Z`) || undefined },
  };
}

export const datawellRaw: FileFormat = {
  recognises: ({ file }) => /\.raw(\.gz)?$/i.test(file),
  read: (source, options) => readTable(source, options, describe),
};
