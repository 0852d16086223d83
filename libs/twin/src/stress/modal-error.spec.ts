import { expect, test } from 'vitest';
import { ModalError } from './modal-error';

const gaugesOf = (shapes) => shapes.map((shape) => ({ shape, mpaPerUnit: 1 }));
const wave = (size, cycles) =>
  Float64Array.from({ length: 600 }, (_, i) => size * Math.sin((2 * Math.PI * cycles * i) / 600));

test('the error is the miss of each gauge from the others, whatever their zeros', () => {
  const error = new ModalError(gaugesOf([[1], [1]]), 30);
  expect(error.share).toBeUndefined();
  // The second gauge also has a stress of 1 that the shape does not hold, so each misses by that: √(2 / (9 + 10)).
  const local = wave(1, 7);
  error.add({
    startMs: 0,
    gauges: [0, 1],
    columns: [wave(3, 5), wave(3, 5).map((value, i) => value + local[i] + 40)],
  });
  expect(error.share).toBeCloseTo(Math.sqrt(2 / 19), 6);
});

test('with no gauge to spare there is no figure', () => {
  const error = new ModalError(
    gaugesOf([
      [1, 0],
      [0, 1],
    ]),
    30,
  );
  error.add({ startMs: 0, gauges: [0, 1], columns: [wave(1, 5), wave(1, 7)] });
  expect([error.canBeMeasured, error.share]).toEqual([false, undefined]);
});
