export function weightedSum(
  columns: readonly Float64Array[],
  weights: readonly number[],
  constant: number,
): Float64Array {
  const sum = new Float64Array(columns[0]!.length).fill(constant);
  weights.forEach((weight, gauge) => {
    const column = columns[gauge]!;
    for (let i = 0; i < sum.length; i++) sum[i]! += weight * column[i]!;
  });
  return sum;
}
