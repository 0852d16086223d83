import { MemoryStore } from '@plimsoll/platform';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Recount, recountOrder } from '../record';
import { Fatigue } from './fatigue';

const gauge = { kind: 'strain', unit: 'microstrain', rateHz: 2 };
const fatigue = { curve: 'dnv-c203/D/air', scf: 1, access: 'good', jointCategory: 'I' };
const rosette = { gauges: ['a', 'b', 'c'], stepDeg: 45, poissonsRatio: 0.3 };
const jointWith = (more) =>
  platformWith({
    channels: { a: gauge, b: gauge, c: gauge },
    points: { j: { rosette, element: 'primary', steel, fatigue, ...more } },
  });
const resultOf = (rig) => rig.twin.part(Fatigue).results()[0];

/** 101 reversals of a stress state, as the three gauges see them by Hooke's law. */
function strains(x, y, tau) {
  const along = (deg) => {
    const [cos2, sin2] = [Math.cos((deg * Math.PI) / 90), Math.sin((deg * Math.PI) / 90)];
    return ((0.7 * (x + y)) / 2 + 1.3 * (((x - y) / 2) * cos2 + tau * sin2)) / 0.206;
  };
  const swinging = (deg) => Array.from({ length: 101 }, (_, i) => (i % 2 ? 1 : -1) * along(deg));
  return { a: swinging(0), b: swinging(45), c: swinging(90) };
}
function sendAll(rig, feeds, from = 0, to = 101) {
  for (const [channel, values] of Object.entries(feeds))
    rig.send(channel, values.slice(from, to), startMs + 500 * from);
}
const damageOf = (rangeMPa) => (50 * rangeMPa ** 3) / 10 ** 12.164;

describe('a rosette', () => {
  test.each([
    ['pure shear', [0, 0, 70], 140],
    ['120 MPa at 30° to the first gauge', [90, 30, 30 * Math.sqrt(3)], 240],
    ['stress along the first gauge', [60, 0, 0], 120],
  ])('counts %s on its worst plane', (_, stress, rangeMPa) => {
    const rig = new TwinRig(jointWith());
    sendAll(rig, strains(...stress));
    expect(resultOf(rig).damage / damageOf(rangeMPa)).toBeCloseTo(1, 9);
  });

  test('gives the same total when its record is split, out of order and interrupted', () => {
    const [rig, feeds] = [new TwinRig(jointWith()), strains(0, 0, 70)];
    sendAll(rig, feeds, 63);
    rig.restart();
    sendAll(rig, feeds, 0, 20);
    sendAll(rig, feeds, 10, 70);
    expect(resultOf(rig).damage / damageOf(140)).toBeCloseTo(1, 9);
    expect(rig.twin.warnings.filter(({ setting }) => setting.endsWith('rosette'))).toEqual([]);
  });

  test('estimates, on its worst plane, the time that was counted on the first alone', () => {
    const feeds = strains(0, 0, 70);
    const rig = new TwinRig(jointWith({ rosette: undefined, stress: { a: 1 / 0.91, c: 0.3 / 0.91 } }));
    sendAll(rig, feeds, 0, 50);
    rig.restart(jointWith());
    sendAll(rig, feeds, 50);
    expect(resultOf(rig).coverage).toBeCloseTo(0.5, 1);
    expect(resultOf(rig).totalDamage / damageOf(140)).toBeCloseTo(1, 1);
  });

  test('keeps a record that was counted on one plane, and a recount counts it on all', () => {
    const feeds = strains(40, 0, 20 * Math.sqrt(3));
    const rig = new TwinRig(jointWith({ rosette: undefined, stress: { a: 1 / 0.91, c: 0.3 / 0.91 } }));
    sendAll(rig, feeds);
    rig.restart(jointWith());
    expect(resultOf(rig).damage / damageOf(80)).toBeCloseTo(1, 9);
    expect(rig.twin.warnings.map(({ message }) => message).join()).toContain('plimsoll reassess');
    const recount = new Recount(
      rig.platform,
      new MemoryStore(),
      recountOrder(rig.twin, { fromMs: startMs, toMs: startMs + 1 }),
    );
    for (const [channel, values] of Object.entries(feeds))
      recount.take({ channel, startMs, periodMs: 500, values: Float64Array.from(values) });
    rig.flush();
    recount.applyTo(rig.twin);
    // Mohr's circle has its centre at 20 MPa and a radius of 40.
    expect(resultOf(rig).damage / damageOf(120)).toBeCloseTo(1, 9);
  });
});

test.each([
  [10, 0.1, 'platform file'],
  [1, 0.9, 'RS 2.4.4.5'],
])('under RS a design fatigue factor of %d allows %d', (designFatigueFactor, allowableDamage, clause) => {
  const rig = new TwinRig(jointWith({ fatigue: { ...fatigue, designFatigueFactor } }));
  expect(resultOf(rig)).toMatchObject({ allowableDamage, clause });
});
