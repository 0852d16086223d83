import type { Platform } from '@plimsoll/platform';
import { isMissingText, isNumberText, splitUnit } from './cell-number';
import { isTimeName, isUnit, splitHeading } from './headings';
import { writtenTime } from './written-time';

export type Holding = 'numbers' | 'times' | 'text' | 'nothing';

export const isComment = (firstCell: string): boolean => /^(#(?!N\/A|[A-Z/0]+[!?]$)|\/\/|%)/.test(firstCell);

export function holdingOf(cell: string): Holding {
  if (isMissingText(cell)) return 'nothing';
  return isNumberText(cell) || splitUnit(cell) ? 'numbers' : writtenTime(cell) ? 'times' : 'text';
}

export const isValue = (cell: string): boolean => ['numbers', 'times'].includes(holdingOf(cell));
export const filled = (cells: readonly string[]): number => cells.filter(Boolean).length;
export const isUnitsRow = (cells: readonly string[]): boolean =>
  cells.filter((cell) => cell !== '' && isUnit(cell)).length >= filled(cells) / 2;

/** Where blanks part the columns, a unit in brackets still belongs to the name before it. */
export function headingsOf(cells: readonly string[], delimiter: string): string[] {
  const bare = cells.map((cell, i) => (i === 0 ? cell.replace(/^(#+|\/\/|%)\s*/, '') : cell));
  if (delimiter !== ' ') return bare;
  const words = bare.filter(Boolean);
  return /^[[(]/.test(words[0] ?? '')
    ? words
    : words
        .join('\n')
        .replace(/\n(?=[[(])/g, ' ')
        .split('\n');
}

/** Names by which a header is known: those of times, of the platform's channels, and of any header before. */
export class KnownNames {
  private readonly names = new Set<string>();

  constructor(platform: Platform | undefined) {
    for (const { id, column = id } of platform?.channels.values() ?? []) this.add([id, column]);
  }

  add(headings: readonly string[]): void {
    for (const heading of headings)
      if (heading !== '' && !isValue(heading))
        this.names.add(heading.toLowerCase()).add(splitHeading(heading).name.toLowerCase());
  }

  has(heading: string): boolean {
    const { name } = splitHeading(heading);
    return this.names.has(name.toLowerCase()) || this.names.has(heading.toLowerCase()) || isTimeName(name);
  }

  /** Whether a row that comes after rows of samples, `width` cells wide, is a header. */
  isHeader(cells: readonly string[], delimiter: string, width: number): boolean {
    const headings = headingsOf(cells, delimiter).filter(Boolean);
    const known = headings.filter((heading) => this.has(heading)).length;
    // Channels may have numbers for names.
    if (headings.some(isValue))
      return (
        !isComment(cells[0]!) &&
        isTimeName(splitHeading(cells[0]!).name) &&
        headings.length >= width &&
        headings.slice(1).every((heading) => holdingOf(heading) !== 'times')
      );
    // A remark in words falls into cells too, and may well name a channel.
    if (isComment(cells[0]!) || delimiter === ' ') return known >= 2 && known > headings.length / 2;
    return known >= 2 || (known === 1 && width > 1 && headings.length >= width);
  }
}
