export type Cell = string | number | null | undefined;

/** Counts in full, other numbers to four figures. */
export function formatNumber(value: number): string {
  if (Number.isInteger(value)) return String(value);
  return Math.abs(value) < 1e-3
    ? value.toExponential(3)
    : Math.abs(value) >= 1000
      ? value.toFixed(1)
      : value.toPrecision(4);
}

function textOf(cell: Cell): string {
  if (typeof cell === 'number') return formatNumber(cell);
  // Text from a file must not move the terminal's cursor.
  return (cell ?? '-').replaceAll(/\p{Cc}/gu, ' ');
}

/** Rows in aligned columns, indented, with numbers to the right. */
export function formatTable(rows: readonly (readonly Cell[])[]): string {
  const texts = rows.map((row) => row.map(textOf));
  const columns = (rows[0] ?? []).map((_, column) => ({
    width: texts.reduce((width, row) => Math.max(width, row[column]!.length), 0),
    numeric: rows.some((row) => typeof row[column] === 'number'),
  }));
  const padded = (row: string[]): string[] =>
    columns.map(({ width, numeric }, column) =>
      numeric ? row[column]!.padStart(width) : row[column]!.padEnd(width),
    );
  return texts.map((row) => `  ${padded(row).join('  ')}`.trimEnd()).join('\n');
}

/** A titled table, or nothing where there are no rows. */
export function formatSection(
  title: string,
  header: readonly string[],
  rows: readonly (readonly Cell[])[],
): string[] {
  return rows.length === 0 ? [] : [`${title}\n${formatTable([header, ...rows])}`];
}

/** The first rows of a long table, and how many more there are. */
export function formatFirstRows(
  title: string,
  header: readonly string[],
  rows: readonly (readonly Cell[])[],
  most: number,
): string[] {
  const more = rows.length > most ? `\n  and ${rows.length - most} more, which --json lists` : '';
  return formatSection(title, header, rows.slice(0, most)).map((table) => table + more);
}
