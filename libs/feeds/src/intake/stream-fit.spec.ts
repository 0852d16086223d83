import { MemoryStore } from '@plimsoll/platform';
import { platformWith, startMs } from '@test/platform';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Intake } from './intake';

const platform = platformWith({ channels: { g1: { kind: 'stress', unit: 'MPa', rateHz: 100 } } });

/** Blocks of the given sizes, end to end from sample number `first`. */
const blocksOf = (first, sizes) => sizes.map((size) => [first, (first += size)]);

/** Sends the blocks, and gives each sample that passes as its number and its time, in periods. */
function taken(blocks) {
  const intake = new Intake(platform, new MemoryStore());
  return blocks
    .flatMap(([from, to]) => {
      const g1 = Array.from({ length: to - from }, (_, i) => (from + i) / 64);
      const payload = Buffer.from(JSON.stringify({ time: startMs + 10 * from, channels: { g1 } }));
      return intake.take({ topic: 'a', payload, receivedMs: startMs + 86_400_000, retained: false }).blocks;
    })
    .flatMap((block) =>
      Array.from(block.values, (value, i) => [
        64 * value,
        (block.startMs + i * block.periodMs - startMs) / 10,
      ]),
    )
    .sort(([a], [b]) => a - b);
}

function expectEachAtItsTime(blocks) {
  const samples = taken(blocks);
  const [first, end] = [Math.min(...blocks.flat()), Math.max(...blocks.flat())];
  expect([
    samples.length,
    samples.find(([number, time], i) => number !== first + i || time !== number),
  ]).toEqual([end - first, undefined]);
}

test('a backlog of long blocks ends where the short live blocks began', () => {
  expectEachAtItsTime([...blocksOf(0, Array(10).fill(10)), ...blocksOf(-5000, Array(5).fill(1000))]);
});

test('a backlog leaves room for its short last block', () => {
  expectEachAtItsTime([...blocksOf(0, [100, 100]), ...blocksOf(-5020, [...Array(5).fill(1000), 20])]);
});

test('long blocks that are sent again over short ones add nothing twice', () => {
  expectEachAtItsTime([...blocksOf(0, Array(10).fill(10)), ...blocksOf(-4970, Array(5).fill(1000))]);
});

test('a backlog and live blocks of any sizes, in any mix, keep every sample at its time', () => {
  const size = fc.constantFrom(1, 2, 10, 25, 100, 400);
  const stream = fc.tuple(size, fc.integer({ min: 1, max: 40 })).map(([n, count]) => Array(count).fill(n));
  fc.assert(
    fc.property(
      stream,
      fc.array(size, { maxLength: 2 }),
      stream,
      fc.nat(),
      fc.boolean(),
      (old, odd, live, at, isNewestFirst) => {
        const all = blocksOf(0, [...old, ...odd, ...live]);
        const backlog = all.splice(0, old.length);
        expectEachAtItsTime(
          all.toSpliced(at % (all.length + 1), 0, ...(isNewestFirst ? backlog.toReversed() : backlog)),
        );
      },
    ),
    { seed: 8, numRuns: 300 },
  );
});
