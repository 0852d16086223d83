import { expansionWeights, leastSquares } from '@plimsoll/rules';
import { innerProduct } from '@plimsoll/structure';
import type { GaugeRun } from './gathered-gauges';
import { weightedSum } from './weighted-sum';

const periodMs = 600_000;
const leastSamples = 100;

/** For the gauges that are there together: each that the others can predict, with the weights that give its miss. */
interface GaugeSet {
  readonly misses: readonly { readonly column: number; readonly weights: readonly number[] }[];
  count: number;
  /** For each of those, the sums of its readings and of their squares, and the same of its misses. */
  readonly sums: Float64Array;
}

/** Predicts each gauge of a modal expansion from the others. The miss is the expansion's measured error. */
export class ModalError {
  private readonly sets = new Map<string, GaugeSet>();
  private period = NaN;
  private last: number | undefined;

  /** `mpaPerUnit` only weighs strain gauges against stress channels. */
  constructor(
    private readonly gauges: readonly { readonly shape: readonly number[]; readonly mpaPerUnit: number }[],
    private readonly maxCondition: number,
  ) {}

  /** Whether any gauge is spare, without which there is no figure. */
  get canBeMeasured(): boolean {
    return this.setOf([...this.gauges.keys()]).misses.length > 0;
  }

  /** The spread of the misses over that of the readings, in the last whole ten minutes or, before those, so far. */
  get share(): number | undefined {
    return this.last ?? this.soFar();
  }

  add({ startMs, gauges, columns }: GaugeRun): void {
    const period = Math.floor(startMs / periodMs);
    if (period !== this.period) {
      [this.last, this.period] = [this.soFar() ?? this.last, period];
      this.sets.clear();
    }
    const key = gauges.join();
    const set = this.sets.get(key) ?? this.setOf(gauges);
    this.sets.set(key, set);
    set.count += columns[0]!.length;
    set.misses.forEach(({ column, weights }, i) => {
      const scale = this.gauges[gauges[column]!]!.mpaPerUnit;
      [columns[column]!, weightedSum(columns, weights, 0)].forEach((values, which) => {
        set.sums[4 * i + 2 * which]! += scale * values.reduce((sum, value) => sum + value, 0);
        set.sums[4 * i + 2 * which + 1]! += scale ** 2 * innerProduct(values, values);
      });
    });
  }

  private setOf(present: readonly number[]): GaugeSet {
    const shapes = present.map((gauge) => this.gauges[gauge]!.shape);
    const misses = shapes.flatMap((shape, column) => {
      const solution = shapes.length > shape.length ? leastSquares(shapes.toSpliced(column, 1)) : undefined;
      if (solution === undefined || solution.condition > this.maxCondition) return [];
      return { column, weights: expansionWeights(solution, shape).toSpliced(column, 0, -1) };
    });
    return { misses, count: 0, sums: new Float64Array(4 * misses.length) };
  }

  private soFar(): number | undefined {
    const squares = [0, 0];
    for (const { count, sums } of this.sets.values())
      for (let at = 0; count >= leastSamples && at < sums.length; at += 2)
        squares[(at / 2) % 2]! += Math.max(0, sums[at + 1]! - sums[at]! ** 2 / count);
    return squares[0]! > 1e-9 ? Math.sqrt(squares[1]! / squares[0]!) : undefined;
  }
}
