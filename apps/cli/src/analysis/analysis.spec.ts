import { platformWith, startMs, steel } from '@test/twin';
import { expect, test } from 'vitest';
import { analyze } from './analysis';
import { describeColumns } from './columns';

const platform = platformWith({
  channels: {
    g1: { kind: 'stress', unit: 'MPa', rateHz: 1 },
    other: { kind: 'temperature', unit: 'degC', rateHz: 1 },
  },
});

/** An hour in blocks of 5 s. A feed gives undefined where the file has no rows. */
async function strengthOf(feeds) {
  const blocks = Array.from({ length: 720 }, (_, step) =>
    Object.entries(feeds).flatMap(([channel, at]) =>
      at(5 * step) === undefined
        ? []
        : {
            channel,
            startMs: startMs + 5000 * step,
            periodMs: 1000,
            values: Float64Array.from({ length: 5 }, (_, i) => at(5 * step + i)),
          },
    ),
  );
  return (await analyze(blocks, platform)).checks.find(({ id }) => id === 'strength:joint');
}
const lively = (t) => 50 * Math.sin(t);

test.each([
  ['is whole', { g1: lively }, 'ok', 1],
  [
    'has no gauge in its last quarter',
    { g1: (t) => (t < 2700 ? lively(t) : NaN), other: () => 5 },
    'ok',
    0.75,
  ],
  [
    'has no gauge after its first quarter',
    { g1: (t) => (t < 900 ? lively(t) : NaN), other: () => 5 },
    'unknown',
    0.25,
  ],
  [
    'has no rows for most of its time',
    { g1: (t) => (t < 600 || t >= 3300 ? lively(t) : undefined) },
    'unknown',
    0.25,
  ],
  ['has a frozen gauge for most of its time', { g1: (t) => lively(Math.min(t, 900)) }, 'unknown', 0.25],
  [
    'has an overload in the little that is there',
    { g1: (t) => (t < 360 ? 10 * lively(t) : NaN) },
    'exceeded',
    0.1,
  ],
])('a record that %s', async (_, feeds, state, share) => {
  const check = await strengthOf(feeds);
  expect(check.state).toBe(state);
  expect(Math.abs(check.assessedShare - share)).toBeLessThan(0.01);
});

test('a whole record of a member is judged throughout, though its gauges come one after another', async () => {
  const gauges = { a: 0, b: 120, c: 240 };
  const tube = platformWith({
    channels: Object.fromEntries(
      Object.keys(gauges).map((id) => [id, { kind: 'stress', unit: 'MPa', rateHz: 1 }]),
    ),
    points: {},
    members: { leg: { gauges, element: 'primary', steel, diameterMm: 800, slenderness: 30 } },
  });
  const values = Float64Array.from({ length: 8 }, (_, t) => lively(t));
  const blocks = [Object.keys(gauges).map((channel) => ({ channel, startMs, periodMs: 1000, values }))];
  const { checks } = await analyze(blocks, tube);
  expect(checks.map(({ state, assessedShare }) => [state, assessedShare])).toEqual([
    ['ok', 1],
    ['ok', 1],
  ]);
});

test('without a platform file, a column is not summed across a change of its unit', async () => {
  const block = (unit, value, i) => ({
    channel: 'gap',
    unit,
    startMs: startMs + 1000 * i,
    periodMs: 1000,
    values: Float64Array.of(value),
  });
  const { channels } = await describeColumns(
    [[block('mm', 1500, 0), block('m', 1.6, 1), block('mm', 1700, 2)]],
    {},
  );
  expect(channels.map(({ id, unit, mean }) => [id, unit, mean])).toEqual([
    ['gap', 'mm', 1600],
    ['gap [m]', 'm', 1.6],
  ]);
});
