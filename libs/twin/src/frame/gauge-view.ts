import {
  Expansion,
  leastSeenShare,
  sectionNumber,
  spreadFactor,
  stations,
  type StressBasis,
} from '@plimsoll/structure';
import type { PlacedGauge } from './frame-layout';
import { factoredWeights, type SolvedPoint } from './frame-solution';

/** Consecutive samples of some of a frame's gauges, in MPa. */
export interface FrameRun {
  readonly startMs: number;
  readonly periodMs: number;
  readonly gauges: readonly string[];
  /** One for each of them. Single precision, so that a run that was stored counts as it would have live. */
  readonly columns: readonly Float32Array[];
}

export const lengthOf = (run: FrameRun): number => run.columns[0]!.length;

export const sliceRun = (run: FrameRun, from: number, to: number): FrameRun => ({
  ...run,
  startMs: run.startMs + from * run.periodMs,
  columns: run.columns.map((column) => column.subarray(from, to)),
});

/** Runs that follow each other with the same gauges, as one. */
export function joinedRuns(runs: readonly FrameRun[]): FrameRun[] {
  const chains: FrameRun[][] = [];
  for (const run of runs) {
    const last = chains.at(-1)?.at(-1);
    const follows =
      last !== undefined &&
      Math.abs(run.startMs - last.startMs - lengthOf(last) * last.periodMs) < 0.01 * run.periodMs;
    if (follows && last.gauges.join() === run.gauges.join()) chains.at(-1)!.push(run);
    else chains.push([run]);
  }
  return chains.map((chain) => ({
    ...chain[0]!,
    columns: chain[0]!.gauges.map((_, gauge) => {
      const column = new Float32Array(chain.reduce((sum, run) => sum + lengthOf(run), 0));
      chain.reduce((at, run) => (column.set(run.columns[gauge]!, at), at + lengthOf(run)), 0);
      return column;
    }),
  }));
}

/** What one set of gauges shows of a frame. */
export class GaugeView {
  readonly expansion: Expansion;
  private readonly factors = new Map<SolvedPoint | number, number | undefined>();
  private readonly states = new WeakMap<FrameRun, Float64Array>();

  constructor(
    basis: StressBasis,
    readonly gauges: readonly PlacedGauge[],
  ) {
    this.expansion = new Expansion(basis, gauges);
  }

  statesOf(run: FrameRun): Float64Array {
    if (!this.states.has(run)) this.states.set(run, this.expansion.states(run.columns));
    return this.states.get(run)!;
  }

  /** The factor on the estimate of a point's stress, or a member's by its number. Undefined where these gauges do not see it. */
  factorAt(place: SolvedPoint | number): number | undefined {
    if (!this.factors.has(place)) {
      const share =
        typeof place === 'number'
          ? this.expansion.explainedShare(stations.map((station) => sectionNumber(place, station)))
          : this.expansion.explainedShare(place.section, place.spots.map(factoredWeights));
      this.factors.set(place, share >= leastSeenShare ? spreadFactor(share) : undefined);
    }
    return this.factors.get(place);
  }
}
