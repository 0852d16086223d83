import { Factorisation } from './factorisation';
import type { SparseMatrix } from './sparse-matrix';
import { addScaled, combination, eigenpairs, innerProduct, repeatableNoise } from './vectors';

export interface Eigenproblem {
  readonly stiffness: SparseMatrix;
  readonly mass: SparseMatrix;
  /** Of the stiffness. */
  readonly factors: Factorisation;
}

export interface Eigenmode {
  readonly omegaSquared: number;
  /** Scaled to a modal mass of 1. */
  readonly shape: Float64Array;
}

const residualShare = 1e-7;
const stepsBetweenTests = 16;

/** Block Lanczos on K⁻¹M, with every vector kept orthogonal to all the others. */
function lanczos({ mass, factors }: Eigenproblem, count: number, blockSize: number): Eigenmode[] {
  const vectors: Float64Array[] = [];
  const momenta: Float64Array[] = [];
  /** Gives the vector's part along each of those that are kept, itself included if it adds something. */
  function keep(vector: Float64Array): number[] {
    const before = innerProduct(vector, mass.times(vector));
    const parts = vectors.map(() => 0);
    for (let pass = 0; pass < 2; pass++)
      vectors.forEach((other, i) => {
        const part = innerProduct(momenta[i]!, vector);
        addScaled(vector, other, -part);
        parts[i]! += part;
      });
    const momentum = mass.times(vector);
    const size = Math.sqrt(innerProduct(vector, momentum));
    if (!(size > 1e-11 * Math.sqrt(before))) return parts;
    vectors.push(vector.map((value) => value / size));
    momenta.push(momentum.map((value) => value / size));
    return [...parts, size];
  }
  const noise = repeatableNoise();
  for (let i = 0; i < blockSize; i++)
    keep(factors.solve(mass.times(new Float64Array(mass.pattern.size).map(noise))));
  const columns: number[][] = [];
  while (columns.length < vectors.length) {
    const done = columns.push(keep(factors.solve(momenta[columns.length]!)));
    if (done < vectors.length && (done < 2 * count || done % stepsBetweenTests !== 0)) continue;
    const pairs = eigenpairs(done, (row, column) => columns[column]![row]!).slice(0, count);
    const residualOf = (vector: number[]): number =>
      Math.hypot(
        ...vectors
          .slice(done)
          .map((_, i) => vector.reduce((sum, part, j) => sum + part * (columns[j]![done + i] ?? 0), 0)),
      );
    if (pairs.every(({ value, vector }) => residualOf(vector) <= residualShare * Math.abs(value)))
      return pairs
        .filter(({ value }) => value > 1e-14 * pairs[0]!.value)
        .map(({ value, vector }) => ({ omegaSquared: 1 / value, shape: combination(vectors, vector) }));
  }
  return [];
}

/** The lowest modes of K φ = ω² M φ, lowest first. A small model may have fewer than `count`. */
export function lowestModes(problem: Eigenproblem, count: number): Eigenmode[] {
  for (let blockSize = 4; ; blockSize *= 2) {
    const modes = lanczos(problem, count, blockSize);
    if (modes.length === 0 || blockSize >= count) return modes;
    // A block can miss a frequency that more modes share than it has vectors. Sturm's count shows whether it did.
    const shift = 0.9999 * modes.at(-1)!.omegaSquared;
    const { pivots } = new Factorisation(problem.stiffness.plus(problem.mass, -shift));
    if (
      pivots.filter((pivot) => pivot < 0).length <= modes.filter((mode) => mode.omegaSquared < shift).length
    )
      return modes;
  }
}
