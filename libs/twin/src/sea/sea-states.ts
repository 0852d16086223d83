import {
  defineTable,
  lastTimeOf,
  type Period,
  type RangeOptions,
  type Row,
  type Series,
  type Table,
} from '@plimsoll/platform';
import { h3PerHs, type MeasuredSpectrum, seaSteepness } from '@plimsoll/rules';
import { isoTime, type Part, type Signal, type TwinContext, UnknownInput } from '../core';
import { forEachStep } from '../core/clock-steps';
import { type CountedRange, extremesOf } from '../core/uncounted-log';
import { ElevationRecord, seaElevationTable } from './elevation-record';
import { type SeaSensors, seaSensors } from './sea-sensors';
import { type MeasuredSea, seaFromElevation, type SeaState } from './sea-state';
import type { SpectrumChannel } from './spectrum-channel';
import { seaMeanTable, WindowMeans } from './window-means';

export type { SeaState } from './sea-state';
export { leadChannels, sensorOf, sensorsOf } from './sea-sensors';

/** A window with fewer samples than this share gives no sea state. */
const leastCoverage = 0.5;
/** Windows with holes whose samples are kept for late data. */
const incompleteWindows = 200;
/** The present sea is that of the last 20 minutes, once there are 3, worked out anew every 15 s. */
const present = { lengthMs: 1_200_000, leastMs: 180_000, everyMs: 15_000 };

const seaStateTable = defineTable<SeaState>('sea-state');
const seaSpectrumTable = defineTable<MeasuredSpectrum>('sea-spectrum');

const headingTable = defineTable<{ headingDeg?: number }>('given-heading');

function headingsGiven({ store, platform, nowMs }: TwinContext): Row<{ headingDeg?: number }>[] {
  const table = store.table(headingTable);
  const { headingDeg } = platform.site;
  const last = table.range('').at(-1);
  if (last === undefined || last.value.headingDeg !== headingDeg)
    table.put('', last === undefined ? 0 : Math.max(nowMs, last.timeMs + 1), { headingDeg });
  return table.range('');
}

/** The sea states of the past. */
export type SeaRecord = Pick<SeaStates, 'between' | 'spectrumAt'>;

/** Sea states in windows on the clock, and the sea as it is now. */
export class SeaStates implements Part {
  readonly sensors: SeaSensors;
  readonly windowMs: number;
  private readonly table: Table<SeaState>;
  private readonly spectra: Table<MeasuredSpectrum>;
  private readonly record: ElevationRecord;
  private readonly buoy: SpectrumChannel | undefined;
  private readonly means: WindowMeans;
  private readonly changed: Set<number>;
  private readonly subscribers: ((sea: SeaState, spectrum?: MeasuredSpectrum) => void)[] = [];
  /** Each `site.headingDeg` that the platform file has had, from the start at which it was first seen. */
  private readonly headings: Row<{ headingDeg?: number }>[];
  private latest?: {
    readonly atMs: number;
    readonly measured: MeasuredSea | undefined;
    readonly range: CountedRange;
  };

  constructor(private readonly twin: TwinContext) {
    this.windowMs = twin.platform.seaState.windowMinutes * 60_000;
    this.table = twin.store.table(seaStateTable);
    this.spectra = twin.store.table(seaSpectrumTable);
    this.record = new ElevationRecord(twin.store.table(seaElevationTable), this.windowMs);
    this.means = new WindowMeans(twin.store.table(seaMeanTable));
    this.changed = new Set(this.record.starts);
    const { buoy, ...sensors } = seaSensors(twin);
    [this.buoy, this.sensors] = [buoy, sensors];
    this.headings = headingsGiven(twin);
    const { elevation, ...averaged } = this.sensors;
    this.follow(elevation, (_, part) => this.record.add(part));
    for (const [name, signal] of Object.entries(this.hasSensor ? averaged : {}))
      this.follow(signal, (startMs, part) => this.means.add(startMs, name, part.values));
  }

  get hasSensor(): boolean {
    return (this.sensors.elevation ?? this.sensors.height) !== undefined;
  }

  /** Told of each closed window, and again when late data revises it. */
  subscribe(subscriber: (sea: SeaState, spectrum?: MeasuredSpectrum) => void): void {
    this.subscribers.push(subscriber);
  }

  /** The newest closed windows in the range, oldest first. */
  newest({ fromMs, toMs, limit = 48 }: RangeOptions = {}): SeaState[] {
    return this.table
      .range('', { fromMs, toMs, limit, newestFirst: true })
      .map((row) => row.value)
      .reverse();
  }

  /** The closed windows that start in the period. */
  between(period: Period): SeaState[] {
    return this.table.range('', period).map((row) => row.value);
  }

  /** Takes a period's windows from a corrected record, in place of its own. Its subscribers are not told. */
  replace(period: Period, corrected: SeaRecord): void {
    const seas = corrected
      .between(period)
      .map((sea) => ({ sea, spectrum: corrected.spectrumAt(Date.parse(sea.start)) }));
    for (const table of [this.table, this.spectra]) table.deleteRange('', period.fromMs, period.toMs);
    for (const startMs of new Set([...this.record.starts, ...this.changed])) {
      if (startMs < period.fromMs || startMs >= period.toMs) continue;
      this.record.forget(startMs);
      this.changed.delete(startMs);
    }
    for (const { sea, spectrum } of seas) this.keep(sea, spectrum);
  }

  /** The `site.headingDeg` of that time. */
  givenHeadingAt(timeMs: number): number | undefined {
    return this.headings.findLast((row) => row.timeMs <= timeMs)?.value.headingDeg;
  }

  at(startMs: number): SeaState | undefined {
    return this.hasSensor ? this.table.get('', startMs) : undefined;
  }

  spectrumAt(startMs: number): MeasuredSpectrum | undefined {
    return this.spectra.get('', startMs);
  }

  windowsOver(fromMs: number, toMs: number): number[] {
    const starts = [];
    for (
      let startMs = Math.floor(fromMs / this.windowMs) * this.windowMs;
      startMs < toMs;
      startMs += this.windowMs
    )
      starts.push(startMs);
    return starts;
  }

  /** The sea now. Throws `UnknownInput` without fresh samples. */
  now(): MeasuredSea & { readonly timeMs: number } {
    const { elevation, height } = this.sensors;
    const source = elevation ?? height;
    if (source === undefined) throw new UnknownInput('no sensor measures the waves');
    this.twin.requireFresh(source);
    this.twin.checks.restsOnCounted(source, this.latest?.range);
    const { timeMs } = source.newest!;
    if (this.buoy?.newest) return { ...this.buoy.newest, timeMs };
    if (elevation === undefined) return { sea: this.summaryNow(timeMs), timeMs };
    const { latest } = this;
    if (latest === undefined || Math.abs(timeMs - latest.atMs) >= present.everyMs) {
      const [fromMs, toMs] = [timeMs - present.lengthMs, timeMs + elevation.periodMs / 2];
      const counted = this.record.between(fromMs, toMs);
      this.latest = {
        atMs: timeMs,
        range: { lengthMs: present.lengthMs, ...extremesOf(counted?.values ?? []) },
        measured: seaFromElevation(counted, fromMs, timeMs),
      };
    }
    const { atMs, measured } = this.latest!;
    if (measured === undefined || measured.sea.coverage * present.lengthMs < present.leastMs)
      throw new UnknownInput(
        `${source.channels.join(', ')} has given less than ${present.leastMs / 60_000} minutes of waves`,
      );
    return { ...measured, timeMs: atMs };
  }

  tick(): void {
    const source = this.sensors.elevation ?? this.sensors.height;
    if (source === undefined || this.changed.size === 0) return;
    const lastMs = this.twin.signals.lastSampleMs(source);
    const reachedMs = Math.max(lastMs + 1.5 * source.periodMs, this.twin.frontierMs - source.staleAfterMs);
    this.close((startMs) => startMs + this.windowMs <= reachedMs, leastCoverage);
  }

  finish(): void {
    const rest = [...this.changed];
    this.close(() => true, leastCoverage);
    if (this.newest({ limit: 1 }).length > 0) return;
    // A record shorter than half a window still has a sea state, and its coverage says how short it is.
    for (const startMs of [...rest, ...this.record.starts]) this.changed.add(startMs);
    this.close(() => true, 0);
  }

  flush(): void {
    this.record.flush();
    this.means.flush();
  }

  private follow(signal: Signal | undefined, take: (windowStartMs: number, part: Series) => void): void {
    signal?.subscribe((run) =>
      forEachStep(run, this.windowMs, (startMs, part) => {
        take(startMs, part);
        this.changed.add(startMs);
        if (this.latest && this.latest.measured === undefined && lastTimeOf(part) < this.latest.atMs)
          this.latest = undefined;
      }),
    );
  }

  private close(isDue: (startMs: number) => boolean, least: number): void {
    const due = [...this.changed].filter(isDue).sort((a, b) => a - b);
    for (const startMs of due) {
      this.changed.delete(startMs);
      const measured = this.measure(startMs);
      const before = this.table.get('', startMs);
      if (measured === undefined || measured.sea.coverage < Math.max(least, before?.coverage ?? 0)) continue;
      const sea = {
        ...measured.sea,
        directionDeg: this.means.bearing(startMs, 'direction') ?? null,
        headingDeg: this.headingOf(startMs, before),
      };
      if (JSON.stringify(sea) === JSON.stringify(before)) continue;
      this.keep(sea, measured.spectrum);
      for (const subscriber of this.subscribers) subscriber(sea, measured.spectrum);
    }
    if (due.length === 0) return;
    this.forgetSamples();
    this.buoy?.forgetLongBefore(due[0]!);
  }

  private keep(sea: SeaState, spectrum: MeasuredSpectrum | undefined): void {
    const startMs = Date.parse(sea.start);
    this.table.put('', startMs, sea);
    if (spectrum) this.spectra.put('', startMs, spectrum);
    const fields = Object.fromEntries(Object.entries(sea).filter(([, value]) => typeof value === 'number'));
    this.twin.emit({
      measurement: 'sea_state',
      tags: {},
      fields: fields as Record<string, number>,
      timeMs: startMs,
    });
  }

  /** As measured, or else as the platform file of that time gave it. */
  private headingOf(startMs: number, before: SeaState | undefined): number | undefined {
    if (this.sensors.heading) return this.means.bearing(startMs, 'heading');
    if (before) return before.headingDeg;
    return this.givenHeadingAt(startMs);
  }

  private forgetSamples(): void {
    const held = this.record.starts;
    const neededFromMs = (held.at(-1) ?? 0) - present.lengthMs - this.windowMs;
    held.forEach((startMs, i) => {
      if (startMs > neededFromMs || this.changed.has(startMs)) return;
      if (i < held.length - incompleteWindows || (this.at(startMs)?.coverage ?? 0) > 0.999)
        this.record.forget(startMs);
    });
  }

  private measure(startMs: number): MeasuredSea | undefined {
    const endMs = startMs + this.windowMs;
    if (this.sensors.elevation) return seaFromElevation(this.record.between(startMs, endMs), startMs, endMs);
    if (this.buoy) return this.buoy.between(startMs, endMs);
    const [hm0M, tzS, tpS] = ['height', 'zeroCrossingPeriod', 'peakPeriod'].map((name) =>
      this.means.mean(startMs, name),
    );
    const sea = hm0M === undefined ? undefined : summary(startMs, endMs, hm0M, tzS, tpS);
    return sea && { sea };
  }

  private summaryNow(timeMs: number): SeaState {
    const { height, zeroCrossingPeriod, peakPeriod } = this.sensors;
    const fresh = (signal?: Signal): number | undefined =>
      signal?.staleness(this.twin.nowMs) ? undefined : signal?.newest?.value;
    const sea = summary(timeMs, timeMs, fresh(height)!, fresh(zeroCrossingPeriod), fresh(peakPeriod));
    if (sea === undefined)
      throw new UnknownInput('no fresh wave-period or wave-peak-period goes with the wave height');
    return sea;
  }
}

/** Without a zero-crossing period it is that of a Pierson-Moskowitz sea, Tp / 1.408, the shorter and so the safer. */
function summary(
  startMs: number,
  endMs: number,
  hm0M: number,
  givenTzS?: number,
  tpS?: number,
): SeaState | undefined {
  const tzS = givenTzS ?? (tpS ?? NaN) / 1.408;
  if (!(tzS > 0)) return undefined;
  const unknown = { meanPeriodS: null, hmaxM: null, maxCrestM: null, meanLevelM: null, directionDeg: null };
  const derived = { h3M: h3PerHs * hm0M, steepness: seaSteepness({ hsM: hm0M, tzS }) };
  return {
    start: isoTime(startMs),
    end: isoTime(endMs),
    source: 'summary',
    hm0M,
    tzS,
    tpS: tpS ?? null,
    ...derived,
    ...unknown,
    coverage: 1,
  };
}
