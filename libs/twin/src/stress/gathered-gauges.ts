import { lastTimeOf, type Series } from '@plimsoll/platform';
import type { Signal, TwinContext } from '../core';
import { type HeldRun, HeldRuns } from './held-runs';

/** Consecutive samples for which the same gauges are there. */
export interface GaugeRun extends Omit<Series, 'values'> {
  /** Indices of the gauges that are there. */
  readonly gauges: readonly number[];
  /** One for each of them. */
  readonly columns: readonly Float64Array[];
  readonly receivedMs: number;
  readonly isOld?: boolean;
}

/** Of each gauge. */
const mostHeldSamples = 200_000;

/**
 * Pairs many gauges' samples by time. The first gauge that is there gives the times, and each other its nearest
 * sample. Unlike a weighted sum it goes on without a gauge that stays away.
 */
export class GatheredGauges {
  private readonly held: HeldRuns[];

  /** @param standIns Its samples serve for gauges that have none here. */
  constructor(
    gauges: number,
    private readonly emit: (run: GaugeRun) => void,
    private readonly standIns?: GatheredGauges,
  ) {
    this.held = Array.from({ length: gauges }, () => new HeldRuns());
  }

  /** Passes on the samples that all of the `expected` gauges now have. */
  add(gauge: number, run: Series, expected: readonly number[], nowMs: number, receivedMs: number): void {
    const own = this.held[gauge]!;
    own.add(run, nowMs, receivedMs);
    const around = { fromMs: run.startMs - run.periodMs, toMs: lastTimeOf(run) + run.periodMs };
    const inside = { fromMs: run.startMs, toMs: lastTimeOf(run) };
    const lead = Math.min(gauge, ...expected);
    if (expected.every((other) => this.held[other]!.within(inside).length > 0))
      for (const held of this.held[lead]!.within(around)) this.release(lead, held, expected, receivedMs);
    if (own.samples > mostHeldSamples) this.closeOldest(own);
  }

  has(gauge: number, run: Series): boolean {
    return this.held[gauge]!.within({ fromMs: run.startMs, toMs: lastTimeOf(run) }).length > 0;
  }

  /** Passes on what there is of the samples that came before `beforeMs`, and forgets them. */
  closeIdle(beforeMs: number): void {
    this.close(({ cameMs }) => cameMs < beforeMs);
  }

  private closeOldest({ runs }: HeldRuns): void {
    const untilMs = lastTimeOf(runs[runs.length >> 2]!.run);
    if (runs.length > 1) this.close(({ run }) => lastTimeOf(run) <= untilMs);
  }

  private close(isDue: (held: HeldRun) => boolean): void {
    this.held.forEach(({ runs }, gauge) => {
      for (const held of runs) if (isDue(held)) this.release(gauge, held, [], held.receivedMs);
    });
    for (const runs of this.held) runs.forget(isDue);
  }

  private release(lead: number, held: HeldRun, expected: readonly number[], receivedMs: number): void {
    const { run, done } = held;
    if (!done.includes(0)) return;
    const columns = this.held.map((runs, gauge) =>
      gauge === lead ? run.values : runs.nearest(run, this.standIns?.held[gauge]!.nearest(run)),
    );
    const has = (gauge: number, i: number): boolean => !Number.isNaN(columns[gauge]![i]);
    for (let start = 0; start < done.length;) {
      if (done[start] || !expected.every((gauge) => has(gauge, start))) {
        start++;
        continue;
      }
      let end = start + 1;
      while (end < done.length && !done[end] && columns.every((_, one) => has(one, end) === has(one, start)))
        end++;
      const gauges = [...columns.keys()].filter((gauge) => has(gauge, start));
      const reach = this.held[lead]!.reachOf(held, start, end);
      done.fill(1, start, end);
      for (const gauge of gauges) if (gauge !== lead) this.held[gauge]!.markDone(reach);
      this.emit({
        startMs: run.startMs + start * run.periodMs,
        periodMs: run.periodMs,
        gauges,
        columns: gauges.map((gauge) => columns[gauge]!.subarray(start, end)),
        receivedMs,
      });
      start = end;
    }
  }
}

/** Gathers these gauges' counted samples, and waits for no gauge that has fallen silent. */
export function gatherGauges(
  twin: TwinContext,
  gauges: readonly Signal[],
  emit: (run: GaugeRun) => void,
): GatheredGauges {
  const gathered = new GatheredGauges(gauges.length, (run) =>
    emit({ ...run, isOld: twin.nowMs - run.receivedMs > gauges[0]!.staleAfterMs }),
  );
  // Silence counts only while other gauges are heard, or the first to return from an outage would go on alone.
  let [resumedMs, heardMs] = [twin.nowMs, twin.nowMs];
  // A gauge that sends a backlog is not fresh, and not away either.
  const arrivedMs = gauges.map(() => -Infinity);
  gauges.forEach((gauge, index) =>
    gauge.subscribe(
      (run, { receivedMs, kind }) => {
        const isSilent = (sinceMs: number, { staleAfterMs }: Signal): boolean =>
          Math.abs(twin.nowMs - sinceMs) > staleAfterMs / 2 + run.values.length * run.periodMs;
        if (kind === 'live') {
          if (isSilent(heardMs, gauge)) resumedMs = twin.nowMs;
          arrivedMs[index] = heardMs = twin.nowMs;
        }
        // Where blocks are long, the clock alone would mislead.
        const isBehind = ({ newest, staleAfterMs }: Signal): boolean =>
          run.startMs - (newest?.timeMs ?? -Infinity) > staleAfterMs / 2;
        const isAway = (other: number): boolean =>
          kind === 'live' &&
          isBehind(gauges[other]!) &&
          isSilent(Math.max(arrivedMs[other]!, resumedMs), gauges[other]!);
        const expected = [...gauges.keys()].filter((other) => !isAway(other));
        gathered.add(index, run, expected, twin.nowMs, receivedMs);
      },
      { repeats: true },
    ),
  );
  return gathered;
}

/**
 * Gathers the gauges' uncounted samples apart from the `counted` ones, which serve for gauges that have no others.
 * Call what it gives at each tick, for those that wait.
 */
export function gatherUncounted(
  twin: TwinContext,
  gauges: readonly Signal[],
  counted: GatheredGauges,
  emit: (run: GaugeRun) => void,
): () => void {
  const gathered = new GatheredGauges(gauges.length, emit, counted);
  const settle = (): void => gathered.closeIdle(Infinity);
  gauges.forEach((gauge, index) =>
    gauge.subscribe(
      (run, { receivedMs, kind }) => {
        if (kind !== 'uncounted') return;
        // Several uncounted blocks may claim one time.
        if (gathered.has(index, run)) settle();
        gathered.add(index, run, [...gauges.keys()], twin.nowMs, receivedMs);
      },
      { uncounted: true },
    ),
  );
  return settle;
}
