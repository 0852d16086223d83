import { expect, test } from 'vitest';
import { MemoryStore } from './memory-store';
import { defineTable, VersionedStore } from './store';

const toObject = (depthM) => ({ depthM });
const toMillimetres = ({ depthM }) => ({ depthMm: 1000 * depthM });

function disk() {
  const memory = new MemoryStore();
  return (...upgrades) =>
    new VersionedStore((name) => memory.table(defineTable(name))).table(defineTable('cracks', { upgrades }));
}

test('each upgrade is applied once to every row, and an older program refuses the result', () => {
  const open = disk();
  open().put('a', 5, 0.002);
  open(toObject).put('b', 0, { depthM: 0.004 });
  open(toObject, toMillimetres);
  const table = open(toObject, toMillimetres);
  expect([table.get('a', 5), table.get('b')]).toEqual([{ depthMm: 2 }, { depthMm: 4 }]);
  expect(() => open(toObject)).toThrow(/"cracks" has version 3, and this Plimsoll knows up to 2/);
});

test('an upgrade that fails writes nothing', () => {
  const open = disk();
  open().put('a', 0, { depthM: 1 });
  open().put('b', 0, null);
  expect(() => open(toMillimetres)).toThrow(TypeError);
  expect(open().get('a')).toEqual({ depthM: 1 });
});
