import { leg, site, windage } from '@test/checks';
import { ConditionedRig, platformWith, steel } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Fatigue } from '../fatigue';

const swell = (t) => Math.sin(0.7 * t) + 0.6 * Math.sin(1.13 * t + 1);
const gauge = { kind: 'stress', unit: 'MPa', rateHz: 2 };
const buoy = {
  hs: { kind: 'wave-height', unit: 'm', rateHz: 1 },
  tz: { kind: 'wave-period', unit: 's', rateHz: 1 },
};
const fatigue = { curve: 'dnv-c203/D/air', scf: 1, access: 'good', jointCategory: 'II' };
const gauged = () =>
  new ConditionedRig(
    platformWith({
      channels: { g1: gauge, ...buoy },
      points: { joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue } },
    }),
  );

describe('a stuck gauge', () => {
  test('makes its checks unknown, and is a hole from when it froze, at the rate of its record', () => {
    const rig = gauged();
    rig.run(300, { g1: (t) => 40 * swell(t) });
    const before = rig.twin.part(Fatigue).results()[0].damage;
    rig.run(600, { g1: 40 * swell(299.5), hs: 3, tz: 8 });
    expect(rig.check('strength:joint').state).toBe('unknown');
    const { coverage, samples, totalDamage } = rig.twin.part(Fatigue).results()[0];
    expect(samples).toBe(600);
    expect(coverage).toBeCloseTo(1 / 3, 2);
    expect(totalDamage / before).toBeCloseTo(3, 1);
  });

  test('does not clear the alarm of the overload that killed it', () => {
    const rig = gauged();
    rig.run(60, { g1: (t) => (t === 59 ? 400 : 40 * swell(t)) });
    rig.run(1200, { g1: 0 });
    expect(rig.alarms.find('strength:joint')).toMatchObject({ active: true, priority: 'critical' });
    expect(rig.check('strength:joint').state).toBe('unknown');
  });

  test('that was calm is found when the sea rises and it does not', () => {
    const rig = gauged();
    rig.run(300, { g1: (t) => Math.round(0.5 * swell(t)) + 0, hs: 0.5, tz: 5 });
    rig.run(900, { g1: 0, hs: 0.6, tz: 5 });
    expect(rig.check('strength:joint').state).toBe('ok');
    rig.run(60, { g1: 0, hs: 4, tz: 8 });
    expect(rig.check('strength:joint').state).toBe('unknown');
  });
});

describe('a flat wave gauge', () => {
  const inIce = () =>
    new ConditionedRig(
      platformWith({
        points: {},
        channels: {
          eta: { kind: 'wave-elevation', unit: 'm', rateHz: 2 },
          wind: { kind: 'wind-speed', unit: 'm/s', rateHz: 1, heightM: 10 },
          h: { kind: 'ice-thickness', unit: 'm', rateHz: 1 },
          v: { kind: 'ice-drift-speed', unit: 'm/s', rateHz: 1 },
        },
        site,
        windage,
        legs: { a: leg(0, 0) },
        ice: { compressiveStrengthMPa: 1.5, densityKgM3: 900, shapeFactor: 0.9, freezesIn: false },
        fixed: { baseShearKN: 2000 },
      }),
    );
  const flat = { eta: 0.1, wind: 0, v: 0.5 };
  const shear = 'base-shear:platform';

  test('is a still sea under ice, and a stuck gauge once the ice has gone', () => {
    const rig = inIce();
    rig.run(120, { ...flat, eta: (t) => 0.1 * swell(t), h: 0.2 });
    rig.run(1500, { ...flat, h: 0.2 });
    expect(rig.check(shear).state).toBe('ok');
    expect(rig.twin.values.need('sea.hm0').value).toBeCloseTo(0, 6);
    expect(rig.alarms.list()).toEqual([]);
    rig.run(90, { ...flat, h: 0 });
    expect(rig.check(shear).state).toBe('unknown');
  });

  test('that froze in a high sea is stuck, and the ice alone still counts', () => {
    const rig = inIce();
    rig.run(240, { ...flat, eta: (t) => swell(t), h: 0.2 });
    rig.run(240, { ...flat, h: 0.2 });
    expect(rig.check(shear).state).toBe('unknown');
    rig.run(60, { ...flat, h: 1 });
    // RS 3.3.2.3.4: crushing, m σ D^0.85 h^0.9.
    expect(rig.check(shear).state).toBe('exceeded');
    expect(rig.check(shear).atLeast).toBeCloseTo((900 * 1.5 * 2 ** 0.85) / 2000, 3);
  });
});
