import type { FileFormat } from '../file-format';
import { LocalTimes } from '../local-time';
import { FileError } from '../read-options';
import { readTable } from '../table';
import { writtenNumber } from '../table/cell-number';
import type { Dialect, TableColumn } from '../table/dialect';
import { msPerUnit } from '../table/number-times';
import { isUnitsRow } from '../table/row-kinds';
import type { RowTimes } from '../table/row-times';
import { writtenTime } from '../table/written-time';
import { clockTimes, countedTimes } from './times';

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
  const stepMsOf = ({ index }: TableColumn): number | undefined => {
    const [, step = '', unit = ''] = /^([\d.,]+(?:e[-+]?\d+)?) ?(\S+)/i.exec(stated('dt', index) ?? '') ?? [];
    return writtenNumber(step, step.includes(',')) * (msPerUnit.get(unit) ?? NaN) || undefined;
  };
  if (clocks.length === 0 && new Set(kept.map(stepMsOf)).size === 1) {
    const stepMs = stepMsOf(kept[0]!);
    return { columns: described, defaults: { rate: stepMs && 1000 / stepMs, start: startMsOf(0) } };
  }
  // Time channels may stand anywhere, or be left out of the export. A channel's is the one with its step.
  const groups = new Map<TableColumn | number, { times: RowTimes; columns: TableColumn[] }>();
  for (const column of kept.filter((one) => !clocks.includes(one))) {
    const stepMs = stepMsOf(column);
    const fitting = clocks.filter((one) => (stepMsOf(one) ?? stepMs) === (stepMs ?? stepMsOf(one)));
    const clock = fitting.findLast(({ index }) => index < column.index) ?? fitting[0];
    const key = clock ?? stepMs;
    if (key === undefined)
      throw new FileError(
        `gives no step or time channel for "${column.name}". Export it with them.`,
        firstDataLine,
      );
    const startMs = startMsOf((clock ?? column).index);
    if (!groups.has(key))
      groups.set(key, {
        times: clock
          ? clockTimes(clock, startMs, stepMsOf(clock))
          : countedTimes(column, startMs, stepMs!, firstDataLine),
        columns: [],
      });
    groups.get(key)!.columns.push(column);
  }
  if (groups.size === 0) throw new FileError('has no column of numbers.');
  for (const clock of clocks)
    if (!groups.has(clock)) reading.account.skipColumn(clock.name, 'hold further times');
  return { columns: described, groups: [...groups.values()] };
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
