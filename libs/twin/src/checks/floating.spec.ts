import { calmSea, cases, dnv, dnvWaveM, g } from '@test/checks';
import { describe } from 'vitest';

const { PI, exp } = Math;

describe('semi-submersibles', () => {
  const semi = (settings, more) => ({ ...dnv, semi: settings, ...more });
  cases([
    ['heel:platform', dnv, { roll: 1 }, { roll: 4.5 }, 1.5],
    ['heel:platform', { ...dnv, mode: 'accidental' }, { roll: 10 }, { roll: 18.7 }, 1.1],
    [
      'deck-acceleration:acc',
      semi({ deckAccelerations: { acc: 2.5 } }),
      { acc: 1, roll: 0 },
      { acc: -3 },
      1.2,
    ],
    [
      'slamming:braces',
      semi({ slamming: { braceHeightM: 1, relativeMotion: 1.5 } }, { mode: 'transit' }),
      { hs: 1, tz: 6 },
      { hs: 4 },
      20 * exp(-1 / (2 * 1.5 ** 2) - 9 / (2 * ((1.5 * 2 * PI) / 6) ** 2)),
    ],
    [
      'tank-pressure:a',
      semi({ tanks: { a: { headM: 18, acceleration: 'acc', designKPa: 245 } } }),
      { acc: 0.2 },
      { acc: -3 },
      (1.025 * 18 * (g + 1.3 * 3)) / 245,
    ],
    [
      'sea-pressure:a',
      semi({ shell: { a: { draughtM: 20, heightM: 4, designKPa: 250 } } }),
      calmSea,
      { hs: 9 },
      (0.9 * 1.025 * g * (16 + 1.3 * 0.6 * dnvWaveM(9, 9))) / 250,
    ],
    [
      'mooring-support:a',
      semi({ moorings: { a: { tension: 'f', supportKN: 5000 } } }),
      { f: 1000 },
      { f: 4400 },
      1.1,
    ],
    ['steepness:sea', dnv, calmSea, { hs: 11 }, (12 * 2 * PI * 11) / (g * 81)],
  ]);
});

describe('tension-leg platforms', () => {
  const tlp = {
    type: 'tension-leg',
    tensionLeg: {
      tendons: { a: { tension: 'f', pretensionKN: 14_000, breakingKN: 42_000, element: 'primary' } },
      tendonDiameterM: 0.9,
      naturalPeriodsS: [2],
    },
  };
  cases([
    ['tendon-overload:a', tlp, { f: 14_000 }, { f: 26_000 }, 26_000 / (0.6 * 42_000)],
    ['tendon-slack:a', tlp, { f: 14_000 }, { f: 3000 }, 11_000 / (0.7 * 14_000)],
    [
      'vortex-shedding:tendons',
      tlp,
      { f: 14_000, cur: 0.1 },
      { cur: 1.5 },
      0.2 / (1 - (2 * 0.27 * 1.5) / 0.9),
    ],
  ]);
});
