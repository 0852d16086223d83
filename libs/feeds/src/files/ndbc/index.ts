import type { ChannelKind } from '@plimsoll/platform';
import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { KnownTable, TableColumn } from '../table/dialect';
import type { TableLayout } from '../table/table-layout';

/** NDBC standard meteorological data: each column's mark for "missing", and what it measures. */
// prettier-ignore
const ndbcColumns: Record<string, readonly [missing: number, unit: string, kind?: ChannelKind]> = {
  WDIR: [999, 'deg', 'wind-direction'], WD: [999, 'deg', 'wind-direction'], WSPD: [99, 'm/s', 'wind-speed'], GST: [99, 'm/s'],
  WVHT: [99, 'm', 'wave-height'], DPD: [99, 's', 'wave-peak-period'], APD: [99, 's', 'wave-period'], MWD: [999, 'deg', 'wave-direction'],
  PRES: [9999, 'hPa'], BAR: [9999, 'hPa'], ATMP: [999, 'degC'], WTMP: [999, 'degC'], DEWP: [999, 'degC'],
  VIS: [99, 'nmi'], PTDY: [99, 'hPa'], TIDE: [99, 'ft', 'water-level'],
};

function describe({ columns, preamble }: TableLayout): KnownTable | undefined {
  const names = preamble.find((cells) => /^YY(YY)?$/.test(cells[0] ?? '') && cells.includes('WSPD'));
  if (names === undefined) return undefined;
  const described = columns.map((column): TableColumn => {
    const [missing, unit, kind] = ndbcColumns[names[column.index]!] ?? [];
    return missing === undefined
      ? column
      : {
          ...column,
          unit,
          kind: kind ?? (unit === 'm/s' ? 'wind-speed' : undefined),
          missingValues: [missing],
        };
  });
  return { columns: described, defaults: { timezone: 'UTC' } };
}

export const ndbc: FileFormat = {
  recognises: ({ opening }) => /\bYY(YY)?\W+MM\W+DD\b/.test(opening),
  read: (source, options) => readTable(source, options, describe),
};
