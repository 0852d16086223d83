import { counted } from '../account';
import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { Dialect, TableColumn } from '../table/dialect';

/** The displacements on a Spotter's card: east, north and up. A last column without a name flags the row. */
const spotterColumns: Dialect = ({ columns, headings = [] }, _, { account }) => {
  const flagAt = headings.findLastIndex(Boolean) + 1;
  return {
    columns: columns.map((column): TableColumn => {
      if (column.name === 'GPS_Epoch_Time') return { ...column, name: 'time' };
      if (column.index === flagAt) return { ...column, name: 'flag', heading: 'flag', holds: 'text' };
      const name = headings[column.index] ?? '';
      return name.startsWith('out')
        ? {
            ...column,
            unit: 'mm',
            kind: name.startsWith('outz') ? 'wave-elevation' : undefined,
            isUnitSure: true,
          }
        : column;
    }),
    isSound(row) {
      if (row.cells > flagAt && row.ends[flagAt]! > row.starts[flagAt]!) {
        const flag = row.text(flagAt).slice(0, 8);
        account.tally(
          `flag ${flag}`,
          (count) =>
            `The buoy flags ${counted(count, 'row')} "${flag}"${flag === 'I' ? ', as it does while it starts up' : ''}. They were kept, and may hold false waves.`,
        );
      }
      return true;
    },
  };
};

export const spotter: FileFormat = {
  name: 'Sofar Spotter',
  recognises: ({ opening }) => /GPS_Epoch_Time\W*s\W+outx/.test(opening),
  read: (source, reading) => readTable(source, reading, spotterColumns),
};
