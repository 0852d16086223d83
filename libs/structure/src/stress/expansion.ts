import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { fibreWeights } from '../model/response';
import { addScaled, combination, innerProduct } from '../solver/vectors';
import { leftOverOf, type SectionWeights, type StressBasis, stressInPatterns } from './stress-basis';

/** A gauge along a member, at an angle from its x towards its y. */
export interface Gauge {
  readonly section: number;
  readonly angleDeg: number;
  /** For one that is away from the end: the member's middle section, and the share of the way to it. */
  readonly towards?: { readonly section: number; readonly share: number };
}

/** A gauge's stress in each pattern. */
export function gaugeInPatterns(
  basis: StressBasis,
  { section, angleDeg, towards = { section, share: 0 } }: Gauge,
): Float64Array {
  const ends = [section, towards.section].map((at) => stressInPatterns(basis, at, fibreWeights(angleDeg)));
  return combination(ends, [1 - towards.share, towards.share]);
}

/** What a gauge is trusted to: its noise, and the share of its stress that a frame model gets wrong. */
const [noiseMPa, misfitShare] = [0.02, 0.03];

/** Weights whose squares add up to the mean square of the stress round a section. */
export const roundTheSection: readonly SectionWeights[] = [
  [1, 0, 0],
  [0, Math.SQRT1_2, 0],
  [0, 0, Math.SQRT1_2],
];

/** Gauges that explain less than this share of a stress's variance do not see it. */
export const leastSeenShare = 0.5;

/**
 * The likeliest state of a frame, given some gauges: the Gauss-Markov estimate x = Gᵀ (G Gᵀ + R)⁻¹ y, where G is the
 * gauges' stress in each pattern and R their error. It has an answer for any set of gauges, and knows how good it is.
 */
export class Expansion {
  /** For each gauge, what 1 MPa of it adds to the coordinates. */
  private readonly gains: Float64Array[];
  /** Independent combinations of the coordinates that the gauges show. */
  readonly shown: Float64Array[];
  private readonly covariance: Matrix;
  private readonly precision: Matrix;

  constructor(
    readonly basis: StressBasis,
    readonly gauges: readonly Gauge[],
  ) {
    const rows = gauges.map((gauge) => gaugeInPatterns(basis, gauge));
    const stresses = new Matrix(rows);
    this.covariance = stresses.mmul(stresses.transpose());
    gauges.forEach(({ section, angleDeg }, i) => {
      const own = this.covariance.get(i, i);
      this.covariance.set(
        i,
        i,
        own * (1 + misfitShare ** 2) + noiseMPa ** 2 + leftOverOf(basis, section, fibreWeights(angleDeg)),
      );
    });
    const factors = new CholeskyDecomposition(this.covariance);
    this.precision = factors.solve(Matrix.eye(gauges.length));
    const toRows = (matrix: Matrix): Float64Array[] =>
      matrix.to2DArray().map((row) => Float64Array.from(row));
    const gains = this.precision.mmul(stresses);
    this.gains = toRows(gains);
    this.shown = toRows(factors.lowerTriangularMatrix.transpose().mmul(gains));
  }

  /** The coordinates at each time, one time after another, from a column in MPa for each gauge. */
  states(columns: readonly ArrayLike<number>[]): Float64Array {
    const { size } = this.basis;
    const states = new Float64Array(size * columns[0]!.length);
    for (let i = 0; i < columns[0]!.length; i++) {
      const state = states.subarray(i * size, (i + 1) * size);
      for (let gauge = 0; gauge < columns.length; gauge++)
        addScaled(state, this.gains[gauge]!, columns[gauge]![i]!);
    }
    return states;
  }

  /** The weight on each gauge that gives one stress. */
  weightsFor(section: number, weights: SectionWeights): number[] {
    const stress = stressInPatterns(this.basis, section, weights);
    return this.gains.map((gain) => innerProduct(gain, stress));
  }

  /** How much of the variance of these stresses at these sections, in ordinary weather, the gauges account for: 0 to 1. */
  explainedShare(
    sections: number | readonly number[],
    stresses: readonly SectionWeights[] = roundTheSection,
  ): number {
    let [explained, all] = [0, 0];
    for (const section of [sections].flat())
      for (const weights of stresses) {
        const stress = stressInPatterns(this.basis, section, weights);
        all += innerProduct(stress, stress) + leftOverOf(this.basis, section, weights);
        for (const shown of this.shown) explained += innerProduct(shown, stress) ** 2;
      }
    return all > 1e-12 ? explained / all : 1;
  }

  /**
   * For each gauge of a section, weights on all the gauges that give its reading less what the other sections predict.
   * `expectedError` is the spread of that miss over the spread of the readings, if the model is right.
   */
  missesAt(section: number): { gauges: number[]; weights: number[][]; expectedError: number } {
    const own = [...this.gauges.keys()].filter((i) => this.gauges[i]!.section === section);
    const block = this.precision.selection(own, own);
    const missCovariance = new CholeskyDecomposition(block.add(block.transpose()).mul(0.5)).solve(
      Matrix.eye(own.length),
    );
    return {
      gauges: own,
      weights: missCovariance.mmul(this.precision.subMatrixRow(own)).to2DArray(),
      expectedError: Math.sqrt(missCovariance.trace() / this.covariance.selection(own, own).trace()),
    };
  }
}

/**
 * The estimate leaves out what the gauges do not explain, and so errs low. This factor gives it back its expected
 * spread. It stops where the gauges no longer see the stress.
 */
export const spreadFactor = (explainedShare: number): number =>
  1 / Math.sqrt(Math.max(leastSeenShare, explainedShare));
