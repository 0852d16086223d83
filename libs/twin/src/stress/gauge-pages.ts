import type { Series } from '@plimsoll/platform';
import type { Signal, TwinContext } from '../core';

/** Consecutive samples for which the same gauges are there. */
export interface GaugeRun extends Omit<Series, 'values'> {
  /** Indices of the gauges that are there. */
  readonly gauges: readonly number[];
  /** One for each of them. */
  readonly columns: readonly Float64Array[];
  readonly receivedMs: number;
}

interface Page {
  readonly columns: Float64Array[];
  readonly done: Uint8Array;
  touchedMs: number;
  receivedMs: number;
}

const pageSamples = 512;
const mostPages = 400;

/** Gathers many gauges' samples by time. Unlike a weighted sum it goes on without a gauge that stays away. */
export class GaugePages {
  private readonly pages = new Map<number, Page>();
  /** Where the gauges' sample times lie between multiples of the period. */
  private phaseMs: number | undefined;

  constructor(
    private readonly gauges: number,
    private readonly periodMs: number,
    private readonly emit: (run: GaugeRun) => void,
  ) {}

  /** Passes on the samples that all of the `expected` gauges now have. */
  add(
    gauge: number,
    { startMs, periodMs, values }: Series,
    expected: readonly number[],
    nowMs: number,
    receivedMs: number,
  ): void {
    this.phaseMs ??= startMs % this.periodMs;
    const [first, step] = [(startMs - this.phaseMs) / this.periodMs, periodMs / this.periodMs];
    for (let i = 0; i < values.length;) {
      const number = Math.floor(Math.round(first + i * step) / pageSamples);
      const page = this.pages.get(number) ?? {
        columns: Array.from({ length: this.gauges }, () => new Float64Array(pageSamples).fill(NaN)),
        done: new Uint8Array(pageSamples),
        touchedMs: 0,
        receivedMs,
      };
      this.pages.set(number, Object.assign(page, { touchedMs: nowMs, receivedMs }));
      const slotOf = (index: number): number => Math.round(first + index * step) - number * pageSamples;
      const from = slotOf(i);
      for (; i < values.length && slotOf(i) < pageSamples; i++) page.columns[gauge]![slotOf(i)] = values[i]!;
      this.release(number, page, expected, from, slotOf(i - 1) + 1);
    }
    while (this.pages.size > mostPages) this.close(this.pages.keys().next().value!);
  }

  /** Passes on what there is of the pages that nothing has come for since `beforeMs`. */
  closeIdle(beforeMs: number): void {
    for (const [number, page] of this.pages) if (page.touchedMs < beforeMs) this.close(number);
  }

  private close(number: number): void {
    this.release(number, this.pages.get(number)!, [], 0, pageSamples);
    this.pages.delete(number);
  }

  private release(
    number: number,
    { columns, done, receivedMs }: Page,
    expected: readonly number[],
    from: number,
    to: number,
  ): void {
    const has = (gauge: number, slot: number): boolean => !Number.isNaN(columns[gauge]![slot]);
    for (let start = from; start < to;) {
      if (done[start] || !expected.every((gauge) => has(gauge, start))) {
        start++;
        continue;
      }
      let end = start + 1;
      while (end < to && !done[end] && columns.every((_, gauge) => has(gauge, end) === has(gauge, start)))
        end++;
      const gauges = [...columns.keys()].filter((gauge) => has(gauge, start));
      done.fill(1, start, end);
      const startMs = this.phaseMs! + (number * pageSamples + start) * this.periodMs;
      if (gauges.length > 0)
        this.emit({
          startMs,
          periodMs: this.periodMs,
          gauges,
          columns: gauges.map((gauge) => columns[gauge]!.subarray(start, end)),
          receivedMs,
        });
      start = end;
    }
  }
}

/** Pages that are fed by these gauges, and wait for none that has fallen silent. */
export function gatherGauges(
  twin: TwinContext,
  gauges: readonly Signal[],
  emit: (run: GaugeRun) => void,
): GaugePages {
  const pages = new GaugePages(gauges.length, gauges[0]!.periodMs, emit);
  // Silence counts only while other gauges are heard, or the first to return from an outage would go on alone.
  let [resumedMs, heardMs] = [twin.nowMs, twin.nowMs];
  gauges.forEach((gauge, index) =>
    gauge.subscribe(
      (run, { receivedMs, kind }) => {
        const isSilent = (sinceMs: number, { staleAfterMs }: Signal): boolean =>
          twin.nowMs - sinceMs > staleAfterMs / 2 + run.values.length * run.periodMs;
        if (kind === 'live')
          [resumedMs, heardMs] = [isSilent(heardMs, gauge) ? twin.nowMs : resumedMs, twin.nowMs];
        // Where blocks are long, the clock alone would mislead.
        const isAway = (other: Signal): boolean =>
          kind === 'live' &&
          run.startMs - (other.newest?.timeMs ?? -Infinity) > other.staleAfterMs / 2 &&
          isSilent(Math.max(other.heardAtMs, resumedMs), other);
        pages.add(
          index,
          run,
          [...gauges.keys()].filter((other) => !isAway(gauges[other]!)),
          twin.nowMs,
          receivedMs,
        );
      },
      { repeats: true },
    ),
  );
  return pages;
}

/** Gathers the gauges' uncounted samples apart from the others. Call what it gives at each tick, for those that wait. */
export function gatherUncounted(
  twin: TwinContext,
  gauges: readonly Signal[],
  emit: (run: GaugeRun) => void,
): () => void {
  const pages = new GaugePages(gauges.length, gauges[0]!.periodMs, emit);
  gauges.forEach((gauge, index) =>
    gauge.subscribe(
      (run, { receivedMs, kind }) => {
        if (kind === 'uncounted') pages.add(index, run, [...gauges.keys()], twin.nowMs, receivedMs);
      },
      { uncounted: true },
    ),
  );
  return () => pages.closeIdle(Infinity);
}
