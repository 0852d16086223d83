import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { CommitError, SqliteStore } from '@plimsoll/storage';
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
  // The readings that came with a frame. A frame of format 1 has none.
  `CREATE TABLE reading (seq INTEGER PRIMARY KEY, platform TEXT NOT NULL, size INTEGER NOT NULL, json TEXT NOT NULL)`,
];

/** ingest's one database. The journal and what is remembered of each channel are committed together. */
@Injectable()
export class IngestState extends SqliteStore implements OnApplicationShutdown {
  constructor(@Inject(OPTIONS) { dataDir }: IngestOptions) {
    super({ file: join(dataDir, 'journal.db'), applicationId: 0x504c_4a4e, migrations });
  }

  /** The last receipts and marks. Where the disk is full they are lost, which costs only repeats. */
  onApplicationShutdown(): void {
    try {
      this.commit();
    } catch (error) {
      if (!(error instanceof CommitError)) throw error;
    } finally {
      this.close();
    }
  }
}
