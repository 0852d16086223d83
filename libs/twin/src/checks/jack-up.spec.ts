import {
  blowing,
  bv,
  cases,
  currentKN,
  g,
  leg,
  quartering,
  rad,
  site,
  still,
  windKN,
  windage,
} from '@test/checks';
import { describe } from 'vitest';

const { PI, sqrt, sin, cos, hypot } = Math;

describe('jack-ups', () => {
  const legs = Object.fromEntries(
    [0, 120, 240].map((deg) => [`l${deg}`, leg(20 * cos(rad(deg)), 20 * sin(rad(deg)))]),
  );
  const elevated = {
    massT: 5000,
    legLengthM: 60,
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
  const transit = { limitDeg: 8, legMassT: 900, legLengthM: 110, guideHeightM: 14, legMomentKNm: 400_000 };
  const touchdown = {
    inertiaTM2: 1e7,
    stiffnessKNPerM: 8000,
    axialStiffnessKNPerM: 1e6,
    armM: 30,
    allowableKN: 3000,
    allowableVerticalKN: 1e6,
  };
  const rolling = (deg) => ({ roll: (s) => deg * sin((2 * PI * s) / 10) });
  const acceleration = rad(10) * (PI / 5) ** 2;
  const impactKN = ((2 * PI * rad(10)) / 10) * sqrt(8000 * 1e7);
  cases([
    ['overturning:platform', unit(), still, blowing, (1.5 * moment) / 90_000, 1e-3],
    ['overturning:platform', unit(bv), still, blowing, (1.25 * moment) / 90_000, 1e-3],
    ['sliding:platform', unit(), still, blowing, (1.5 * shear) / 1800, 1e-3],
    ['preload:platform', unit(), still, blowing, (1.05 * (16_000 + moment / 30)) / 19_000, 1e-3],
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
});
