import { tempDir } from '@test/services';
import { afterAll, expect, test } from 'vitest';
import { AssessState } from '../fleet/state';
import { EventLog } from './event-log';

const state = new AssessState({ dataDir: tempDir() });
afterAll(() => state.close());
const statements = [];
const events = new EventLog({
  writer: (sql) => state.writer(sql),
  reader(sql) {
    const reader = state.reader(sql);
    return {
      get: (...args) => reader.get(...args),
      all: (...args) => (statements.push([sql, args]), reader.all(...args)),
    };
  },
});
// Every seventh is late, and so out of time order.
const all = Array.from({ length: 6000 }, (_, i) =>
  events.add({
    platform: i % 500 === 0 ? 'quiet' : 'busy',
    time: new Date(1000 * (i % 7 === 0 ? i / 7 : i)).toISOString(),
    change: 'mode',
  }),
);
state.commit();

const planOf = ([sql, args]) =>
  state
    .reader(`EXPLAIN QUERY PLAN ${sql}`)
    .all(...args)
    .map((row) => row.at(-1))
    .join('\n');

test.each([
  [{}, false],
  [{ beforeId: 300 }, false],
  [{ platform: 'quiet' }, false],
  [{ fromMs: 100_000, toMs: 4_000_000 }, false],
  [{ platform: 'busy', fromMs: 100_000, toMs: 200_000 }, true],
])('a page of the history for %j is the newest that match, by index', (query, isSparse) => {
  const { platform, fromMs = 0, toMs = Infinity, beforeId = Infinity } = query;
  const matches = (event) =>
    (platform ?? event.platform) === event.platform &&
    Date.parse(event.time) >= fromMs &&
    Date.parse(event.time) < toMs &&
    event.id < beforeId;
  expect(events.search({ ...query, limit: 50 })).toEqual(all.filter(matches).reverse().slice(0, 50));
  const plan = planOf(statements.at(-1));
  expect(plan).not.toContain('SCAN');
  expect(plan.includes('TEMP B-TREE')).toBe(isSparse);
});
