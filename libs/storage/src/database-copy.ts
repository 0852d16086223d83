import { existsSync } from 'node:fs';
import Database from 'libsql';

/** Runs `read` on a database that a service may have open. */
export function readDatabase<T>(
  file: string,
  read: (select: (sql: string, ...parameters: unknown[]) => unknown[][]) => T,
): T {
  if (!existsSync(file)) throw new Error(`${file} is not there. Check --data.`);
  const connection = new Database(file);
  try {
    connection.exec('PRAGMA busy_timeout = 10000');
    return read((sql, ...parameters) => {
      const statement = connection.prepare(sql);
      return sql.startsWith('VACUUM')
        ? (statement.run(parameters), [])
        : (statement.raw().all(parameters) as unknown[][]);
    });
  } catch (cause) {
    throw new Error(`${file} cannot be read: ${(cause as Error).message}.`, { cause });
  } finally {
    connection.close();
  }
}

/** A consistent copy as of one commit. It reads every page, so a damaged file fails here. */
export function copyDatabase(from: string, to: string): void {
  readDatabase(from, (select) => select('VACUUM INTO ?', to));
}
