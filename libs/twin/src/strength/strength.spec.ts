import { bv, cases, dnv, gost } from '@test/checks';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const { PI, sqrt, hypot } = Math;
const point = (more) => ({ points: { a: { stress: { s: 1 }, element: 'primary', steel, ...more } } });
const tube = {
  gauges: { s1: 0, s2: 120, s3: 240 },
  element: 'primary',
  steel,
  diameterMm: 800,
  slenderness: 30,
};
const member = (more) => ({ members: { a: { ...tube, ...more } } });
const ring = (mean, swing, first = 1) => ({
  [`s${first}`]: mean + swing,
  [`s${first + 1}`]: mean - swing / 2,
  [`s${first + 2}`]: mean - swing / 2,
});
const survival = { mode: 'survival' };
const [jackUp, tlp] = [{ type: 'jack-up' }, { type: 'tension-leg', ...survival }];
const eulerMPa = (PI ** 2 * 206_000) / 30 ** 2;

describe('yield', () => {
  const both = {
    ...dnv,
    factors: { ...dnv.factors, otherCombination: { staticLoad: 1.2, environmentalLoad: 0.7 } },
  };
  const gostMPa = 355 / 1.025 / 1.25;
  // prettier-ignore
  cases([
    ['strength:a', { ...point({ steel: { ...steel, designYieldMPa: 500 } }), ...survival }, { s: 0 }, { s: 300 }, 300 / (0.8 * 355)],
    ['strength:a', { ...point({ steel: { ...steel, thicknessMm: 90, designYieldMPa: 500 } }), ...survival }, { s: 0 }, { s: 300 }, 300 / (0.8 * 355)],
    ['strength:a', { ...point({ steel: { ...steel, designYieldMPa: 300 } }), ...survival }, { s: 0 }, { s: 300 }, 1 / 0.8],
    ['strength:a', { ...point({ element: 'special' }), ...tlp }, { s: 0 }, { s: 240 }, 240 / (0.65 * 355)],
    ['strength:a', { ...point({ element: 'special', tendonZone: 'clear' }), ...tlp }, { s: 0 }, { s: 280 }, 280 / (0.75 * 355)],
    ['strength:a', { ...point({ tendonZone: 'connection' }), ...tlp }, { s: 0 }, { s: 260 }, 260 / (0.7 * 355)],
    ['strength:a', { ...point({ tendonZone: 'tendon' }), ...tlp }, { s: 0 }, { s: 300 }, 300 / (0.6 * 490)],
    ['strength:a', { ...point({ tendonZone: 'tendon' }), ...tlp, mode: 'operating' }, { s: 0 }, { s: 250 }, 250 / (0.68 * 355)],
    ['strength:a', { ...point({ staticStressMPa: 150 }), ...gost }, { s: 0 }, { s: 110 }, (1.2 * 150 + 110) / gostMPa],
    ['strength:a', { ...point({ staticStressMPa: 150 }), ...gost, factors: { staticLoad: 1 } }, { s: 0 }, { s: 125 }, (1.05 * 150 + 125) / gostMPa],
    ['strength:a', { ...point({ staticStressMPa: 150 }), ...gost }, { s: 0 }, { s: -420 }, (420 - 0.9 * 150) / gostMPa],
    ['strength:a', { ...point({ staticStressMPa: 100 }), ...both }, { s: 0 }, { s: -320 }, (1.15 * (1.3 * 320 - 100)) / 355],
    ['strength:a', { ...point({ staticStressMPa: 200 }), ...both }, { s: -30 }, { s: 60 }, (1.15 * 1.2 * 260) / 355],
    ['strength:a', { ...member(), ...bv }, ring(0, 0), ring(295, 0), 295 / (0.8 * 355)],
    ['strength:a', { ...member(), ...bv }, ring(0, 0), ring(260, 45), 260 / (0.8 * 355) + ((8 / 9) * 45) / 355],
  ]);

  test('a joint with only a stress for each MN of ice is judged by the ice load', () => {
    const fatigue = { curve: 'dnv-c203/D/air', scf: 1, access: 'good' };
    const ice = {
      compressiveStrengthMPa: 1,
      densityKgM3: 900,
      shapeFactor: 1,
      freezesIn: false,
      modulusMPa: 3000,
    };
    const joint = point({ stress: undefined, iceStressMPaPerMN: 8, staticStressMPa: -50, fatigue });
    const { twin } = new TwinRig(platformWith({ ...gost, ...joint, ice }));
    const under = (loadKN) =>
      twin.values.assuming({ 'load.ice': loadKN }, startMs, () => twin.checks.foresee('strength:a'));
    expect(under(1000).state).toBe('ok');
    expect(under(30_000)).toMatchObject({
      state: 'exceeded',
      utilisation: expect.closeTo((1.2 * 50 + 1.1 * 240) / gostMPa, 9),
    });
  });

  test('under BV the static stress is also held to the static limit', () => {
    const rig = new TwinRig(platformWith({ ...bv, ...point({ stress: { g1: 1 }, staticStressMPa: 250 }) }));
    rig.run(2, { g1: 0 });
    expect(rig.check('strength:a').utilisation).toBeCloseTo(250 / (1.1 * 0.6 * 355), 9);
  });
});

describe('buckling', () => {
  const columnMPa = 355 * (1 - (0.13 * 30) / sqrt((2 * PI ** 2 * 206_000) / 355));
  const plate = { lengthMm: 3000, widthMm: 1500 };
  const plateMPa = (4 * PI ** 2 * 206_000 * (25 / 1500) ** 2) / (12 * 0.91);
  const bvColumnMPa = (slenderness) => 355 * (1 - 355 / (4 * 0.875 * eulerMPa * (30 / slenderness) ** 2));
  // prettier-ignore
  cases([
    ['beam-column:a', { ...member(), ...jackUp, ...survival }, ring(0, 0), ring(-200, 85), 200 / (0.8 * columnMPa) + 85 / (0.8 * 355)],
    ['beam-column:a', { ...member(), ...jackUp, mode: 'preloading' }, ring(0, 0), ring(-180, 40), 180 / (0.6 * columnMPa) + 40 / (0.6 * 355)],
    ['beam-column:a', { ...member({ spanM: 10 }), ...bv }, ring(0, 0), ring(-230, 0), 230 / (0.8 * bvColumnMPa(80_000 / hypot(800, 750)))],
    ['plate-buckling:a', { ...point({ plate }), ...jackUp, mode: 'preloading' }, { s: 0 }, { s: -170 }, 170 / (0.8 * plateMPa)],
    ['plate-buckling:a', { ...point({ plate, staticStressMPa: -100 }), ...gost }, { s: 0 }, { s: -50 }, (1.25 * 170) / plateMPa],
  ]);

  describe('shear and torsion', () => {
    const chord = member({ shearGauges: { s4: 0, s5: 120, s6: 240 }, spanM: 4 });
    const calm = { ...ring(0, 0), ...ring(0, 0, 4) };
    // D/t = 32 and l/D = 5 give 940 MPa in shear, so 0.6 Rf governs there and in torsion.
    const allowedMPa = 0.8 * 0.6 * 355;
    const thin = member({
      shearGauges: { s4: 0, s5: 120, s6: 240 },
      diameterMm: 1500,
      spanM: 45,
      slenderness: 175,
    });
    // prettier-ignore
    cases([
      ['shear-torsion:a', { ...chord, ...bv }, calm, ring(0, 175, 4), 175 / allowedMPa],
      ['shear-torsion:a', { ...thin, ...bv }, calm, ring(0, 150, 4), 150 / ((0.8 * 160_000) / (sqrt(30) * 60 ** 1.25))],
      ['shear-torsion:a', { ...chord, ...bv }, calm, { ...ring(-130, 50), ...ring(-80, 35, 4) }, 130 / (0.8 * bvColumnMPa(30)) + 50 / 355 + (115 / allowedMPa) ** 2],
      ['shear-torsion:a', { ...chord, ...jackUp, ...survival }, calm, { ...ring(-200, 20), ...ring(100, 30, 4) }, sqrt(220 ** 2 + 3 * 130 ** 2) / (0.84 * 355)],
    ]);
  });
});

describe('a part that loses a gauge', () => {
  const channelsOf = (kind, unit) =>
    Object.fromEntries(['s1', 's2', 's3'].map((id) => [id, { kind, unit, rateHz: 1 }]));
  const gauged = () =>
    new TwinRig(
      platformWith({ channels: channelsOf('stress', 'MPa'), points: {}, ...member(), ...survival }),
    );

  test('is exceeded by what the others show, else unknown, and whole again when the gauge is back', () => {
    const rig = gauged();
    rig.run(5, ring(-50, 0));
    rig.run(30, { s1: -50, s2: -50 });
    expect(rig.check('strength:a')).toMatchObject({ state: 'unknown', atLeast: expect.closeTo(50 / 284, 9) });
    rig.run(2, { s1: -50, s2: -300 });
    for (const id of ['strength:a', 'beam-column:a'])
      expect(rig.check(id)).toMatchObject({
        state: 'exceeded',
        utilisation: expect.closeTo(300 / 284, 9),
        reason: expect.stringContaining('s3'),
      });
    rig.run(12, ring(-50, 0));
    expect([rig.check('strength:a').state, rig.check('beam-column:a').state]).toEqual(['ok', 'ok']);
  });

  test('does not miss an overload in a hole too short to turn it unknown', () => {
    const rig = gauged();
    rig.run(5, ring(-50, 0));
    rig.run(2, { s1: 320, s2: 0 });
    rig.run(15, ring(-50, 0));
    expect(rig.alarms.find('strength:a')?.priority).toBe('critical');
  });

  test('logs an overload in a backlog once, however many gauges show it', () => {
    const rig = gauged();
    rig.run(5, ring(-50, 0));
    for (const id of ['s1', 's2', 's3']) rig.send(id, [0, 0, 300, 0, 0], startMs - 3_600_000);
    const late = rig.alarms.takeEvents().filter(({ change }) => change === 'late-exceedance');
    expect(late).toHaveLength(1);
  });

  test('takes from one strain of a rosette the least equivalent stress that could cause it', () => {
    const rosette = { gauges: ['s1', 's2', 's3'], stepDeg: 45, poissonsRatio: 0.3 };
    const rig = new TwinRig(
      platformWith({
        ...dnv,
        channels: channelsOf('strain', 'microstrain'),
        ...point({ stress: undefined, rosette }),
      }),
    );
    rig.run(3, { s2: 1500 });
    // Along the gauge σ1 − 0.3 σ2 = 309 MPa, and σe is least where σ2 = 4/17 σ1.
    const sigma1 = 309 / (1 - (0.3 * 4) / 17);
    const leastMPa = sigma1 * sqrt(1 - 4 / 17 + (4 / 17) ** 2);
    expect(rig.check('strength:a').utilisation).toBeCloseTo((leastMPa * 1.3 * 1.15) / 355, 9);
  });
});

describe('steel against the cold', () => {
  const channels = {
    s: { kind: 'stress', unit: 'MPa', rateHz: 1 },
    air: { kind: 'temperature', unit: 'degC', rateHz: 1 / 600 },
  };
  const inTheCold = (cold, more) =>
    new TwinRig(platformWith({ channels, ...point({ cold: { channel: 'air', ...cold }, ...more }) }));
  function hours(rig, count, degC) {
    const fromMs = rig.nowMs;
    rig.nowMs += count * 3_600_000;
    rig.send('air', Array(6 * count).fill(degC), fromMs);
    rig.twin.tick(rig.nowMs);
    return rig.check('steel-temperature:a');
  }

  test('is judged by the mean of a day, across a restart', () => {
    // A primary element of D36 may be 30 mm thick at −20 °C and 20 mm at −30 °C.
    const rig = inTheCold({ grade: 'D' });
    expect(hours(rig, 24, -10)).toMatchObject({ state: 'ok', capacity: -25 });
    expect(hours(rig, 6, -34)).toMatchObject({ state: 'ok', demand: -16 });
    rig.restart();
    expect(hours(rig, 6, -34)).toMatchObject({ state: 'warning', demand: -22 });
    expect(hours(rig, 6, -34)).toMatchObject({ state: 'exceeded', demand: -28, utilisation: 1.12 });
  });

  test('takes the hours that are missing as the coldest', () => {
    const rig = inTheCold({ designDegC: -10 });
    hours(rig, 2, -12);
    expect(hours(rig, 2, 0)).toMatchObject({ state: 'exceeded', demand: -11 });
  });

  test('refuses a grade that the table does not allow at any temperature', () => {
    expect(() => inTheCold({ grade: 'A' }, { element: 'special' })).toThrow(
      /cold.grade .*no design temperature/,
    );
  });
});

const fatigue = { curve: 'dnv-c203/D/air', scf: 1, access: 'none', jointCategory: 'I' };
// prettier-ignore
test.each([
  [point({ steel: { ...steel, designYieldMPa: 690 } }), 'points.a.steel.designYieldMPa', 'above the 355 MPa'],
  [{ ...point({ steel: { ...steel, designYieldMPa: 300 } }), ...gost }, 'points.a.steel.designYieldMPa', 'changes nothing'],
  [point({ allowableMPa: 300 }), 'points.a.allowableMPa', 'no more than 284 MPa'],
  [{ ...point({ element: 'special' }), ...tlp }, 'points.a.tendonZone', 'is missing'],
  [point({ fatigue: { ...fatigue, designFatigueFactor: 2 } }), 'points.a.fatigue.designFatigueFactor', 'than the 0.45'],
  [{ ...point({ staticStressMPa: 10 }), ...gost }, 'factors.staticLoad', 'γf of 1.2'],
  [member({ allowableBendingMPa: 100 }), 'members.a.allowableBendingMPa', 'changes nothing'],
  [{ ...member({ spanM: 10 }), ...bv }, 'members.a.slenderness', 'under the 73.0'],
])('warns of a setting that is lax, lacking or idle: %#', (settings, setting, text) => {
  const channels = Object.fromEntries(['s', 's1', 's2', 's3'].map((id) => [id, { kind: 'stress', unit: 'MPa', rateHz: 1 }]));
  const { warnings } = new TwinRig(platformWith({ channels, points: {}, ...settings })).twin;
  expect(warnings).toContainEqual({ setting, message: expect.stringContaining(text) });
});
