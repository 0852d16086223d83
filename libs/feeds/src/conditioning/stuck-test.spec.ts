import { seededRandom } from '@test/random';
import { platformWith, startMs } from '@test/platform';
import { describe, expect, test } from 'vitest';
import { Conditioner } from './conditioner';

const units = {
  stress: 'MPa',
  'wind-speed': 'm/s',
  'air-gap': 'm',
  roll: 'deg',
  force: 'kN',
  'ice-drift-speed': 'm/s',
  length: 'm',
};

/** The flag of each sample, in time order. The state goes through JSON between messages, as at a restart. */
function flagsOf(kind, rateHz, values, { size = () => 37, quality } = {}) {
  const settings = { points: {}, channels: { a: { kind, unit: units[kind], rateHz, quality } } };
  const channel = platformWith(settings).channels.get('a');
  let conditioner = new Conditioner(channel);
  const blocks = [];
  for (let from = 0, count; from < values.length; from += count) {
    count = size();
    const part = Float64Array.from(values.slice(from, from + count));
    blocks.push(
      ...conditioner.take({
        channel: 'a',
        startMs: startMs + from * channel.periodMs,
        periodMs: channel.periodMs,
        values: part,
      }),
    );
    conditioner = new Conditioner(channel, JSON.parse(JSON.stringify(conditioner.newest.state)));
  }
  blocks.push(...conditioner.release());
  expect(blocks.flatMap((block) => [...block.values])).toEqual(values);
  return blocks.flatMap((block) => [...(block.flags ?? new Uint8Array(block.values.length))]);
}

const over = (seconds, rateHz, at) => Array.from({ length: seconds * rateHz }, (_, i) => at(i / rateHz));
const swell = (t) => Math.sin(0.7 * t) + 0.6 * Math.sin(1.13 * t + 1);
const stepped = (step) => (value) => step * Math.round(value / step) + 0;
const failed = (flags) => [flags.indexOf(2), flags.lastIndexOf(2)];

describe('a lively sensor that stops', () => {
  test.each([
    ['stress', 1, 0, 40],
    ['stress', 50, 0, 40],
    ['wind-speed', 1, 22, 3],
    ['air-gap', 4, 18, 1],
    ['roll', 4, 0, 3],
    ['force', 2, 9000, 500],
  ])('%s at %d Hz fails from when it froze, until it moves', (kind, rateHz, mean, size) => {
    const lively = over(120, rateHz, (t) => mean + size * swell(t));
    const flags = flagsOf(kind, rateHz, [...lively, ...over(200, rateHz, () => lively.at(-1)), ...lively]);
    const [first, last] = failed(flags);
    expect(first / rateHz).toBeGreaterThanOrEqual(120);
    expect(first / rateHz).toBeLessThanOrEqual(120.5);
    expect(last).toBe(320 * rateHz - 1);
  });

  test('is found with a coarse converter too, however the samples are split', () => {
    const lively = over(200, 10, (t) => 30 * swell(t)).map(stepped(2));
    const values = [...lively, ...over(100, 10, () => 0), ...lively.slice(5)];
    const random = seededRandom(7);
    const whole = flagsOf('stress', 10, values, { size: () => values.length });
    expect(failed(whole)[0] / 10).toBeLessThan(205);
    expect(failed(whole)[1]).toBe(2999);
    expect(flagsOf('stress', 10, values, { size: () => 1 + Math.floor(9 * random()) })).toEqual(whole);
  });

  test('loses nothing if it moves again within a minute', () => {
    const lively = over(60, 5, (t) => 30 * swell(t));
    expect(flagsOf('stress', 5, [...lively, ...over(40, 5, () => 3), ...lively])).not.toContain(2);
  });

  test('an iced anemometer that drops to zero fails at once', () => {
    expect(failed(flagsOf('wind-speed', 1, [...over(60, 1, () => 20), ...over(90, 1, () => 0)]))).toEqual([
      61, 149,
    ]);
  });

  test('a released flatFails: false does not make it good', () => {
    const values = [...over(60, 1, (t) => 30 * swell(t)), ...over(90, 1, () => 0)];
    expect(failed(flagsOf('stress', 1, values, { quality: { flatFails: false } }))).toEqual([61, 149]);
  });
});

test('a gauge that has never moved fails after ten minutes', () => {
  expect(
    failed(
      flagsOf(
        'stress',
        1,
        over(700, 1, () => 0),
      ),
    ),
  ).toEqual([600, 699]);
});

describe('a sensor that rests for a reason does not fail', () => {
  const dying = (t) => Math.exp(-t / 600) * swell(t);
  test.each([
    ['a coarse gauge as the sea dies down', 'stress', 2, over(7200, 2, (t) => 20 * dying(t)).map(stepped(1))],
    [
      'a coarse radar as the sea dies down',
      'air-gap',
      2,
      over(3600, 2, (t) => 18 + dying(t)).map(stepped(0.1)),
    ],
    [
      'a fast, coarse gauge on the crests of a swell',
      'stress',
      100,
      over(120, 100, (t) => 9 * Math.sin(t / 3)).map(stepped(1)),
    ],
    [
      'an anemometer in a calm',
      'wind-speed',
      1,
      over(1800, 1, (t) => Math.max(0, 4 - t / 100 + 0.4 * swell(t))),
    ],
    [
      'ice that comes to a stop',
      'ice-drift-speed',
      1,
      over(1800, 1, (t) => (t < 100 ? 0.5 + 0.1 * swell(t) : 0)),
    ],
    [
      'a buoy that gives whole m/s every ten minutes',
      'wind-speed',
      1 / 600,
      [...Array.from({ length: 80 }, (_, i) => Math.round(6 + 3 * swell(i / 5))), ...Array(25).fill(4), 5],
    ],
    ['a hull that is jacked level', 'roll', 1, over(1800, 1, (t) => Math.max(0.1, 2 - t / 50))],
    ['a leg that has been jacked', 'length', 1, over(1800, 1, (t) => Math.max(2, 9 - t / 50))],
  ])('%s', (_, kind, rateHz, values) => {
    expect(flagsOf(kind, rateHz, values)).not.toContain(2);
  });
});
