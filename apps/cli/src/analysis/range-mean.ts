/** Cycles by range and mean. A cell holds those from its own range and mean up to the next cell's. */
export interface RangeMeanMatrix {
  readonly id: string;
  readonly unit?: string;
  readonly rangeBin: number;
  readonly meanBin: number;
  /** Only those that hold cycles, by range and then by mean. */
  readonly cells: readonly { readonly range: number; readonly mean: number; readonly cycles: number }[];
}

/** Bins that are left to choose themselves are doubled until so many span the cycles. */
const binsOfRange = 32;
const binsOfMean = 16;
const mostCells = 1e6;

/** 0.6 lies in the bin that begins there, although 0.6 / 0.2 is a little under 3. */
const binOf = (value: number, width: number): number => Math.floor(value / width + 1e-9);
export const edgeOf = (bin: number, width: number): number => Number((bin * width).toPrecision(12));

/**
 * Four-point rainflow counting that keeps each cycle's mean, which the ledger's counter leaves out for speed.
 * What stays open counts as half cycles (ASTM E1049 5.4.4).
 */
export class RangeMeanCounter {
  private readonly reversals: number[] = [];
  /** By the bin of the range, and then of the mean. */
  private cells = new Map<number, Map<number, number>>();
  private cellCount = 0;
  private rangeBin: number;
  private meanBin: number;
  private leastMean = Infinity;
  private greatestMean = -Infinity;

  constructor(
    private readonly bin: number | undefined,
    /** Smaller ranges are left out. */
    private readonly gate = 0,
  ) {
    this.rangeBin = this.meanBin = bin ?? 2 ** -40;
  }

  /** Missing samples are skipped. */
  add(values: Float64Array): void {
    const stack = this.reversals;
    for (const value of values) {
      let top = stack.length - 1;
      if (!Number.isFinite(value) || value === stack[top]) continue;
      if (top > 0 && value > stack[top]! === stack[top]! > stack[top - 1]!) stack[top] = value;
      else top = stack.push(value) - 1;
      for (; top >= 3; top -= 2) {
        const [before, from, to] = [stack[top - 3]!, stack[top - 2]!, stack[top - 1]!];
        const range = Math.abs(from - to);
        if (range > Math.abs(before - from) || range > Math.abs(to - value)) break;
        this.record(from, to, 1);
        stack.length = top - 2;
        stack.push(value);
      }
    }
  }

  /** Ends the count. */
  matrix(id: string, unit: string | undefined): RangeMeanMatrix {
    const open = this.reversals.splice(0);
    for (let i = 1; i < open.length; i++) this.record(open[i - 1]!, open[i]!, 0.5);
    const { rangeBin, meanBin } = this;
    const cells = [...this.cells]
      .flatMap(([range, row]) =>
        [...row].map(([mean, cycles]) => ({
          range: edgeOf(range, rangeBin),
          mean: edgeOf(mean, meanBin),
          cycles,
        })),
      )
      .sort((a, b) => a.range - b.range || a.mean - b.mean);
    return { id, unit, rangeBin, meanBin, cells };
  }

  private record(from: number, to: number, cycles: number): void {
    const [range, mean] = [Math.abs(from - to), from / 2 + to / 2];
    if (range < this.gate || range === Infinity) return;
    if (this.bin === undefined) {
      this.leastMean = Math.min(this.leastMean, mean);
      this.greatestMean = Math.max(this.greatestMean, mean);
      while (range >= binsOfRange * this.rangeBin) this.widen(2, 1);
      while (
        this.greatestMean - this.leastMean >= (binsOfMean - 1) * this.meanBin ||
        this.meanBin < this.rangeBin / 2
      )
        this.widen(1, 2);
    }
    this.count(binOf(range, this.rangeBin), binOf(mean, this.meanBin), cycles);
  }

  private count(range: number, mean: number, cycles: number): void {
    const row = this.cells.get(range) ?? this.cells.set(range, new Map()).get(range)!;
    const before = row.get(mean);
    if (before === undefined && ++this.cellCount > mostCells)
      throw new Error(`The matrix would have more than ${mostCells} cells. Give a wider --bin.`);
    row.set(mean, (before ?? 0) + cycles);
  }

  private widen(ofRange: number, ofMean: number): void {
    const { cells } = this;
    [this.cells, this.cellCount] = [new Map(), 0];
    this.rangeBin *= ofRange;
    this.meanBin *= ofMean;
    for (const [range, row] of cells)
      for (const [mean, cycles] of row)
        this.count(Math.floor(range / ofRange), Math.floor(mean / ofMean), cycles);
  }
}
