import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type Floats = Float32Array | Float64Array;

export function innerProduct(a: Floats, b: Floats): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i]! * b[i]!;
  return sum;
}

/** `sum += factor × part`, in place. */
export function addScaled(sum: Floats, part: Floats, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i]! += factor * part[i]!;
}

export function combination(vectors: readonly Floats[], factors: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0]!.length);
  for (let i = 0; i < factors.length; i++) if (factors[i] !== 0) addScaled(sum, vectors[i]!, factors[i]!);
  return sum;
}

/** Numbers from −1 to 1 that are the same in every run, so that a solve can be repeated to the last digit. */
export function repeatableNoise(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}

/** Of a symmetric matrix, of which only the upper triangle is asked for. The greatest value comes first. */
export function eigenpairs(
  size: number,
  upper: (row: number, column: number) => number,
): { value: number; vector: number[] }[] {
  const matrix = new Matrix(size, size);
  for (let row = 0; row < size; row++)
    for (let column = row; column < size; column++) {
      const value = upper(row, column);
      matrix.set(row, column, value).set(column, row, value);
    }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, i) => ({ value, vector: eigenvectorMatrix.getColumn(i) }))
    .sort((a, b) => b.value - a.value);
}
