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

/** Four vectors are taken at once, here and in `innerProducts`, since the time goes in reading and writing memory. */
export function combination(vectors: readonly Floats[], factors: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0]!.length);
  let at = 0;
  for (; at + 4 <= factors.length; at += 4) {
    const [a, b, c, d] = [vectors[at]!, vectors[at + 1]!, vectors[at + 2]!, vectors[at + 3]!];
    const [p, q, r, s] = [factors[at]!, factors[at + 1]!, factors[at + 2]!, factors[at + 3]!];
    for (let i = 0; i < sum.length; i++) sum[i]! += p * a[i]! + q * b[i]! + r * c[i]! + s * d[i]!;
  }
  for (; at < factors.length; at++) addScaled(sum, vectors[at]!, factors[at]!);
  return sum;
}

export function innerProducts(vector: Float32Array, others: readonly Float64Array[]): number[] {
  const products: number[] = [];
  for (let at = 0; at + 4 <= others.length; at += 4) {
    const [a, b, c, d] = [others[at]!, others[at + 1]!, others[at + 2]!, others[at + 3]!];
    let p = 0;
    let q = 0;
    let r = 0;
    let s = 0;
    for (let i = 0; i < vector.length; i++) {
      const value = vector[i]!;
      p += value * a[i]!;
      q += value * b[i]!;
      r += value * c[i]!;
      s += value * d[i]!;
    }
    products.push(p, q, r, s);
  }
  return [...products, ...others.slice(products.length).map((other) => innerProduct(vector, other))];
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
