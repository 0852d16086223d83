import {
  addScaled,
  combination,
  eigenpairs,
  innerProduct,
  innerProducts,
  repeatableNoise,
} from '../solver/vectors';

/**
 * The stresses that a frame is likely to have, as a few independent patterns. A state of the frame is one coordinate
 * for each pattern, and in ordinary weather each coordinate has a variance of 1. Plain data.
 */
export interface StressBasis {
  readonly size: number;
  /** In MPa. Row 3 s + i is part i of section s (see `sectionStresses`), and has one entry for each pattern. */
  readonly patterns: Float32Array;
  /** For each row, the variance in MPa² that the patterns leave out. */
  readonly leftOver: Float32Array;
}

/** The section stresses under one load, and the variance of that load in ordinary weather. */
export interface Snapshot {
  readonly stresses: Float32Array;
  readonly variance: number;
}

const spareVectors = 8;

function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const kept: Float64Array[] = [];
  for (const vector of vectors) {
    const before = innerProduct(vector, vector);
    for (let pass = 0; pass < 2; pass++)
      for (const other of kept) addScaled(vector, other, -innerProduct(other, vector));
    const square = innerProduct(vector, vector);
    if (square > 1e-14 * before) kept.push(vector.map((value) => value / Math.sqrt(square)));
  }
  return kept;
}

/**
 * The principal components of the snapshots, found by random sampling (Halko, Martinsson and Tropp, 2011). Each
 * section is weighed by its own liveliness, so that a quiet brace is matched as closely as a leg.
 * `coordinates` has each snapshot on the basis.
 */
export function stressBasisOf(
  snapshots: readonly Snapshot[],
  size: number,
): { basis: StressBasis; coordinates: Float64Array[] } {
  const rows = snapshots[0]!.stresses.length;
  const variances = new Float64Array(rows);
  for (const { stresses, variance } of snapshots)
    for (let row = 0; row < rows; row++) variances[row]! += variance * stresses[row]! ** 2;
  const floor = (0.03 * variances.reduce((sum, variance) => sum + variance)) / rows;
  const scales = variances.map((_, row) => {
    const first = row - (row % 3);
    return 1 / Math.sqrt(variances[first]! + variances[first + 1]! + variances[first + 2]! + floor);
  });
  const all = snapshots.map(({ stresses }) => stresses);
  const rescaled = (vector: Float64Array): Float64Array => vector.map((value, row) => value * scales[row]!);
  const spanOf = (mixes: readonly number[][]): Float64Array[] =>
    orthonormal(mixes.map((mix) => rescaled(combination(all, mix))));
  const partsAlong = (span: readonly Float64Array[]): number[][] => {
    const vectors = span.map(rescaled);
    const bySnapshot = all.map((stresses) => innerProducts(stresses, vectors));
    return span.map((_, vector) => bySnapshot.map((parts) => parts[vector]!));
  };
  const noise = repeatableNoise();
  const rough = spanOf(
    Array.from({ length: size + spareVectors }, () =>
      snapshots.map(({ variance }) => noise() * Math.sqrt(variance)),
    ),
  );
  const span = spanOf(
    partsAlong(rough).map((parts) => parts.map((part, i) => part * snapshots[i]!.variance)),
  );
  const parts = partsAlong(span);
  const components = eigenpairs(span.length, (a, b) =>
    snapshots.reduce((sum, { variance }, i) => sum + variance * parts[a]![i]! * parts[b]![i]!, 0),
  ).filter(({ value }, i, pairs) => i < size && value > 1e-10 * pairs[0]!.value);
  const patterns = new Float32Array(rows * components.length);
  components.forEach(({ value, vector }, k) =>
    combination(span, vector).forEach((entry, row) => {
      const stress = (entry * Math.sqrt(value)) / scales[row]!;
      patterns[row * components.length + k] = stress;
      variances[row]! -= stress ** 2;
    }),
  );
  return {
    basis: {
      size: components.length,
      patterns,
      leftOver: Float32Array.from(variances, (variance) => Math.max(0, variance)),
    },
    coordinates: snapshots.map((_, i) =>
      Float64Array.from(
        components,
        ({ value, vector }) =>
          vector.reduce((sum, share, a) => sum + share * parts[a]![i]!, 0) / Math.sqrt(value),
      ),
    ),
  };
}

/** Weights on a section's a, b and c that give one stress: at a gauge, or at a hot spot. */
export type SectionWeights = readonly [number, number, number];

/** One stress in each pattern. */
export function stressInPatterns(
  { size, patterns }: StressBasis,
  section: number,
  weights: SectionWeights,
): Float64Array {
  return combination(
    [0, 1, 2].map((i) => patterns.subarray((3 * section + i) * size, (3 * section + i + 1) * size)),
    weights,
  );
}

export function leftOverOf({ leftOver }: StressBasis, section: number, weights: SectionWeights): number {
  return weights.reduce((sum, weight, i) => sum + weight ** 2 * leftOver[3 * section + i]!, 0);
}

/** A section's a, b and c in each of several states, into `stresses`. `states` has one state's coordinates after another's. */
export function sectionHistory(
  { size, patterns }: StressBasis,
  section: number,
  states: Float64Array,
  stresses: Float64Array,
): void {
  const first = 3 * section * size;
  for (let at = 0, out = 0; at < states.length; at += size, out += 3) {
    let a = 0;
    let b = 0;
    let c = 0;
    for (let k = 0; k < size; k++) {
      const coordinate = states[at + k]!;
      a += coordinate * patterns[first + k]!;
      b += coordinate * patterns[first + size + k]!;
      c += coordinate * patterns[first + 2 * size + k]!;
    }
    stresses[out] = a;
    stresses[out + 1] = b;
    stresses[out + 2] = c;
  }
}
