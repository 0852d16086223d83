import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import Database from 'libsql';
import { describe, expect, it } from 'vitest';
import { defineTable, MemoryStore } from '@plimsoll/platform';
import { tempDir } from '@test/services';
import { SqliteStore } from './sqlite-store';

const newFile = () => join(tempDir(), 'state.db');
const open = (file, options = {}) => new SqliteStore({ file, applicationId: 7, ...options });
const tableOf = (store) => store.scope('alpha').table(defineTable('ledger'));

function filledFile() {
  const store = open(newFile());
  for (let i = 0; i < 500; i++) tableOf(store).put('k', i, 'x'.repeat(100));
  store.commit();
  store.close();
  const copy = newFile();
  copyFileSync(store.file, copy);
  return copy;
}

/** Node's arguments for running `body` in another process, with `store` open on the file. */
function childArguments(file, body, options = {}) {
  const contents = `import { defineTable } from '../../platform/src/store';
    import { SqliteStore } from './sqlite-store';
    const store = new SqliteStore(${JSON.stringify({ file, applicationId: 7, ...options })});
    const table = store.scope('alpha').table(defineTable('ledger')); ${body}`;
  const stdin = { contents, resolveDir: resolve('libs/storage/src') };
  const built = buildSync({ stdin, bundle: true, platform: 'node', packages: 'external', write: false });
  const script = join(tempDir(), 'child.cjs');
  writeFileSync(script, built.outputFiles[0].text);
  // Evaluated, so that it finds its packages from the working folder.
  return ['-e', `eval(fs.readFileSync(${JSON.stringify(script)}, 'utf8'))`];
}

describe('SqliteStore', () => {
  it('behaves as MemoryStore does, across commits', () => {
    const key = fc.constantFrom('', 'a', 'B', "o'; --", 'é', '\u{1F30A}', '\uFFEE');
    const time = fc.constantFrom(-1, 0, 0.5, 1, 2, 1767607200000.125);
    const bound = fc.oneof(time, fc.constantFrom(-Infinity, Infinity));
    const range = fc.record(
      { fromMs: bound, toMs: bound, newestFirst: fc.boolean(), limit: fc.nat(3) },
      { requiredKeys: [] },
    );
    const call = fc.oneof(
      { weight: 4, arbitrary: fc.tuple(fc.constant('put'), key, time, fc.jsonValue({ maxDepth: 1 })) },
      fc.tuple(fc.constantFrom('get', 'delete'), key, fc.option(time, { nil: undefined })),
      fc.tuple(fc.constant('range'), key, range),
      fc.tuple(fc.constant('deleteRange'), key, bound, bound),
      fc.tuple(fc.constant('keys')),
    );
    const store = open(newFile());
    let run = 0;
    const steps = fc.array(fc.tuple(fc.constantFrom('t', 'u'), call), { minLength: 60, maxLength: 120 });
    fc.assert(
      fc.property(steps, (calls) => {
        const [disk, memory] = [store.scope(`run-${run++}`), new MemoryStore()];
        for (const [name, [method, ...args]] of calls) {
          expect(disk.table(defineTable(name))[method](...args)).toEqual(
            memory.table(defineTable(name))[method](...args),
          );
        }
        store.commit();
      }),
      { seed: 1, numRuns: 100 },
    );
    store.close();
  });

  it('commits records and the owner’s tables together, and upgrades in order', () => {
    const file = filledFile();
    const migrations = ['CREATE TABLE outbox (body TEXT UNIQUE)', 'ALTER TABLE outbox ADD tries INTEGER'];
    const store = open(file, { migrations });
    const add = store.writer('INSERT INTO outbox VALUES (?, 0)');
    add('kept');
    expect(() => add('kept')).toThrow(/UNIQUE/);
    tableOf(store).put('kept', 0, 1);
    store.commit();
    add('dropped');
    tableOf(store).put('dropped', 0, 1);
    store.close();
    const again = open(file, { migrations });
    expect(again.reader('SELECT * FROM outbox').all()).toEqual([['kept', 0]]);
    expect(tableOf(again).keys()).toEqual(['k', 'kept']);
    again.close();
    expect(() => open(file)).toThrow(/schema version 3.*up to 1/);
  });

  it('leaves the file at its version when an upgrade fails', () => {
    const file = filledFile();
    expect(() => open(file, { migrations: ['DELETE FROM record', 'NONSENSE'] })).toThrow(
      /stays at schema version 1/,
    );
    expect(tableOf(open(file)).range('k')).toHaveLength(500);
  });

  it.each([
    ['emptied', (bytes) => bytes.subarray(0, 0)],
    ['cut at a page', (bytes) => bytes.subarray(0, 16384)],
    ['cut inside its last page', (bytes) => bytes.subarray(0, -10)],
    ['overwritten in the middle', (bytes) => bytes.fill(0xff, 20480, 24576)],
    ['not a database', () => Buffer.from('time,strain\n'.repeat(100))],
  ])('refuses a file that is %s, and leaves it as it is', (_, spoil) => {
    const file = filledFile();
    const spoilt = spoil(readFileSync(file));
    writeFileSync(file, spoilt);
    expect(() => open(file)).toThrow(/is damaged.*backup/);
    expect(readFileSync(file).equals(spoilt)).toBe(true);
  });

  it('refuses another program’s database', () => {
    expect(() => open(filledFile(), { applicationId: 8 })).toThrow(/another program/);
  });

  it('refuses a second instance but not a reader, and is free again after kill -9', async () => {
    const file = newFile();
    const body = `table.put('kept', 0, 1); store.commit(); table.put('open', 0, 1);
      console.log('up'); setInterval(() => store, 1000);`;
    const child = spawn(process.execPath, childArguments(file, body));
    try {
      await once(child.stdout, 'data');
      expect(() => open(file)).toThrow(/in use by another running instance/);
      expect(new Database(file).prepare('SELECT key FROM record').raw().all()).toEqual([['kept']]);
    } finally {
      child.kill('SIGKILL');
    }
    await once(child, 'exit');
    expect(tableOf(open(file)).keys()).toEqual(['kept']);
    expect(() => open(file)).toThrow(/in use/);
  });

  /** Runs `body` where no file may grow past 200 kB, until it calls `makeRoom`. */
  function onFullDisk(file, body, options) {
    const prelude = `process.on('SIGXFSZ', () => {});
      const makeRoom = () => require('node:child_process').execSync('prlimit --fsize=unlimited --pid ' + process.pid);
      const tryCommit = () => { try { store.commit(); return 'done'; } catch (e) { return e.writesKept; } };`;
    const args = [
      '--fsize=200000:unlimited',
      process.execPath,
      ...childArguments(file, prelude + body, options),
    ];
    return JSON.parse(execFileSync('prlimit', args).toString());
  }

  it.runIf(process.platform === 'linux')('keeps writes through a full disk, and commits them later', () => {
    const file = newFile();
    const body = `const seen = [];
      for (let i = 0; i < 5; i++) {
        table.put('big', 0, String(i).repeat(300000)); table.put('small', i, i);
        seen.push(tryCommit(), table.range('small').length);
      }
      makeRoom(); console.log(JSON.stringify([...seen, tryCommit()]));`;
    const seen = onFullDisk(file, body, { maxUncommittedBytes: 400_000 });
    expect(seen).toEqual([true, 1, true, 2, true, 3, true, 4, true, 5, 'done']);
    const table = tableOf(open(file));
    expect(table.range('small').map((row) => row.value)).toEqual([0, 1, 2, 3, 4]);
    expect(table.get('big')).toBe('4'.repeat(300000));
  });

  it.runIf(process.platform === 'linux')('commits nothing more once it has had to drop writes', () => {
    const file = newFile();
    const body = `table.put('big', 0, 'x'.repeat(300000)); const first = tryCommit();
      makeRoom(); console.log(JSON.stringify([first, tryCommit()]));`;
    expect(onFullDisk(file, body, { maxUncommittedBytes: 1000 })).toEqual([false, false]);
    expect(tableOf(open(file)).keys()).toEqual([]);
  });
});
