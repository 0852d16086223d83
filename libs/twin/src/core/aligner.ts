import { type Coverage, lastTimeOf, type Series, sliceSeries, type Store, timeAt } from '@plimsoll/platform';
import { type Delivery, type Signal, signalSpanTable, Sorter } from './signal';
import { WaitingRuns, waitingRunTable } from './waiting-runs';

/** Several signals' samples at the same times: one column for each, all of one length. */
export interface AlignedRun {
  readonly startMs: number;
  readonly periodMs: number;
  readonly columns: readonly Float64Array[];
}

export type AlignedSubscriber = (run: AlignedRun, delivery: Delivery) => void;

/** Slack for times that are equal but for rounding, in sample periods. */
const slack = 1e-3;

/** `other`'s sample nearest in time to each of `lead`'s. */
function nearestSamples(lead: Series, other: Series): Float64Array {
  const last = other.values.length - 1;
  const indexAt = (i: number): number =>
    Math.max(0, Math.min(last, Math.round((timeAt(lead, i) - other.startMs) / other.periodMs + slack)));
  const count = lead.values.length;
  const first = indexAt(0);
  if (indexAt(count - 1) - first === count - 1) return other.values.subarray(first, first + count);
  return lead.values.map((_, i) => other.values[indexAt(i)]!);
}

/**
 * Pairs the samples of several signals by time, in whatever order and messages they come.
 * The first signal gives the times; a time that any signal lacks is left out.
 */
export class Aligner {
  readonly channels: string[];
  private readonly sorter: Sorter;
  private readonly waiting: WaitingRuns[];
  private readonly subscribers: AlignedSubscriber[] = [];

  constructor(
    store: Store,
    private readonly inputs: readonly Signal[],
  ) {
    const key = inputs.map((input) => input.id).join('+');
    this.channels = [...new Set(inputs.flatMap((input) => input.channels))];
    const staleAfterMs = Math.max(...inputs.map((input) => input.staleAfterMs));
    this.sorter = new Sorter(store.table(signalSpanTable), key, staleAfterMs);
    this.waiting = inputs.map((input) => new WaitingRuns(store.table(waitingRunTable), `${key}/${input.id}`));
    inputs.forEach((input, i) =>
      input.subscribe((run, delivery) => this.take(i, run, delivery), { repeats: true }),
    );
  }

  get coverage(): Coverage {
    return this.sorter.coverage;
  }

  subscribe(subscriber: AlignedSubscriber): void {
    this.subscribers.push(subscriber);
  }

  flush(): void {
    this.sorter.flush();
    for (const waiting of this.waiting) waiting.flush();
  }

  private take(input: number, run: Series, delivery: Delivery): void {
    const { coverage } = this.sorter;
    for (const [from, to] of coverage.uncovered(run)) this.waiting[input]!.add(sliceSeries(run, from, to));
    const firstMs = run.startMs - run.periodMs;
    const lastMs = lastTimeOf(run) + run.periodMs;
    const matches = this.waiting[0]!.between(firstMs, lastMs).flatMap((lead) => this.match(lead, []));
    // A pair is no fresher than the signal that was heard longest ago.
    let { receivedMs } = delivery;
    for (const { heardAtMs } of this.inputs)
      if (heardAtMs > -Infinity) receivedMs = Math.min(receivedMs, heardAtMs);
    for (const [lead, ...others] of matches) {
      this.sorter.sort(
        lead,
        { receivedMs, suspect: delivery.suspect, isOld: delivery.isOld },
        (part, sorted) => {
          const columns = [part.values, ...others.map((other) => nearestSamples(part, other))];
          for (const subscriber of this.subscribers)
            subscriber({ startMs: part.startMs, periodMs: part.periodMs, columns }, sorted);
        },
      );
    }
    for (const [lead] of matches) {
      for (const waiting of this.waiting)
        waiting.release(lead.startMs - lead.periodMs, lastTimeOf(lead), coverage);
    }
  }

  /** The parts of `lead` that every further signal has samples for, each with those signals' runs. */
  private match(lead: Series, others: Series[]): [Series, ...Series[]][] {
    const waiting = this.waiting[others.length + 1];
    if (waiting === undefined) return [[lead, ...others]];
    const indexFrom = (timeMs: number): number => Math.ceil((timeMs - lead.startMs) / lead.periodMs - slack);
    return waiting.between(lead.startMs, lastTimeOf(lead)).flatMap((other) => {
      const from = Math.max(0, indexFrom(other.startMs - other.periodMs / 2));
      const to = Math.min(lead.values.length, indexFrom(lastTimeOf(other) + other.periodMs / 2));
      return from < to ? this.match(sliceSeries(lead, from, to), [...others, other]) : [];
    });
  }
}
