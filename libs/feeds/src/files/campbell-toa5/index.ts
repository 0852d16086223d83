import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { Dialect } from '../table/dialect';

/** Campbell's loggers write 7999 or 6999, with its sign, for a reading that is out of range. */
export const outOfRange = [-7999, -6999, 6999, 7999];

const toa5Columns: Dialect = ({ columns }) => ({
  columns: columns.map((column) => ({
    ...column,
    missingValues: column.name === 'RECORD' ? [] : outOfRange,
  })),
});

export const toa5: FileFormat = {
  name: 'Campbell TOA5',
  recognises: ({ opening }) => /^\W*TOA5\b/.test(opening),
  read: (source, reading) => readTable(source, reading, toa5Columns),
};
