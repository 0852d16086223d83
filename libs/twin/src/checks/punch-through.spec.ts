import { bv } from '@test/checks';
import { platformWith, startMs, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const id = 'punch-through:platform';

function preloading(rateHz = 1) {
  const channels = {
    roll: { kind: 'roll', unit: 'deg', rateHz },
    pitch: { kind: 'pitch', unit: 'deg', rateHz },
  };
  return new TwinRig(
    platformWith({ ...bv, mode: 'preloading', jackUp: { punchThroughDeg: 0.45 }, points: {}, channels }),
  );
}

const step = (length, at, deg) => Array.from({ length }, (_, i) => (i < at ? 0.1 : 0.1 + deg));

function sendUpToNow(rig, feeds) {
  const fromMs = rig.nowMs;
  rig.nowMs += 1000 * Object.values(feeds)[0].length;
  for (const [channel, values] of Object.entries(feeds)) rig.send(channel, values, fromMs);
}

describe('a punch-through', () => {
  test.each([60, 900, 7200])('is seen early in blocks of %i s, on both axes together', (length) => {
    const rig = preloading();
    sendUpToNow(rig, { roll: step(length, 5, 0.3), pitch: step(length, 8, 0.4) });
    expect(rig.alarms.find(id)).toMatchObject({ active: true, priority: 'critical' });
    expect(rig.alarms.find(id).message).toContain('0.5 deg measured');
  });

  test('is seen between two blocks', () => {
    const rig = preloading();
    for (const deg of [0, 0.6]) sendUpToNow(rig, { roll: step(60, 0, deg), pitch: step(60, 0, 0) });
    expect(rig.alarms.find(id)?.priority).toBe('critical');
  });

  test('is not a slow list, nor two small tilts far apart', () => {
    const rig = preloading();
    sendUpToNow(rig, { roll: Array.from({ length: 300 }, (_, i) => i / 200), pitch: step(300, 0, 0) });
    expect(rig.check(id).demand).toBeCloseTo(29 / 200, 9);
    const apart = preloading();
    sendUpToNow(apart, { roll: step(120, 5, 0.3), pitch: step(120, 60, 0.3) });
    expect([rig.alarms.find(id), apart.alarms.find(id)]).toEqual([undefined, undefined]);
  });

  test('is seen by one axis while the other is silent, and the alarm then stays', () => {
    const rig = preloading();
    rig.run(600, { roll: (s) => (s < 20 ? 0.1 : 0.7) });
    expect(rig.check(id).state).toBe('unknown');
    expect(rig.alarms.find(id)).toMatchObject({ active: true, priority: 'critical' });
  });

  test('is seen by a sensor that reports once a minute', () => {
    const rig = preloading(1 / 60);
    rig.run(181, { roll: (s) => (s < 150 ? 0.1 : 1), pitch: 0 });
    expect(rig.check(id).utilisation).toBeCloseTo(2, 9);
  });

  test('in a backlog is logged once, at its own time', () => {
    const rig = preloading();
    rig.run(40, { roll: 0.7, pitch: 0 });
    const fromMs = startMs - 7_200_000;
    step(120, 50, 0.6).forEach((deg, i) => rig.send('roll', [deg], fromMs + 1000 * i));
    const late = rig.alarms.takeEvents().filter(({ change }) => change === 'late-exceedance');
    expect(late.map(({ time }) => Date.parse(time))).toEqual([fromMs + 50_000]);
    expect(rig.alarms.find(id)).toMatchObject({ active: false, acknowledged: false });
    expect(rig.check(id).state).toBe('ok');
  });
});
