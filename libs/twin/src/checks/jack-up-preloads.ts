import { defineTable, type Series, sliceSeries, type Table } from '@plimsoll/platform';
import { rsSeabedFactors } from '@plimsoll/rules';
import {
  type Part,
  Recents,
  type RecentSamples,
  type Signal,
  type TwinContext,
  type Worksheet,
} from '../core';
import { forEachStep } from '../core/clock-steps';
import { Redundancy } from '../sensors';

const minuteMs = 60_000;
/** A shorter spell in the preloading mode is taken for a slip, and not for the preload of the site. */
const leastMinutes = 10;

/** What a leg's sensor showed while preloading, since the unit was last in transit. */
interface Held {
  /** The greatest reading that lasted a whole minute. */
  readonly loadKN: number;
  readonly minutes: number;
}

export const heldTable = defineTable<Held>('preload-held');
const nothingHeld: Held = { loadKN: 0, minutes: 0 };

export const preloadClause = ({ platform }: TwinContext): string =>
  platform.rules === 'bv-nr534' ? 'BV Sec 3 4.2.1' : 'RS 4.2.3';

interface Leg {
  readonly id: string;
  readonly belowKN: number;
  readonly recent: RecentSamples;
  held: Held;
  minute?: { readonly startMs: number; leastKN: number; samples: number };
}

/** The preload that a jack-up's footings have proved: the file's, or less where a leg's sensor saw less. Needs `jackUp.elevated`. */
export class Preloads implements Part {
  private readonly legs: Leg[];
  private readonly table: Table<Held>;

  constructor(private readonly twin: TwinContext) {
    twin.part(Redundancy);
    this.table = twin.store.table(heldTable);
    this.legs = [...twin.platform.jackUp!.legLoads.values()].map(({ id, load, belowKN }) => ({
      id,
      belowKN,
      recent: twin.part(Recents).of(twin.signals.preferred(load)),
      held: this.table.get(id) ?? nothingHeld,
    }));
    for (const leg of this.legs) leg.recent.signal.subscribe((run) => this.follow(leg, run));
  }

  get signals(): Signal[] {
    return this.legs.map(({ recent }) => recent.signal);
  }

  /** The reaction that one leg may reach on location or, without an id, that every leg may. */
  allowedKN(sheet: Worksheet, legId?: string): number {
    const { jackUp, rules, legs } = this.twin.platform;
    const heldKN = this.legs
      .filter(({ id, held }) => (legId ?? id) === id && held.minutes >= leastMinutes)
      .map(
        ({ id, held, belowKN }) => sheet.measured(`preload held by ${id}`, held.loadKN + belowKN, 'kN').value,
      );
    // Without `legs` their number is not known, and three have the greater factor.
    const factor = rules === 'bv-nr534' ? 1 : rsSeabedFactors.preload(Math.max(3, legs.size));
    return (
      Math.min(sheet.given('preload', jackUp!.elevated!.preloadKN, 'kN'), ...heldKN) /
      sheet.given('safety factor', factor)
    );
  }

  /** The axial load to reckon with while preloading: the full preload, or more where a sensor shows more. */
  greatestLoadKN(sheet: Worksheet): number {
    return Math.max(
      sheet.given('preload', this.twin.platform.jackUp!.elevated!.preloadKN, 'kN'),
      ...this.legs.map(({ id, recent, belowKN }) =>
        sheet.orMildest(0, () => {
          const { max, timeMs } = recent.last(10);
          return sheet.measured(`reaction of ${id}`, max + belowKN, 'kN', timeMs).value;
        }),
      ),
    );
  }

  tick(): void {
    if (this.twin.mode !== 'transit') return;
    for (const leg of this.legs) if (leg.held.minutes > 0) this.keep(leg, nothingHeld);
  }

  private follow(leg: Leg, run: Series): void {
    for (const { from, to, mode } of this.twin.modeLog.over(run, run.values.length)) {
      if (mode !== 'preloading') continue;
      forEachStep(sliceSeries(run, from, to), minuteMs, (startMs, { values }) => {
        if (leg.minute?.startMs !== startMs) leg.minute = { startMs, leastKN: Infinity, samples: 0 };
        const { minute, held } = leg;
        const wholeMinute = Math.max(1, Math.floor((0.9 * minuteMs) / run.periodMs));
        if (minute.samples >= wholeMinute) return;
        minute.leastKN = values.reduce((least, value) => Math.min(least, value), minute.leastKN);
        minute.samples += values.length;
        if (minute.samples >= wholeMinute)
          this.keep(leg, { loadKN: Math.max(held.loadKN, minute.leastKN), minutes: held.minutes + 1 });
      });
    }
  }

  private keep(leg: Leg, held: Held): void {
    this.table.put(leg.id, 0, (leg.held = held));
  }
}
