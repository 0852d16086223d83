import type { SpectralMoments } from '@plimsoll/rules';
import { addScaled } from '../solver/vectors';
import { bandsHz, dynamicExcess, halfCircleDeg, loadParts, partFactors } from '../waves/linear-response';
import { sectionHistory, type SectionWeights, type StressBasis } from './stress-basis';

/** A frame's transfer functions, on its stress basis. Plain data. */
export interface Transfer {
  readonly depthM: number;
  readonly dampingRatio: number;
  readonly modes: readonly { readonly hz: number; readonly coordinates: Float64Array }[];
  /**
   * By direction, band and load of `linearWaveLoads`: the static response's coordinates, followed by how much of
   * each natural mode it holds.
   */
  readonly responses: Float32Array;
}

/** The directions of a `SeaResponse`. */
export const towardsEveryWayDeg: readonly number[] = [
  ...halfCircleDeg,
  ...halfCircleDeg.map((deg) => deg + 180),
];

/** Moments of order 0, 1, 2 and 4 of the products aa, bb, cc, 2ab, 2ac and 2bc of a section's stresses. */
export type SectionMoments = Float64Array;

/** A frame in one sea, with long-crested waves from each side in turn. */
export class SeaResponse {
  /** For each direction: the real and the imaginary state for each band, scaled by the band's share of the sea. */
  private readonly states: Float64Array[];
  private readonly stresses = new Float64Array(6 * bandsHz.length);

  constructor(
    private readonly basis: StressBasis,
    { depthM, dampingRatio, modes, responses }: Transfer,
    variancesM2: readonly number[],
    currentMs: number,
  ) {
    const { size } = basis;
    const width = size + modes.length;
    const factors = partFactors(variancesM2, currentMs, depthM);
    const excesses = bandsHz.map((_, band) => modes.map(({ hz }) => dynamicExcess(band, hz, dampingRatio)));
    this.states = towardsEveryWayDeg.map((_, way) => {
      const states = new Float64Array(2 * bandsHz.length * size);
      bandsHz.forEach((_hz, band) => {
        const [real, imaginary] = [new Float64Array(width), new Float64Array(width)];
        const isOpposite = way >= halfCircleDeg.length;
        loadParts.forEach((_part, part) => {
          const first =
            (((way % halfCircleDeg.length) * bandsHz.length + band) * loadParts.length + part) * 2 * width;
          // From the opposite side the speed is minus its conjugate, and so the acceleration is its conjugate.
          const [realSign, imaginarySign] = !isOpposite ? [1, 1] : part === 0 ? [1, -1] : [-1, 1];
          const factor = factors[part]! * Math.sqrt(variancesM2[band]!);
          addScaled(real, responses.subarray(first, first + width), realSign * factor);
          addScaled(imaginary, responses.subarray(first + width, first + 2 * width), imaginarySign * factor);
        });
        const [realState, imaginaryState] = [real.subarray(0, size), imaginary.subarray(0, size)];
        modes.forEach(({ coordinates }, mode) => {
          const [[c, d], a, b] = [excesses[band]![mode]!, real[size + mode]!, imaginary[size + mode]!];
          addScaled(realState, coordinates, a * c - b * d);
          addScaled(imaginaryState, coordinates, a * d + b * c);
        });
        states.set(realState, 2 * band * size);
        states.set(imaginaryState, (2 * band + 1) * size);
      });
      return states;
    });
  }

  /** One for each of `towardsEveryWayDeg`. */
  momentsAt(section: number): SectionMoments[] {
    const { stresses } = this;
    return this.states.map((states) => {
      sectionHistory(this.basis, section, states, stresses);
      const moments = new Float64Array(24);
      for (let at = 0; at < stresses.length; at += 3) {
        const hz = bandsHz[Math.floor(at / 6)]!;
        const a = stresses[at]!;
        const b = stresses[at + 1]!;
        const c = stresses[at + 2]!;
        for (let first = 0, weight = 1; first < 24; weight *= first === 12 ? hz * hz : hz, first += 6) {
          moments[first]! += weight * a * a;
          moments[first + 1]! += weight * b * b;
          moments[first + 2]! += weight * c * c;
          moments[first + 3]! += weight * 2 * a * b;
          moments[first + 4]! += weight * 2 * a * c;
          moments[first + 5]! += weight * 2 * b * c;
        }
      }
      return moments;
    });
  }
}

export function momentsOfStress(moments: SectionMoments, [a, b, c]: SectionWeights): SpectralMoments {
  const at = (first: number): number =>
    Math.max(
      0,
      a * a * moments[first]! +
        b * b * moments[first + 1]! +
        c * c * moments[first + 2]! +
        a * b * moments[first + 3]! +
        a * c * moments[first + 4]! +
        b * c * moments[first + 5]!,
    );
  return { m0: at(0), m1: at(6), m2: at(12), m4: at(18) };
}
