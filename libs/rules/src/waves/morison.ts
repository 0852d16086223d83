import {
  aboveZero,
  formula,
  fromZero,
  gravityMPerS2,
  interpolate,
  radiansPerDegree,
  seaWaterKgM3,
} from '../terms';
import { waveNumberPerM } from './dispersion';
import type { Flow, WaveFlow, WaveShape } from './flow';
import { waveFlow, type WaveTheory } from './wave-theories';

/** RS Table 2.3.9.2: Kv by diameter over wave length. */
// prettier-ignore
const diffractionFactors = [[0.05, 1], [0.1, 0.97], [0.15, 0.93], [0.2, 0.86], [0.25, 0.79], [0.3, 0.7], [0.4, 0.52]] as const;
export const greatestDiameterPerWaveLength = 0.4;

/** Kv falls with the ratio, so past the table's end its last value is an upper bound. */
export const diffractionFactor = (diameterPerWaveLength: number): number =>
  interpolate(diffractionFactors, diameterPerWaveLength);

const waterTPerM3 = seaWaterKgM3 / 1000;

export const morisonPile = formula(
  {
    id: 'waves.morison-pile',
    title: 'Wave force on an upright pile, up to still water',
    clause: 'RS 2.3.9.1; BV Sec 5 4.4.1',
    text: 'drag ρ g Cd D H² (1 + 2kd / sinh 2kd) / 16; inertia ρ g Cm π D² H tanh kd / 8; their greatest sum over a wave',
    inputs: {
      heightM: fromZero,
      periodS: aboveZero,
      depthM: aboveZero,
      diameterM: aboveZero,
      dragCoefficient: fromZero,
      inertiaCoefficient: fromZero,
    },
    outputs: ['dragKN', 'inertiaKN', 'peakKN'],
  },
  ({ heightM, periodS, depthM, diameterM, dragCoefficient, inertiaCoefficient }) => {
    const kd = waveNumberPerM({ periodS, depthM }) * depthM;
    const dragKN =
      (waterTPerM3 *
        gravityMPerS2 *
        dragCoefficient *
        diameterM *
        heightM ** 2 *
        (1 + (2 * kd) / Math.sinh(2 * kd))) /
      16;
    const inertiaKN =
      (waterTPerM3 *
        gravityMPerS2 *
        inertiaCoefficient *
        Math.PI *
        diameterM ** 2 *
        heightM *
        Math.tanh(kd)) /
      8;
    return {
      dragKN,
      inertiaKN,
      peakKN: inertiaKN >= 2 * dragKN ? inertiaKN : dragKN + inertiaKN ** 2 / (4 * dragKN),
    };
  },
);

/** An upright cylinder from the seabed through the surface. x points to the bow and y to starboard. */
export interface Leg {
  readonly xM: number;
  readonly yM: number;
  /** With marine growth. */
  readonly diameterM: number;
  readonly dragCoefficient: number;
  readonly inertiaCoefficient: number;
  /** Whether the load is lowered by the diffraction factor of RS 2.3.9.2. Default: true. */
  readonly diffracts?: boolean;
}

export interface RegularWave extends WaveShape {
  /** Even over the depth, and running with the wave. */
  readonly currentMs: number;
}

/** Over one wave. Moments are about the seabed. */
export interface WaveLoad {
  readonly shearKN: number;
  readonly momentKNm: number;
  /** Half the swing from least to greatest. */
  readonly shearAmplitudeKN: number;
}

const phases = 120;
const strips = 24;

/** At one phase, for each strip from the surface down. */
interface Column {
  readonly wettedM: number;
  readonly flows: readonly Flow[];
}

// Strips are thinner near the surface, where the motion is. Both are shares of the wetted length.
const stripLengths = Array.from({ length: strips }, (_, i) => (2 * i + 1) / strips ** 2);
const stripHeights = stripLengths.map((length, i) => 1 - (i / strips) ** 2 - length / 2);
const columnsOfFlow = new WeakMap<WaveFlow, Column[]>();

function columnsOf(flow: WaveFlow): Column[] {
  if (!columnsOfFlow.has(flow))
    columnsOfFlow.set(
      flow,
      Array.from({ length: phases }, (_, i) => {
        const phaseRad = (-2 * Math.PI * i) / phases;
        const wettedM = Math.max(0, flow.depthM + flow.surfaceM(phaseRad));
        return {
          wettedM,
          flows: stripHeights.map((share) => flow.at(phaseRad, share * wettedM - flow.depthM)),
        };
      }),
    );
  return columnsOfFlow.get(flow)!;
}

/** One leg's force and moment through a period. */
function legHistory(
  flow: WaveFlow,
  currentMs: number,
  leg: Leg,
): [force: Float64Array, moment: Float64Array] {
  const diffraction = leg.diffracts === false ? 1 : diffractionFactor(leg.diameterM / flow.lengthM);
  const dragPerM = 0.5 * waterTPerM3 * leg.dragCoefficient * leg.diameterM;
  const inertiaPerM = (waterTPerM3 * leg.inertiaCoefficient * Math.PI * leg.diameterM ** 2) / 4;
  const [force, moment] = [new Float64Array(phases), new Float64Array(phases)];
  columnsOf(flow).forEach(({ wettedM, flows }, phase) => {
    for (let strip = 0; strip < strips; strip++) {
      const { levelMs, levelMs2 } = flows[strip]!;
      const speedMs = diffraction * levelMs + currentMs;
      const stripKN =
        (dragPerM * speedMs * Math.abs(speedMs) + inertiaPerM * diffraction * levelMs2) *
        wettedM *
        stripLengths[strip]!;
      force[phase]! += stripKN;
      moment[phase]! += stripKN * wettedM * stripHeights[strip]!;
    }
  });
  return [force, moment];
}

/** Adds a history that is `whole` phases and `share` of another ahead. */
function addShifted(sum: Float64Array, history: Float64Array, whole: number, share: number): void {
  for (let phase = 0, at = whole; phase < phases; phase++) {
    const next = at + 1 === phases ? 0 : at + 1;
    sum[phase]! += (1 - share) * history[at]! + share * history[next]!;
    at = next;
  }
}

function rangeOf(history: Float64Array): [least: number, most: number] {
  let least = Infinity;
  let most = -Infinity;
  for (let phase = 0; phase < phases; phase++) {
    least = Math.min(least, history[phase]!);
    most = Math.max(most, history[phase]!);
  }
  return [least, most];
}

/** Morison's load on all legs, each in its own phase, for waves from each of the angles off the bow. */
export function waveLoadOnLegs(
  wave: RegularWave,
  legs: readonly Leg[],
  anglesDeg: readonly number[],
  theory: WaveTheory = 'linear-wheeler',
): WaveLoad[] {
  const flow = waveFlow(wave, theory);
  const k = (2 * Math.PI) / flow.lengthM;
  const histories = legs.map((leg) => legHistory(flow, wave.currentMs, leg));
  return anglesDeg.map((angleDeg) => {
    const [shear, moment] = [new Float64Array(phases), new Float64Array(phases)];
    legs.forEach(({ xM, yM }, i) => {
      const lead =
        (k *
          (xM * Math.cos(angleDeg * radiansPerDegree) + yM * Math.sin(angleDeg * radiansPerDegree)) *
          phases) /
        (2 * Math.PI);
      const [whole, share] = [((Math.floor(lead) % phases) + phases) % phases, lead - Math.floor(lead)];
      addShifted(shear, histories[i]![0], whole, share);
      addShifted(moment, histories[i]![1], whole, share);
    });
    const [[leastKN, mostKN], [leastKNm, mostKNm]] = [rangeOf(shear), rangeOf(moment)];
    return {
      shearKN: Math.max(mostKN, -leastKN),
      momentKNm: Math.max(mostKNm, -leastKNm),
      shearAmplitudeKN: (mostKN - leastKN) / 2,
    };
  });
}

export const stokesCrest = formula(
  {
    id: 'waves.crest',
    title: 'Crest of a regular wave above still water',
    clause: 'Stokes, second order',
    text: 'H/2 + (k H² / 16) cosh kd (2 + cosh 2kd) / sinh³ kd, and at most H',
    inputs: { heightM: fromZero, periodS: aboveZero, depthM: aboveZero },
    outputs: ['crestM'],
  },
  ({ heightM, periodS, depthM }) => {
    const k = waveNumberPerM({ periodS, depthM });
    const tanh = Math.tanh(k * depthM);
    return {
      crestM: Math.min(heightM, heightM / 2 + ((k * heightM ** 2) / 16) * ((3 - tanh ** 2) / tanh ** 3)),
    };
  },
);
