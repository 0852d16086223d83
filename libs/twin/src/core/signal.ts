import {
  Coverage,
  defineTable,
  joinSpans,
  lastTimeOf,
  type Series,
  sliceSeries,
  type Span,
  spanOf,
  type Table,
} from '@plimsoll/platform';
import type { Faults } from './faults';
import { UncountedLog } from './uncounted-log';
import type { Provenance } from './working';

export interface SignalDefinition {
  /** A channel's id or, for a derived signal, `<subject>.<quantity>`. */
  readonly id: string;
  readonly unit: string;
  readonly provenance: Provenance;
}

export interface Arrival {
  /** When the samples reached Plimsoll by the wall clock or, if they were old then, their own time. Freshness is judged by this alone. */
  readonly receivedMs: number;
  /** Some of the samples are flagged suspect. */
  readonly suspect?: boolean;
  /** They were old when they came, so `receivedMs` is not the present. */
  readonly isOld?: boolean;
}

/**
 * `live` samples are the signal's newest: their times rise, except after a logger's clock has
 * jumped ahead and come back. `late` ones fill a hole. A `repeat` has been delivered before.
 * `uncounted` ones are in conflict or held back: they are checked against the limits, and used for nothing else.
 */
export interface Delivery extends Arrival {
  readonly kind: 'live' | 'late' | 'repeat' | 'uncounted';
}

/** Gets an unbroken run of accepted samples: never empty, never NaN. It must not change the array. */
export type Subscriber = (run: Series, delivery: Delivery) => void;

/** What a subscriber gets besides live and late samples. */
export interface Wishes {
  /** It must be unharmed by getting the same samples again. */
  readonly repeats?: boolean;
  readonly uncounted?: boolean;
}

/** Spans remembered for each signal. Beyond them, a repeat of old samples is delivered as late. */
const spanLimit = 10_000;

export const signalSpanTable = defineTable<Span>('signal-spans');

/** Sorts a signal's samples into live, late and repeated. */
export class Sorter {
  readonly coverage: Coverage;
  private frontierMs: number;

  constructor(
    table: Table<Span>,
    key: string,
    private readonly staleAfterMs: number,
  ) {
    this.coverage = new Coverage(table, key, joinSpans);
    this.frontierMs = this.coverage.newest?.lastMs ?? -Infinity;
  }

  sort(run: Series, arrival: Arrival, deliver: Subscriber): void {
    const { receivedMs, suspect, isOld } = arrival;
    let done = 0;
    for (const [from, to] of this.coverage.uncovered(run)) {
      if (from > done) deliver(sliceSeries(run, done, from), { receivedMs, suspect, isOld, kind: 'repeat' });
      const part = sliceSeries(run, from, to);
      this.coverage.add(spanOf(part));
      deliver(part, { receivedMs, suspect, isOld, kind: this.advance(part, arrival) ? 'live' : 'late' });
      done = to;
    }
    if (done < run.values.length)
      deliver(sliceSeries(run, done, run.values.length), { receivedMs, suspect, isOld, kind: 'repeat' });
  }

  flush(): void {
    this.coverage.forgetBeyond(spanLimit);
    this.coverage.flush();
  }

  private advance(run: Series, { receivedMs, isOld }: Arrival): boolean {
    const lastMs = lastTimeOf(run);
    // Samples stamped in the future must not turn the present ones into history.
    const backFromFuture =
      !isOld &&
      this.frontierMs > receivedMs + this.staleAfterMs &&
      Math.abs(lastMs - receivedMs) <= this.staleAfterMs;
    if (run.startMs <= this.frontierMs && !backFromFuture) return false;
    this.frontierMs = lastMs;
    return true;
  }
}

/** A channel, or a time series derived from channels. */
export class Signal implements SignalDefinition {
  readonly id: string;
  readonly unit: string;
  readonly provenance: Provenance;
  /** The newest live sample since this start. */
  newest: { readonly timeMs: number; readonly value: number } | undefined;
  /** The `receivedMs` of the last live samples. */
  heardAtMs = -Infinity;
  /** When a channel's newest samples last arrived, however old they were. In a backlog it is not fresh, and not away either. */
  arrivedAtMs = -Infinity;
  /** When suspect samples last arrived, by the wall clock. */
  suspectAtMs = -Infinity;
  readonly uncounted = new UncountedLog();
  private readonly subscribers: ({ readonly subscriber: Subscriber } & Required<Wishes>)[] = [];

  constructor(
    definition: SignalDefinition,
    /** The nominal sample period. A run states its own. */
    readonly periodMs: number,
    readonly staleAfterMs: number,
    /** The signals it is derived from; none for a channel. */
    readonly inputs: readonly Signal[],
    private readonly faults: Faults,
  ) {
    this.id = definition.id;
    this.unit = definition.unit;
    this.provenance = definition.provenance;
  }

  /** The ids of the channels behind it. */
  get channels(): string[] {
    return this.inputs.length === 0
      ? [this.id]
      : [...new Set(this.inputs.flatMap((input) => input.channels))];
  }

  subscribe(subscriber: Subscriber, { repeats = false, uncounted = false }: Wishes = {}): void {
    this.subscribers.push({ subscriber: this.faults.contained(subscriber), repeats, uncounted });
  }

  deliver(run: Series, delivery: Delivery): void {
    if (delivery.kind === 'live') {
      this.newest = { timeMs: lastTimeOf(run), value: run.values[run.values.length - 1]! };
      this.heardAtMs = delivery.receivedMs;
      if (delivery.suspect) this.suspectAtMs = delivery.receivedMs;
    }
    if (delivery.kind === 'uncounted') this.uncounted.add(run, delivery.receivedMs);
    for (const { subscriber, repeats, uncounted } of this.subscribers) {
      if (delivery.kind === 'repeat' ? repeats : uncounted || delivery.kind !== 'uncounted')
        subscriber(run, delivery);
    }
  }

  /** Why the signal cannot be relied on now, or undefined when it is fresh. */
  staleness(nowMs: number): string | undefined {
    if (nowMs - this.heardAtMs <= this.staleAfterMs) return undefined;
    for (const input of this.inputs) {
      const cause = input.staleness(nowMs);
      if (cause !== undefined) return cause;
    }
    if (this.inputs.length > 0)
      return `${this.channels.join(', ')} gave no usable samples with matching times`;
    if (nowMs - this.arrivedAtMs <= this.staleAfterMs) return `${this.id} is sending only old samples`;
    if (this.newest === undefined) return `${this.id} has sent no good sample since the start`;
    return `${this.id} has sent no good sample for more than ${this.staleAfterMs / 1000} s`;
  }
}
