import { defineTable, type Series, spectrumIn, spectrumLength, type Table } from '@plimsoll/platform';
import type { Delivery, Signal, TwinContext } from '../core';
import { seaFromSpectra } from './buoy-spectrum';
import type { MeasuredSea } from './sea-state';

const reportTable = defineTable<number[]>('spectrum-report');
/** A report is kept for so long, in case another of its window comes late. The window's own spectrum stays. */
const keptMs = 7 * 86_400_000;

/** Turns the blocks of a wave-spectrum channel into spectra, and into the signals that a buoy's summary would give. */
export class SpectrumChannel {
  readonly signals: Record<'height' | 'zeroCrossingPeriod' | 'peakPeriod' | 'direction', Signal>;
  /** The newest, since this start. */
  newest: MeasuredSea | undefined;
  private readonly reports: Table<number[]>;
  /** A replay may cut a spectrum's block where it cuts time. */
  private begun = { startMs: NaN, values: [] as number[] };

  constructor(twin: TwinContext, channel: Signal) {
    this.reports = twin.store.table(reportTable);
    const derived = (quantity: string, unit: string): Signal =>
      twin.signals.define({ id: `${channel.id}.${quantity}`, unit, provenance: 'measured' }, [channel]);
    this.signals = {
      height: derived('hm0', 'm'),
      zeroCrossingPeriod: derived('tz', 's'),
      peakPeriod: derived('tp', 's'),
      direction: derived('direction', 'deg'),
    };
    channel.subscribe((run, delivery) => this.take(run, delivery));
  }

  /** The mean of the reports from one time up to another. */
  between(fromMs: number, toMs: number): MeasuredSea | undefined {
    const rows = this.reports.range('', { fromMs, toMs });
    const spectra = rows.flatMap(({ value }) => spectrumIn(Float64Array.from(value)) ?? []);
    return spectra.length === 0 ? undefined : seaFromSpectra(spectra, fromMs, toMs);
  }

  forgetLongBefore(timeMs: number): void {
    this.reports.deleteRange('', 0, timeMs - keptMs);
  }

  private take({ startMs, periodMs, values }: Series, delivery: Delivery): void {
    const followsOn =
      Math.abs(this.begun.startMs + this.begun.values.length * periodMs - startMs) < periodMs / 2;
    if (!followsOn) this.begun = { startMs, values: [] };
    for (const [i, value] of values.entries()) {
      const { begun } = this;
      if (begun.values.push(value) < spectrumLength(Math.min(begun.values[0]!, 1e4))) continue;
      this.report(begun.startMs, begun.values, delivery);
      this.begun = { startMs: startMs + (i + 1) * periodMs, values: [] };
    }
  }

  private report(timeMs: number, values: number[], delivery: Delivery): void {
    const spectrum = spectrumIn(Float64Array.from(values));
    if (spectrum === undefined) return;
    this.reports.put('', timeMs, values);
    const measured = seaFromSpectra([spectrum], timeMs, timeMs);
    if (delivery.kind === 'live') this.newest = measured;
    const { hm0M, tzS, tpS, directionDeg } = measured.sea;
    const { height, zeroCrossingPeriod, peakPeriod, direction } = this.signals;
    for (const [signal, value] of [
      [zeroCrossingPeriod, tzS],
      [peakPeriod, tpS],
      [direction, directionDeg],
      [height, hm0M],
    ] as const)
      if (value !== null)
        signal.deliver(
          { startMs: timeMs, periodMs: signal.periodMs, values: Float64Array.of(value) },
          delivery,
        );
  }
}
