import { parseIsoTime } from '@plimsoll/platform';
import { counted } from '../account';
import { numberAt } from '../table/row-times';
import type { FileReading } from '../read-options';
import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { KnownTable, TableColumn } from '../table/dialect';
import type { TableLayout } from '../table/table-layout';

/** Datawell's software names a file for its time, as in buoy}2024-09-09T01h15Z.spt. */
export function timeInName(file: string): number | undefined {
  const [, day, hour, minute] = /(\d{4}-\d\d-\d\d)T(\d\d)[h:](\d\d)Z[^/\\]*$/.exec(file) ?? [];
  return parseIsoTime(`${day}T${hour}:${minute}Z`) || undefined;
}

/** A Waverider's raw displacements: no header, 1.28 Hz, and the time in the file's name. */
function describe(
  { columns, preamble }: TableLayout,
  file: string,
  { columns: given, account }: FileReading,
): KnownTable | undefined {
  if (preamble.length > 0 || columns.length !== 4 || !columns.every(({ cells }) => /^-?\d+$/.test(cells[0]!)))
    return undefined;
  const named = ['status', 'heave', 'north', 'west'].map((name, i): TableColumn => {
    const column = given ? columns[i]! : { ...columns[i]!, name, heading: name };
    return i === 0 ? column : { ...column, unit: 'cm', kind: i === 1 ? 'wave-elevation' : 'displacement' };
  });
  return {
    columns: named,
    isSound(row) {
      // The buoy's status is above 1 where the receiver could not repair the transmission.
      const isDamaged = numberAt(row, columns[0]!) > 1;
      if (isDamaged)
        account.tally(
          'damaged',
          (count) => `The buoy marks ${counted(count, 'row')} as damaged, which count as missing.`,
        );
      return !isDamaged;
    },
    defaults: { rate: 1.28, start: timeInName(file) },
  };
}

export const datawellRaw: FileFormat = {
  name: 'Datawell raw',
  recognises: ({ file }) => /\.raw(\.gz)?$/i.test(file),
  read: (source, options) => readTable(source, options, describe),
};
