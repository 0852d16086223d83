const poolLength = 4096;
let pool = new ArrayBuffer(0);
let usedBytes = 0;

/** Short arrays are cut from a shared buffer, never twice: a buffer of its own costs more than a block's arithmetic. */
function newArray(length: number): Float64Array {
  if (length > poolLength / 8 || length <= 8) return new Float64Array(length);
  if (usedBytes + 8 * length > pool.byteLength) [pool, usedBytes] = [new ArrayBuffer(8 * poolLength), 0];
  usedBytes += 8 * length;
  return new Float64Array(pool, usedBytes - 8 * length, length);
}

export function weightedSum(
  columns: readonly Float64Array[],
  weights: readonly number[],
  constant: number,
): Float64Array {
  const sum = newArray(columns[0]!.length).fill(constant);
  for (let gauge = 0; gauge < weights.length; gauge++) {
    const [column, weight] = [columns[gauge]!, weights[gauge]!];
    for (let i = 0; i < sum.length; i++) sum[i]! += weight * column[i]!;
  }
  return sum;
}
