import { aboveZero, anyNumber, between, formula, fromZero, gravityMPerS2, interpolate } from '../terms';

export const dnvMaxWaveHeight = formula(
  {
    id: 'dnv.max-wave-height',
    title: 'Largest wave of a sea state',
    clause: 'DNV 2.2.3',
    text: 'Hmax = Hs √(−½ ln(1 − p^(1/N)))',
    inputs: { hsM: fromZero, waves: { min: 1 }, fractile: between(0.01, 0.9999) },
    outputs: ['heightM'],
  },
  ({ hsM, waves, fractile }) => ({ heightM: hsM * Math.sqrt(-0.5 * Math.log(1 - fractile ** (1 / waves))) }),
);

export const dnvSteepnessLimit = formula(
  {
    id: 'dnv.steepness-limit',
    title: 'Highest sea of a period',
    clause: 'DNV 2.2.3',
    text: 'Hs = Ss g Tz² / 2π, with Ss from 1/10 at 6 s to 1/15 at 12 s',
    inputs: { tzS: aboveZero },
    outputs: ['hsM'],
  },
  ({ tzS }) => ({
    hsM:
      (interpolate(
        [
          [6, 1 / 10],
          [12, 1 / 15],
        ],
        tzS,
      ) *
        gravityMPerS2 *
        tzS ** 2) /
      (2 * Math.PI),
  }),
);

export const dnvAsymmetryFactor = 1.2;

export const dnvAirGap = formula(
  {
    id: 'dnv.air-gap',
    title: 'Air gap left under a linear crest',
    clause: 'DNV 2.3.6, 6.3',
    text: 'a = a0 + deck rise − 1.2 crest',
    inputs: { stillWaterGapM: aboveZero, linearCrestM: fromZero, deckRiseM: anyNumber },
    outputs: ['airGapM'],
  },
  ({ stillWaterGapM, linearCrestM, deckRiseM }) => ({
    airGapM: stillWaterGapM + deckRiseM - dnvAsymmetryFactor * linearCrestM,
  }),
);

/** DNV 6.2, 3.5.3, 3.8.5 and 6.1.2. */
export const dnvLimits = {
  slamsPerWave: 1 / 20,
  sustainedHeelDeg: 3,
  damagedHeelDeg: 17,
  /** In place of the waves on a damaged unit. */
  heeledMaterialFactor: 1.33,
  mooringLoadFactor: 1.25,
};

export const dnvSlamming = formula(
  {
    id: 'dnv.slamming',
    title: 'Slams on a brace for each wave met',
    clause: 'DNV 6.2',
    text: 'P = exp(−d² / 2σ² − v² / 2σv²), with σ = Hs / 4 of the relative motion and σv = 2π σ / Tz',
    inputs: { relativeHsM: fromZero, tzS: aboveZero, braceHeightM: fromZero, thresholdMs: between(3, 3.5) },
    outputs: ['slamsPerWave'],
  },
  ({ relativeHsM, tzS, braceHeightM, thresholdMs }) => ({
    slamsPerWave: Math.exp(
      -(braceHeightM ** 2 + ((thresholdMs * tzS) / (2 * Math.PI)) ** 2) / (2 * (relativeHsM / 4) ** 2),
    ),
  }),
);
