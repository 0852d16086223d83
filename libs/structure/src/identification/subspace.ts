import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, combination, eigenpairs, innerProduct } from '../solver/vectors';
import type { IdentifiedMode } from './shapes';

type Rows = Float64Array[];

const mostOrder = 60;
const ordersTried = 7;
/** White noise of this share of the strongest signal's variance is assumed, so that rounding is not fitted. */
const noiseShare = 1e-5;

/** Entry [lag][a × count + b] is the mean of signal a, `lag` samples later, times signal b. */
function covariances(signals: Rows, lags: number): Rows {
  const { length } = signals[0]!;
  return Array.from({ length: lags + 1 }, (_, lag) =>
    Float64Array.from(
      signals.flatMap((later) =>
        signals.map((earlier) => innerProduct(later.subarray(lag), earlier) / length),
      ),
    ),
  );
}

/** L⁻¹ times the rows, for a lower triangular L. */
function whitened(lower: readonly number[][], rows: Rows): Rows {
  const solved: Rows = [];
  rows.forEach((row, i) => {
    const rest = row.slice();
    for (let j = 0; j < i; j++) addScaled(rest, solved[j]!, -lower[i]![j]!);
    for (let j = 0; j < rest.length; j++) rest[j]! /= lower[i]![i]!;
    solved.push(rest);
  });
  return solved;
}

function transposed(rows: Rows): Rows {
  const columns = Array.from(rows[0]!, () => new Float64Array(rows.length));
  rows.forEach((row, i) => columns.forEach((column, j) => (column[i] = row[j]!)));
  return columns;
}

/** The vibrating poles of x' = A x, y = C x. `outputs` has a column of C for each state. */
function polesOf(transition: number[][], outputs: Rows, rateHz: number): IdentifiedMode[] {
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    new Matrix(transition),
  );
  return imaginaryEigenvalues.flatMap((imaginary, i) => {
    if (!(imaginary > 0)) return [];
    const decay = -Math.log(Math.hypot(realEigenvalues[i]!, imaginary));
    const radians = Math.hypot(decay, Math.atan2(imaginary, realEigenvalues[i]!));
    const part = (column: number): number[] => [...combination(outputs, eigenvectorMatrix.getColumn(column))];
    return {
      hz: (radians * rateHz) / (2 * Math.PI),
      dampingRatio: decay / radians,
      shape: { real: part(i), imaginary: part(i + 1) },
    };
  });
}

/**
 * Covariance-driven stochastic subspace identification, weighted by canonical variates, so that a faint mode counts
 * like a strong one. It gives the poles of models of several orders, from the least that holds every correlation
 * between past and future that chance would not give. Noise alone gives none.
 */
export function polesByOrder(signals: Rows, rateHz: number, lags: number): IdentifiedMode[][] {
  const count = signals.length;
  const size = count * lags;
  const byLag = covariances(signals, 2 * lags);
  const noise = noiseShare * byLag[0]![0]!;
  for (let i = 0; i < count; i++) byLag[0]![i * count + i]! += noise;
  const blocks = (lagOf: (row: number, column: number) => number): Rows =>
    Array.from({ length: size }, (_, row) => {
      const entries = new Float64Array(size);
      for (let column = 0; column < size; column++) {
        const lag = lagOf(Math.floor(row / count), Math.floor(column / count));
        entries[column] =
          lag < 0
            ? byLag[-lag]![(column % count) * count + (row % count)]!
            : byLag[lag]![(row % count) * count + (column % count)]!;
      }
      return entries;
    });
  const rootOf = (rows: Rows): number[][] =>
    new CholeskyDecomposition(new Matrix(rows)).lowerTriangularMatrix.to2DArray();
  const [future, past] = [rootOf(blocks((i, j) => i - j)), rootOf(blocks((i, j) => j - i))];
  const correlation = (shift: number): Rows =>
    whitened(future, transposed(whitened(past, transposed(blocks((i, j) => i + j + shift)))));
  const [next, afterNext] = [correlation(1), correlation(2)];
  const variates = eigenpairs(size, (a, b) => innerProduct(next[a]!, next[b]!));
  const byChance = Math.min(0.9, 2.5 * Math.sqrt(size / signals[0]!.length));
  const significant = variates.filter(({ value }) => value > byChance ** 2).length;
  if (significant < 2) return [];
  const highest = Math.min(mostOrder, size - count, significant + 2 * ordersTried - 2);
  const states = variates.slice(0, highest).map(({ value, vector }) => ({
    root: value ** 0.25,
    right: combination(next, vector).map((entry) => entry / Math.sqrt(value)),
    advanced: combination(afterNext, vector),
    output: Float64Array.from(
      future.slice(0, count),
      (row) => value ** 0.25 * row.reduce((sum, entry, i) => sum + entry * vector[i]!, 0),
    ),
  }));
  const transition = states.map((to) =>
    states.map((from) => innerProduct(to.advanced, from.right) / (to.root * from.root)),
  );
  const outputs = states.map(({ output }) => output);
  return Array.from({ length: ordersTried }, (_, i) => highest - 2 * i)
    .filter((order) => order >= 2)
    .map((order) =>
      polesOf(
        transition.slice(0, order).map((row) => row.slice(0, order)),
        outputs,
        rateHz,
      ),
    );
}
