import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { SqliteStore } from '@plimsoll/storage';
import { type IngestOptions, OPTIONS } from '../options';

/** Only ever append. */
const migrations = [
  `CREATE TABLE frame (seq INTEGER PRIMARY KEY, platform TEXT NOT NULL, samples INTEGER NOT NULL, bytes BLOB NOT NULL);
   CREATE TABLE unreceipted (seq INTEGER PRIMARY KEY, platform TEXT NOT NULL, size INTEGER NOT NULL);
   CREATE INDEX unreceipted_by_platform ON unreceipted (platform, seq);
   CREATE TABLE dead_letter (
     id INTEGER PRIMARY KEY, time REAL NOT NULL, platform TEXT NOT NULL, topic TEXT NOT NULL,
     reason TEXT NOT NULL, payload BLOB NOT NULL, size INTEGER NOT NULL
   )`,
];

/** ingest's one database. The journal and what is remembered of each channel are committed together. */
@Injectable()
export class IngestState extends SqliteStore {
  constructor(@Inject(OPTIONS) { dataDir }: IngestOptions) {
    super({ file: join(dataDir, 'journal.db'), applicationId: 0x504c_4a4e, migrations });
  }
}
