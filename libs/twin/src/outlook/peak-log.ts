import { defineTable, type Row, type Table } from '@plimsoll/platform';
import { type CheckObserver, type CheckReading, type Part, type TwinContext, UnknownInput } from '../core';
import { dayMs, floorTo } from '../fatigue';

/** By check or value: the highest, and for a check its time, demand and capacity. */
export type Peaks = Record<
  string,
  readonly [value: number, timeMs: number, demand?: number, capacity?: number]
>;

export interface LoggedPeaks {
  readonly logged: Row<Peaks>[];
  readonly highest: Peaks;
}

const hourMs = 3_600_000;
const hoursKeptMs = 92 * dayMs;
const saveEveryMs = 30_000;
const loggedValues = ['wind.mean10min', 'wind.gust3s', 'current.speed', 'ice.thickness'];

const brief = (value: number): number => Number(value.toPrecision(5));

function merged(into: Peaks, peaks: Peaks): Peaks {
  for (const [id, peak] of Object.entries(peaks)) if (peak[0] > (into[id]?.[0] ?? -Infinity)) into[id] = peak;
  return into;
}

const peakTable = defineTable<Peaks>('peak');

/** Each check's highest utilisation and the worst weather, by hour for three months and by day for ever. Reports need no database. */
export class PeakLog implements CheckObserver, Part {
  private readonly table: Table<Peaks>;
  private readonly unsaved = new Map<number, Peaks>();
  private savedAtMs = -Infinity;
  private isUrgent = false;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(peakTable);
    twin.checks.addObserver(this);
  }

  observe({ result: { id, utilisation, demand, capacity, state }, asOfMs, result }: CheckReading): void {
    // A large frame's joints would fill the log, and their ledgers hold the same.
    if ((this.twin.checks.paceOf(id)?.everyS ?? 1) > 1) return;
    if (utilisation === null || utilisation <= (this.unsaved.get(floorTo(asOfMs, hourMs))?.[id]?.[0] ?? -1))
      return;
    this.note(id, [brief(utilisation), Date.parse(result.time!), brief(demand!), brief(capacity!)]);
    this.isUrgent ||= state === 'exceeded';
  }

  observeLate(reading: CheckReading): void {
    this.observe(reading);
  }

  observeNotApplicable(): void {}

  tick(): void {
    for (const id of loggedValues.filter((one) => this.twin.values.has(one))) {
      try {
        const { value, timeMs } = this.twin.values.need(id);
        this.note(id, [brief(value), Math.round(timeMs)]);
      } catch (error) {
        if (!(error instanceof UnknownInput)) throw error;
      }
    }
  }

  flush(): void {
    if (Math.abs(this.twin.nowMs - this.savedAtMs) >= (this.isUrgent ? saveEveryMs / 10 : saveEveryMs))
      this.save();
  }

  unsavedPeaks(): Peaks[] {
    return [...this.unsaved.values()];
  }

  /** Takes in the peaks of a twin that has reviewed a part of the past. */
  include(reviewed: readonly Peaks[]): void {
    for (const peaks of reviewed) for (const [id, peak] of Object.entries(peaks)) this.note(id, peak);
    this.save();
  }

  /** The hours, or where those have expired the days, that touch the period. Oldest first. */
  read(fromMs: number, toMs: number): LoggedPeaks {
    this.save();
    const stepMs = this.stepFor(fromMs, toMs);
    const logged = this.table.range(stepMs === hourMs ? 'hour' : 'day', {
      fromMs: floorTo(fromMs, stepMs),
      toMs,
    });
    return { logged, highest: logged.reduce((highest: Peaks, { value }) => merged(highest, value), {}) };
  }

  stepFor(fromMs: number, toMs: number): number {
    return fromMs >= this.twin.frontierMs - hoursKeptMs && toMs - fromMs <= 31 * dayMs ? hourMs : dayMs;
  }

  highest(fromMs: number, toMs: number): Peaks {
    return this.read(fromMs, toMs).highest;
  }

  private note(id: string, peak: Peaks[string]): void {
    const startMs = floorTo(peak[1], hourMs);
    this.unsaved.set(startMs, merged(this.unsaved.get(startMs) ?? {}, { [id]: peak }));
  }

  /** Writes now what `flush` would leave for a while. */
  save(): void {
    for (const [startMs, peaks] of this.unsaved) {
      for (const [key, timeMs] of [
        ['hour', startMs],
        ['day', floorTo(startMs, dayMs)],
      ] as const)
        this.table.put(key, timeMs, merged(this.table.get(key, timeMs) ?? {}, peaks));
    }
    if (this.unsaved.size > 0)
      this.table.deleteRange('hour', -Infinity, this.twin.frontierMs - hoursKeptMs - dayMs);
    this.unsaved.clear();
    [this.savedAtMs, this.isUrgent] = [this.twin.nowMs, false];
  }
}
