import { firstIndexWhere, lastTimeOf, samplesBefore, type Series, sliceSeries } from '@plimsoll/platform';

export interface HeldRun {
  readonly run: Series;
  /** 1 for each sample that has been passed on. */
  readonly done: Uint8Array;
  readonly cameMs: number;
  readonly receivedMs: number;
}

/** The times that some samples stand for: from `fromMs` up to `toMs`. */
interface Reach {
  readonly fromMs: number;
  readonly toMs: number;
}

/** In sample periods. Of two samples that are as near but for rounding, the later counts. */
const slack = 1e-3;

const reachEndMs = (run: Series, count = run.values.length): number =>
  run.startMs + (count - 0.5 - slack) * run.periodMs;

/** One gauge's latest runs, in time order and with one sample for each time. */
export class HeldRuns {
  runs: HeldRun[] = [];
  samples = 0;

  add(run: Series, cameMs: number, receivedMs: number): void {
    const hold = (from: number, to: number): void => {
      if (from >= to) return;
      // A view would keep its whole message in memory.
      const part = { ...sliceSeries(run, from, to), values: run.values.slice(from, to) };
      const held = { run: part, done: new Uint8Array(to - from), cameMs, receivedMs };
      this.runs.splice(this.indexFrom(part.startMs), 0, held);
      this.samples += to - from;
    };
    let from = 0;
    for (const { run: other } of this.within({ fromMs: run.startMs, toMs: lastTimeOf(run) })) {
      const sameMs = Math.min(run.periodMs, other.periodMs) / 2;
      hold(from, samplesBefore(run, other.startMs - sameMs));
      from = Math.max(from, samplesBefore(run, lastTimeOf(other) + sameMs));
    }
    hold(from, run.values.length);
  }

  /** The runs that come within a sample period of these times. */
  within({ fromMs, toMs }: Reach): HeldRun[] {
    const { runs } = this;
    const isBefore = ({ run }: HeldRun): boolean => lastTimeOf(run) + (1 - slack) * run.periodMs <= fromMs;
    const isAfter = ({ run }: HeldRun): boolean => run.startMs - (1 - slack) * run.periodMs >= toMs;
    let [first, end] = [this.indexFrom(fromMs), this.indexFrom(toMs)];
    while (first > 0 && !isBefore(runs[first - 1]!)) first--;
    while (end < runs.length && !isAfter(runs[end]!)) end++;
    return runs.slice(first, end);
  }

  /** A run's first sample also stands for the space that jitter has left before it. */
  reachOf({ run }: HeldRun, from = 0, to = run.values.length): Reach {
    const before = from === 0 ? this.runs[this.indexFrom(run.startMs) - 1]?.run : undefined;
    const touches =
      before && run.startMs - lastTimeOf(before) <= 1.5 * Math.max(run.periodMs, before.periodMs);
    const fromMs = Math.min(reachEndMs(run, from), touches ? reachEndMs(before) : Infinity);
    return { fromMs, toMs: reachEndMs(run, to) };
  }

  /** Writes the nearest sample for each of `lead`'s times. Where there is none, `into` stays as it is. */
  nearest(lead: Series, into: Float64Array = new Float64Array(lead.values.length).fill(NaN)): Float64Array {
    for (const held of this.within({ fromMs: lead.startMs, toMs: lastTimeOf(lead) })) {
      const { startMs, periodMs, values } = held.run;
      const { fromMs, toMs } = this.reachOf(held);
      const [first, step] = [(lead.startMs - startMs) / periodMs + slack, lead.periodMs / periodMs];
      for (let i = samplesBefore(lead, fromMs), end = samplesBefore(lead, toMs); i < end; i++)
        into[i] = values[Math.max(0, Math.min(values.length - 1, Math.round(first + i * step)))]!;
    }
    return into;
  }

  markDone(reach: Reach): void {
    for (const { run, done } of this.within(reach))
      done.fill(1, samplesBefore(run, reach.fromMs), samplesBefore(run, reach.toMs));
  }

  forget(isDue: (held: HeldRun) => boolean): void {
    this.runs = this.runs.filter((held) => !isDue(held));
    this.samples = this.runs.reduce((sum, { done }) => sum + done.length, 0);
  }

  private indexFrom(timeMs: number): number {
    return firstIndexWhere(this.runs, ({ run }) => run.startMs >= timeMs);
  }
}
