import {
  blowing,
  cases,
  currentKN,
  designWaveM,
  g,
  gost,
  leg,
  quartering,
  rad,
  site,
  still,
  waveNumber,
  windKN,
  windage,
} from '@test/checks';
import { steel } from '@test/twin';
import { describe } from 'vitest';

const { PI, sqrt, tanh, hypot } = Math;

describe('fixed platforms', () => {
  const legs = { a: leg(10, 10), b: leg(10, -10), c: leg(-10, 10), d: leg(-10, -10) };
  const jacket = (fixed, more) => ({ site, windage, legs, fixed, ...more });
  const wind = quartering * windKN(40, 1000);
  const [shear, moment] = [wind + 4 * currentKN, 50 * wind + 20 * 4 * currentKN];
  const base = { gravityBase: { weightKN: 20_000, eccentricityM: 3, slidingKN: 2000, safetyFactor: 1.25 } };
  const ice = {
    compressiveStrengthMPa: 1.5,
    densityKgM3: 900,
    shapeFactor: 0.9,
    modulusMPa: 4000,
    freezesIn: true,
  };
  const inIce = (more, iceMore) => jacket({ baseShearKN: 4000 }, { ice: { ...ice, ...iceMore }, ...more });
  const open = { ...still, wind: 0, h: 0, v: 0.5 };
  const crushingKN = (h, strength = 1.5) => 900 * strength * 2 ** 0.85 * h ** 0.9;
  const onFourLegs = 0.85 * 4 * (0.83 + 0.17 / 2) * 0.7;
  const mu = Math.tan(rad(45 + 35 / 2));
  const keelKN = 1000 * mu * 8 * 2 * ((8 * mu * g * 0.7 * 125e-6) / 2 + 0.024) * (1 + 8 / 12);
  const ridge = {
    consolidatedM: 2,
    strengthMPa: 1.2,
    keelWidthM: 40,
    cohesionMPa: 0.012,
    frictionDeg: 35,
    porosity: 0.3,
  };
  const cone = {
    topWidthM: 1,
    flexuralStrengthMPa: 0.5,
    rubblePorosity: 0.6,
    a1: 2,
    a2: 0.1,
    a3: 0.4,
    a4: 2,
    b1: 1,
    b2: 0.1,
  };
  const coneKN = 1000 * (2 * 0.5 * 4 + 0.1 * 1.025e-3 * g * 2 * 4 + 0.4 * 1.025e-3 * g * 0.6 * 4 * 3) * 2;
  const panel = (more) => ({
    ice: {
      ...ice,
      belt: {
        a: {
          element: 'special',
          steel,
          shortSideM: 0.5,
          longSideM: 2,
          slopeDeg: 90,
          stiffener: { plasticModulusM3: 5e-4, webAreaM2: 5e-3 },
          ...more,
        },
      },
    },
  });
  const plateMPa = (4 * 355 * 0.05 ** 2 * (1 + 2 / 16)) / 1.2;
  const stiffenerMN = (16 * 5e-4 * 355) / 2 / (1 + 5.77 * ((0.1 / 4) * 1.75) ** 2) / 1.2;
  // A slender leg with no drag: the closed form of inertia alone, at the shortest period tried, grown by 100 mm all round.
  const inertiaKN = (1.025 * g * 2 * PI * 2.2 ** 2 * designWaveM(1) * tanh(40 * waveNumber(9.45, 40))) / 8;
  cases([
    ['base-shear:platform', jacket({ baseShearKN: 1500 }), still, blowing, shear / 1500, 1e-3],
    [
      'base-shear:platform',
      jacket({ baseShearKN: 2500 }, { ...gost, windage: { deck: { ...windage.deck, slender: false } } }),
      still,
      blowing,
      (1.25 * (1.4 * wind + 4 * currentKN)) / 2500,
      1e-3,
    ],
    [
      'base-shear:platform',
      jacket({ baseShearKN: 60 }, { legs: { a: leg(0, 0, { dragCoefficient: 1e-9, marineGrowthMm: 100 }) } }),
      still,
      { hs: 1, wind: 0 },
      inertiaKN / 60,
      5e-3,
    ],
    ['overturning:platform', jacket({ overturningKNm: 60_000 }), still, blowing, moment / 60_000, 1e-3],
    [
      'pile-load:platform',
      jacket({
        piles: {
          perLeg: 2,
          staticKN: 1000,
          leastStaticKN: 900,
          compressionKN: 3000,
          tensionKN: 3000,
          safetyFactor: 1.5,
        },
      }),
      still,
      blowing,
      (1000 + moment / (2 * hypot(10, 10)) / 2) / 2000,
      1e-3,
    ],
    ['eccentricity:platform', jacket(base), still, blowing, moment / 20_000 / 3, 1e-3],
    ['sliding:platform', jacket(base), still, blowing, shear / 1600, 1e-3],
    ['base-shear:platform', inIce(), open, { h: 1 }, (onFourLegs * crushingKN(1)) / 4000],
    ['base-shear:platform', inIce(), open, { h: 1, v: 0 }, (4 * 1.6 * crushingKN(1)) / 4000],
    [
      'base-shear:platform',
      inIce({}, { ridge }),
      { ...open, keel: 0 },
      { h: 1, keel: 10 },
      (onFourLegs * crushingKN(2, 1.2) + 4 * keelKN) / 4000,
    ],
    ['base-shear:platform', inIce({ legs: { a: leg(0, 0) } }, { cone }), open, { h: 2 }, coneKN / 4000],
    [
      'ice-resonance:platform',
      { legs, ice, fixed: { naturalPeriodsS: [2] } },
      { h: 1, v: 0 },
      { v: 0.21 },
      0.2 / (2 / ((600 * 2 ** 0.8 * 1.5) / (0.21 * 4000)) - 1),
    ],
    ['ice-plate:a', panel({ pressure: 'p' }), { p: 1 }, { p: 5 }, 5 / plateMPa],
    ['ice-plate:a', panel(), { h: 0 }, { h: 1 }, (1.5 * (1 + 2 * sqrt(2))) / plateMPa],
    ['ice-stiffener:a', panel({ pressure: 'p' }), { p: 0.5 }, { p: 5 }, 5 / stiffenerMN],
    ['settlement:sink', { fixed: { settlementMm: 100 } }, { sink: 10 }, { sink: 120 }, 1.2],
    [
      'accretion:a',
      {
        ...gost,
        fixed: { accretion: { a: { of: 'icing', channel: 'len', densityKgM3: 900, allowableKPa: 1 } } },
      },
      { len: 0.01 },
      { len: 0.1 },
      1.8 * 0.09 * g,
    ],
    [
      'accretion:a',
      {
        ...gost,
        fixed: { accretion: { a: { of: 'snow', channel: 'len', densityKgM3: 300, allowableKPa: 2 } } },
      },
      { len: 0.01 },
      { len: 0.6 },
      (1.4 * 0.18 * g) / 2,
    ],
    [
      'earthquake:platform',
      { fixed: { earthquake: { channels: ['acc1', 'acc2'], designMs2: 2 } } },
      { acc1: 0.1, acc2: 0 },
      { acc1: 1.5, acc2: -2 },
      1.25,
    ],
  ]);
});
