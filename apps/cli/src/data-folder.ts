import { join } from 'node:path';
import { Accounts } from '@plimsoll/accounts';

/** What a data folder holds, apart from a local InfluxDB's own files. */
export const dataFiles = {
  journal: 'ingest/journal.db',
  state: 'assess/state.db',
  accounts: 'accounts.json',
} as const;

export type DataPart = keyof typeof dataFiles;

export const accountsIn = (dataDir: string): Accounts => new Accounts(join(dataDir, dataFiles.accounts));
