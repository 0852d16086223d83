import { defineTable, MemoryStore } from '@plimsoll/platform';
import { bv } from '@test/checks';
import { platformWith, startMs, TwinRig } from '@test/twin';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ModeLog } from './mode-log';

test('a run is cut so that each sample has the mode last entered by its time', () => {
  const change = fc.record({
    mode: fc.constantFrom('operating', 'survival', 'transit'),
    timeMs: fc.integer({ min: -20, max: 120 }),
  });
  fc.assert(
    fc.property(fc.array(change, { minLength: 1 }), fc.nat(30), (changes, count) => {
      const log = new ModeLog(new MemoryStore().table(defineTable('mode')));
      const expected = Array.from({ length: count }, () => changes.at(-1).mode);
      for (const { mode, timeMs } of changes) {
        log.add({ mode, timeMs, by: 'test' });
        for (let i = 0; i < count; i++) if (5 + 3 * i >= timeMs) expected[i] = mode;
      }
      const ranges = log.over({ startMs: 5, periodMs: 3 }, count);
      expect(ranges.flatMap(({ from, to, mode }) => Array(to - from).fill(mode))).toEqual(expected);
      expect(expected.map((_, i) => log.at(5 + 3 * i))).toEqual(expected);
    }),
    { seed: 8 },
  );
});

/** Ten minutes in the first mode with the link down, ten in the second, and then the backlog of all twenty. */
function backlog(settings, [then, now], order, feeds) {
  const rig = new TwinRig(platformWith({ ...settings, mode: then }));
  rig.run(600);
  rig.twin.setMode({ mode: now, timeMs: rig.nowMs, by: 'test' });
  rig.run(600);
  rig.restart();
  if (order === 'behind live data') rig.run(1, Object.fromEntries(Object.keys(feeds).map((id) => [id, 0])));
  for (const [channel, feed] of Object.entries(feeds))
    rig.send(
      channel,
      Array.from({ length: 1200 }, (_, second) => feed(second)),
      startMs,
    );
  return rig.alarms
    .takeEvents()
    .filter(({ change }) => change === 'late-exceedance')
    .map(({ alarm, time }) => [alarm.condition, (Date.parse(time) - startMs) / 1000]);
}

describe.each(['behind live data', 'in order'])(
  'a backlog sent %s is judged by the mode of its time',
  (order) => {
    const crane = (max) => ({
      points: {},
      channels: { hook: { kind: 'force', unit: 'kN', rateHz: 1 } },
      limits: { hook: { of: 'hook', max, limitState: 'ultimate' } },
    });
    const lifts = { hook: (second) => ({ 100: 150, 900: 180 })[second] ?? 0 };

    test('under a limit that has since been eased', () => {
      const settings = crane({ operating: 100, survival: 200 });
      expect(backlog(settings, ['operating', 'survival'], order, lifts)).toEqual([['limit:hook', 100]]);
    });

    test('by a check that no longer applies', () => {
      expect(backlog({ ...crane({ transit: 100 }), ...bv }, ['transit', 'operating'], order, lifts)).toEqual([
        ['limit:hook', 100],
      ]);
    });

    test('for a punch-through, when preloading is over', () => {
      const channels = { roll: { kind: 'roll', unit: 'deg', rateHz: 1 } };
      const settings = { ...bv, jackUp: { punchThroughDeg: 0.45 }, points: {}, channels };
      const roll = (second) => (second < 200 ? 0 : second < 900 ? 0.6 : 2);
      expect(backlog(settings, ['preloading', 'operating'], order, { roll })).toEqual([
        ['punch-through:platform', 200],
      ]);
    });
  },
);

test('late data is not held to a limit that came after it', () => {
  const settings = {
    points: {},
    channels: { hook: { kind: 'force', unit: 'kN', rateHz: 1 } },
    limits: { hook: { of: 'hook', max: { operating: 100, survival: 200 }, limitState: 'ultimate' } },
  };
  const hook = (second) => (second === 100 ? 150 : 0);
  expect(backlog(settings, ['survival', 'operating'], 'behind live data', { hook })).toEqual([]);
});
