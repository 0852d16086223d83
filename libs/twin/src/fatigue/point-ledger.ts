import {
  defineTable,
  lastTimeOf,
  type Period,
  type Series,
  sliceSeries,
  type Store,
  type Table,
} from '@plimsoll/platform';
import type { FatigueDetail } from '@plimsoll/rules';
import type { SeaStates } from '../sea';
import { estimateHoles, estimatesBySea, type HoleEstimate, type RateModel } from './hole-estimate';
import { Ledger } from './ledger';
import { copyDays, deleteDays, type Tallied } from './ledger-tables';
import { type SeaClassExposure, SeaExposure } from './sea-exposure';
import { dayMs, floorTo, slotMs } from './period-count';

/** Everything that decides what a sample adds to the damage. */
export interface CountParameters extends FatigueDetail {
  /** How the stress is formed: gauges, weights, modulus, filter. */
  readonly stress: unknown;
}

export interface EpochRecord {
  readonly number: number;
  readonly parameters: CountParameters;
  /** The repair that its joint dates from. */
  readonly repairedMs?: number;
}

interface StoredEpochs {
  readonly epochs: readonly EpochRecord[];
  readonly uncounted: number;
  readonly sinceMs?: number;
}

export const epochTable = defineTable<StoredEpochs>('fatigue-epochs');

export const ledgerKey = (planeKey: string, epoch: number): string => `${planeKey}#${epoch}`;

/** The order of keys is no difference, since gauges are listed by their ids. */
const textOf = (parameters: CountParameters): string =>
  JSON.stringify(parameters, (_, value: unknown) =>
    value instanceof Object && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

/** The part of a joint's ledger with one set of parameters and no repair. */
export class Epoch {
  readonly ledger: Ledger;
  readonly exposure: SeaExposure;
  private bySea?: { classes: readonly SeaClassExposure[]; estimates: HoleEstimate[] };

  constructor(
    store: Store,
    pointId: string,
    public record: EpochRecord,
  ) {
    this.ledger = new Ledger(store, ledgerKey(pointId, record.number), record.parameters);
    this.exposure = new SeaExposure(store, this.ledger);
  }

  /** Runs `change` on the period's days in the tables, and reads only those again. It must have been flushed. */
  changeDays(fromMs: number, toMs: number, nowMs: number, change: () => void): void {
    this.exposure.around(fromMs, toMs, change);
    this.ledger.reread(fromMs, toMs, nowMs);
  }

  /** The estimates for the missing time that it answers for. */
  holes(missingS: number, model?: RateModel) {
    const total = this.ledger.total();

    const classes = this.exposure.classes();
    if (missingS > 0 && this.bySea?.classes !== classes)
      this.bySea = { classes, estimates: estimatesBySea(classes, this.record.parameters.curve, model) };
    const measured = { damage: total?.damage ?? 0, seconds: (total?.measuredMs ?? 0) / 1000 };
    return { missingS, ...estimateHoles(missingS, this.bySea?.estimates ?? [], measured) };
  }
}

/** A point's ledgers. Changed parameters or a repair begin a new one, and the earlier ones are kept as they are. */
export class PointLedger {
  readonly epochs: Epoch[];
  /** Samples that came for a hole which was closed for good. */
  uncounted: number;
  /** Where the joint's record began, if its first samples have been excluded. */
  sinceMs: number | undefined;
  private readonly presence = new Map<CountParameters, boolean>();
  private readonly table: Table<StoredEpochs>;
  private unsaved = false;

  constructor(
    private readonly store: Store,
    readonly key: string,
    private readonly parameters: CountParameters,
  ) {
    this.table = store.table(epochTable);
    const stored = this.table.get(key);
    this.uncounted = stored?.uncounted ?? 0;
    this.sinceMs = stored?.sinceMs;
    this.epochs = (stored?.epochs ?? []).map((record) => new Epoch(store, key, record));
    if (this.epochs.length === 0 || !this.isPresent(this.current))
      this.begin(this.epochs.at(-1)?.record.repairedMs);
  }

  get current(): Epoch {
    return this.epochs.at(-1)!;
  }

  /** The epochs of the joint as it is now. */
  get sinceRepair(): Epoch[] {
    return this.epochs.filter((epoch) => epoch.record.repairedMs === this.current.record.repairedMs);
  }

  /** The time of the first sample of the joint as it is now. Infinity while there is none. */
  get firstMs(): number {
    return Math.min(...this.sinceRepair.map(({ ledger }) => ledger.total()?.firstMs ?? Infinity));
  }

  /** Whether the epoch was counted with the parameters that the platform file gives now. */
  isPresent({ record }: Epoch): boolean {
    const { parameters } = record;
    if (!this.presence.has(parameters))
      this.presence.set(parameters, textOf(parameters) === textOf(this.parameters));
    return this.presence.get(parameters)!;
  }

  count(run: Series, nowMs: number): void {
    const repairedMs = this.current.record.repairedMs ?? -Infinity;
    const before =
      lastTimeOf(run) < repairedMs
        ? run.values.length
        : Math.max(0, Math.ceil((repairedMs - run.startMs) / run.periodMs));
    let counted = 0;
    if (before > 0) {
      const old = this.epochs.findLast((epoch) => (epoch.record.repairedMs ?? -Infinity) <= run.startMs);
      if (old !== undefined && this.isPresent(old))
        counted += old.ledger.count(sliceSeries(run, 0, before), nowMs);
    }
    if (before < run.values.length)
      counted += this.current.ledger.count(sliceSeries(run, before, run.values.length), nowMs);
    this.uncounted += run.values.length - counted;
    this.unsaved ||= counted < run.values.length;
  }

  /** Gives the ten-minute rows that changed. `changedSeas` are the starts of sea states that are new or revised. */
  flush(
    nowMs: number,
    seas: SeaStates,
    changedSeas: readonly number[],
    model?: RateModel,
  ): Map<number, Tallied> {
    const rows = new Map<number, Tallied>();
    for (const epoch of this.epochs) {
      const changed = epoch.ledger.flush(nowMs);
      const starts = new Set(epoch === this.current ? changedSeas : []);
      for (const [startMs, slot] of changed) {
        rows.set(startMs, slot);
        for (const seaStartMs of seas.windowsOver(startMs, startMs + slotMs)) starts.add(seaStartMs);
      }
      if (starts.size > 0)
        epoch.exposure.book(
          [...starts].flatMap((startMs) => seas.at(startMs) ?? []),
          epoch === this.current ? this.sinceMs : undefined,
        );
      if (model) epoch.exposure.keepEstimates(model);
    }
    if (this.unsaved) this.save();
    return rows;
  }

  /** Restarts the damage. Where samples after the repair are counted already, all of that day's go to the new joint. */
  repair(atMs: number, nowMs: number): void {
    const earlier = this.sinceRepair;
    this.sinceMs &&= Math.max(this.sinceMs, atMs);
    this.begin(atMs);
    for (const epoch of earlier) {
      const day = epoch.ledger.days(floorTo(atMs, dayMs)).find(({ value }) => value.lastMs >= atMs);
      if (day === undefined) continue;
      const moved = new Epoch(this.store, this.key, {
        ...epoch.record,
        number: this.nextNumber(),
        repairedMs: atMs,
      });
      const target = this.isPresent(epoch) && epoch === earlier.at(-1) ? this.current : moved;
      if (target === moved) this.epochs.splice(-1, 0, moved);
      const fromMs = day.timeMs;
      target.changeDays(fromMs, Infinity, nowMs, () =>
        copyDays(epoch.ledger, target.ledger, fromMs, Infinity),
      );
      epoch.changeDays(fromMs, Infinity, nowMs, () => deleteDays(epoch.ledger, fromMs, Infinity));
    }
    this.save();
  }

  /** Makes these, oldest first, the joint's repairs. Epochs that another repair had parted count together again. */
  keepRepairs(timesMs: readonly number[], nowMs: number): void {
    let standingMs: number | undefined;
    for (const epoch of this.epochs) {
      const { repairedMs } = epoch.record;
      if (repairedMs !== undefined && timesMs.includes(repairedMs)) standingMs = repairedMs;
      epoch.record = { ...epoch.record, repairedMs: standingMs };
    }
    const lastMs = timesMs.at(-1);
    if (lastMs !== undefined && lastMs !== standingMs) this.repair(lastMs, nowMs);
    else this.save();
  }

  /** Takes whole days from a recount with the present parameters, in place of its own. Both must be flushed. */
  replaceDays(
    recount: PointLedger,
    { fromMs, toMs }: Period,
    { nowMs, seas, excluded }: { nowMs: number; seas: SeaStates; excluded: readonly Period[] },
  ): void {
    const beganMs = Math.min(this.sinceMs ?? Infinity, this.firstMs);
    for (const epoch of this.sinceRepair) {
      epoch.changeDays(fromMs, toMs, nowMs, () => {
        deleteDays(epoch.ledger, fromMs, toMs);
        if (epoch === this.current) copyDays(recount.current.ledger, epoch.ledger, fromMs, toMs);
      });
      if (epoch !== this.current && epoch.ledger.total() === undefined)
        this.epochs.splice(this.epochs.indexOf(epoch), 1);
    }
    // An excluded start is a hole. Excluded samples that stand far apart from the rest, as after a reboot, leave none.
    const { firstMs } = this;
    const isStartExcluded = excluded.some(
      (period) =>
        period.fromMs <= beganMs &&
        beganMs < period.toMs &&
        (firstMs - period.toMs < dayMs || firstMs === Infinity),
    );
    this.sinceMs = isStartExcluded ? beganMs : undefined;
    // The recount has booked no sea from before its own first sample, but here those seas lie in a hole.
    const { exposure } = this.current;
    const unbookedToMs = Math.min(toMs, recount.current.ledger.total()?.firstMs ?? Infinity);
    const recordFromMs = this.sinceMs ?? firstMs;
    exposure.book(
      seas.between({ fromMs: Math.max(fromMs, recordFromMs - seas.windowMs), toMs: unbookedToMs }),
      recordFromMs,
    );
    this.uncounted = 0;
    this.save();
  }

  private nextNumber(): number {
    return Math.max(0, ...this.epochs.map((epoch) => epoch.record.number)) + 1;
  }

  private begin(repairedMs: number | undefined): void {
    this.epochs.push(
      new Epoch(this.store, this.key, {
        number: this.nextNumber(),
        parameters: this.parameters,
        repairedMs,
      }),
    );
    this.save();
  }

  private save(): void {
    this.table.put(this.key, 0, {
      epochs: this.epochs.map((epoch) => epoch.record),
      uncounted: this.uncounted,
      sinceMs: this.sinceMs,
    });
    this.unsaved = false;
  }
}
