/** Where the upper triangle of a symmetric matrix has entries, column by column and with rising rows. */
export interface Pattern {
  readonly size: number;
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

/** The pattern in which the equations of each group are all coupled. A negative number is no equation. */
export function patternOf(size: number, groups: readonly Int32Array[]): Pattern {
  const columns = Array.from({ length: size }, (_, column) => new Set([column]));
  for (const group of groups)
    for (const column of group)
      for (const row of group) if (row >= 0 && row < column) columns[column]!.add(row);
  const starts = new Int32Array(size + 1);
  columns.forEach((rows, column) => (starts[column + 1] = starts[column]! + rows.size));
  const rows = new Int32Array(starts[size]!);
  columns.forEach((set, column) => rows.set(Int32Array.from(set).sort(), starts[column]));
  return { size, starts, rows };
}

export class SparseMatrix {
  constructor(
    readonly pattern: Pattern,
    readonly values: Float64Array = new Float64Array(pattern.rows.length),
  ) {}

  /** Adds a full symmetric block, given row by row, at these equations. */
  add(equations: ArrayLike<number>, block: ArrayLike<number>): void {
    const { starts, rows } = this.pattern;
    const { length } = equations;
    for (let j = 0; j < length; j++)
      for (let i = 0; i < length; i++) {
        const [row, column] = [equations[i]!, equations[j]!];
        if (row >= 0 && row <= column)
          this.values[rows.indexOf(row, starts[column])]! += block[i * length + j]!;
      }
  }

  times(vector: Float64Array): Float64Array {
    const { size, starts, rows } = this.pattern;
    const { values } = this;
    const product = new Float64Array(size);
    for (let column = 0; column < size; column++) {
      const diagonal = starts[column + 1]! - 1;
      const factor = vector[column]!;
      let sum = values[diagonal]! * factor;
      for (let at = starts[column]!; at < diagonal; at++) {
        sum += values[at]! * vector[rows[at]!]!;
        product[rows[at]!]! += values[at]! * factor;
      }
      product[column]! += sum;
    }
    return product;
  }

  /** This plus `factor` times another matrix of the same pattern. */
  plus(other: SparseMatrix, factor: number): SparseMatrix {
    return new SparseMatrix(
      this.pattern,
      this.values.map((value, at) => value + factor * other.values[at]!),
    );
  }
}

/** An order of a graph's vertices whose elimination fills in little: always the one with the fewest neighbours. */
export function minimumDegreeOrder(count: number, edges: readonly (readonly [number, number])[]): number[] {
  const neighbours = new Map(Array.from({ length: count }, (_, vertex) => [vertex, new Set<number>()]));
  for (const [a, b] of edges) {
    neighbours.get(a)!.add(b);
    neighbours.get(b)!.add(a);
  }
  const order: number[] = [];
  while (neighbours.size > 0) {
    let [next, fewest] = [-1, Infinity];
    neighbours.forEach(({ size }, vertex) => {
      if (size < fewest) [next, fewest] = [vertex, size];
    });
    const around = neighbours.get(next)!;
    for (const vertex of around) {
      const own = neighbours.get(vertex)!;
      own.delete(next);
      for (const other of around) if (other !== vertex) own.add(other);
    }
    neighbours.delete(next);
    order.push(next);
  }
  return order;
}
