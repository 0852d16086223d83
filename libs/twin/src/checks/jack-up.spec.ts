import {
  blowing,
  bv,
  cases,
  currentKN,
  designWaveM,
  g,
  leg,
  quartering,
  rad,
  site,
  still,
  waveNumber,
  windKN,
  windage,
} from '@test/checks';
import { platformWith, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const { PI, sqrt, sin, cos, hypot } = Math;

describe('jack-ups', () => {
  const legs = Object.fromEntries(
    [0, 120, 240].map((deg) => [`l${deg}`, leg(20 * cos(rad(deg)), 20 * sin(rad(deg)))]),
  );
  const elevated = {
    massT: 5000,
    legLengthM: 60,
    penetrationM: 0,
    legInertiaM4: 1,
    youngsModulusMPa: 206_000,
    effectiveLengthFactor: 2,
    dampingRatio: 0.07,
    legLoadKN: 16_000,
    weightKN: 6000,
    rightingKNm: 90_000,
    friction: 0.3,
    preloadKN: 19_000,
    legOffsetM: 0.2,
    legMomentKNm: 40_000,
  };
  const unit = (more) => ({ type: 'jack-up', site, windage, legs, jackUp: { elevated }, ...more });
  const [stiffness, euler] = [(9 * 206e6) / 60 ** 3, (PI ** 2 * 206e6) / 120 ** 2];
  const magnified = 1 / (1 - 16_000 / euler);
  const wind = quartering * windKN(40, 1000);
  const shear = wind + 3 * currentKN;
  const moment = 50 * wind + 60 * currentKN + 48_000 * (shear / stiffness) * magnified;
  // RS 3.1.3.5 adds the wind's pulsation, amplified at the natural period.
  const n = 1200 / (40 * 2 * PI * sqrt((5000 / stiffness) * magnified));
  const pulsation =
    wind * 2.58 * 1.6 * 2.45 * sqrt(0.0035) * sqrt(1 + ((PI / 0.42) * n * n) / (1 + n * n) ** (4 / 3));
  const rsShear = shear + pulsation;
  const rsMoment = moment + pulsation * (50 + (48_000 / stiffness) * magnified);
  const transit = { limitDeg: 8, legMassT: 900, legLengthM: 110, guideHeightM: 14, legMomentKNm: 400_000 };
  const touchdown = {
    inertiaTM2: 1e7,
    stiffnessKNPerM: 8000,
    axialStiffnessKNPerM: 1e6,
    armM: 30,
    allowableKN: 3000,
    allowableVerticalKN: 1e6,
  };
  const spudcans = { a: { penetration: 'len', minM: 3, maxM: 10 } };
  const legLoads = { a: { load: 'f', belowKN: 1000, maxPreloadKN: 20_000 } };
  const pinions = { a: { load: 'f', jackingKN: 2000, preloadJackingKN: 3000, brakeKN: 5000 } };
  const rolling = (deg) => ({ roll: (s) => deg * sin((2 * PI * s) / 10) });
  const acceleration = rad(10) * (PI / 5) ** 2;
  const impactKN = ((2 * PI * rad(10)) / 10) * sqrt(8000 * 1e7);
  cases([
    ['overturning:platform', unit(), still, blowing, (1.5 * rsMoment) / 90_000, 1e-3],
    ['overturning:platform', unit(bv), still, blowing, (1.25 * moment) / 90_000, 1e-3],
    ['sliding:platform', unit(), still, blowing, (1.5 * rsShear) / 1800, 1e-3],
    ['preload:platform', unit(), still, blowing, (1.05 * (16_000 + rsMoment / 30)) / 19_000, 1e-3],
    [
      'leg-moment:platform',
      unit(bv),
      { ...still, roll: 0 },
      { ...blowing, roll: 0.5 },
      (16_000 * (0.2 + 60 * Math.tan(rad(0.5)) + shear / stiffness) * magnified + 20 * shear) / 40_000,
      1e-3,
    ],
    [
      'limit:a',
      unit({ limits: { a: { of: 'jackUp.amplification', max: 2 } } }),
      { ...still, hs: 1, tz: 12 },
      { tz: 5.5 },
      ((r) => Math.min(1 / hypot(1 - r * r, 0.14 * r), 1 / (1.5 * 0.07 ** 0.65)) / 2)(
        (2 * PI * sqrt((5000 / stiffness) * magnified)) / (1.05 * 5.5),
      ),
    ],
    ['leg-reserve:len', { ...bv, jackUp: { legReserves: ['len'] } }, { len: 4 }, { len: 1.2 }, 1.25],
    ['tilt:platform', { ...bv, tilt: { limitDeg: { operating: 0.3 } } }, { roll: 0.1 }, { roll: -0.45 }, 1.5],
    ['penetration:a', { ...bv, jackUp: { spudcans } }, { len: 5 }, { len: 12 }, 1.2],
    ['least-penetration:a', { ...bv, jackUp: { spudcans } }, { len: 5 }, { len: 2 }, 1.5],
    [
      'leg-load:a',
      unit({ jackUp: { elevated, legLoads } }),
      { f: 9000 },
      { f: 17_500 },
      (1.05 * 18_500) / 19_000,
    ],
    ['preload-load:a', { ...bv, mode: 'preloading', jackUp: { legLoads } }, { f: 9000 }, { f: 21_000 }, 1.1],
    ['pinion-load:a', { ...bv, jackUp: { pinions } }, { f: 1000 }, { f: 4000 }, 1.04],
    ['pinion-load:a', { ...bv, jackUp: { pinions, fixationSystem: true } }, { f: 1000 }, { f: 4500 }, 1.08],
    [
      'jacking-overload:a',
      { ...bv, mode: 'installation', jackUp: { pinions } },
      { f: 1000 },
      { f: -2500 },
      1.25,
    ],
    ['jacking-overload:a', { ...bv, mode: 'preloading', jackUp: { pinions } }, { f: 2500 }, { f: 3300 }, 1.1],
    [
      'leg-moment:platform',
      { ...bv, mode: 'preloading', legs, jackUp: { elevated } },
      { roll: 0.1 },
      { roll: 1.5 },
      (19_000 * (0.2 + 60 * Math.tan(rad(1.5)))) / (1 - 19_000 / euler) / (0.75 * 40_000),
    ],
    [
      'overturning:platform',
      unit(bv),
      { ...still, roll: 0, pitch: 0 },
      { ...blowing, roll: 0.6, pitch: -0.8 },
      (1.25 * (moment + 6000 * 60 * Math.tan(rad(1)))) / 90_000,
      1e-3,
    ],
    [
      'preload:platform',
      unit({ ...bv, tilt: { limitDeg: 0.3 } }),
      still,
      blowing,
      (16_000 + (moment + 48_000 * 60 * Math.tan(rad(0.3))) / 30) / 19_000,
      1e-3,
    ],
    [
      'overturning:platform',
      unit({
        ...bv,
        airGap: { stillWaterM: 12 },
        jackUp: { elevated: { ...elevated, penetrationM: undefined } },
      }),
      still,
      blowing,
      (1.25 * (moment + 8 * shear)) / 90_000,
      1e-3,
    ],
    [
      'overturning:platform',
      unit({ ...bv, jackUp: { elevated, spudcans } }),
      { ...still, len: 0 },
      { ...blowing, len: 6 },
      (1.25 *
        (56 * wind +
          78 * currentKN +
          (48_000 * shear * 1.1 ** 3) / stiffness / (1 - (16_000 * 1.1 ** 2) / euler))) /
        90_000,
      1e-3,
    ],
    [
      'transit-motion:platform',
      { ...bv, mode: 'transit', jackUp: { transit } },
      rolling(2),
      { roll: (s) => rolling(5).roll(s) - 4 },
      9 / 8,
    ],
    [
      'transit-leg:platform',
      { ...bv, mode: 'transit', jackUp: { transit } },
      { ...rolling(2), pitch: 0 },
      { roll: (s) => 2 + rolling(10).roll(s), pitch: 5 },
      (900 * 69 * (1.2 * g * sin(rad(13)) + (acceleration * (24_200 + 9240 + 1176)) / 414)) / 400_000,
      1e-3,
    ],
    [
      'rack-phase:a',
      { ...bv, jackUp: { rackPhase: { a: { channels: ['d1', 'd2', 'd3'], limitMm: 75 } } } },
      { d1: 0, d2: 5, d3: 0 },
      { d2: 60, d3: -30 },
      1.2,
    ],
    [
      'punch-through:platform',
      { ...bv, mode: 'preloading', jackUp: { punchThroughDeg: 0.5 } },
      { roll: 0.2 },
      { roll: (s) => (s < 1210 ? 0.2 : 1) },
      1.6,
    ],
    [
      'transit-motion:platform',
      { ...bv, mode: 'transit', jackUp: { transit } },
      rolling(2),
      rolling(10),
      1.25,
    ],
    [
      'transit-leg:platform',
      { ...bv, mode: 'transit', jackUp: { transit } },
      rolling(2),
      rolling(10),
      (900 * 69 * (1.2 * g * sin(rad(10)) + (acceleration * (24_200 + 9240 + 1176)) / 414)) / 400_000,
      1e-3,
    ],
    [
      'leg-impact:platform',
      { type: 'jack-up', mode: 'installation', jackUp: { touchdown } },
      rolling(0.2),
      rolling(10),
      impactKN / 3000,
      1e-3,
    ],
    [
      'leg-impact:platform',
      { ...bv, site, mode: 'installation', jackUp: { touchdown } },
      rolling(0.2),
      rolling(10),
      impactKN / sqrt(1 + (900 * 1e6) / (1600 * 8000)) / 3000,
      1e-3,
    ],
  ]);

  const channels = Object.fromEntries(
    Object.entries({
      hs: ['wave-height', 'm'],
      tz: ['wave-period', 's'],
      wind: ['wind-speed', 'm/s'],
      cur: ['current-speed', 'm/s'],
      acc: ['acceleration', 'm/s2'],
      f: ['force', 'kN'],
      d1: ['displacement', 'mm'],
      d2: ['displacement', 'mm'],
      d3: ['displacement', 'mm'],
    }).map(([id, [kind, unit]]) => [id, { kind, unit, rateHz: 1, heightM: 10 }]),
  );
  const rigOf = (more) => new TwinRig(platformWith({ channels, points: {}, ...unit({ ...bv, ...more }) }));
  /** One long block of each feed, up to the new time. */
  function pass(rig, seconds, feeds) {
    const fromMs = rig.nowMs;
    rig.nowMs += 1000 * seconds;
    for (const [id, feed] of Object.entries(feeds))
      rig.send(
        id,
        Array.from({ length: seconds }, (_, s) => (typeof feed === 'function' ? feed(s) : feed)),
        fromMs,
      );
    rig.twin.tick(rig.nowMs);
  }

  test('a steep wave in shallow water has the moment of a stream-function wave', () => {
    const rig = rigOf({ site: { ...site, waterDepthM: 22 } });
    pass(rig, 60, { hs: 6, tz: 9, wind: 0, cur: 0 });
    // From a separate Fourier solution of 20 terms, for 11.15 m and 12.6 s. A linear wave gives 10,286 kN·m.
    expect(Math.abs(rig.twin.values.need('load.overturning').value / 26_791 - 1)).toBeLessThan(0.02);
  });

  /** The dynamic load of a low linear wave at resonance, where inertia is all of the load. */
  function resonantKN(periodS) {
    const k = waveNumber(periodS, 40);
    const inPhase = Math.max(
      ...Array.from({ length: 24 }, (_, i) => {
        const phases = [0, 120, 240].map((deg) => 20 * k * cos(rad(deg - 15 * i)));
        return hypot(...[cos, sin].map((part) => phases.reduce((sum, phase) => sum + part(phase), 0)));
      }),
    );
    const legKN = (1.025 * g * 2 * PI * 4 * designWaveM(0.215) * Math.tanh(40 * k)) / 8;
    return (1 / (1.5 * 0.07 ** 0.65) - 1) * inPhase * legKN;
  }
  const swell = { hs: 0.215, tz: 14, wind: 0, cur: 0 };

  test('a wave of the natural period is tried, however long the sea is', () => {
    // The damping that is given is more than the book allows.
    const rig = rigOf({ jackUp: { elevated: { ...elevated, dampingRatio: 0.15 } } });
    pass(rig, 60, swell);
    const periodS = 2 * PI * sqrt((5000 / stiffness) * magnified);
    expect(Math.abs(rig.twin.values.need('jackUp.dynamicLoad').value / resonantKN(periodS) - 1)).toBeLessThan(
      0.03,
    );
  });

  test('the measured natural period amplifies the waves near it, also once its sensor is lost', () => {
    const rig = rigOf({ vibration: { sway: { channel: 'acc', fromHz: 0.07, toHz: 0.25 } } });
    const amplification = () => {
      pass(rig, 60, { ...swell, tz: 7.5 });
      return rig.twin.values.need('jackUp.amplification').value;
    };
    const ratio = (2 * PI * sqrt((5000 / stiffness) * magnified)) / (1.05 * 7.5);
    expect(amplification()).toBeCloseTo(1 / hypot(1 - ratio ** 2, 0.14 * ratio), 2);
    for (let i = 0; i < 2; i++) pass(rig, 1800, { acc: (s) => sin((2 * PI * s) / 9) });
    expect(amplification()).toBeCloseTo(1 / (1.5 * 0.07 ** 0.65), 6);
  });

  test('wind alone can exceed while the sea is lost, and a calm one leaves the check unknown', () => {
    const rig = rigOf();
    pass(rig, 600, { wind: 5, cur: 0 });
    expect(rig.check('overturning:platform').state).toBe('unknown');
    pass(rig, 600, blowing);
    expect(rig.check('overturning:platform')).toMatchObject({
      state: 'exceeded',
      utilisation: expect.closeTo((1.25 * moment) / 90_000, 2),
    });
  });

  test('two chords can exceed the rack phase without the third', () => {
    const rig = rigOf({ jackUp: { rackPhase: { a: { channels: ['d1', 'd2', 'd3'], limitMm: 75 } } } });
    pass(rig, 20, { d2: 0, d3: 10 });
    expect(rig.check('rack-phase:a').state).toBe('unknown');
    pass(rig, 20, { d2: 0, d3: 90 });
    expect(rig.check('rack-phase:a')).toMatchObject({ state: 'exceeded', utilisation: 1.2 });
  });

  test("a leg that held less than the file's preload is judged by that, until the unit is moved", () => {
    const rig = rigOf({ mode: 'preloading', jackUp: { elevated, legLoads } });
    const spend = (mode, seconds, f) => {
      rig.twin.setMode({ mode, timeMs: rig.nowMs, by: 'operator' });
      for (let s = 0; s < seconds; s += 60) pass(rig, 60, { f });
    };
    spend('preloading', 120, 5000);
    spend('operating', 60, 15_500);
    expect(rig.check('leg-load:a').capacity).toBe(19_000);
    spend('preloading', 900, (s) => (s === 30 ? 18_000 : 15_000));
    rig.restart();
    spend('operating', 60, 15_500);
    expect(rig.check('leg-load:a')).toMatchObject({ state: 'exceeded', demand: 16_500, capacity: 16_000 });
    spend('transit', 60, 0);
    spend('operating', 60, 15_500);
    expect(rig.check('leg-load:a').capacity).toBe(19_000);
  });

  test.each([
    [
      { jackUp: { elevated: { ...elevated, penetrationM: undefined } } },
      'jackUp.elevated.penetrationM',
      '20.0 m below',
    ],
    [{ airGap: { stillWaterM: 25 } }, 'jackUp.elevated.legLengthM', 'under the 65.0 m'],
    [
      { jackUp: { elevated: { ...elevated, dampingRatio: 0.15 } } },
      'jackUp.elevated.dampingRatio',
      'the 0.07',
    ],
    [{}, 'tilt.limitDeg', '1° of tilt could matter'],
    [{ jackUp: { transit } }, 'jackUp.transit', 'without a roll or pitch channel'],
  ])('a setting that is lacking or idle is warned of: %#', (more, setting, text) => {
    expect(rigOf(more).twin.warnings).toContainEqual({ setting, message: expect.stringContaining(text) });
  });
});
