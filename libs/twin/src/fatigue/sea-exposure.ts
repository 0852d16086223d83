import { defineTable, type Store, type Table } from '@plimsoll/platform';
import type { SeaClassDamage } from '@plimsoll/rules';
import type { SeaState } from '../sea';
import type { Ledger } from './ledger';
import type { Exposure } from './ledger-tables';
import { dayMs, floorTo, slotMs } from './period-count';

/** Heights are classed in steps of 3%, and periods in seconds. */
const heightStep = 0.03;

function classOf({ hm0M, tzS }: SeaState): string {
  return `${Math.round(Math.log(Math.max(hm0M, 0.05)) / heightStep)} ${Math.round(tzS)}`;
}

type Sums = Record<string, [damage: number, measuredMs: number, missingMs: number]>;

export interface SeaClassExposure extends SeaClassDamage {
  /** The time that the joint spent in this sea without samples. */
  readonly missingS: number;
  /** What the joint's model of the time gave for that, as far as it has been asked. */
  readonly modelled?: Modelled;
}

type Modelled = readonly [seconds: number, damage: number];

/** Damage a second in a sea state, from a model of the joint. */
export type RateModel = (sea: { readonly hsM: number; readonly tzS: number }) => number;

/** The damage of a class's missing time. The present model speaks only for time that no earlier one did. */
export function modelledHoleDamage(sea: SeaClassExposure, model?: RateModel): number | undefined {
  const [seconds, damage] = sea.modelled ?? [0, 0];
  if (sea.missingS <= seconds) return (damage * sea.missingS) / seconds;
  const rate = model?.(sea) ?? (seconds > 0 ? damage / seconds : undefined);
  return rate === undefined ? undefined : damage + rate * (sea.missingS - seconds);
}

export const bySeaTable = defineTable<Sums>('fatigue-by-sea');

export const modelledTable = defineTable<Record<string, Modelled>>('fatigue-holes-modelled');

/** A ledger's damage, measured time and missing time, by class of sea state. */
export class SeaExposure {
  private readonly table: Table<Sums>;
  private sums: Sums;
  private readonly modelledRows: Table<Record<string, Modelled>>;
  private modelled: Record<string, Modelled>;
  private hasKeptEstimates = false;
  private listed: SeaClassExposure[] | undefined;

  constructor(
    store: Store,
    private readonly ledger: Ledger,
  ) {
    this.table = store.table(bySeaTable);
    this.sums = this.table.get(ledger.key) ?? {};
    this.modelledRows = store.table(modelledTable);
    this.modelled = this.modelledRows.get(ledger.key) ?? {};
  }

  /** The same array for as long as nothing changes. */
  classes(): readonly SeaClassExposure[] {
    return (this.listed ??= Object.entries(this.sums).map(([name, [damage, measuredMs, missingMs]]) => {
      const [height, tzS] = name.split(' ').map(Number) as [number, number];
      return {
        hsM: Math.exp(height * heightStep),
        tzS,
        damage,
        measuredS: measuredMs / 1000,
        missingS: missingMs / 1000,
        modelled: this.modelled[name],
      };
    }));
  }

  /** Books sea states against the ledger's flushed rows, in place of what they were booked with before. Nothing is missing before `firstMs`. */
  book(seas: Iterable<SeaState>, firstMs = this.ledger.total()?.firstMs ?? Infinity): void {
    const { tables, key } = this.ledger;
    let changed = false;
    for (const sea of seas) {
      const [startMs, endMs] = [Date.parse(sea.start), Date.parse(sea.end)];
      if (endMs <= firstMs) continue;
      let [damage, measuredMs] = [0, 0];
      for (const { timeMs, value } of this.ledger.slots(floorTo(startMs, slotMs), endMs)) {
        const share = (Math.min(endMs, timeMs + slotMs) - Math.max(startMs, timeMs)) / slotMs;
        damage += share * value.damage;
        measuredMs += share * value.measuredMs;
      }
      const dayStartMs = floorTo(startMs, dayMs);
      const day = tables.exposures.get(key, dayStartMs) ?? {};
      const before = day[startMs];
      // Less than before means that the ten-minute rows have expired.
      if (before !== undefined && measuredMs < before[2] - 1) continue;
      const missingMs = endMs - Math.max(startMs, firstMs) - measuredMs;
      const exposure: Exposure = [classOf(sea), damage, measuredMs, missingMs > 2000 ? missingMs : 0];
      if (before !== undefined) this.add(before, -1);
      this.add(exposure, 1);
      tables.exposures.put(key, dayStartMs, { ...day, [startMs]: exposure });
      changed = true;
    }
    if (changed) this.save();
  }

  /** Stores what the model gives for the missing time, so that a later model does not change it. */
  keepEstimates(model: RateModel): void {
    if (this.hasKeptEstimates) return;
    const names = Object.keys(this.sums);
    this.keep(
      this.classes().flatMap((sea, i) =>
        sea.missingS > 0 ? [[names[i]!, [sea.missingS, modelledHoleDamage(sea, model)!]] as const] : [],
      ),
    );
    this.hasKeptEstimates = true;
  }

  /** Runs `change` on the period's days in the tables, and books them anew. */
  around(fromMs: number, toMs: number, change: () => void): void {
    const book = (sign: 1 | -1): void => {
      for (const day of this.ledger.tables.exposures.range(this.ledger.key, { fromMs, toMs }))
        for (const exposure of Object.values(day.value)) this.add(exposure, sign);
    };
    book(-1);
    change();
    book(1);
    this.keep([]);
    this.save();
  }

  private keep(estimates: readonly (readonly [name: string, Modelled])[]): void {
    this.modelled = Object.fromEntries(estimates);
    this.modelledRows.put(this.ledger.key, 0, this.modelled);
    this.listed = undefined;
  }

  private add([name, damage, measuredMs, missingMs]: Exposure, sign: 1 | -1): void {
    const sums = (this.sums[name] ??= [0, 0, 0]);
    [damage, measuredMs, missingMs].forEach((amount, i) => (sums[i] = Math.max(0, sums[i]! + sign * amount)));
    if (sums[1] + sums[2] < 1) delete this.sums[name];
  }

  private save(): void {
    this.table.put(this.ledger.key, 0, this.sums);
    this.listed = undefined;
    this.hasKeptEstimates = false;
  }
}
