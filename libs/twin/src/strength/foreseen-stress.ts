import { largestAmplitude } from '@plimsoll/rules';
import {
  type AlignedRun,
  type Check,
  evaluationOn,
  type Signal,
  type TwinContext,
  UnknownInput,
  type Verdict,
  type Worksheet,
} from '../core';
import { SeaStates } from '../sea';

/** A minute's sums: of its samples, of each component, and of each product of two. */
interface Minute {
  count: number;
  readonly sums: Float64Array;
  readonly products: Float64Array;
}

const minutesKept = 10;
const leastMs = 180_000;
const stormS = 10_800;

/** The ways in which up to three components may be extreme together. They include every 15° of fibre round a tube. */
const directions = [
  [1, 0, 0],
  [-1, 0, 0],
  ...[-2, -1, 0, 1, 2].flatMap((first) =>
    Array.from({ length: 24 }, (_, i) => [first, Math.cos((Math.PI * i) / 12), Math.sin((Math.PI * i) / 12)]),
  ),
];

/**
 * Scales the last ten minutes of stress to a coming sea. The components must be linear in the load:
 * a resultant, such as a tube's bending, has a mean that grows with the sea too.
 */
export class ForeseenStress {
  private readonly minutes = new Map<number, Minute>();

  constructor(
    private readonly twin: TwinContext,
    private readonly inputs: readonly Signal[],
    componentsOf: (columns: AlignedRun['columns']) => AlignedRun['columns'] = (columns) => columns,
  ) {
    if (!twin.part(SeaStates).hasSensor) return;
    twin.signals.subscribeAligned(inputs, ({ startMs, columns }, { kind }) => {
      if (kind === 'live') this.add(Math.floor(startMs / 60_000), componentsOf(columns));
    });
  }

  /** Has the check foresee its worst among the extremes of three hours. */
  serve(check: Check, judge: (components: readonly number[]) => Verdict): void {
    check.foresee = () =>
      evaluationOn(this.twin, (sheet) =>
        this.extremes(sheet)
          .map(judge)
          .reduce((worst, one) => (one.demand / one.capacity > worst.demand / worst.capacity ? one : worst)),
      );
  }

  private extremes(sheet: Worksheet): number[][] {
    const { twin, inputs } = this;
    for (const input of inputs) twin.requireFresh(input);
    const newest = Math.floor(inputs[0]!.newest!.timeMs / 60_000);
    const minutes = [...this.minutes].flatMap(([at, minute]) =>
      Math.abs(newest - at) <= minutesKept ? minute : [],
    );
    const count = minutes.reduce((sum, minute) => sum + minute.count, 0);
    if (count * inputs[0]!.periodMs < leastMs)
      throw new UnknownInput('there is too little stress to scale from');
    const [hsM, nowHsM] = [sheet.need('sea.hm0').value, twin.part(SeaStates).now().sea.hm0M];
    if (hsM > 4 * nowHsM) throw new UnknownInput('the present sea is too calm to scale from');
    const factor = largestAmplitude(hsM / nowHsM, stormS / sheet.need('sea.tz').value);
    const meanOf = (pick: (minute: Minute) => number): number =>
      minutes.reduce((sum, minute) => sum + pick(minute), 0) / count;
    const means = Array.from(minutes[0]!.sums, (_, i) => meanOf(({ sums }) => sums[i]!));
    const covariances = means.map((a, i) =>
      means.map((b, j) => meanOf(({ products }) => products[i * means.length + j]!) - a * b),
    );
    const along = (row: readonly number[], direction: readonly number[]): number =>
      row.reduce((sum, value, i) => sum + value * direction[i]!, 0);
    return (means.length === 1 ? directions.slice(0, 2) : directions).map((direction) => {
      // What each component is expected to be when their weighted sum is at its extreme.
      const shared = covariances.map((row) => along(row, direction));
      const std = Math.sqrt(Math.max(1e-12, along(shared, direction)));
      return means.map((mean, i) => mean + (factor * shared[i]!) / std);
    });
  }

  private add(at: number, components: AlignedRun['columns']): void {
    const size = components.length;
    if (!this.minutes.has(at)) {
      this.minutes.set(at, {
        count: 0,
        sums: new Float64Array(size),
        products: new Float64Array(size * size),
      });
      if (this.minutes.size > minutesKept + 1) this.minutes.delete(this.minutes.keys().next().value!);
    }
    const minute = this.minutes.get(at)!;
    minute.count += components[0]!.length;
    components.forEach((a, i) =>
      components.forEach((b, j) => {
        let [sum, product] = [0, 0];
        for (let k = 0; k < a.length; k++) {
          sum += a[k]!;
          product += a[k]! * b[k]!;
        }
        if (j === 0) minute.sums[i]! += sum;
        minute.products[i * size + j]! += product;
      }),
    );
  }
}
