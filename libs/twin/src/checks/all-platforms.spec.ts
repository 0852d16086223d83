import { bv, calmSea, cases, designWaveM, dnv, dnvWaveM, gost, leg, site, waveNumber } from '@test/checks';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const { PI, sin } = Math;

describe('all platforms', () => {
  const point = (more) => ({ points: { a: { stress: { s: 1 }, element: 'primary', steel, ...more } } });
  const plate = { lengthMm: 4000, widthMm: 2000, criticalMPa: 100 };
  const eulerMPa = (4 * PI ** 2 * 206_000 * (25 / 2000) ** 2) / (12 * 0.91);
  const member = (more) => ({
    members: {
      a: {
        gauges: { s1: 0, s2: 120, s3: 240 },
        element: 'primary',
        steel,
        diameterMm: 800,
        slenderness: 125,
        allowableCompressionMPa: 120,
        allowableBendingMPa: 300,
        ...more,
      },
    },
  });
  const [straight, bent] = [
    { s1: -5, s2: -5, s3: -5 },
    { s1: -80 + 90, s2: -80 - 45, s3: -80 - 45 },
  ];
  const columnMPa = (PI ** 2 * 206_000) / 125 ** 2;
  const gap = {
    airGap: { stillWaterM: 10, deckDropM: 1 },
    site: { ...site, waterLevelM: 1 },
    legs: { a: leg(0, 0, { diameterM: 8 }) },
  };
  const h = designWaveM(9);
  // The highest crest of that wave in 41 m of water, from a Fourier solution worked out apart.
  const crestM = 10.684;
  const fixedGapM = 1 + 1.2 * ((8 * waveNumber(9, 41)) / (2 * PI)) ** 0.25 * h + 1.5;
  cases([
    ['strength:a', point(), { s: 10 }, { s: -250 }, 250 / (0.68 * 355)],
    ['strength:a', { ...point(), mode: 'survival' }, { s: 10 }, { s: 300 }, 300 / (0.8 * 355)],
    ['strength:a', { ...point(), ...gost }, { s: 10 }, { s: 300 }, 300 / (355 / 1.025 / 1.25)],
    ['strength:a', { ...point(), ...gost, mode: 'accidental' }, { s: 10 }, { s: 400 }, 400 / (490 / 1.3)],
    ['strength:a', { ...point(), ...bv, mode: 'preloading' }, { s: 10 }, { s: 300 }, 300 / (1.1 * 0.6 * 355)],
    ['strength:a', { ...point(), ...dnv }, { s: 10 }, { s: 300 }, (300 * 1.3 * 1.15) / 355],
    ['plate-buckling:a', point({ plate }), { s: 200 }, { s: -100 }, 100 / (0.6 * eulerMPa)],
    ['plate-buckling:a', { ...point({ plate }), ...gost }, { s: 10 }, { s: -100 }, (1.25 * 100) / eulerMPa],
    ['plate-buckling:a', { ...point({ plate }), ...bv }, { s: 10 }, { s: -100 }, 100 / (0.8 * eulerMPa)],
    ['plate-buckling:a', { ...point({ plate }), ...dnv }, { s: 10 }, { s: -100 }, 1.3 * 1.15],
    ['beam-column:a', member(), straight, bent, 80 / (0.67 * columnMPa) + 90 / (0.68 * 355)],
    [
      'beam-column:a',
      { ...member(), ...gost },
      straight,
      bent,
      80 / (0.67 * columnMPa) + 90 / ((0.8 * 355) / 1.025),
    ],
    [
      'beam-column:a',
      { ...member(), ...bv },
      straight,
      bent,
      80 / (0.8 * 0.875 * columnMPa) + (8 / 9) * (90 / (0.8 * 1.25 * 355)),
    ],
    ['beam-column:a', { ...member(), ...dnv }, straight, bent, 1.3 * 1.15 * (80 / 120 + 90 / 300)],
    [
      'strength:a',
      { ...member(), ...bv },
      straight,
      { s1: -400, s2: -250, s3: -250 },
      400 / (1.1 * 0.8 * 355),
    ],
    [
      'brace-force:a',
      { ...member({ axialCapacityKN: 4000 }), ...dnv },
      straight,
      bent,
      (80 * PI * 775 * 25) / 4e6,
    ],
    ['air-gap:expected-crest', gap, calmSea, { hs: 9 }, fixedGapM / 10],
    [
      'air-gap:expected-crest',
      { ...gap, type: 'tension-leg' },
      calmSea,
      { hs: 9 },
      (1 + crestM + 1) / 10,
      1e-3,
    ],
    ['air-gap:expected-crest', { ...gap, type: 'jack-up' }, calmSea, { hs: 9 }, (0.6 * h + 1 + 1.5) / 10],
    [
      'air-gap:expected-crest',
      { type: 'semi-submersible', airGap: { stillWaterM: 10, deckDropM: 0.2 } },
      calmSea,
      { hs: 9 },
      (0.6 * h + 0.5) / 10,
    ],
    ['air-gap:expected-crest', { ...gap, ...bv }, calmSea, { hs: 9 }, (1 + crestM + 1.5) / 10, 1e-3],
    [
      'air-gap:expected-crest',
      { airGap: gap.airGap, ...dnv },
      calmSea,
      { hs: 9 },
      (0.6 * dnvWaveM(9, 9) + 1) / 10,
    ],
    ['air-gap:measured-crest', gap, { eta: 1 }, { eta: 9.5 }, 1.05],
    ['air-gap:measured-crest', { ...gap, ...dnv }, { radar: 19 }, { radar: 9 }, 1.1],
    [
      'tilt:platform',
      { tilt: { limitDeg: 0.4 } },
      { roll: (s) => 3 * sin((2 * PI * s) / 10), pitch: 0 },
      { roll: (s) => 0.3 + 3 * sin((2 * PI * s) / 10), pitch: 0.4 },
      0.5 / 0.4,
    ],
    [
      'limit:a',
      { limits: { a: { of: 'wind.gust3s', max: { operating: 30, survival: 50 } } } },
      { wind: 5 },
      { wind: 33 },
      1.1,
    ],
    ['limit:a', { limits: { a: { of: 'len', min: 2 } } }, { len: 5 }, { len: 1.6 }, 1.25],
  ]);

  test('passing an operating limit says to go to survival mode, whose own limit then applies', () => {
    const rig = new TwinRig(
      platformWith({ limits: { a: { of: 'g1', max: { operating: 30, survival: 50 } } } }),
    );
    rig.run(2, { g1: 35 });
    expect(rig.alarms.find('limit:a').message).toContain('Go to survival mode');
    rig.twin.setMode({ mode: 'survival', timeMs: rig.nowMs, by: 'operator' });
    rig.restart();
    rig.run(2, { g1: 35 });
    expect(rig.check('limit:a')).toMatchObject({ state: 'ok', utilisation: 0.7, mode: 'survival' });
  });

  test('wind is reduced to 10 m with each averaging, and its direction is a vector mean', () => {
    const channels = {
      wind: { kind: 'wind-speed', unit: 'm/s', rateHz: 1, heightM: 50 },
      from: { kind: 'wind-direction', unit: 'deg', rateHz: 1 },
    };
    const rig = new TwinRig(platformWith({ channels, points: {} }));
    rig.run(600, { wind: (s) => (s >= 300 && s < 303 ? 40 : 20), from: (s) => (s % 2 ? 350 : 20) });
    // The factors of RS Table 2.2.2.4-2.
    const expected = {
      gust3s: (40 * 1.265) / 1.495,
      mean1min: (21 * 1.115) / 1.345,
      mean10min: 20.1 / 1.23,
      direction: 5,
    };
    for (const [name, value] of Object.entries(expected))
      expect(rig.twin.values.need(`wind.${name}`).value / value).toBeCloseTo(1, 2);
  });

  test.each([
    [
      'corrosion:a',
      point({ corrosion: { mmPerYear: 0.2, protectionFactor: 0.75, allowanceMm: 3 } }),
      (0.15 * 25) / 3,
    ],
    [
      'ice-abrasion:a',
      {
        ice: {
          compressiveStrengthMPa: 1,
          densityKgM3: 900,
          shapeFactor: 1,
          freezesIn: false,
          belt: {
            a: {
              element: 'primary',
              steel,
              shortSideM: 1,
              longSideM: 1,
              slopeDeg: 90,
              wear: { mmPerYear: 0.2, pressureMPa: 4, allowanceMm: 12 },
            },
          },
        },
        points: {},
      },
      ((0.2 + 0.11 * (1 + 4 ** 0.67)) * 25) / 12,
    ],
  ])('%s grows with age', (id, settings, utilisation) => {
    const rig = new TwinRig(
      platformWith({
        channels: { s: { kind: 'stress', unit: 'MPa', rateHz: 1 } },
        installedOn: '2026-01-05T10:00:00Z',
        ...settings,
      }),
    );
    expect(rig.check(id).state).toBe('ok');
    rig.twin.tick(startMs + 25 * 365.25 * 86_400_000);
    expect(rig.check(id)).toMatchObject({
      state: 'exceeded',
      provenance: 'modelled',
      utilisation: expect.closeTo(utilisation, 6),
    });
  });

  test.each([
    [{ ...bv, type: 'fixed' }, /rules is bv-nr534, which does not cover a fixed platform/],
    [
      { ...point({ steel: { ...steel, thicknessMm: 90 } }) },
      /points.a.steel is outside the rule's range. RS Table 1.5.1.5/,
    ],
    [{ ...point(), ...dnv, factors: {} }, /factors.material is missing/],
    [{ ...member({ gauges: { s: 0, s2: 10, s3: 20 } }) }, /spread well round the member/],
    [{ points: {}, limits: { a: { of: 'sea.hm0', max: 1 } } }, /no sensor of this platform gives/],
  ])('a platform that cannot be assessed is refused at the start: %#', (settings, message) => {
    const gauge = { kind: 'stress', unit: 'MPa', rateHz: 1 };
    expect(
      () =>
        new TwinRig(platformWith({ points: {}, channels: { s: gauge, s2: gauge, s3: gauge }, ...settings })),
    ).toThrow(message);
  });
});
