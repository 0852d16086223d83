import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Coverage, joinSpans, spanOf } from './coverage';
import { MemoryStore } from './memory-store';
import { acceptedRuns, Quality, sliceSeries } from './sample-block';
import { defineTable } from './store';

const series = (startMs, count, periodMs = 10) => ({ startMs, periodMs, values: new Float64Array(count) });

function cover(coverage, run) {
  const ranges = coverage.uncovered(run);
  for (const [from, to] of ranges) coverage.add(spanOf(sliceSeries(run, from, to)));
  return ranges;
}

describe('coverage', () => {
  const open = (store = new MemoryStore()) =>
    new Coverage(store.table(defineTable('spans')), 'key', joinSpans);

  it('takes a sample within half a period for a repeat, and one beyond it for the next', () => {
    const coverage = open();
    cover(coverage, series(1000, 10));
    expect(coverage.uncovered(series(1094, 1))).toEqual([]);
    expect(cover(coverage, series(1096, 1))).toEqual([[0, 1]]);
    expect(coverage.holes()).toEqual([]);
  });

  it('shows one missing sample as a hole, until it comes', () => {
    const coverage = open();
    cover(coverage, series(0, 3));
    cover(coverage, series(40, 3));
    expect(coverage.holes()).toEqual([{ afterMs: 20, beforeMs: 40 }]);
    expect(cover(coverage, series(0, 9))).toEqual([
      [3, 4],
      [7, 9],
    ]);
    expect(coverage.spans).toEqual([{ firstMs: 0, lastMs: 80, periodMs: 10 }]);
  });

  it('sees each sample once, whatever the order, rounding of stamps and restarts', () => {
    const block = fc.tuple(fc.nat(300), fc.integer({ min: 1, max: 40 }), fc.boolean());
    fc.assert(
      fc.property(
        fc.array(block, { maxLength: 60 }),
        fc.constantFrom(781.25, 1000 / 3, 1000 / 128),
        (blocks, periodMs) => {
          const store = new MemoryStore();
          const seen = new Set();
          let coverage = open(store);
          for (const [first, count, restart] of blocks) {
            const indices = Array.from({ length: count }, (_, i) => first + i);
            const ranges = cover(coverage, series(Math.round(1.8e12 + first * periodMs), count, periodMs));
            expect(ranges.flatMap(([from, to]) => indices.slice(from, to))).toEqual(
              indices.filter((i) => !seen.has(i)),
            );
            for (const i of indices) seen.add(i);
            if (restart) {
              coverage.flush();
              coverage = open(store);
            }
          }
          expect(coverage.spans).toHaveLength([...seen].filter((i) => !seen.has(i - 1)).length);
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });
});

it('leaves missing, infinite and failed samples out of the accepted runs, and keeps suspect ones', () => {
  const values = Float64Array.of(1, NaN, 2, 3, 4, Infinity, 5);
  const flags = Uint8Array.of(0, 0, Quality.suspect, 0, Quality.failed, 0, 0);
  expect(acceptedRuns({ values, flags })).toEqual([
    [0, 1],
    [2, 4],
    [6, 7],
  ]);
});
