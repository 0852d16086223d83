import type { Pattern, SparseMatrix } from './sparse-matrix';

/** The elimination tree, and where each column of the factor starts. */
function analyse({ size, starts, rows }: Pattern): { parents: Int32Array; columnStarts: Int32Array } {
  const parents = new Int32Array(size).fill(-1);
  const visitedIn = new Int32Array(size).fill(-1);
  const columnStarts = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    visitedIn[row] = row;
    for (let at = starts[row]!; at < starts[row + 1]!; at++)
      for (let column = rows[at]!; visitedIn[column] !== row; column = parents[column]!) {
        if (parents[column] === -1) parents[column] = row;
        columnStarts[column + 1]!++;
        visitedIn[column] = row;
      }
  }
  for (let column = 0; column < size; column++) columnStarts[column + 1]! += columnStarts[column]!;
  return { parents, columnStarts };
}

/** L D Lᵀ of a sparse symmetric matrix, found row by row and without pivoting. */
export class Factorisation {
  /** D. It has as many negative entries as the matrix has negative eigenvalues. */
  readonly pivots: Float64Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;

  constructor(matrix: SparseMatrix) {
    const { pattern } = matrix;
    const { size } = pattern;
    const { parents, columnStarts } = analyse(pattern);
    const rows = (this.rows = new Int32Array(columnStarts[size]!));
    const values = (this.values = new Float64Array(rows.length));
    const pivots = (this.pivots = new Float64Array(size));
    this.starts = columnStarts;
    const ends = columnStarts.slice(0, size);
    const visitedIn = new Int32Array(size).fill(-1);
    const reached = new Int32Array(size);
    const work = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      let count = 0;
      visitedIn[row] = row;
      for (let at = pattern.starts[row]!; at < pattern.starts[row + 1]!; at++) {
        work[pattern.rows[at]!] = matrix.values[at]!;
        for (let column = pattern.rows[at]!; visitedIn[column] !== row; column = parents[column]!) {
          visitedIn[column] = row;
          reached[count++] = column;
        }
      }
      let pivot = work[row]!;
      work[row] = 0;
      for (const column of reached.subarray(0, count).sort()) {
        const entry = work[column]!;
        const end = ends[column]!++;
        work[column] = 0;
        for (let at = columnStarts[column]!; at < end; at++) work[rows[at]!]! -= values[at]! * entry;
        rows[end] = row;
        values[end] = entry / pivots[column]!;
        pivot -= values[end]! * entry;
      }
      pivots[row] = pivot;
    }
  }

  solve(load: Float64Array): Float64Array {
    const { starts, rows, values, pivots } = this;
    const x = load.slice();
    for (let column = 0; column < x.length; column++) {
      const entry = x[column]!;
      if (entry === 0) continue;
      for (let at = starts[column]!, end = starts[column + 1]!; at < end; at++)
        x[rows[at]!]! -= values[at]! * entry;
    }
    for (let column = x.length - 1; column >= 0; column--) {
      let entry = x[column]! / pivots[column]!;
      for (let at = starts[column]!, end = starts[column + 1]!; at < end; at++)
        entry -= values[at]! * x[rows[at]!]!;
      x[column] = entry;
    }
    return x;
  }
}
