import type { ReadOptions } from '../read-options';
import type { ColumnGroup, TableColumn } from './dialect';
import type { RowTimes } from './row-times';

/** A table in which each row says which series it belongs to. */
export interface LongForm {
  readonly times: RowTimes;
  /** Together they name the series. The one most like a tag comes first. */
  readonly keys: readonly TableColumn[];
  readonly values: readonly TableColumn[];
  readonly unit?: TableColumn;
  readonly quality?: TableColumn;
}

const tagName =
  /^(_field|tags?|tag ?_?(name|id|path)|(channel|sensor|signal|gauge|point|item|series|variable|parameter|metric)([ _]?(name|id))?|topic|kanal|тег)$/i;
/** These name a series only where there is one column of values, or where times repeat. */
const looseTagName = /^(name|id|key|label|_?measurement|station|device|node|source)([ _]?(name|id))?$/i;
const valueName = /^(_?value|val|v|reading|wert|значение)$/i;
const unitName = /^(units?|uom|eng(ineering)?[ _]?units?|einheit)$/i;
/** Where a table has several, OPC's own is the one to follow. */
const qualityNames = [
  /^opc[ _]?quality$/i,
  /^quality[ _]?detail$/i,
  /^((opc|data)[ _]?)?(quality|integrity|status([ _]?code)?)$/i,
];
/** Wonderware repeats each value as a variant. */
const copyName = /^v[ _]?value$/i;
const remarkName =
  /^(result|table|_start|_stop|state|flags?|comments?|remarks?|notes?|descri\w+|annotat\w+|questionable|substituted)$/i;

/** As Ignition's "tagid": several numbers, which come again. */
function holdsTagNumbers({ name, cells }: TableColumn): boolean {
  const { size } = new Set(cells);
  return tagName.test(name) && /id$/i.test(name) && size > 1 && size <= cells.length / 2;
}

/** Undefined where the table has a column for each series. */
export function longForm({ times, columns }: ColumnGroup, { platform }: ReadOptions): LongForm | undefined {
  if (times === undefined) return undefined;
  const named = (pattern: RegExp): TableColumn | undefined => columns.find(({ name }) => pattern.test(name));
  const qualities = qualityNames.flatMap((pattern) => columns.filter(({ name }) => pattern.test(name)));
  const [unit, quality, value] = [named(unitName), qualities[0], named(valueName)];
  const isInflux = named(/^_(field|measurement)$/) !== undefined;
  const rest = columns.filter(
    (column) =>
      column !== unit &&
      !qualities.includes(column) &&
      !(value && copyName.test(column.name)) &&
      column.holds !== 'times' &&
      !(remarkName.test(column.name) && (isInflux || column.holds !== 'numbers')),
  );
  const isKey = (column: TableColumn): boolean =>
    column.holds === 'text' ||
    (column.holds === 'numbers' && (value ? isInflux || tagName.test(column.name) : holdsTagNumbers(column)));
  const keys = rest.filter((column) => column !== value && isKey(column));
  const values = rest.filter(
    (column) => column === value || (column.holds === 'numbers' && !keys.includes(column)),
  );
  const channels = new Set(
    [...(platform?.channels.values() ?? [])].flatMap(({ id, column = id }) => [
      id.toLowerCase(),
      column.toLowerCase(),
    ]),
  );
  const stamps = times.columns[0]!.cells.map((_, row) => times.columns.map(({ cells }) => cells[row]).join());
  /** Each time comes once for each of the column's texts, and mostly for several. */
  const partsTheRows = ({ cells }: TableColumn): boolean =>
    new Set(stamps).size <= 0.6 * stamps.length &&
    new Set(cells.map((cell, row) => `${cell} ${stamps[row]}`)).size > 0.9 * stamps.length &&
    new Set(cells).size <= stamps.length / 2;
  const rankOf = (column: TableColumn): number =>
    column.cells.some((cell) => channels.has(cell.toLowerCase())) && values.length === 1
      ? 4
      : tagName.test(column.name)
        ? 3
        : partsTheRows(column)
          ? 2
          : +(value !== undefined && (looseTagName.test(column.name) || isInflux));
  const ranked = keys.toSorted((a, b) => rankOf(b) - rankOf(a));
  if (values.length === 0 || ranked.length === 0 || (rankOf(ranked[0]!) === 0 && !isInflux)) return undefined;
  return { times, keys: ranked, values, unit, quality };
}
