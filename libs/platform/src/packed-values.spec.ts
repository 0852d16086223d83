import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packValues, unpackValues } from './packed-values';

test('the stored form never changes', () => {
  // One decimal; steps of +15 and −18 tenths; NaN; −0; +1003 tenths, whose code 2008 takes two bytes.
  const text = Buffer.of(1, 32, 37, 0, 1, 128 + 88, 15).toString('base64');
  const values = Float64Array.of(1.5, -0.3, NaN, -0, 100);
  expect([packValues(values), unpackValues(text, 5)]).toEqual([text, values]);
});

test('any numbers come back bit for bit', () => {
  const decimals = fc.tuple(fc.integer(), fc.nat(10)).map(([whole, places]) => Number(`${whole}e-${places}`));
  const small = fc.integer({ min: -(2 ** 28), max: 2 ** 28 });
  const lists = [decimals, small, fc.float(), fc.double()].map((number) =>
    fc.array(fc.oneof({ arbitrary: number, weight: 9 }, fc.constantFrom(NaN, -0, 0))),
  );
  fc.assert(
    fc.property(fc.oneof(...lists), (list) => {
      expect([...unpackValues(packValues(Float64Array.from(list)), list.length)]).toEqual(list);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test.each([
  [[1, 2, 3], 2],
  [[1, 2, 3], 4],
  [[Math.PI], 2],
])('%j is not taken for %i values', (list, count) => {
  expect(() => unpackValues(packValues(Float64Array.from(list)), count)).toThrow('does not hold');
});
