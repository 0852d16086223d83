import type { FileReading } from '../read-options';
import { columnGroups } from './column-groups';
import { dateOrderOf } from './date-order';
import type { ColumnGroup, Dialect, KnownTable, TableColumn } from './dialect';
import { numbersOf } from './number-times';
import type { Column, TableLayout } from './table-layout';

function countsEvenly(column: Column): boolean {
  const values = numbersOf(column);
  const step = values[1]! - values[0]!;
  return (
    values.length > 2 &&
    step > 0 &&
    values.every((value, i) => i === 0 || Math.abs(value - values[i - 1]! - step) < step / 4)
  );
}

/** As in "Date Time, GMT+01:00" or "Time (UTC-5)". */
function zoneInHeading(columns: readonly Column[], { note }: FileReading): string | undefined {
  for (const { heading, unit = '', holds } of columns) {
    const [, sign, hours, minutes = '00'] =
      /\b(?:UTC|GMT) ?([+-])(\d\d?)(?::?(\d\d))?\b/i.exec(`${heading} ${unit}`) ?? [];
    if (holds !== 'times' || hours === undefined) continue;
    const zone = `${sign}${hours.padStart(2, '0')}:${minutes}`;
    note(
      `Times without a zone were taken at ${zone}, as their heading says. Give --timezone if they are not.`,
    );
    return zone;
  }
  return undefined;
}

/** The part of a file that lies under one header. */
export interface Section {
  readonly layout: TableLayout;
  readonly known: KnownTable | undefined;
  readonly groups: readonly ColumnGroup[];
  readonly reading: FileReading;
}

export async function sectionOf(
  layout: TableLayout,
  file: string,
  dialect: Dialect | undefined,
  given: FileReading,
): Promise<Section> {
  const known = dialect?.(layout, file, given);
  const all: readonly TableColumn[] = known?.columns ?? layout.columns;
  for (const { name, index } of all)
    if (name === '-')
      given.account.skipColumn(layout.headings?.[index] || `column${index + 1}`, 'are left out by --columns');
  let columns = all.filter(({ name }) => name !== '-');
  if (!layout.hasNames && !known && !given.platform && columns.length > 1 && countsEvenly(columns[0]!))
    columns = [{ ...columns[0]!, name: 'time' }, ...columns.slice(1)];
  const dateOrder = given.dateOrder ?? (await dateOrderOf(file, layout, columns, given));
  const reading = {
    ...given,
    timezone: given.timezone ?? known?.defaults?.timezone ?? zoneInHeading(columns, given),
    rate: given.rate ?? known?.defaults?.rate,
    start: given.start ?? known?.defaults?.start,
    dateOrder,
  };
  const groups = known?.groups ?? columnGroups(columns, layout, reading);
  for (const { times } of groups)
    for (const { heading } of times?.columns ?? []) given.account.useColumn(heading, 'time');
  return { layout, known, groups, reading };
}

export function skipColumn(
  { name, heading, holds, index }: Column,
  { account }: FileReading,
  reason: string,
): void {
  // A delimiter at the end of each row makes no column.
  if (holds !== 'nothing' || heading !== `column${index + 1}`) account.skipColumn(name, reason);
}

export function offersOf({ groups, reading }: Section): TableColumn[] {
  const isOffered = ({ holds, heading, index }: Column): boolean =>
    holds === 'numbers' ||
    (reading.platform !== undefined && heading !== `column${index + 1}` && holds !== 'times') ||
    (heading !== `column${index + 1}` && holds === 'nothing');
  const columns = groups.flatMap((group) => group.columns);
  for (const column of columns)
    if (!isOffered(column))
      skipColumn(column, reading, column.holds === 'times' ? 'hold further times' : 'hold no numbers');
  return columns.filter(isOffered);
}
