import { type Store, VersionedStore } from '@plimsoll/platform';
import Database from 'libsql';
import { type RecordReads, recordReads, type SqlSource } from './record-table';
import type { SqlReader } from './sqlite-database';

const passOver = (): void => {};

/** A store's file as of one commit, for another thread than its writer's. It never holds the writer up. */
export class StoreSnapshot implements SqlSource {
  private readonly connection: Database.Database;
  private readonly reads: RecordReads;
  private beforeRead = passOver;

  constructor(file: string) {
    this.connection = new Database(file);
    this.connection.exec('PRAGMA busy_timeout = 10000; PRAGMA query_only = ON');
    this.reads = recordReads(this);
  }

  /**
   * Stays at the newest commit until `release`. The file's log grows meanwhile, so that should be soon.
   * @param beforeRead May throw, to end work that is no longer wanted.
   */
  hold(beforeRead: () => void): void {
    this.beforeRead = beforeRead;
    this.connection.exec('BEGIN');
    this.reads('', '').get('');
  }

  release(): void {
    if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
  }

  reader<Row extends unknown[]>(sql: string): SqlReader<Row> {
    const statement = this.connection.prepare(sql).raw();
    const read = <Result>(method: 'get' | 'all', parameters: unknown[]): Result => {
      this.beforeRead();
      return statement[method](parameters) as Result;
    };
    return {
      get: (...parameters) => read('get', parameters),
      all: (...parameters) => read('all', parameters),
    };
  }

  /** Writes to it are dropped. */
  scope(scope: string): Store {
    return new VersionedStore((name) => ({
      ...this.reads(scope, name),
      put: passOver,
      delete: passOver,
      deleteRange: passOver,
    }));
  }
}
