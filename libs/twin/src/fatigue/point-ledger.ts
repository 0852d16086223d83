import {
  defineTable,
  lastTimeOf,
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

interface EpochRecord {
  readonly number: number;
  readonly parameters: CountParameters;
  /** The repair that its joint dates from. */
  readonly repairedMs?: number;
  /** Where monitoring had got to when the next epoch began. */
  readonly untilMs?: number;
}

const epochTable = defineTable<{ epochs: EpochRecord[]; uncounted: number }>('fatigue-epochs');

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
    this.ledger = new Ledger(store, `${pointId}#${record.number}`, record.parameters);
    this.exposure = new SeaExposure(store, this.ledger);
  }

  /** Runs `change` on the period's days in the tables, and reads only those again. It must have been flushed. */
  changeDays(fromMs: number, toMs: number, nowMs: number, change: () => void): void {
    this.exposure.around(fromMs, toMs, change);
    this.ledger.reread(fromMs, toMs, nowMs);
  }

  /** Its holes, with the outage from its last sample to `frontierMs` if that is longer than `graceMs`. */
  holes(frontierMs: number, graceMs: number, model?: RateModel) {
    const total = this.ledger.total();
    const outageMs = (this.record.untilMs ?? frontierMs) - (total?.lastMs ?? Infinity);
    const missingS = ((total?.missingMs ?? 0) + (outageMs > graceMs ? outageMs : 0)) / 1000;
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
  private readonly presence = new Map<CountParameters, boolean>();
  private readonly table: Table<{ epochs: EpochRecord[]; uncounted: number }>;
  private unsaved = false;

  constructor(
    private readonly store: Store,
    private readonly pointId: string,
    private readonly parameters: CountParameters,
    frontierMs: number,
  ) {
    this.table = store.table(epochTable);
    const stored = this.table.get(pointId);
    this.uncounted = stored?.uncounted ?? 0;
    this.epochs = (stored?.epochs ?? []).map((record) => new Epoch(store, pointId, record));
    if (this.epochs.length === 0 || !this.isPresent(this.current))
      this.begin(frontierMs, this.epochs.at(-1)?.record.repairedMs);
  }

  get current(): Epoch {
    return this.epochs.at(-1)!;
  }

  /** The epochs of the joint as it is now. */
  get sinceRepair(): Epoch[] {
    return this.epochs.filter((epoch) => epoch.record.repairedMs === this.current.record.repairedMs);
  }

  /** Whether the epoch was counted with the parameters that the platform file gives now. */
  isPresent({ record }: Epoch): boolean {
    const { parameters } = record;
    if (!this.presence.has(parameters))
      this.presence.set(parameters, JSON.stringify(parameters) === JSON.stringify(this.parameters));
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
      if (starts.size > 0) epoch.exposure.book([...starts].flatMap((startMs) => seas.at(startMs) ?? []));
      if (model) epoch.exposure.keepEstimates(model);
    }
    if (this.unsaved) this.save();
    return rows;
  }

  /** Restarts the damage. Where samples after the repair are counted already, all of that day's go to the new joint. */
  repair(atMs: number, nowMs: number): void {
    const earlier = this.sinceRepair;
    this.begin(atMs, atMs);
    for (const epoch of earlier) {
      const day = epoch.ledger.days(floorTo(atMs, dayMs)).find(({ value }) => value.lastMs >= atMs);
      if (day === undefined) continue;
      const moved = new Epoch(this.store, this.pointId, {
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
      epoch.record = { ...epoch.record, untilMs: Math.min(epoch.record.untilMs!, fromMs) };
    }
    this.save();
  }

  /** Makes these, oldest first, the joint's repairs. Epochs that another repair had parted count together again. */
  keepRepairs(timesMs: readonly number[], nowMs: number): void {
    let standingMs: number | undefined;
    this.epochs.forEach((epoch, i) => {
      const { repairedMs } = epoch.record;
      const before = this.epochs[i - 1];
      if (repairedMs !== undefined && timesMs.includes(repairedMs)) standingMs = repairedMs;
      // A hole that began before the undone repair runs on to the next sample.
      else if (before && repairedMs !== undefined && before.record.untilMs === repairedMs)
        before.record = { ...before.record, untilMs: epoch.ledger.total()?.firstMs ?? nowMs };
      epoch.record = { ...epoch.record, repairedMs: standingMs };
    });
    const lastMs = timesMs.at(-1);
    if (lastMs !== undefined && lastMs !== standingMs) this.repair(lastMs, nowMs);
    else this.save();
  }

  /** Takes whole days from a recount with the present parameters, in place of its own. Both must be flushed. */
  replaceDays(recount: PointLedger, fromMs: number, toMs: number, nowMs: number): void {
    for (const epoch of this.sinceRepair) {
      epoch.changeDays(fromMs, toMs, nowMs, () => {
        deleteDays(epoch.ledger, fromMs, toMs);
        if (epoch === this.current) copyDays(recount.current.ledger, epoch.ledger, fromMs, toMs);
      });
      if (epoch === this.current) continue;
      // What followed its last sample is now the recount's to answer for.
      if ((epoch.record.untilMs ?? Infinity) > fromMs) epoch.record = { ...epoch.record, untilMs: fromMs };
      if (epoch.ledger.total() === undefined) this.epochs.splice(this.epochs.indexOf(epoch), 1);
    }
    this.uncounted = 0;
    this.save();
  }

  private nextNumber(): number {
    return Math.max(0, ...this.epochs.map((epoch) => epoch.record.number)) + 1;
  }

  private begin(untilMs: number, repairedMs: number | undefined): void {
    const last = this.epochs.at(-1);
    if (last !== undefined) last.record = { ...last.record, untilMs: Math.max(untilMs, 0) };
    this.epochs.push(
      new Epoch(this.store, this.pointId, {
        number: this.nextNumber(),
        parameters: this.parameters,
        repairedMs,
      }),
    );
    this.save();
  }

  private save(): void {
    this.table.put(this.pointId, 0, {
      epochs: this.epochs.map((epoch) => epoch.record),
      uncounted: this.uncounted,
    });
    this.unsaved = false;
  }
}
