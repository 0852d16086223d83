import type { Series } from '@plimsoll/platform';

export type SignKind = 'spike' | 'step' | 'rail' | 'drift';

/** Something that a failing gauge does, and a loaded structure seldom. Its size is in the channel's unit. */
export interface Sign {
  readonly kind: SignKind;
  readonly timeMs: number;
  readonly size: number;
}

export interface SignLimits {
  /** The steel's elastic range. Beyond it, steel would not come back to where it was. */
  readonly spike: number;
  readonly step: number;
  readonly drift: number;
}

/** The means of a gauge's last periods of one length, and the sums of the period under way. */
export interface Trend {
  number: number;
  sum: number;
  count: number;
  means: number[];
}

const slotMs = 10_000;
/** So many slots on either side of a step must be level. */
const levelSlots = 3;
const stepInDeviations = 3;
const trendMs = [60_000, 900_000, 14_400_000, 259_200_000];
const trendMeans = 10;
/** A rail is met at speed, holds for so many samples, and is met so many times. */
const rail = { samples: 3, times: 3, inLeastSteps: 8, withinMs: 600_000 };

export const freshTrends = (): Trend[] => trendMs.map(() => ({ number: 0, sum: 0, count: 0, means: [] }));

const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value) / values.length;
const spreadOf = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

/** Looks for signs of failure in one gauge's samples, which must come in time order. */
export class GaugeWatch {
  lastMs = -Infinity;
  private before = NaN;
  private last = NaN;
  private leastStep = Infinity;
  /** The step by which the last value was reached, and how many samples have had it. */
  private approach = 0;
  private rest = 0;
  private rails = [1, -1].map((side) => ({ side, value: NaN, times: 0, atMs: -Infinity }));
  private slot = { number: NaN, count: 0, sum: 0, squares: 0, min: Infinity, max: -Infinity };
  private slots: { readonly number: number; readonly mean: number; readonly deviation: number }[] = [];

  constructor(
    private readonly limits: SignLimits,
    private readonly onSign: (sign: Sign) => void,
    readonly trends: Trend[] = freshTrends(),
  ) {}

  take({ startMs, periodMs, values }: Series): void {
    for (let from = 0; from < values.length;) {
      const number = Math.floor((startMs + from * periodMs) / slotMs);
      const to = Math.min(
        values.length,
        Math.max(from + 1, Math.ceil(((number + 1) * slotMs - startMs) / periodMs)),
      );
      if (number !== this.slot.number) this.closeSlot(number);
      this.scan(values, from, to, startMs, periodMs);
      from = to;
    }
    this.lastMs = startMs + (values.length - 1) * periodMs;
  }

  private scan(values: Float64Array, from: number, to: number, startMs: number, periodMs: number): void {
    const { slot } = this;
    const { spike } = this.limits;
    let { before, last, leastStep, rest, approach } = this;
    let { sum, squares, min, max } = slot;
    for (let i = from; i < to; i++) {
      const value = values[i]!;
      const step = Math.abs(value - last);
      sum += value;
      squares += value * value;
      if (value < min) min = value;
      if (value > max) max = value;
      if (step === 0) {
        if (++rest === rail.samples && Math.abs(approach) > rail.inLeastSteps * leastStep)
          this.meetRail(value, approach, startMs + i * periodMs);
      } else {
        if (step > spike && Math.abs(last - before) > spike && Math.abs(value - before) < step / 2)
          this.onSign({ kind: 'spike', timeMs: startMs + (i - 1) * periodMs, size: last });
        if (step < leastStep) leastStep = step;
        approach = value - last;
        rest = 1;
      }
      before = last;
      last = value;
    }
    [this.before, this.last, this.leastStep, this.rest, this.approach] = [
      before,
      last,
      leastStep,
      rest,
      approach,
    ];
    [slot.sum, slot.squares, slot.min, slot.max] = [sum, squares, min, max];
    slot.count += to - from;
  }

  private meetRail(value: number, approach: number, timeMs: number): void {
    const met = this.rails[approach > 0 ? 0 : 1]!;
    met.times = met.value === value && timeMs - met.atMs < rail.withinMs ? met.times + 1 : 1;
    [met.value, met.atMs] = [value, timeMs];
    if (met.times >= rail.times) this.onSign({ kind: 'rail', timeMs, size: value });
  }

  private closeSlot(next: number): void {
    const { number, count, sum, squares, min, max } = this.slot;
    this.slot = { number: next, count: 0, sum: 0, squares: 0, min: Infinity, max: -Infinity };
    if (count === 0) return;
    // A value that has been passed is no rail.
    for (const met of this.rails) if (met.side > 0 ? max > met.value : min < met.value) met.times = 0;
    const mean = sum / count;
    if (
      this.slots.push({ number, mean, deviation: Math.sqrt(Math.max(0, squares / count - mean ** 2)) }) >
      2 * levelSlots + 1
    )
      this.slots.shift();
    this.findStep();
    this.trends.forEach((trend, i) => this.follow(trend, trendMs[i]!, number * slotMs, mean));
  }

  private findStep(): void {
    const { slots } = this;
    if (slots.length <= 2 * levelSlots) return;
    const sides = [slots.slice(0, levelSlots), slots.slice(-levelSlots)];
    const [before, after] = sides.map((side) => side.map(({ mean }) => mean)) as [number[], number[]];
    const size = meanOf(after) - meanOf(before);
    const deviation = Math.max(...sides.flat().map((slot) => slot.deviation));
    const isLevel = Math.max(spreadOf(before), spreadOf(after)) < Math.abs(size) / 4;
    // After a long hole the load may well be another.
    const isUnbroken = slots.at(-1)!.number - slots[0]!.number < 4 * slots.length;
    if (!isLevel || !isUnbroken || Math.abs(size) < Math.max(this.limits.step, stepInDeviations * deviation))
      return;
    this.onSign({ kind: 'step', timeMs: (slots[levelSlots]!.number + 0.5) * slotMs, size });
    this.slots = slots.slice(-levelSlots);
  }

  private follow(trend: Trend, lengthMs: number, timeMs: number, mean: number): void {
    const number = Math.floor(timeMs / lengthMs);
    if (number !== trend.number) {
      const { means } = trend;
      if (trend.count > 0 && means.push(trend.sum / trend.count) > trendMeans) means.shift();
      if (Math.abs(number - trend.number) > 2) means.length = 0;
      Object.assign(trend, { number, sum: 0, count: 0 });
      const size = means.at(-1)! - means[0]!;
      const shares = means.slice(1).map((each, i) => (each - means[i]!) / size);
      // All changes but one go the same way, and none of them is a step.
      const isSteady =
        shares.filter((share) => share <= 0).length <= 1 && shares.every((share) => Math.abs(share) < 0.4);
      if (means.length === trendMeans && Math.abs(size) > this.limits.drift && isSteady)
        this.onSign({ kind: 'drift', timeMs: timeMs - trendMeans * lengthMs, size });
    }
    trend.sum += mean;
    trend.count++;
  }
}
