import { breakingHeightM, jonswap, waveFlow } from '@plimsoll/rules';
import type { DeckLoads } from '../model/deck-loads';
import type { FrameModel } from '../model/frame-model';
import { LoadCase } from '../model/load-case';
import type { NaturalMode } from '../model/natural-modes';
import { staticResponse } from '../model/response';
import { innerProduct } from '../solver/vectors';
import {
  bandsHz,
  bandVariances,
  dynamicExcess,
  halfCircleDeg,
  linearWaveLoads,
  partFactors,
} from '../waves/linear-response';
import { loadByWave } from '../waves/morison';
import type { Strip } from '../waves/strips';
import type { Snapshot } from './stress-basis';

/**
 * "Ordinary weather" is these seas, from every side alike. They only say which patterns of stress are likely. How
 * large each one is at any time comes from the gauges.
 */
// prettier-ignore
const ordinarySeas = [
  { hm0M: 2, tpS: 6,  currentMs: 0.2, share: 0.6 },
  { hm0M: 4, tpS: 9,  currentMs: 0.3, share: 0.3 },
  { hm0M: 7, tpS: 12, currentMs: 0.5, share: 0.1 },
];

/** The variance of the stress from loads that linear waves leave out, as a share of the waves' own. */
const otherShares = { crests: 0.1, deckSway: 0.05, deckOther: 0.003, firstMode: 0.05 };

export interface WaveSnapshot extends Snapshot {
  /** How much of each natural mode the static response holds. */
  readonly inModes: readonly number[];
}

/** In the order of `Transfer.responses`. */
export function linearWaveSnapshots(
  model: FrameModel,
  strips: readonly Strip[],
  modes: readonly NaturalMode[],
): WaveSnapshot[] {
  const { depthM, levelM } = model.water!;
  const seas = ordinarySeas.map((sea) => {
    const variancesM2 = bandVariances(jonswap(sea).perHertz);
    return { ...sea, variancesM2, factors: partFactors(variancesM2, sea.currentMs, depthM + levelM) };
  });
  return halfCircleDeg.flatMap((towardsDeg) =>
    bandsHz.flatMap((hz, band) =>
      linearWaveLoads(model, strips, hz, towardsDeg).map((loads, i) => {
        const response = staticResponse(model, loads);
        const momentum = model.mass.times(response.solution);
        return {
          stresses: response.sectionStresses(),
          variance:
            seas.reduce(
              (sum, { share, variancesM2, factors }) =>
                sum + share * variancesM2[band]! * factors[i >> 1]! ** 2,
              0,
            ) / halfCircleDeg.length,
          inModes: modes.map(({ shape }) => innerProduct(shape.solution, momentum)),
        };
      }),
    ),
  );
}

const powerOf = (snapshots: readonly Snapshot[]): number =>
  snapshots.reduce((sum, { stresses, variance }) => sum + variance * innerProduct(stresses, stresses), 0);

/** Equally likely states that together have this power. */
function sharing(power: number, all: readonly Float32Array[]): Snapshot[] {
  const own = powerOf(all.map((stresses) => ({ stresses, variance: 1 })));
  return all.map((stresses) => ({ stresses, variance: own > 0 ? power / own : 0 }));
}

/** Each mode rings as the waves make it, and at least as wind and steep waves would: less, the higher it is. */
export function modeSnapshots(
  modes: readonly NaturalMode[],
  waves: readonly WaveSnapshot[],
  dampingRatio: number,
): Snapshot[] {
  const power = otherShares.firstMode * powerOf(waves);
  const perBand = waves.length / halfCircleDeg.length / bandsHz.length;
  return modes.map(({ hz, shape }, mode) => {
    const excesses = bandsHz.map((_, band) => Math.hypot(...dynamicExcess(band, hz, dampingRatio)) ** 2);
    const byWaves = waves.reduce(
      (sum, { variance, inModes }, i) =>
        sum + variance * inModes[mode]! ** 2 * excesses[Math.floor(i / perBand) % bandsHz.length]!,
      0,
    );
    const [{ stresses, variance }] = sharing(power * Math.min(1, modes[0]!.hz / hz) ** 2, [
      shape.sectionStresses(),
    ]) as [Snapshot];
    return { stresses, variance: variance + byWaves };
  });
}

/** Crests above still water with the current, and wind, cranes and stores on the deck. */
export function otherSnapshots(
  model: FrameModel,
  strips: readonly Strip[],
  deck: DeckLoads,
  waves: readonly Snapshot[],
): Snapshot[] {
  const { depthM, levelM } = model.water!;
  const power = powerOf(waves);
  const stressesOf = (loads: LoadCase): Float32Array => staticResponse(model, loads).sectionStresses();
  const wave = { periodS: 9, depthM: depthM + levelM };
  const flow = waveFlow({ ...wave, heightM: Math.min(9, 0.8 * breakingHeightM(wave)) }, 'linear-wheeler');
  const eighths = [0, 1, 2, 3, 4, 5, 6, 7];
  const crests = eighths.flatMap((way) =>
    eighths.map((phase) => {
      const loads = new LoadCase(model);
      loadByWave(
        strips,
        { flow, levelM, towardsDeg: 45 * way, currentMs: 0.5 },
        (phase * Math.PI) / 4,
        (strip, xN, yN) => loads.across(strip, xN, yN),
      );
      return stressesOf(loads);
    }),
  );
  return [
    ...sharing(otherShares.crests * power, crests),
    ...sharing(otherShares.deckSway * power, [deck.alongX, deck.alongY].map(stressesOf)),
    ...[deck.down, ...deck.moments].flatMap((loads) =>
      sharing(otherShares.deckOther * power, [stressesOf(loads)]),
    ),
  ];
}
