import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { SqliteStore } from '@plimsoll/storage';
import { type AssessOptions, OPTIONS } from '../options';

/** Only ever append. */
const migrations = [
  `CREATE TABLE event (id INTEGER PRIMARY KEY, time REAL NOT NULL, platform TEXT NOT NULL, body TEXT NOT NULL);
   CREATE INDEX event_by_time ON event (time);
   CREATE TRIGGER event_stays BEFORE DELETE ON event BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
   CREATE TRIGGER event_is_final BEFORE UPDATE ON event BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
   CREATE TABLE result (id INTEGER PRIMARY KEY, lines TEXT NOT NULL)`,
  `CREATE INDEX event_by_id ON event (id, time);
   CREATE INDEX event_by_platform ON event (platform, id, time)`,
];

/** assess's one database: ledgers, alarms and outgoing messages share each commit. */
@Injectable()
export class AssessState extends SqliteStore implements OnApplicationShutdown {
  constructor(@Inject(OPTIONS) { dataDir }: AssessOptions) {
    super({
      file: join(dataDir, 'state.db'),
      applicationId: 0x504c_4153,
      migrations,
      wayBack:
        'Restore it with "plimsoll restore --only state", which leaves the journal its samples. Without a backup, move it and its -wal and -shm files aside, start again, and recount the damage from InfluxDB with "plimsoll reassess".',
    });
  }

  onApplicationShutdown(): void {
    this.close();
  }
}
