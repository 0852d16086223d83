import { bv, dnv, leg, rad, site, windage } from '@test/checks';
import { ConditionedRig, platformWith, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Hindsight } from '../hindsight';
import { Review } from '../hindsight/review';

const { PI, cos, sin, sqrt } = Math;
// prettier-ignore
const kinds = {
  hs: ['wave-height', 'm'], tz: ['wave-period', 's'], eta: ['wave-elevation', 'm'], wind: ['wind-speed', 'm/s'],
  cur: ['current-speed', 'm/s'], level: ['water-level', 'm'], roll: ['roll', 'deg'], pitch: ['pitch', 'deg'],
  heave: ['heave', 'm'], h: ['ice-thickness', 'm'], v: ['ice-drift-speed', 'm/s'], floe: ['ice-floe-size', 'm'],
  f: ['force', 'kN'], s: ['stress', 'MPa'], e: ['strain', 'microstrain'], t: ['temperature', 'degC'],
  acc: ['acceleration', 'm/s2'],
};

/** A channel for each name, whose letters give its kind. */
function rigOf(names, settings, Rig = TwinRig) {
  const channels = names.split(' ').map((name) => {
    const [kind, unit] = kinds[name.replace(/\d$/, '')];
    return [
      name,
      { kind, unit, rateHz: 1, ...(name === 'wind' && { heightM: 10 }), ...settings.channels?.[name] },
    ];
  });
  return new Rig(platformWith({ points: {}, ...settings, channels: Object.fromEntries(channels) }));
}

/** One block of each feed, up to the new time. Gives the blocks. */
function pass(rig, seconds, feeds) {
  const startMs = rig.nowMs;
  rig.nowMs += 1000 * seconds;
  const blocks = Object.entries(feeds).map(([channel, feed]) => {
    const values = Float64Array.from({ length: seconds }, (_, s) =>
      typeof feed === 'function' ? feed(s) : feed,
    );
    rig.send(channel, values, startMs);
    return { channel, startMs, periodMs: 1000, values };
  });
  rig.twin.tick(rig.nowMs);
  return blocks;
}

const valueOf = (rig, id) => rig.twin.values.need(id).value;
const exceededAt = (utilisation) => ({ state: 'exceeded', utilisation: expect.closeTo(utilisation, 3) });
const ice = { compressiveStrengthMPa: 1.5, densityKgM3: 900, shapeFactor: 0.9, freezesIn: false };
const column = { site, windage, legs: { a: leg(0, 0) }, fixed: { baseShearKN: 1000 } };
const flat = { hs: 0, tz: 9, wind: 0 };

describe('every sensor of a kind counts', () => {
  const dragKN = (speedMs, depthM) => 0.5 * 1.025 * 2 * speedMs ** 2 * depthM;

  test('the stronger current and the higher water, and the rest while one is lost', () => {
    const rig = rigOf('hs tz wind cur1 cur2 level1 level2', column);
    pass(rig, 300, { ...flat, cur1: 0.1, cur2: 5, level1: 0, level2: 2 });
    expect(rig.check('base-shear:platform')).toMatchObject(exceededAt(dragKN(5, 42) / 1000));
    pass(rig, 300, { ...flat, cur2: 5, level2: 2 });
    expect(rig.check('base-shear:platform')).toMatchObject(exceededAt(dragKN(5, 42) / 1000));
    pass(rig, 300, { ...flat, cur1: 0.1, level1: 0, level2: 0 });
    expect(rig.check('base-shear:platform').state).toBe('unknown');
  });

  test('a fallback is no second sensor, though it is listed first', () => {
    const rig = rigOf('cur1 cur2', { channels: { cur2: { fallback: ['cur1'] } } });
    rig.run(70, { cur1: 3, cur2: 1 });
    expect(valueOf(rig, 'current.speed')).toBe(1);
  });

  test('the thicker ice, at the drift that presses harder', () => {
    const rig = rigOf('h1 h2 v1 v2', { ...column, ice });
    pass(rig, 60, { h1: 0.1, h2: 1, v1: 0.5, v2: 0.02 });
    expect(valueOf(rig, 'load.ice')).toBeCloseTo(900 * (1.6 - 20 * 0.02) * 1.5 * 2 ** 0.85, 3);
  });

  test('a second inclinometer, in the tilt and in a punch-through', () => {
    const rig = rigOf('roll1 roll2 pitch', {
      ...bv,
      mode: 'preloading',
      tilt: { limitDeg: 0.4 },
      jackUp: { punchThroughDeg: 1 },
    });
    pass(rig, 60, { roll1: 0.1, roll2: -0.4, pitch: 0.3 });
    expect(rig.check('tilt:platform')).toMatchObject(exceededAt(1.25));
    pass(rig, 10, { roll1: 1.1, roll2: -1.9, pitch: 0.3 });
    expect(rig.check('punch-through:platform')).toMatchObject(exceededAt(1.5));
  });

  test('a second motion unit, over the measured crest', () => {
    const rig = rigOf('eta heave1 heave2', { ...dnv, airGap: { stillWaterM: 10 } });
    pass(rig, 10, { eta: 6, heave1: -1, heave2: -5 });
    expect(rig.check('air-gap:measured-crest')).toMatchObject(exceededAt(1.1));
  });

  test('a flat wave gauge is stuck while any ice sensor shows open water', () => {
    const rig = rigOf('eta h1 h2', {}, ConditionedRig);
    rig.run(120, { eta: (t) => 0.1 * sin(t), h1: 0.2, h2: 0.2 });
    rig.run(300, { eta: 0, h1: 0.2, h2: 0.2 });
    expect(valueOf(rig, 'sea.hm0')).toBeLessThan(0.3);
    rig.run(90, { eta: 0, h1: 0.2, h2: 0 });
    expect(() => valueOf(rig, 'sea.hm0')).toThrow('eta');
  });
});

test.each([
  [400, 0.2],
  [1000, 0.1],
  [3000, 0.04],
])('thicker ice never lowers the load of floes of %d m at %d m/s', (floe, v) => {
  const rig = rigOf('h v floe', { ...column, legs: { a: leg(0, 0, { diameterM: 12 }) }, ice });
  const loadsKN = Array.from({ length: 150 }, (_, i) => {
    pass(rig, 5, { h: 0.02 * (i + 1), v, floe });
    return valueOf(rig, 'load.ice');
  });
  expect(loadsKN).toEqual(loadsKN.toSorted((a, b) => a - b));
});

describe("a tension-leg platform's set-down", () => {
  const tlp = (airGap) => ({
    type: 'tension-leg',
    site: { ...site, waterDepthM: 300 },
    tensionLeg: { columnDiameterM: 2 },
    airGap: { stillWaterM: 15, ...airGap },
  });

  test.each(['eta', 'eta heave'])('makes the air gap unknown where it could matter, with %s', (names) => {
    const stateAt = (eta, airGap) => {
      const rig = rigOf(names, tlp(airGap));
      pass(rig, 10, { eta, ...(names !== 'eta' && { heave: 0 }) });
      return rig.check('air-gap:measured-crest');
    };
    // 300 m × (1 − cos 12°) is 6.6 m.
    expect([8, 9, 16].map((eta) => stateAt(eta).state)).toEqual(['ok', 'unknown', 'exceeded']);
    expect(stateAt(9, { deckDropM: 1.5 })).toMatchObject({ state: 'ok', demand: 10.5 });
  });

  test('comes off the expected crest where the mean heave shows it', () => {
    const demandAt = (heave) => {
      const rig = rigOf('hs tz heave', tlp());
      pass(rig, 120, { hs: 1, tz: 9, heave });
      return rig.check('air-gap:expected-crest').demand;
    };
    expect(demandAt(-3) - demandAt(0)).toBeCloseTo(3, 6);
  });
});

describe('a jack-up', () => {
  const legs = Object.fromEntries(
    [0, 120, 240].map((deg) => [`l${deg}`, leg(20 * cos(rad(deg)), 20 * sin(rad(deg)))]),
  );
  // prettier-ignore
  const elevated = {
    massT: 5000, legLengthM: 60, penetrationM: 0, legInertiaM4: 1, youngsModulusMPa: 206_000, effectiveLengthFactor: 2,
    dampingRatio: 0.07, legLoadKN: 16_000, weightKN: 48_000, rightingKNm: 900_000, friction: 0.3, preloadKN: 18_000,
    legOffsetM: 0.2, legMomentKNm: 40_000,
  };
  const unit = { ...bv, site, windage, legs, jackUp: { elevated: { ...elevated, preloadKN: 17_800 } } };

  test.each([
    [{}, 'ok', 'unknown'],
    [{ roll: 0 }, 'ok', 'unknown'],
    [{ roll: 0, pitch: 0 }, 'ok', 'warning'],
  ])('with %o is not taken to be level where a tilt could matter', (tilts, calm, windy) => {
    const rig = rigOf(['hs tz wind', ...Object.keys(tilts)].join(' '), unit);
    // 1° adds 48,000 kN × 60 m × tan 1° / 30 m, which is 1,676 kN, to the 16,000 kN on a leg.
    pass(rig, 600, { ...flat, ...tilts });
    expect(rig.check('preload:platform').state).toBe(calm);
    pass(rig, 600, { ...flat, wind: 20, ...tilts });
    expect(rig.check('preload:platform').state).toBe(windy);
  });

  test('has the wind amplified at its measured period (RS 3.1.3.2)', () => {
    const vibration = { sway: { channel: 'acc', fromHz: 0.07, toHz: 0.25 } };
    const rig = rigOf('hs tz wind acc', { ...unit, rules: 'rs-2022', vibration });
    for (let i = 0; i < 2; i++) pass(rig, 1800, { ...flat, wind: 20, acc: (s) => sin((2 * PI * s) / 9) });
    const n = 1200 / (20 * 9);
    const { inputs } = rig.twin.values.results().find(({ id }) => id === 'load.wind');
    expect(inputs.find(({ name }) => name === 'Kw').value).toBeCloseTo(
      sqrt(1 + ((PI / 0.42) * n * n) / (1 + n * n) ** (4 / 3)),
      2,
    );
  });

  test.each([
    [false, [expect.closeTo(16 / 15, 6)]],
    [true, []],
  ])(
    'has a backlog reviewed by the preload that it held, unless it has moved since: %s',
    (hasMoved, found) => {
      const jackUp = { elevated, legLoads: { a: { load: 'f', belowKN: 1000, maxPreloadKN: 20_000 } } };
      const rig = rigOf('hs tz wind f', { ...unit, mode: 'preloading', jackUp });
      const hindsight = rig.twin.part(Hindsight);
      const setMode = (mode) => rig.twin.setMode({ mode, timeMs: rig.nowMs, by: 'operator' });
      pass(rig, 900, { f: 14_000 });
      setMode('operating');
      rig.nowMs += 7_200_000;
      const backlog = pass(rig, 60, flat);
      if (hasMoved) setMode('transit');
      rig.twin.tick((rig.nowMs += 60_000));
      const utilisations = [];
      for (let order; (order = hindsight.next());) {
        const review = new Review(rig.platform, structuredClone(order));
        for (const block of backlog) if (block.startMs < order.period.toMs) review.take(block);
        const findings = review.findings();
        utilisations.push(...findings.exceedances.map(({ worst }) => worst.result.utilisation));
        hindsight.conclude(order, findings);
      }
      expect(utilisations).toEqual(found);
    },
  );
});

describe('a lost gauge leaves a lower bound', () => {
  test("of a brace's force, from the gauges that face each other", () => {
    const gauges = { s1: 0, s2: 90, s3: 180, s4: 270 };
    const member = {
      gauges,
      element: 'primary',
      steel,
      diameterMm: 800,
      slenderness: 40,
      axialCapacityKN: 6000,
    };
    const rig = rigOf('s1 s2 s3 s4', { members: { a: member } });
    const perMPa = (PI * 775 * 25) / 6e6;
    pass(rig, 10, { s1: 90, s2: 20, s3: 30, s4: 60 });
    expect(rig.check('brace-force:a')).toMatchObject({
      state: 'ok',
      utilisation: expect.closeTo(50 * perMPa, 6),
    });
    pass(rig, 120, { s1: 90, s3: 30 });
    expect(rig.check('brace-force:a').state).toBe('unknown');
    pass(rig, 20, { s1: 190, s3: 30 });
    expect(rig.check('brace-force:a')).toMatchObject(exceededAt(110 * perMPa));
  });

  const temperature = { channel: 't', microstrainPerDegC: 5, referenceDegC: 10 };
  const compensated = (gauges) =>
    rigOf('e1 e2 t', { points: { a: { ...gauges, temperature, element: 'primary', steel } } });

  test('of a sum without its thermometer, at the mildest temperature', () => {
    const rig = compensated({ stress: { e1: 0.5, e2: 0.5 } });
    pass(rig, 10, { t: 30, e1: 600, e2: 400 });
    expect(rig.check('strength:a')).toMatchObject({ state: 'ok', demand: expect.closeTo(0.206 * 400, 6) });
    pass(rig, 300, { e1: 1400, e2: 1400 });
    expect(rig.check('strength:a')).toMatchObject({
      state: 'unknown',
      reason: expect.stringContaining('t has sent no'),
    });
    pass(rig, 20, { e1: 2100, e2: 1900 });
    expect(rig.check('strength:a')).toMatchObject({
      state: 'exceeded',
      demand: expect.closeTo(0.206 * (2000 - 5 * 70), 6),
    });
  });

  test('of a compensated hot spot', () => {
    const rig = compensated({ hotSpot: { e1: 10, e2: 25 } });
    pass(rig, 20, { t: 30, e2: 1600 });
    expect(rig.check('strength:a')).toMatchObject({
      state: 'exceeded',
      demand: expect.closeTo(0.206 * 1500, 6),
    });
  });
});
