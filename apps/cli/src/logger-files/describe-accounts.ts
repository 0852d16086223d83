import type { FileAccount } from '@plimsoll/feeds';
import { formatSection } from '../output/table';

/** The notes name the skipped columns, and show where rows were skipped. */
export function describeAccounts(accounts: readonly FileAccount[]): string[] {
  return formatSection(
    'Files',
    ['file', 'format', 'columns used', 'skipped', 'rows used', 'skipped'],
    accounts.map(({ file, format, rowsUsed, skipped, columns }) => {
      const unused = columns.filter(({ use }) => use === 'skipped').length;
      const reasons = skipped.map(({ rows, reason }) => `${rows} ${reason}`).join('; ');
      return [file, format, columns.length - unused, unused, rowsUsed, reasons || '0'];
    }),
  );
}
