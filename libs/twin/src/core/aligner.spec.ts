import { defineTable } from '@plimsoll/platform';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const gauge = { kind: 'stress', unit: 'MPa', rateHz: 10 };
const platform = platformWith({
  channels: { a: gauge, b: gauge, c: gauge },
  points: { joint: { stress: { a: 1, b: 1000, c: 1e6 }, element: 'primary', steel } },
});

it('pairs gauges by time from any messages, in any order, across restarts and with skewed stamps', () => {
  const message = fc.tuple(
    fc.constantFrom('a', 'b', 'c'),
    fc.nat(80),
    fc.integer({ min: 1, max: 40 }),
    fc.boolean(),
  );
  const skew = fc.integer({ min: -49, max: 50 });
  fc.assert(
    fc.property(fc.array(message, { minLength: 10, maxLength: 60 }), skew, skew, (messages, skewB, skewC) => {
      const rig = new TwinRig(platform);
      const sent = { a: new Set(), b: new Set(), c: new Set() };
      const got = [];
      const listen = () =>
        rig.twin.signals.get('joint.stress').subscribe((run) => {
          run.values.forEach((value, i) => got.push([(run.startMs - startMs) / 100 + i, value]));
        });
      listen();
      for (const [channel, first, count, restart] of messages) {
        const indices = Array.from({ length: count }, (_, i) => first + i);
        for (const i of indices) sent[channel].add(i);
        rig.send(channel, indices, startMs + first * 100 + { a: 0, b: skewB, c: skewC }[channel]);
        if (restart) {
          rig.restart();
          listen();
        }
      }
      const complete = [...sent.a].filter((i) => sent.b.has(i) && sent.c.has(i)).toSorted((x, y) => x - y);
      expect(got.toSorted(([x], [y]) => x - y)).toEqual(complete.map((i) => [i, i * 1_001_001]));
    }),
    { seed: 2, numRuns: 300 },
  );
});

it('stores nothing for gauges that come together', () => {
  const rig = new TwinRig(platform);
  rig.run(3, { a: 1, b: 0, c: 0 });
  rig.flush();
  expect(rig.store.table(defineTable('waiting-runs')).keys()).toEqual([]);
});

it('makes a check unknown when its gauges are fresh but never share a time', () => {
  const rig = new TwinRig(platform);
  for (const [i, channel] of ['a', 'b', 'c'].entries()) rig.send(channel, [0, 0], startMs - i * 3_600_000);
  rig.run(1);
  expect(rig.check('strength:joint')).toMatchObject({
    state: 'unknown',
    reason: expect.stringContaining('matching times'),
  });
});
