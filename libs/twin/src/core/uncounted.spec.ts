import { bv } from '@test/checks';
import { platformWith, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

/** Samples that claim the last seconds again. */
function dispute(rig, channel, values) {
  const { periodMs } = rig.platform.channels.get(channel);
  const startMs = rig.nowMs - values.length * periodMs;
  const block = { channel, startMs, periodMs, values: Float64Array.from(values), isUncounted: true };
  rig.twin.accept(block, rig.nowMs);
}

describe.each([
  ['sea.hm0', { kind: 'wave-elevation', unit: 'm', rateHz: 1 }, (s) => Math.sin(0.7 * s), 1200],
  [
    'wind.mean10min',
    { kind: 'wind-speed', unit: 'm/s', rateHz: 1, heightM: 10 },
    (s) => 2 + Math.sin(s),
    600,
  ],
])('a limit on %s', (of, sensor, feed, periodS) => {
  function rigWith(max) {
    const rig = new TwinRig(platformWith({ channels: { sensor }, points: {}, limits: { it: { of, max } } }));
    rig.run(620, { sensor: feed });
    return rig;
  }
  const stateAfter = (rig, seconds) => {
    rig.run(seconds, { sensor: feed });
    return rig.check('limit:it').state;
  };

  test('is unknown for its whole period after uncounted samples that go beyond the counted ones', () => {
    const rig = rigWith(6);
    expect(stateAfter(rig, 1)).toBe('ok');
    dispute(rig, 'sensor', [2, 14, 15]);
    expect([1, periodS - 10].map((seconds) => stateAfter(rig, seconds))).toEqual(['unknown', 'unknown']);
    expect(rig.check('limit:it').reason).toBe('samples of sensor are in conflict or held back');
    expect(stateAfter(rig, 20)).toBe('ok');
  });

  test('is unknown only while milder ones arrive', () => {
    const rig = rigWith(6);
    dispute(rig, 'sensor', [feed(0), feed(0.1)]);
    expect([1, 30].map((seconds) => stateAfter(rig, seconds))).toEqual(['unknown', 'ok']);
  });

  test('stays exceeded', () => {
    const rig = rigWith(1);
    dispute(rig, 'sensor', [2, 14, 15]);
    expect(stateAfter(rig, 1)).toBe('exceeded');
  });
});

test('a punch-through among uncounted samples alarms', () => {
  const channels = { roll: { kind: 'roll', unit: 'deg', rateHz: 1 } };
  const rig = new TwinRig(
    platformWith({ ...bv, channels, points: {}, mode: 'preloading', jackUp: { punchThroughDeg: 0.5 } }),
  );
  rig.run(60, { roll: 0.2 });
  dispute(rig, 'roll', [0.2, 0.6, 1]);
  expect(rig.alarms.find('punch-through:platform').worst.demand).toBeCloseTo(0.8, 9);
  expect(rig.check('punch-through:platform').state).toBe('unknown');
});
