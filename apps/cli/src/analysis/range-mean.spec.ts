import { countRainflow } from '@plimsoll/rules';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matricesAsCsv } from './matrices';
import { RangeMeanCounter } from './range-mean';

function matrixOf(pieces, bin, id = 'a') {
  const counter = new RangeMeanCounter(bin);
  for (const piece of pieces) counter.add(Float64Array.from(piece));
  return counter.matrix(id, 'MPa');
}

test("the example of ASTM E1049 gives the standard's cycles, with their means", () => {
  const { cells } = matrixOf(
    [
      [-2, 1, -3, 5, NaN],
      [-1, 3, -4, 4, -2],
    ],
    0.5,
  );
  // prettier-ignore
  expect(cells.map(Object.values)).toEqual([[3, -0.5, 0.5], [4, -1, 0.5], [4, 1, 1], [6, 1, 0.5], [8, 0, 0.5], [8, 1, 0.5], [9, 0.5, 0.5]]);
});

test('bins of 0.2 have round edges, and a name is no formula in the CSV', () => {
  expect(matricesAsCsv([matrixOf([[0, 0.6]], 0.2, '=A1')])).toBe(
    "\uFEFFid,unit,rangeFrom,rangeTo,meanFrom,meanTo,cycles\r\n'=A1,MPa,0.6,0.8,0.2,0.4,0.5\r\n",
  );
});

test("bins that choose themselves hold the ranges of the ledger's counter, however the samples are split", () => {
  const property = fc.property(
    fc.array(fc.array(fc.integer({ min: -90, max: 300 }), { maxLength: 30 })),
    (pieces) => {
      const { cells, rangeBin } = matrixOf(pieces);
      const [found, wanted] = [{}, {}];
      for (const { range, cycles } of cells) found[range] = (found[range] ?? 0) + cycles;
      countRainflow(Float64Array.from(pieces.flat()), {
        record(ranges, _, count, weight) {
          for (const range of ranges.subarray(0, count).filter(Boolean)) {
            const edge = Math.floor(range / rangeBin) * rangeBin;
            wanted[edge] = (wanted[edge] ?? 0) + weight;
          }
        },
      });
      expect(found).toEqual(wanted);
      expect(Object.keys(found).length).toBeLessThanOrEqual(32);
    },
  );
  fc.assert(property, { seed: 18, numRuns: 300 });
});
