import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { innerProduct } from '../solver/vectors';
import { Expansion, type Gauge, roundTheSection } from './expansion';
import { leftOverOf, type SectionWeights, type StressBasis, stressInPatterns } from './stress-basis';

/** A place whose stress is wanted. */
export interface WantedStress {
  readonly section: number;
  /** Default: all round the section. */
  readonly stresses?: readonly SectionWeights[];
}

export interface GaugeAdvice {
  readonly section: number;
  /** For each of the wanted places, with gauges at this section and at all those advised before it. */
  readonly explainedShares: readonly number[];
}

export const advisedAnglesDeg = [0, 90, 180, 270];

/** So many of the most promising sections are tried in full at each step. */
const sectionsTried = 6;

const roundSection = (section: number): Gauge[] =>
  advisedAnglesDeg.map((angleDeg) => ({ section, angleDeg }));

export function explainedShares(
  basis: StressBasis,
  gauges: readonly Gauge[],
  wanted: readonly WantedStress[],
): number[] {
  const expansion = gauges.length > 0 ? new Expansion(basis, gauges) : undefined;
  return wanted.map(({ section, stresses }) => expansion?.explainedShare(section, stresses) ?? 0);
}

/** W, such that the mean unexplained share of the wanted stresses is trace(W P), where P is the coordinates' covariance. */
function weightsOf(basis: StressBasis, wanted: readonly WantedStress[]): Matrix {
  const rows = new Matrix(
    wanted.flatMap(({ section, stresses = roundTheSection }) => {
      const inPatterns = stresses.map((weights) => stressInPatterns(basis, section, weights));
      const variance = stresses.reduce(
        (sum, weights, i) =>
          sum + innerProduct(inPatterns[i]!, inPatterns[i]!) + leftOverOf(basis, section, weights),
        1e-12,
      );
      return inPatterns.map((row) => row.map((stress) => stress / Math.sqrt(variance * wanted.length)));
    }),
  );
  return rows.transpose().mmul(rows);
}

/**
 * The sections at which four more gauges would explain most of the wanted stresses, each chosen given those before it.
 * All are ranked by what they would take from the coordinates' covariance, and the best few are tried in full.
 */
export function adviseGauges(
  basis: StressBasis,
  given: readonly Gauge[],
  wanted: readonly WantedStress[],
  candidates: readonly number[],
  count: number,
): GaugeAdvice[] {
  const weights = weightsOf(basis, wanted);
  const left = new Map(
    candidates.map((section) => [section, new Matrix(new Expansion(basis, roundSection(section)).shown)]),
  );
  const [gauges, advice] = [[...given], [] as GaugeAdvice[]];
  while (advice.length < count && left.size > 0) {
    const shown =
      gauges.length > 0 ? new Matrix(new Expansion(basis, gauges).shown) : new Matrix(1, basis.size);
    const covariance = Matrix.eye(basis.size).sub(shown.transpose().mmul(shown));
    const promiseOf = (own: Matrix): number => {
      const seen = own.mmul(covariance);
      // `own` is scaled so that its readings have a variance of 1, of which this much is their error.
      const error = Matrix.eye(own.rows).sub(own.mmul(own.transpose()));
      const spread = seen.mmul(own.transpose()).add(error);
      return new CholeskyDecomposition(spread.add(spread.transpose()).mul(0.5))
        .solve(seen.mmul(weights).mmul(seen.transpose()))
        .trace();
    };
    const total = ({ explainedShares: shares }: GaugeAdvice): number =>
      shares.reduce((sum, share) => sum + share, 0);
    const best = [...left]
      .map(([section, own]) => ({ section, promise: promiseOf(own) }))
      .sort((a, b) => b.promise - a.promise)
      .slice(0, sectionsTried)
      .map(({ section }) => ({
        section,
        explainedShares: explainedShares(basis, [...gauges, ...roundSection(section)], wanted),
      }))
      .reduce((a, b) => (total(b) > total(a) ? b : a));
    advice.push(best);
    gauges.push(...roundSection(best.section));
    left.delete(best.section);
  }
  return advice;
}
