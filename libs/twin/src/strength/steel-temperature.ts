import { defineTable, type StressedPart, type Table } from '@plimsoll/platform';
import { rsLowestTemperature } from '@plimsoll/rules';
import {
  evaluationOn,
  isAvailable,
  type Part,
  type Signal,
  type TwinContext,
  UnknownInput,
  type Worksheet,
} from '../core';
import { forEachStep } from '../core/clock-steps';
import { Redundancy } from '../sensors';

const hourMs = 3_600_000;
/** Temperatures have no ratio, so the utilisation rises by one over this many degrees. A warning at 0.8 comes 5 °C early. */
const degreesPerUnit = 25;

const definition = {
  kind: 'steel-temperature',
  title: 'Steel grade against the daily mean temperature',
  limitState: 'ultimate',
  unit: 'degC',
  provenance: 'measured',
  action: 'The steel may fracture in a brittle way. Keep lifts and impacts away from it.',
} as const;

const clauses = {
  'rs-2022': 'RS 1.5.1.2, 1.5.1.3',
  'gost-71120': 'GOST 10.1.4, 10.3',
  'bv-nr534': 'BV Sec 2 1.2.2, Sec 4 6',
  'dnv-c103': 'RS 1.5.1.2, 1.5.1.3',
};

type Hour = [startMs: number, sumDegC: number, count: number];

export const hoursTable = defineTable<Hour[]>('temperature-hours');

/** A thermometer's last 24 hours, which outlive a restart. */
class DailyMean {
  private hours: Hour[];
  private unsaved = false;

  constructor(
    private readonly table: Table<Hour[]>,
    readonly signal: Signal,
  ) {
    this.hours = table.get(signal.id) ?? [];
    signal.subscribe((run) => {
      forEachStep(run, hourMs, (startMs, { values }) => {
        const [, sumDegC = 0, count = 0] = this.hours.find((hour) => hour[0] === startMs) ?? [];
        this.hours = [
          ...this.hours.filter((hour) => hour[0] !== startMs),
          [startMs, values.reduce((sum, value) => sum + value, sumDegC), count + values.length],
        ];
      });
      const newestMs = signal.newest?.timeMs ?? -Infinity;
      this.hours = this.hours.filter(([startMs]) => startMs > newestMs - 24 * hourMs);
      this.unsaved = true;
    });
  }

  /** An hour without samples counts as the coldest one that has some. */
  read(sheet: Worksheet): number {
    const { timeMs } = this.signal.newest!;
    const means = this.hours
      .filter(([startMs]) => startMs <= timeMs)
      .map(([, sumDegC, count]) => sumDegC / count);
    if (means.length === 0)
      throw new UnknownInput(`${this.signal.channels[0]} has no samples of the last day`);
    // A thermometer that reports less often than hourly has not missed the hours between its samples.
    const hours = Math.max(means.length, Math.floor(24 * Math.min(1, hourMs / this.signal.periodMs)));
    const missing = hours - means.length;
    if (missing > 0) sheet.given('hours without samples, taken as the coldest', missing);
    const meanDegC = means.reduce((sum, mean) => sum + mean, missing * Math.min(...means)) / hours;
    return sheet.measured(`${this.signal.channels[0]}, mean of 24 hours`, meanDegC, 'degC', timeMs).value;
  }

  flush(): void {
    if (this.unsaved) this.table.put(this.signal.id, 0, this.hours);
    this.unsaved = false;
  }
}

/** Each part's steel against the mean temperature of the last day, by which the rule books choose its grade. */
export class SteelTemperatureChecks implements Part {
  private readonly means = new Map<string, DailyMean>();

  constructor(private readonly twin: TwinContext) {
    twin.part(Redundancy);
    const { points, members } = twin.platform;
    isAvailable(twin, definition, {
      'cold on a point or member': [...points.values(), ...members.values()].some(({ cold }) => cold),
    });
    for (const [section, parts] of Object.entries({ points, members }))
      for (const part of parts.values()) if (part.cold) this.add(part, `${section}.${part.id}.cold`);
  }

  flush(): void {
    for (const mean of this.means.values()) mean.flush();
  }

  private add({ id, element, steel, cold }: StressedPart, setting: string): void {
    const { twin } = this;
    const { channel, grade, designDegC = -Infinity } = cold!;
    if (!this.means.has(channel))
      this.means.set(channel, new DailyMean(twin.store.table(hoursTable), twin.signals.preferred(channel)));
    const mean = this.means.get(channel)!;
    const byGrade = grade && { ...steel, element, grade };
    const gradeDegC = byGrade ? rsLowestTemperature(byGrade).lowestDegC : -Infinity;
    if (Number.isFinite(designDegC) && designDegC < gradeDegC)
      twin.warn(
        `${setting}.designDegC`,
        `is colder than the ${gradeDegC.toFixed(1)} °C that grade ${grade} allows here, which holds.`,
      );
    twin.checks.add({ ...definition, subject: id, clause: clauses[twin.platform.rules] }, () =>
      evaluationOn(twin, (sheet) => {
        twin.requireFresh(mean.signal);
        if (byGrade) sheet.apply(rsLowestTemperature, byGrade);
        const [demand, capacity] = [
          mean.read(sheet),
          sheet.given('design temperature', Math.max(designDegC, gradeDegC), 'degC'),
        ];
        return {
          demand,
          capacity,
          utilisation: 1 + (capacity - demand) / degreesPerUnit,
          formula: `the daily mean ≥ the design temperature; utilisation = 1 + their difference / ${degreesPerUnit} °C`,
        };
      }),
    );
  }
}
