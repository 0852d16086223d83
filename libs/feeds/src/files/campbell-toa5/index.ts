import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { KnownTable } from '../table/dialect';
import type { TableLayout } from '../table/table-layout';

/** Campbell's loggers write 7999 or 6999 for a reading that is out of range. */
function describe({ columns, preamble }: TableLayout): KnownTable | undefined {
  return preamble[0]?.[0] === 'TOA5'
    ? {
        columns: columns.map((column) => ({
          ...column,
          missingValues: column.name === 'RECORD' ? [] : [-7999, -6999],
        })),
      }
    : undefined;
}

export const toa5: FileFormat = {
  recognises: ({ opening }) => /^\W*TOA5\b/.test(opening),
  read: (source, options) => readTable(source, options, describe),
};
