import { expect, it } from 'vitest';
import { weightedSum } from './weighted-sum';

it('never writes over a sum that it gave before', () => {
  const lengths = Array.from({ length: 600 }, (_, n) => n + 1);
  const ramp = (length, step) => Float64Array.from({ length }, (_, i) => step * i);
  const sums = lengths.map((length) => weightedSum([ramp(length, 1), ramp(length, 4)], [2, -1], length));
  const isRight = (sum, n) => sum.length === n + 1 && sum.every((value, i) => value === n + 1 - 2 * i);
  expect(sums.findIndex((sum, n) => !isRight(sum, n))).toBe(-1);
});
