import { normalCdf } from '../fatigue/gamma';
import { type DetectionCurve, missProbability } from './detection';
import { depthWith, type ParisLaw, reserveAt } from './paris-law';

/** The width of a cell in the logarithm of life. */
export const logStep = 0.02;

/** Every joint that this one may be: its crack's first depth, and its life, which is the load that takes it through. */
export interface CrackPopulation {
  readonly law: ParisLaw;
  /** The logarithm of life in the middle of the first cell. */
  readonly firstLogLife: number;
  /** For each first depth, the probability of that depth with each cell of life. */
  readonly starts: readonly { readonly depthMm: number; readonly shares: Float64Array }[];
  /** The crack grows only in the last 1 / pace of the life. It is asked for when a depth is first needed. */
  readonly pace?: () => number;
}

/** The load so far, in the unit of life, under each of the loadings that the joint may have. */
export type Loads = ArrayLike<number>;

/** The probability of each of `count` cells, for a standard normal variable whose value at the cells' edges is `zAt`. */
export function normalShares(count: number, zAt: (edge: number) => number): Float64Array {
  const edges = Float64Array.from({ length: count + 1 }, (_, edge) => zAt(edge - 0.5));
  const tails = edges.map((z) => (Math.abs(z) > 8 ? 0 : normalCdf(-Math.abs(z))));
  return Float64Array.from({ length: count }, (_, i) =>
    edges[i]! * edges[i + 1]! > 0 ? Math.abs(tails[i + 1]! - tails[i]!) : 1 - tails[i]! - tails[i + 1]!,
  );
}

/** Values of a standard normal variable with their weights, at most `step` apart. They reach further into the harmful tail. */
export function normalNodes(step: number): { z: number; weight: number }[] {
  const below = Math.ceil(3.5 / step);
  const nodes = Array.from({ length: below + Math.ceil(5.5 / step) + 1 }, (_, i) => step * (i - below));
  const total = nodes.reduce((sum, z) => sum + Math.exp((-z * z) / 2), 0);
  return nodes.map((z) => ({ z, weight: Math.exp((-z * z) / 2) / total }));
}

/**
 * The probability that a crack has gone through, updated by Bayes's rule. It is a sum over a grid of loadings, first
 * depths and lives. Nothing is drawn at random, so a result repeats exactly, and a small one is as good as a large one.
 */
export class CrackOdds {
  private readonly cells: number;
  /** By loading: the shares of each start, one after the other. Until the first inspection all have the same array. */
  private shares: Float64Array[];
  /** By loading: the sum of the shares up to each edge. */
  private sums: Float64Array[];
  /** By loading: the sum up to the load at which the joint was last seen whole. */
  private readonly excluded: Float64Array;
  private total = 0;
  private depths: Float64Array[] | undefined;
  private readonly misses = new Map<DetectionCurve, Float64Array[]>();

  /** `weights` are the probabilities of the loadings. */
  constructor(
    private readonly population: CrackPopulation,
    private readonly weights: readonly number[],
  ) {
    const { starts } = population;
    this.cells = starts[0]!.shares.length;
    const shares = new Float64Array(starts.length * this.cells);
    starts.forEach((start, i) => shares.set(start.shares, i * this.cells));
    const sums = this.summed(shares, new Float64Array(this.cells + 1));
    this.shares = weights.map(() => shares);
    this.sums = weights.map(() => sums);
    this.excluded = new Float64Array(weights.length);
    this.total = weights.reduce((sum, weight) => sum + weight * sums[this.cells]!, 0);
  }

  /** Given all the inspections so far. */
  failedBy(loads: Loads): number {
    let failed = 0;
    for (let i = 0; i < this.weights.length; i++)
      failed += this.weights[i]! * Math.max(0, this.sumUpTo(i, loads[i]!) - this.excluded[i]!);
    return this.total > 0 ? Math.min(1, failed / this.total) : 1;
  }

  /** The joint was whole at these loads, and an inspection found nothing. Inspections must come in their order. */
  foundNothing(loads: Loads, curve: DetectionCurve): void {
    const { cells, weights } = this;
    if (!this.misses.has(curve))
      this.misses.set(
        curve,
        this.depthTables().map((depths) => depths.map((depthMm) => missProbability(curve, depthMm))),
      );
    const misses = this.misses.get(curve)!;
    if (this.shares[0] === this.shares[1]) {
      this.shares = this.shares.map((shares) => shares.slice());
      this.sums = this.sums.map((sums) => sums.slice());
    }
    this.total = 0;
    weights.forEach((weight, i) => {
      const shares = this.shares[i]!;
      const place = this.placeOf(loads[i]!);
      const whole = Math.ceil(place);
      const part = whole - place;
      misses.forEach((miss, start) => {
        const first = start * cells;
        for (let cell = Math.max(0, whole - 1); cell < cells; cell++) {
          const at = cell - whole;
          shares[first + cell]! *= at < 0 ? miss[0]! : miss[at]! + part * (miss[at + 1]! - miss[at]!);
        }
        // What has failed is ruled out. Left in, it would drown the small sums that follow.
        shares.fill(0, first, first + Math.max(0, whole - 1));
      });
      this.summed(shares, this.sums[i]!);
      this.excluded[i] = this.sumUpTo(i, loads[i]!);
      this.total += weight * (this.sums[i]![cells]! - this.excluded[i]);
    });
  }

  /** The depths that the crack stays under with these probabilities. */
  depthsAt(loads: Loads, probabilities: readonly number[]): number[] {
    const { cells } = this;
    const tables = this.depthTables();
    const found = tables.map((depths) => new Float64Array(depths.length));
    this.weights.forEach((weight, i) => {
      const [shares, whole] = [this.shares[i]!, Math.round(this.placeOf(loads[i]!))];
      found.forEach((sums, start) => {
        for (let cell = 0; cell < cells; cell++)
          sums[Math.max(0, cell - whole)]! += weight * shares[start * cells + cell]!;
      });
    });
    const sorted = tables
      .flatMap((depths, start) => [...depths].map((depthMm, at) => ({ depthMm, share: found[start]![at]! })))
      .filter(({ share }) => share > 0)
      .sort((a, b) => a.depthMm - b.depthMm);
    return probabilities.map((probability) => {
      let sum = 0;
      return (sorted.find(({ share }) => (sum += share) >= probability * this.total) ?? sorted.at(-1)!)
        .depthMm;
    });
  }

  /** The cell whose life equals the load. A load far under the shortest life has grown no crack. */
  private placeOf(load: number): number {
    const place = (Math.log(load) - this.population.firstLogLife) / logStep;
    return Math.max(-this.cells, Math.min(this.cells, place));
  }

  /** By start: the depth where the life lies so many cells above the load. */
  private depthTables(): Float64Array[] {
    if (this.depths) return this.depths;
    const { law, starts } = this.population;
    const pace = this.population.pace?.() ?? 1;
    const left = Float64Array.from(
      { length: 2 * this.cells + 1 },
      (_, at) => -pace * Math.expm1(-at * logStep),
    );
    return (this.depths = starts.map(({ depthMm }) => {
      const reserve = reserveAt(law, depthMm);
      return left.map((share) => (share >= 1 ? depthMm : depthWith(law, share * reserve)));
    }));
  }

  private summed(shares: Float64Array, sums: Float64Array): Float64Array {
    const { cells } = this;
    for (let cell = 0; cell < cells; cell++) {
      let sum = sums[cell]!;
      for (let at = cell; at < shares.length; at += cells) sum += shares[at]!;
      sums[cell + 1] = sum;
    }
    return sums;
  }

  private sumUpTo(loading: number, load: number): number {
    const sums = this.sums[loading]!;
    const edge = Math.max(0, Math.min(this.cells, this.placeOf(load) + 0.5));
    const whole = Math.min(this.cells - 1, Math.floor(edge));
    return sums[whole]! + (edge - whole) * (sums[whole + 1]! - sums[whole]!);
  }
}
