import type { FileFormat } from '../file-format';
import { LocalTimes } from '../local-time';
import { FileError } from '../read-options';
import { readTable } from '../table';
import { writtenNumber } from '../table/cell-number';
import type { Dialect, TableColumn } from '../table/dialect';
import { msPerUnit } from '../table/number-times';
import { isUnitsRow } from '../table/row-kinds';
import { numberAt, type RowTimes } from '../table/row-times';
import { writtenTime } from '../table/written-time';

/** What catman stores for a reading beyond the amplifier's range, unless it is set otherwise. */
export const catmanOverflow = -1_000_000;

export const isCatmanTime = ({ name, unit }: { name: string; unit?: string }): boolean =>
  unit === 's' && /^(time|zeit|temps|tempo|tiempo)/i.test(name);

/** Under the file's own header come a row of names, one of units, and for each channel its start, T0, and its step, dt. */
const catmanColumns: Dialect = ({ columns, preamble, firstDataLine }, _, reading) => {
  const namesAt = preamble.findLastIndex(([first = '']) => /^(CHANNELS|SEPARATOR|MAXLINES):/.test(first)) + 1;
  const rows = preamble.slice(namesAt);
  const unitsAt = rows.findIndex((cells, i) => i > 0 && isUnitsRow(cells));
  const [names, units = []] = rows.slice(Math.max(0, unitsAt - 1));
  if (namesAt === 0 || names === undefined)
    throw new FileError('has no row of channel names under its catman header.');
  const stated = (label: string, index: number): string | undefined =>
    preamble.map((cells) => new RegExp(`^${label} ?= ?(.*)`).exec(cells[index] ?? '')?.[1]).find(Boolean);
  function startMsOf(index: number): number | undefined {
    const text = stated('T0', index);
    if (text === undefined) return undefined;
    const { date: [dmyMs, mdyMs] = [NaN, NaN], clockMs = 0 } = writtenTime(text) ?? {};
    const days = [...new Set([dmyMs, mdyMs])].filter(Number.isFinite);
    const dayMs =
      days.length === 1 ? days[0] : reading.dateOrder && (reading.dateOrder === 'dmy' ? dmyMs : mdyMs);
    if (!Number.isFinite(dayMs))
      throw new FileError(
        `its start, "${text.slice(0, 40)}", ${days.length > 1 ? 'does not show whether the day or the month comes first. Give --date-order dmy or mdy' : 'is not a time that can be read'}.`,
      );
    return new LocalTimes(reading).toUtc(dayMs! + clockMs);
  }

  const described = columns
    .filter(({ index, holds }) => names[index] || holds !== 'nothing')
    .map((column): TableColumn => {
      const name = reading.columns ? column.name : names[column.index] || column.name;
      return {
        ...column,
        name,
        heading: name,
        unit: units[column.index] || undefined,
        isUnitSure: true,
        missingValues: [catmanOverflow],
      };
    });
  const kept = described.filter(({ name }) => name !== '-');
  const clocks = kept.filter(isCatmanTime);
  if (clocks.length === 0) {
    const steps = new Set(kept.map(({ index }) => stated('dt', index)));
    if (steps.size > 1)
      throw new FileError(
        'has channels of different rates, and no time channels. Export it with them.',
        firstDataLine,
      );
    const [, step = '', unit = ''] = /^([\d.,]+) ?(\S+)/.exec([...steps][0] ?? '') ?? [];
    const rate = 1000 / (writtenNumber(step, step.includes(',')) * (msPerUnit.get(unit) ?? NaN));
    return { columns: described, defaults: { rate: rate || undefined, start: startMsOf(0) } };
  }
  const groups = clocks.map((clock) => {
    const startMs = startMsOf(clock.index);
    const times: RowTimes = {
      columns: [clock],
      isRelative: startMs === undefined,
      read: (row) => (startMs ?? 0) + Math.round(1e6 * numberAt(row, clock)) / 1000,
    };
    const clockOf = ({ index }: TableColumn): TableColumn =>
      clocks.findLast((one) => one.index < index) ?? clocks[0]!;
    return { times, columns: kept.filter((column) => !clocks.includes(column) && clockOf(column) === clock) };
  });
  return { columns: described, groups };
};

export const catmanAscii: FileFormat = {
  name: 'HBM catman ASCII',
  recognises: ({ opening }) => /^\W*HBM_CATMAN_DATAFILE/m.test(opening),
  read(source, reading) {
    // The header gives the delimiter by its code. A spreadsheet may have saved it with another, which the row of starts shows.
    const stated =
      /([\t;,|])"?T0 ?=/.exec(source.opening)?.[1] ??
      String.fromCharCode(Number(/SEPARATOR: *(\d+)/.exec(source.opening)?.[1] ?? 9));
    return readTable(source, reading, catmanColumns, source.opening.includes(stated) ? stated : undefined);
  },
};
