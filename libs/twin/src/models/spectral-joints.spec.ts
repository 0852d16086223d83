import { MemoryStore } from '@plimsoll/platform';
import { dnv } from '@test/checks';
import { platformWith, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Fatigue } from '../fatigue';
import { Recount, recountOrder } from '../record';

const slow = (kind, unit) => ({ kind, unit, rateHz: 0.1 });
const channels = {
  hs: slow('wave-height', 'm'),
  tz: slow('wave-period', 's'),
  dir: slow('wave-direction', 'deg'),
};
const fatigue = { curve: 'dnv-c203/D/air', scf: 1, access: 'good', designFatigueFactor: 1, logStd: 0.2 };
const flat = (headingDeg, mpaPerM, fromHz = 0.02) => ({
  headingDeg,
  points: [
    [fromHz, mpaPerM],
    [1.5, mpaPerM],
  ],
});
const beamOnly = [flat(0, 0), flat(90, 20), flat(180, 0)];

function semi(functions, settings = {}, point = {}) {
  const gauged = platformWith({
    ...dnv,
    channels: { ...channels, g: { kind: 'stress', unit: 'MPa', rateHz: 1 }, ...settings.channels },
    site: settings.site,
    points: {
      j: { stress: { g: 1 }, element: 'primary', steel, fatigue: { ...fatigue, ...settings.fatigue } },
    },
  });
  return {
    ...gauged,
    points: new Map([['j', { ...gauged.points.get('j'), stress: undefined, ...point }]]),
    tables: { ...gauged.tables, transferFunctions: new Map([['j', functions]]) },
  };
}
const resultOf = (rig) => rig.twin.part(Fatigue).results()[0];
const fromNorth = { hs: 6, tz: 9, dir: 0 };

test('the largest stress is the 90% fractile of DNV 4.2 e', () => {
  const rig = new TwinRig(semi([flat(0, 30), flat(180, 30)]));
  rig.run(20, { hs: 9, tz: 10 });
  // 1,080 waves in three hours: the book's 2.12 times the significant amplitude, or 2.149 without its rounding.
  expect(rig.check('strength:j').demand / (2.149 * 2 * 30 * (9 / 4))).toBeCloseTo(1, 2);
});

test('a sea outside the transfer function leaves strength and fatigue unknown, unless the rest exceeds', () => {
  const states = [
    [20, 4],
    [20, 13],
    [400, 13],
  ].map(([mpaPerM, tz]) => {
    const rig = new TwinRig(semi([flat(0, mpaPerM, 0.1), flat(180, mpaPerM, 0.1)]));
    rig.run(20, { hs: tz / 2, tz });
    return [rig.check('strength:j').state, rig.check('fatigue:j').state];
  });
  expect(states).toEqual([
    ['ok', 'ok'],
    ['unknown', 'unknown'],
    ['exceeded', 'unknown'],
  ]);
});

test('a heading channel counts as the heading in the file does', () => {
  const damageOf = (settings, feeds) => {
    const rig = new TwinRig(semi(beamOnly, settings));
    rig.run(1830, { ...fromNorth, ...feeds });
    return resultOf(rig).modelledDamage;
  };
  const compass = { channels: { hdg: slow('heading', 'deg') }, site: { headingDeg: 0 } };
  const [beam, head] = [90, 0].map((headingDeg) => damageOf({ site: { headingDeg } }));
  expect(beam).toBeGreaterThan(3 * head);
  expect([damageOf(compass, { hdg: 90 }), damageOf(compass, { hdg: 0 })]).toEqual([beam, head]);
  // A silent compass is no reason to believe the file.
  expect(damageOf(compass)).toBe(beam);
});

describe('past damage stays as it is', () => {
  const site = { headingDeg: 90 };
  function afterAStorm(point) {
    const rig = new TwinRig(semi(beamOnly, { site }, point));
    rig.run(5, { ...fromNorth, g: (t) => t % 2 });
    rig.run(3625, fromNorth);
    rig.flush();
    return [rig, resultOf(rig)];
  }

  function recount({ platform, twin, nowMs }) {
    const counting = new Recount(platform, new MemoryStore(), recountOrder(twin, { fromMs: 0, toMs: nowMs }));
    const differences = counting.differencesFrom(twin);
    counting.applyTo(twin);
    return differences;
  }

  test('when the rig is turned, also in a recount', () => {
    const [rig, before] = afterAStorm();
    rig.restart(semi(beamOnly, { site: { headingDeg: 0 } }));
    rig.run(2, fromNorth);
    expect(rig.alarms.find('parameters-changed:ledger')).toBeUndefined();
    recount(rig);
    expect(resultOf(rig).modelledDamage / before.modelledDamage).toBeCloseTo(1, 9);
  });

  test('when the model changes, until it is recounted', () => {
    const [rig, before] = afterAStorm();
    for (let starts = 0; starts < 2; starts++) rig.restart(semi(beamOnly, { site }, { modelBias: 0.5 }));
    rig.run(2, fromNorth);
    expect(resultOf(rig).modelledDamage).toBe(before.modelledDamage);
    expect(rig.alarms.find('parameters-changed:ledger').active).toBe(true);
    const [row] = recount(rig);
    expect([row.before.damage, row.after.damage]).toEqual(
      [before, resultOf(rig)].map(({ modelledDamage }) => expect.closeTo(modelledDamage, 15)),
    );
    rig.run(600, fromNorth);
    // Half the stress gives between an eighth and a thirty-second, on slopes of 3 and 5.
    expect(resultOf(rig).modelledDamage / before.modelledDamage).toBeLessThan(1 / 8);
    expect(resultOf(rig).modelledDamage / before.modelledDamage).toBeGreaterThan(1 / 32);
    expect(rig.alarms.find('parameters-changed:ledger')?.active ?? false).toBe(false);
  });

  test("in the estimate for a gauge's hole", () => {
    const stress = { g: 1 };
    const [rig, before] = afterAStorm({ stress });
    rig.restart(semi(beamOnly, { site }, { stress, modelBias: 0.5 }));
    const byModel = ({ estimates }) => estimates.find(({ method }) => method === 'transfer-function').damage;
    expect(byModel(resultOf(rig))).toBeCloseTo(byModel(before), 15);
  });
});
