import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pointLine } from './line-protocol';
import { SampleLines, sampleLines } from './sample-lines';

const block = (startMs, periodMs, values, flags) => ({ channel: 'sg1', startMs, periodMs, values, flags });

it('writes good, suspect and failed samples, and never NaN or Infinity', () => {
  expect(
    sampleLines('alpha', block(1767607200950, 50, [1, NaN, 1.5, Infinity, 27.55], [0, 0, 1, 2, 2])),
  ).toBe(
    'sample,channel=sg1,platform=alpha value=1 1767607200950000000\n' +
      'sample,channel=sg1,platform=alpha flag=1,value=1.5 1767607201050000000\n' +
      'sample,channel=sg1,platform=alpha flag=2,rejected=27.55 1767607201150000000\n',
  );
});

it('gives a sample its nearest microsecond, wherever its block was split', () => {
  const start = fc.oneof(fc.integer({ min: -5000, max: 5000 }), fc.integer({ min: 0, max: 2e12 }));
  const rate = fc.constantFrom(1, 3, 20, 30, 128, 256, 1000);
  fc.assert(
    fc.property(start, rate, fc.nat(300), (startMs, rateHz, skipped) => {
      const periodMs = 1000 / rateHz;
      const lines = sampleLines('a', block(startMs + skipped * periodMs, periodMs, new Float64Array(40)));
      const exactNs = (i) =>
        (BigInt(startMs) * 1000n + (BigInt(i) * 2_000_000n + BigInt(rateHz)) / BigInt(2 * rateHz)) * 1000n;
      expect(lines.match(/\S+$/gm)).toEqual(
        Array.from({ length: 40 }, (_, i) => String(exactNs(skipped + i))),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('writes every number as JavaScript would', () => {
  const decimal = fc.tuple(fc.integer(), fc.nat(6)).map(([digits, places]) => digits / 10 ** places);
  fc.assert(
    fc.property(
      fc.array(fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true })), { minLength: 1 }),
      (values) => {
        expect(sampleLines('a', block(5000, 10, values)).match(/(?<=value=)\S+/g)).toEqual(
          values.map(String),
        );
      },
    ),
    { seed: 1, numRuns: 2000 },
  );
});

it('writes blocks one after another in milliseconds, with their readings and names of any length', () => {
  const name = fc.string({ unit: fc.constantFrom('g', '7', 'ø', '波', '🌊'), minLength: 1, maxLength: 20 });
  const values = fc.array(
    fc.integer().map((digits) => digits / 1000),
    { minLength: 1, maxLength: 30 },
  );
  const timing = [fc.integer({ min: 1e12, max: 2e12 }), fc.integer({ min: 1, max: 2500 })];
  const lines = new SampleLines();
  fc.assert(
    fc.property(fc.array(fc.tuple(name, values, ...timing), { minLength: 1 }), (blocks) => {
      let expected = '';
      for (const [channel, own, startMs, periodMs] of blocks) {
        const readings = own.toReversed();
        lines.add('a', { channel, startMs, periodMs, values: own, readings }, 'ms');
        for (const [i, value] of own.entries())
          expected += `sample,channel=${channel},platform=a value=${value},reading=${readings[i]} ${startMs + i * periodMs}\n`;
      }
      expect(String(lines.take().bytes)).toBe(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('passes over missing samples in milliseconds, and keeps each block to its own platform', () => {
  const lines = new SampleLines();
  lines.add('a', block(1767607209950, 50, [-0.5, NaN, -0, Infinity, 12345.5]), 'ms');
  lines.add('b', block(1767607209950, 50, [1, 2], [0, 1]), 'ms');
  lines.add('b', block(9950, 50, [3, 4]), 'ms');
  const { bytes, count } = lines.take();
  expect([String(bytes), count]).toEqual([
    'sample,channel=sg1,platform=a value=-0.5 1767607209950\n' +
      'sample,channel=sg1,platform=a value=0 1767607210050\n' +
      'sample,channel=sg1,platform=a value=12345.5 1767607210150\n' +
      'sample,channel=sg1,platform=b value=1 1767607209950\n' +
      'sample,channel=sg1,platform=b flag=1,value=2 1767607210000\n' +
      'sample,channel=sg1,platform=b value=3 9950\n' +
      'sample,channel=sg1,platform=b value=4 10000\n',
    7,
  ]);
});

it('leaves out what has no value, and refuses what InfluxDB cannot hold', () => {
  const point = { measurement: 'm', tags: { z: '1', a: 'x', e: '' }, timeMs: 1.5 };
  expect(pointLine({ ...point, fields: { n: NaN, v: 2, ok: false, u: null } })).toBe(
    'm,a=x,z=1 v=2,ok=false 1500000\n',
  );
  expect(pointLine({ ...point, fields: { n: -Infinity } })).toBe('');
  expect(() => pointLine({ ...point, fields: { time: 1 } })).toThrow(/named "time"/);
  expect(() => pointLine({ ...point, fields: { v: 1 }, timeMs: NaN })).toThrow(/cannot hold/);
});
