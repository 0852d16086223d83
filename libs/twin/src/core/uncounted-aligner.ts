import { lastTimeOf, type Series, timeAt } from '@plimsoll/platform';
import type { AlignedSubscriber } from './aligner';
import type { Delivery, Signal } from './signal';

interface Waiting {
  readonly input: number;
  readonly run: Series;
  readonly delivery: Delivery;
}

/** Of each signal's counted samples, for a partner that is not counted. */
const kept = { ms: 30_000, runs: 256 };

/** How far a time lies outside a run. */
const distanceMs = (run: Series, timeMs: number): number =>
  Math.max(0, run.startMs - run.periodMs / 2 - timeMs, timeMs - lastTimeOf(run) - run.periodMs / 2);

/** For each of `lead`'s times the nearest sample of any run. Of runs that are as near, the first counts. */
function nearestSamples(lead: Series, runs: readonly Series[]): Float64Array {
  let run = runs[0]!;
  return lead.values.map((_, i) => {
    const timeMs = timeAt(lead, i);
    if (distanceMs(run, timeMs) > 0)
      run = runs.reduce((a, b) => (distanceMs(b, timeMs) < distanceMs(a, timeMs) ? b : a));
    const index = Math.round((timeMs - run.startMs) / run.periodMs);
    return run.values[Math.max(0, Math.min(run.values.length - 1, index))]!;
  });
}

/**
 * Pairs uncounted samples with the other signals', so that they can be checked against the limits. Their best
 * partners are uncounted ones of the same time. Where those have not come by the next tick, the nearest samples serve.
 */
export class UncountedAligner {
  private readonly counted: Series[][];
  private readonly subscribers: AlignedSubscriber[] = [];
  private waiting: Waiting[] = [];

  constructor(inputs: readonly Signal[]) {
    this.counted = inputs.map(() => []);
    inputs.forEach((signal, input) =>
      signal.subscribe((run, delivery) => this.take({ input, run, delivery }), { uncounted: true }),
    );
  }

  subscribe(subscriber: AlignedSubscriber): void {
    this.subscribers.push(subscriber);
  }

  /** Pairs all that waits. */
  settle(): void {
    const waiting = this.waiting.splice(0);
    for (const lead of waiting) {
      const partners = this.counted.map((counted, input) => [
        ...waiting.flatMap((other) => (other.input === input ? [other.run] : [])),
        ...counted,
      ]);
      if (partners.every((runs) => runs.length > 0)) this.deliver(lead, partners);
    }
  }

  private take(taken: Waiting): void {
    const { input, run, delivery } = taken;
    if (delivery.kind !== 'uncounted') {
      if (this.counted.length === 1) return;
      const counted = this.counted[input]!;
      counted.push(run);
      while (counted.length > kept.runs || run.startMs - lastTimeOf(counted[0]!) > kept.ms) counted.shift();
      return;
    }
    this.waiting.push(taken);
    const isSame = (other: Series): boolean =>
      Math.abs(other.startMs - run.startMs) < run.periodMs / 2 &&
      Math.abs(lastTimeOf(other) - lastTimeOf(run)) < run.periodMs / 2;
    const together = this.counted.flatMap(
      (_, each) => this.waiting.findLast((other) => other.input === each && isSame(other.run)) ?? [],
    );
    if (together.length < this.counted.length) return;
    this.waiting = this.waiting.filter((other) => !together.includes(other));
    this.deliver(
      taken,
      together.map((other) => [other.run]),
    );
  }

  private deliver({ input, run, delivery }: Waiting, partners: readonly Series[][]): void {
    const columns = partners.map((runs, each) => (each === input ? run.values : nearestSamples(run, runs)));
    for (const subscriber of this.subscribers)
      subscriber({ startMs: run.startMs, periodMs: run.periodMs, columns }, delivery);
  }
}
