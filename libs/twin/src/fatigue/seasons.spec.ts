import { MemoryStore } from '@plimsoll/platform';
import { snCurve } from '@plimsoll/rules';
import { seededRandom } from '@test/random';
import { astmCycles, damageOnCurveD } from '@test/records';
import { expect, test } from 'vitest';
import { Ledger } from './ledger';
import { deleteDays } from './ledger-tables';
import { dayMs } from './period-count';

const detail = { curve: snCurve('dnv-c203/D/air'), scf: 1, thicknessMm: 25 };
const firstDay = 15_000;

/** A ledger with four samples on each day, on a store that counts the rows read from it. */
function ledgerOf(dayCount) {
  const random = seededRandom(dayCount);
  const memory = new MemoryStore();
  const store = {
    table(definition) {
      const table = memory.table(definition);
      const range = (...parameters) => {
        const rows = table.range(...parameters);
        rig.rowsRead += rows.length;
        return rows;
      };
      return Object.assign(Object.create(table), { range, get: table.get.bind(table) });
    },
  };
  const runs = [];
  const rig = {
    runs,
    rowsRead: 0,
    nowMs: 0,
    restart: () => (rig.ledger = new Ledger(store, 'joint', detail)),
    count(day, atMs = 0) {
      const values = Float64Array.from({ length: 4 }, () => 100 * Math.sin(day / 40) + 60 * random());
      runs.push({ startMs: (firstDay + day) * dayMs + atMs, periodMs: 1000, values });
      rig.ledger.count(runs.at(-1), rig.nowMs);
      rig.ledger.flush(rig.nowMs);
    },
    /** The ledger's damage over that of one pass through all the samples in time order. */
    ratio() {
      const record = runs.toSorted((a, b) => a.startMs - b.startMs).flatMap(({ values }) => [...values]);
      expect(rig.ledger.total().samples).toBe(record.length);
      return rig.ledger.total().damage / damageOnCurveD(astmCycles(record));
    },
  };
  rig.restart();
  for (let day = 0; day < dayCount; day++) {
    rig.nowMs = (firstDay + day) * dayMs + 10_000;
    rig.count(day);
  }
  return rig;
}

test('one old sample in five years of ledger reads a small part of it, also at a restart', () => {
  const rig = ledgerOf(1826);
  rig.rowsRead = 0;
  rig.count(500, 60_000);
  expect(rig.ratio()).toBeCloseTo(1, 9);
  expect(rig.rowsRead).toBeLessThan(200);
  rig.rowsRead = 0;
  rig.restart();
  expect(rig.ratio()).toBeCloseTo(1, 9);
  expect(rig.rowsRead).toBeLessThan(200);
});

test('taking a week out of five years reads a small part of the ledger', () => {
  const rig = ledgerOf(1826);
  const [fromMs, toMs] = [700, 707].map((day) => (firstDay + day) * dayMs);
  rig.runs.splice(700, 7);
  rig.rowsRead = 0;
  deleteDays(rig.ledger, fromMs, toMs);
  rig.ledger.reread(fromMs, toMs, rig.nowMs);
  expect(rig.ratio()).toBeCloseTo(1, 9);
  expect(rig.rowsRead).toBeLessThan(400);
});

test('the total stays exact through old samples, new days, pauses and restarts in any order', () => {
  const rig = ledgerOf(300);
  const random = seededRandom(7);
  for (let step = 1, newest = 299; step <= 150; step++) {
    const choice = random();
    if (choice < 0.45) rig.count(Math.floor(random() * (newest + 50)) - 50, 60_000 * step);
    else if (choice < 0.7) rig.count((newest += 1 + Math.floor(20 * random())));
    else if (choice < 0.9) rig.ledger.flush((rig.nowMs += 4_000_000 * random() + 1_000_000));
    else rig.restart();
    expect(rig.ratio()).toBeCloseTo(1, 9);
  }
});
