import { bv, g, gost, leg, rad, waveNumber, windKN } from '@test/checks';
import { platformWith, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

/* Expected values are worked out here from the rule books, with nothing of the product's. */
const { PI, cos, cosh, hypot, log, sin, sinh, sqrt, tan, tanh } = Math;

// prettier-ignore
const kinds = {
  hs: ['wave-height', 'm'], tz: ['wave-period', 's'], wind: ['wind-speed', 'm/s'], h: ['ice-thickness', 'm'],
  v: ['ice-drift-speed', 'm/s'], keel: ['ice-keel-depth', 'm'], p: ['ice-pressure', 'MPa'], len: ['length', 'm'],
  roll: ['roll', 'deg'], sink: ['settlement', 'mm'], acc: ['acceleration', 'm/s2'], eta: ['wave-elevation', 'm'],
};
const depthM = 40;
// Seen only from the side, so that the worst side is the beam.
const sail = (more) => ({ headAreaM2: 0, beamAreaM2: 500, heightM: 10, shapeCoefficient: 1, ...more });
const square = (halfM, more) => ({
  a: leg(halfM, halfM, more),
  b: leg(halfM, -halfM, more),
  c: leg(-halfM, halfM, more),
  d: leg(-halfM, -halfM, more),
});
const calm = { hs: 0, tz: 9, wind: 0 };
const largestWaveM = (hsM) => hsM * sqrt(0.5 * log(1000));

/** A platform with a channel for each feed, after `seconds` of them. A feed that is `undefined` stays silent. */
function after(settings, feeds, { seconds = 40, windAtM = 10 } = {}) {
  const channels = Object.fromEntries(
    Object.keys(feeds).map((name) => {
      const [kind, unit] = kinds[name.replace(/\d$/, '')];
      return [name, { kind, unit, rateHz: 1, ...(kind === 'wind-speed' && { heightM: windAtM }) }];
    }),
  );
  const site = { waterDepthM: depthM, waterLevelM: 0, currentMs: 0 };
  const rig = new TwinRig(
    platformWith({
      points: {},
      channels,
      site,
      windage: { deck: sail() },
      legs: { a: leg(0, 0) },
      ...settings,
    }),
  );
  rig.run(seconds, Object.fromEntries(Object.entries(feeds).filter(([, feed]) => feed !== undefined)));
  return rig;
}
const valueOf = (rig, id) => rig.twin.values.need(id).value;
const warned = (rig) => rig.twin.warnings.map(({ setting }) => setting);
const expectNear = (actual, expected, share = 1e-6) =>
  expect(Math.abs(actual / expected - 1), `${actual} for ${expected}`).toBeLessThan(share);

/** The check is ok on `feeds`, and exceeded by this much with the changes. */
function expectOkThenExceeded(id, settings, feeds, changes, utilisation, share = 1e-6) {
  expect(after(settings, feeds).check(id).state).toBe('ok');
  const rig = after(settings, { ...feeds, ...changes });
  expect(rig.check(id).state, rig.check(id).reason).toBe('exceeded');
  expectNear(rig.check(id).utilisation, utilisation, share);
  return rig;
}

const slender = { a: leg(0, 0, { dragCoefficient: 1e-9 }) };
const inertiaKN = (heightM, periodS, diameterM = 2) =>
  (1.025 * g * 2 * PI * diameterM ** 2 * heightM * tanh(depthM * waveNumber(periodS, depthM))) / 8;
const ice = { compressiveStrengthMPa: 2, densityKgM3: 900, shapeFactor: 0.9, freezesIn: false };
const crushingKN = (widthM, h, strengthMPa = 2) => 900 * strengthMPa * widthM ** 0.85 * h ** 0.9;
const open = { ...calm, h: 0, v: 0.4 };
const shear = 'base-shear:platform';

describe('what is known counts', () => {
  const settings = { legs: slender, fixed: { baseShearKN: 50 } };
  test('waves exceed without the wind, and lesser waves are not ok', () => {
    const { state, utilisation, reason } = after(settings, { ...calm, hs: 1, wind: undefined }).check(shear);
    expect([state, reason]).toEqual(['exceeded', expect.stringContaining('wind')]);
    expectNear(utilisation, inertiaKN(largestWaveM(1), 9.45) / 50, 0.01);
    expect(after(settings, { ...calm, hs: 0.2, wind: undefined }).check(shear).state).toBe('unknown');
  });

  const inIce = { ice, fixed: { baseShearKN: 3000 } };
  test.each([
    ['the wave gauge', { eta: undefined, wind: 0, h: 1.2, v: 0.4 }],
    ['the drift', { ...open, h: 1.2, v: undefined }],
  ])('ice exceeds without %s', (_, feeds) => {
    const { state, utilisation } = after(inIce, feeds).check(shear);
    expect(state).toBe('exceeded');
    expectNear(utilisation, crushingKN(2, 1.2) / 3000);
  });

  test('open water needs no drift, and a flat sea no period', () => {
    expect(after(inIce, { ...open, v: undefined, tz: undefined }).check(shear).state).not.toBe('exceeded');
    expect(after(inIce, { ...open, v: undefined }).check(shear).state).toBe('ok');
  });

  test('measured ice without ice settings is never ok', () => {
    const rig = after({ fixed: { baseShearKN: 3000 } }, { ...open, h: 1 });
    expect([rig.check(shear).state, warned(rig)]).toEqual(['unknown', expect.arrayContaining(['ice'])]);
  });
});

describe('ice', () => {
  test('legs within two diameters are a wall', () => {
    const legs = { a: leg(0, 0), b: leg(0, 3.5), c: leg(0, 7) };
    expectOkThenExceeded(
      shear,
      { legs, ice, fixed: { baseShearKN: 5000 } },
      open,
      { h: 1 },
      crushingKN(7, 1) / 5000,
    );
  });

  test('close legs in two rows are at least clogged', () => {
    const rig = after({ legs: square(1.5), ice }, { ...open, h: 1 });
    expectNear(valueOf(rig, 'load.ice'), 0.8 * 4 * 0.75 * 1.6 * crushingKN(2, 1));
  });

  const ridge = { consolidatedM: 2, strengthMPa: 1.5, cohesionMPa: 0.01, frictionDeg: 30, porosity: 0.25 };
  const mu = tan(rad(60));
  const keelKN = 1000 * mu * 7 * 2 * ((7 * mu * g * 0.75 * 125e-6) / 2 + 0.02) * (1 + 7 / 12);
  test('a ridge counts while frozen in', () => {
    const settings = { ice: { ...ice, freezesIn: true, ridge }, fixed: { baseShearKN: 5000 } };
    // KV is 1.6 − 20 × 0.01 / 2.
    expectOkThenExceeded(
      shear,
      settings,
      { ...open, h: 0.5, v: 0, keel: 0 },
      { keel: 9 },
      (1.5 * crushingKN(2, 2, 1.5) + keelKN) / 5000,
    );
  });

  test('waves and ice that are measured together add', () => {
    const rig = after({ legs: slender, ice }, { ...open, hs: 1, h: 0.05 });
    expectNear(valueOf(rig, 'load.baseShear'), crushingKN(2, 0.05) + inertiaKN(largestWaveM(1), 9.45), 0.005);
  });

  test('ice that has grown on a leg widens it', () => {
    expectNear(
      valueOf(after({ ice: { ...ice, collar: 'len' } }, { ...open, h: 1, len: 0.4 }), 'load.ice'),
      crushingKN(2.8, 1),
    );
  });

  const cone = {
    topWidthM: 5,
    flexuralStrengthMPa: 0.5,
    rubblePorosity: 0.6,
    a1: 2,
    a2: 0.1,
    a3: 0.4,
    a4: 2,
    b1: 1.1,
    b2: 0.05,
  };
  const rubbleKN = 1.025 * g * 0.6 * 2 * (100 - 25);
  const coneKN = (2 * 500 + 0.1 * 1.025 * g * 100 + 0.4 * rubbleKN) * 2;
  const coneDownKN = 1.1 * coneKN + 0.05 * rubbleKN;
  test("the cones' vertical force loads the piles", () => {
    const piles = {
      perLeg: 2,
      staticKN: 2000,
      leastStaticKN: 2000,
      compressionKN: 6000,
      tensionKN: 9000,
      safetyFactor: 1.5,
    };
    const group = 0.85 * 4 * (0.83 + 0.17 / 2) * 0.7;
    const pileKN = 2000 + (group * coneKN * depthM) / (2 * hypot(30, 30)) / 2 + (group * coneDownKN) / 8;
    expectOkThenExceeded(
      'pile-load:platform',
      { legs: square(30, { diameterM: 10 }), ice: { ...ice, cone }, fixed: { piles } },
      open,
      { h: 1 },
      pileKN / 4000,
    );
  });

  test("a cone's slope resolves the keel, and lowers frozen ice", () => {
    const settings = {
      legs: { a: leg(0, 0) },
      ice: { ...ice, freezesIn: true, ridge, cone: { ...cone, topWidthM: 2, slopeDeg: 60 } },
    };
    expectNear(
      valueOf(after(settings, { ...open, h: 1, v: 0, keel: 0 }), 'load.ice'),
      1600 * 0.7 * 2 * 2 ** 0.85,
    );
    const rig = after(settings, { ...open, h: 1, keel: 9 });
    const layerKN = (2 * 500 * 4 + 0.1 * 1.025 * g * 2 * 4) * 2;
    expectNear(valueOf(rig, 'load.ice'), layerKN + keelKN * sin(rad(60)));
    expectNear(valueOf(rig, 'load.iceVertical'), 1.1 * layerKN + keelKN * cos(rad(60)));
  });

  test.each([
    ['operating', 1.1],
    ['accidental', 1],
  ])('GOST factors measured ice pressure: %s', (mode, factor) => {
    const belt = {
      a: { element: 'primary', steel, shortSideM: 0.5, longSideM: 2, slopeDeg: 90, pressure: 'p' },
    };
    const plateMPa = (4 * (355 / 1.025) * 0.05 ** 2 * (1 + 2 / 16)) / 1.1;
    expectOkThenExceeded(
      'ice-plate:a',
      { ...gost, mode, ice: { ...ice, belt } },
      { p: 1 },
      { p: 4 },
      (factor * 4) / plateMPa,
    );
  });

  test('ice that reaches past the belt', () => {
    expectOkThenExceeded(
      'ice-belt-extent:platform',
      { ice: { ...ice, beltExtent: { aboveM: 3, belowM: 2 } } },
      { h: 0.5 },
      { h: 2 },
      (0.5 + 2.2) / 2.5,
    );
  });
});

describe('wind', () => {
  const gusty = (timeS) => 25 + (timeS % 2 ? 4 : -4);
  const profile = 1 + log(5) / 7;
  test.each([
    [true, 25 * profile + 2.58 * 4],
    [undefined, 25 * profile + 2.58 * 4],
    [false, 25 * profile],
  ])("GOST's gust factor, with slender %s", (isSlender, windMs) => {
    const rig = after(
      { ...gost, windage: { mast: sail({ heightM: 50, slender: isSlender }) } },
      { wind: gusty },
    );
    expectNear(valueOf(rig, 'load.wind'), windKN(windMs, 500));
    expect(warned(rig).includes('windage.mast.slender')).toBe(isSlender === undefined);
  });

  test("under BV, an area at the anemometer's height gets its wind", () => {
    const rig = after({ ...bv, windage: { hull: sail({ heightM: 65 }) } }, { wind: 40 }, { windAtM: 65 });
    expectNear(valueOf(rig, 'load.wind'), windKN(40, 500));
    expectNear(valueOf(rig, 'wind.mean1min'), 40 / sqrt(1.37));
  });

  test('RS adds the pulsation on a jack-up, amplified from a period of 130 / w', () => {
    const variability = 2.45 * sqrt(0.0035);
    expectNear(
      valueOf(after({ type: 'jack-up' }, { wind: 30 }), 'load.wind'),
      windKN(30, 500) * (1 + 2.58 * 1.6 * variability),
    );
    // prettier-ignore
    const elevated = {
      massT: 11_000, legLengthM: 79, legInertiaM4: 8.3, youngsModulusMPa: 206_000, effectiveLengthFactor: 2, dampingRatio: 0.05, legLoadKN: 42_000,
      weightKN: 105_000, rightingKNm: 1.5e6, friction: 0.35, preloadKN: 72_000, legOffsetM: 0.25, legMomentKNm: 480_000,
    };
    const rig = after({ type: 'jack-up', legs: square(20), jackUp: { elevated } }, { ...calm, wind: 40 });
    // The response of one degree of freedom, summed over Davenport's spectrum.
    const natural = 1200 / (40 * valueOf(rig, 'jackUp.naturalPeriod'));
    let variance = 0;
    for (let n = 0.005; n < 200; n += 0.01)
      variance +=
        (0.01 * (2 / 3) * n) /
        (1 + n * n) ** (4 / 3) /
        ((1 - (n / natural) ** 2) ** 2 + ((0.1 * n) / natural) ** 2);
    expectNear(
      valueOf(rig, 'load.wind'),
      windKN(40, 500) * (1 + 2.58 * 1.6 * variability * sqrt(variance)),
      0.02,
    );
  });

  test('the strongest anemometer counts, and without one the rest are a lower bound', () => {
    const settings = { fixed: { baseShearKN: 400 }, limits: { crane: { of: 'wind.mean10min', max: 30 } } };
    expectOkThenExceeded(
      shear,
      settings,
      { ...calm, wind: 10, wind2: 10 },
      { wind2: 40 },
      windKN(40, 500) / 400,
    );
    const states = (wind) =>
      [shear, 'limit:crane'].map(
        (id) => after(settings, { ...calm, wind, wind2: undefined }).check(id).state,
      );
    expect([states(10), states(40)]).toEqual([
      ['unknown', 'unknown'],
      ['exceeded', 'exceeded'],
    ]);
  });

  test.each(['fixed', 'jack-up', 'semi-submersible', 'tension-leg'])(
    'icing adds windage on a %s platform',
    (type) => {
      const settings = {
        type,
        windage: { boom: sail({ icing: { channel: 'len', memberWidthM: 0.2, allowableM2: 100 } }) },
      };
      const rig = expectOkThenExceeded(
        'windage-icing:boom',
        settings,
        { wind: 20, len: 0 },
        { len: 0.03 },
        1.5,
      );
      expectNear(
        valueOf(rig, 'load.wind') / valueOf(after(settings, { wind: 20, len: 0 }), 'load.wind'),
        1.3,
      );
    },
  );

  test('measured icing leaves windage without icing settings a lower bound', () => {
    const fixed = {
      baseShearKN: 400,
      accretion: { a: { of: 'icing', channel: 'len', densityKgM3: 900, allowableKPa: 9 } },
    };
    expect([0, 0.05].map((len) => after({ fixed }, { ...calm, wind: 10, len }).check(shear).state)).toEqual([
      'ok',
      'unknown',
    ]);
  });
});

describe('sway and tilt', () => {
  test('a wave of the natural period is amplified, and its inertia acts at the deck', () => {
    const fixed = { naturalPeriodsS: [5], dampingRatio: 0.03 };
    const rig = after({ legs: slender, airGap: { stillWaterM: 15 }, fixed }, { ...calm, hs: 0.2 });
    const [staticKN, factor, k] = [inertiaKN(0.38, 5), 1 / (1.5 * 0.03 ** 0.65), waveNumber(5, depthM)];
    expectNear(valueOf(rig, 'load.baseShear'), factor * staticKN, 0.01);
    expectNear(
      valueOf(rig, 'load.overturning'),
      staticKN * (depthM - tanh((k * depthM) / 2) / k + (factor - 1) * 55),
      0.01,
    );
  });

  test('measured tilt overturns', () => {
    const fixed = { overturningKNm: 50_000, weight: { totalKN: 80_000, heightM: 45 } };
    expectOkThenExceeded(
      'overturning:platform',
      { fixed },
      { ...calm, roll: 0 },
      { roll: 1 },
      (80_000 * 45 * sin(rad(1))) / 50_000,
    );
    const unweighed = after({ fixed: { overturningKNm: 50_000 } }, { ...calm, roll: 1 });
    expect([unweighed.check('overturning:platform').state, warned(unweighed)]).toEqual([
      'unknown',
      expect.arrayContaining(['fixed.weight']),
    ]);
  });
});

describe('piles', () => {
  const piles = { perLeg: 1, staticKN: 1000, leastStaticKN: 200, compressionKN: 2400, tensionKN: 9000 };
  const jacket = (more, factors) => ({
    ...gost,
    factors,
    legs: square(10),
    fixed: { piles: { ...piles, ...more } },
  });
  const weatherKN = (1.4 * windKN(50, 500) * 50) / (2 * hypot(10, 10));
  test.each([
    [1.1, undefined, 1.25, 1.2],
    [1.5, 1.1, 1.5, 1.1],
    [undefined, 1, 1.25, 1.05],
  ])(
    'a safety factor of %s and a static factor of %s under GOST',
    (safetyFactor, staticLoad, factor, onWeight) => {
      const rig = expectOkThenExceeded(
        'pile-load:platform',
        jacket({ safetyFactor }, { staticLoad }),
        calm,
        { wind: 50 },
        ((onWeight * 1000 + weatherKN) * factor) / 2400,
      );
      expect(warned(rig).includes('fixed.piles.safetyFactor')).toBe(safetyFactor === 1.1);
    },
  );

  test('weight that holds a pile down is factored down', () => {
    expectOkThenExceeded(
      'pile-load:platform',
      jacket({ compressionKN: 9000, tensionKN: 1000 }),
      calm,
      { wind: 50 },
      ((weatherKN - 0.9 * 200) * 1.25) / 1000,
    );
  });

  test("scour past its allowance is exceeded, and takes away the piles' ok", () => {
    const settings = jacket();
    settings.fixed.scour = { a: { channel: 'len', seabedM: 3, allowableM: 2 } };
    const rig = expectOkThenExceeded('scour:a', settings, { ...calm, len: 3.5 }, { len: 5.5 }, 1.25);
    expect(
      [after(settings, { ...calm, len: 3.5 }), rig].map((one) => one.check('pile-load:platform').state),
    ).toEqual(['ok', 'unknown']);
    // A restart with a dead sounder does not fill the hole.
    rig.restart();
    rig.run(60, calm);
    expect(rig.check('pile-load:platform')).toMatchObject({
      state: 'unknown',
      reason: expect.stringContaining('scour'),
    });
  });
});

describe('a gravity base', () => {
  const bare = { weightKN: 40_000, eccentricityM: 6, slidingKN: 20_000, safetyFactor: 1.25 };
  const gravityBase = {
    ...bare,
    areaM2: 2000,
    caisson: { heightM: 10, waveFactor: 0.4, dragCoefficient: 1, designKN: 15_000 },
    uplift: { momentFactor: 0.01 },
    bearing: { greatestWeightKN: 50_000, sectionModulusM3: 12_000, capacityKPa: 50 },
  };
  const thread = { a: leg(0, 0, { diameterM: 0.001, dragCoefficient: 1e-9 }) };
  // The longest wave that is tried reaches deepest.
  const [heightM, k, diameterM] = [4.65, waveNumber(12.6, depthM), sqrt(8000 / PI)];
  const caissonKN =
    (((1.025 * g * PI * heightM) / 2) * diameterM ** 2 * 0.4 * sinh(10 * k)) / cosh(k * depthM);
  const leverM = (1 - cosh(10 * k) + 10 * k * sinh(10 * k)) / (k * sinh(10 * k));
  const upliftKN = (1.025 * g * (heightM / 2) * 2000) / cosh(k * depthM);
  const deviationKNm = (1.025 * g * 1.324 * 2.5 * diameterM ** 3 * 0.01) / cosh(k * depthM);
  const momentKNm = hypot(caissonKN * leverM, deviationKNm * sqrt(2 * log(1000)));
  const leftKN = 40_000 - upliftKN;
  test.each([
    ['caisson-load', caissonKN / 9000, { caisson: { ...gravityBase.caisson, designKN: 9000 } }],
    ['uplift', (upliftKN * 1.25) / 30_000, { weightKN: 30_000 }],
    ['bearing', ((50_000 + upliftKN) / 2000 + momentKNm / 12_000) / 40],
    ['eccentricity', momentKNm / leftKN / 6],
    ['sliding', (caissonKN * 1.25) / (0.5 * leftKN)],
  ])('%s', (kind, utilisation, more) => {
    expectOkThenExceeded(
      `${kind}:platform`,
      { legs: thread, fixed: { gravityBase: { ...gravityBase, ...more } } },
      { ...calm, hs: 0.2 },
      { hs: 2.5 },
      utilisation,
      0.002,
    );
  });

  test('is not ok in waves until the file says what its caisson and its bed are', () => {
    const [unsaid, said] = [bare, { ...bare, caisson: false, uplift: false }].map((base) =>
      after({ fixed: { gravityBase: base } }, { ...calm, hs: 1 }),
    );
    expect([unsaid, said].map((rig) => rig.check('sliding:platform').state)).toEqual(['unknown', 'ok']);
    expect(warned(unsaid)).toEqual(
      expect.arrayContaining(['fixed.gravityBase.caisson', 'fixed.gravityBase.uplift']),
    );
  });
});

describe('settlement and earthquakes', () => {
  test('differential settlement, also with a gauge lost', () => {
    const [id, settings] = ['differential-settlement:platform', { fixed: { differentialSettlementMm: 40 } }];
    const rig = expectOkThenExceeded(id, settings, { sink: 20, sink2: 30, sink3: 25 }, { sink3: 80 }, 1.5);
    expectNear(valueOf(rig, 'settlement.greatest'), 0.08);
    expect(
      [25, 80].map((sink3) => after(settings, { sink: 20, sink2: undefined, sink3 }).check(id).state),
    ).toEqual(['unknown', 'exceeded']);
  });

  test('settlement comes off the air gap', () => {
    const [level, sunk] = [0, 1500].map((sink) =>
      after({ airGap: { stillWaterM: 12 } }, { ...calm, hs: 2, sink })
        .twin.checks.results()
        .find(({ kind }) => kind === 'air-gap'),
    );
    expectNear(level.capacity - level.demand - (sunk.capacity - sunk.demand), 1.5, 0.02);
  });

  test('two levels of earthquake, also with an axis lost', () => {
    const settings = { fixed: { earthquake: { channels: ['acc', 'acc2'], designMs2: 1, maximumMs2: 2 } } };
    expectOkThenExceeded(
      'earthquake:maximum',
      settings,
      { acc: 0.9, acc2: 1.2 },
      { acc: 1.8, acc2: -2.4 },
      1.5,
    );
    const rig = after(settings, { acc: 1.2, acc2: undefined });
    expect(['platform', 'maximum'].map((level) => rig.check(`earthquake:${level}`).state)).toEqual([
      'exceeded',
      'unknown',
    ]);
  });
});

test('settings whose sensors are missing are warned of', () => {
  const rig = after(
    { ice, fixed: { baseShearKN: 1, settlementMm: 1, differentialSettlementMm: 1, dampingRatio: 0.02 } },
    { len: 0 },
    { seconds: 0 },
  );
  expect(warned(rig)).toEqual(
    expect.arrayContaining([
      'windage',
      'ice',
      'fixed.baseShearKN',
      'fixed.settlementMm',
      'fixed.differentialSettlementMm',
      'fixed.dampingRatio',
    ]),
  );
});
