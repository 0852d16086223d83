import type { ChannelKind } from '@plimsoll/platform';
import { listed } from '../account';
import type { FileFormat } from '../file-format';
import { readTable } from '../table';
import type { Dialect, TableColumn } from '../table/dialect';

type Meaning = readonly [missing: number, unit?: string, kind?: ChannelKind];

/** Each column's mark for "missing", and what it measures: meteorological data, continuous winds, wave summaries and currents. */
// prettier-ignore
const meanings = new Map(Object.entries<Meaning>({
  WDIR: [999, 'deg', 'wind-direction'], WD: [999, 'deg', 'wind-direction'], DIR: [999, 'deg', 'wind-direction'],
  WSPD: [99, 'm/s', 'wind-speed'], SPD: [99, 'm/s', 'wind-speed'], GST: [99, 'm/s', 'wind-speed'], GSP: [99, 'm/s', 'wind-speed'],
  GDR: [999, 'deg'], GMN: [99], GTIME: [9999],
  WVHT: [99, 'm', 'wave-height'], DPD: [99, 's', 'wave-peak-period'], APD: [99, 's', 'wave-period'], MWD: [999, 'deg', 'wave-direction'],
  SwH: [99, 'm'], SwP: [99, 's'], WWH: [99, 'm'], WWP: [99, 's'],
  PRES: [9999, 'hPa'], BAR: [9999, 'hPa'], ATMP: [999, 'degC'], WTMP: [999, 'degC'], DEWP: [999, 'degC'],
  VIS: [99, 'nmi'], PTDY: [99, 'hPa'], TIDE: [99, 'ft', 'water-level'], OTMP: [99, 'degC'], SRAD1: [9999],
  DIR01: [999, 'deg', 'current-direction'], SPD01: [999, 'cm/s', 'current-speed'],
}));
const allNines = [99, 999, 9999];

const ndbcColumns: Dialect = ({ columns, preamble }, _, { note }) => {
  const names = preamble.find(
    (cells) => /^YY(YY)?$/.test(cells[0] ?? '') && cells.some((cell) => meanings.has(cell)),
  );
  if (names === undefined) return undefined;
  const guessed: string[] = [];
  const described = columns.map((column): TableColumn => {
    const name = names[column.index] ?? '';
    const [missing, unit, kind] =
      meanings.get(name) ??
      (meanings.get(name.replace(/\d\d$/, '01'))?.slice(0, 2) as Meaning | undefined) ??
      [];
    if (missing !== undefined) return { ...column, unit, kind, isUnitSure: true, missingValues: [missing] };
    if (column.holds !== 'numbers' || /^(YY(YY)?|MM|DD|hh|mm|ss)$/.test(name)) return column;
    guessed.push(column.name);
    return { ...column, missingValues: allNines };
  });
  if (guessed.length > 0)
    note(`In ${listed(guessed)}, 99, 999 and 9999 were taken as missing, as NDBC mostly means them.`);
  return { columns: described, defaults: { timezone: 'UTC' } };
};

export const ndbc: FileFormat = {
  name: 'NDBC',
  recognises: ({ opening }) => /\bYY(YY)?\W+MM\W+DD\b/.test(opening),
  read: (source, reading) => readTable(source, reading, ndbcColumns),
};
