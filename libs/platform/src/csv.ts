export type Cell = string | number;

function cellOf(value: Cell): string {
  if (typeof value === 'number') return String(value);
  // An apostrophe keeps a spreadsheet from running the text as a formula.
  const text = /^[\s]*[=+\-@＝＋－＠]|^[\t\r\n]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Without it Excel misreads names that are not ASCII. */
export const byteOrderMark = '\uFEFF';

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(cellOf).join(',')}\r\n`;
}
