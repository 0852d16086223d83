import { defineTable, type FatigueSettings, type Point, type Row, type Table } from '@plimsoll/platform';
import { AlarmBoard } from '../alarms';
import {
  type Evaluation,
  given,
  type Input,
  isoTime,
  type Part,
  someOf,
  type TwinContext,
  UnknownInput,
} from '../core';
import { type SeaRecord, SeaStates } from '../sea';
import { StillSensors } from '../sensors';
import { PointStresses } from '../stress';
import { allowableDamageOf } from './allowable-damage';
import {
  type FatigueResult,
  greatestPart,
  sumLedgers,
  withEarlierHole,
  withModelHoles,
} from './fatigue-result';
import type { RateModel } from './hole-estimate';
import { planeLedgers, uncountedS, worstPlane } from './planes';
import type { PointLedger } from './point-ledger';
import { type Counted, floorTo } from './period-count';
import { PriorDamage } from './prior-damage';

/** Damage that a model, not a count of samples, gives a joint. */
export interface DamageModel {
  readonly name: string;
  /** The damage of each of its steps that starts from `fromMs` up to `toMs`. */
  periods(fromMs: number, toMs: number): Row<number>[];
  /** The total since the given repair or, without one, since the start. */
  total(repairedMs: number | undefined): number;
  /** The time that it had input for, and the time since its start that it had none. */
  exposure(repairedMs: number | undefined): { readonly seconds: number; readonly missingS: number };
  /** Throws `UnknownInput` while the model lacks input. */
  requireInput(): void;
  /** It answers for the joint in place of the joint's stress history. */
  readonly standsIn?: boolean;
  readonly hasEarlierParameters?: boolean;
  /** For the working of the joint's check. */
  inputs?(): Input[];
}

/** Modelled damage that a recount works out again, with the present parameters. */
export interface Reworkable {
  readonly hasEarlierParameters: boolean;
  /** The damage of a period as it is booked, and as it would be in the stored seas or in others. */
  compare(fromMs: number, toMs: number, seas?: SeaRecord): { before: number; after: number };
  rework(fromMs: number, toMs: number): void;
}

export interface Joint {
  readonly point: Point;
  readonly settings: FatigueSettings;
  /** One for each plane that is counted: none without a stress history, and several for a rosette. */
  readonly ledgers: readonly PointLedger[];
  /** That of the plane with the most damage, which stands for the joint. */
  readonly ledger?: PointLedger;
  readonly models: DamageModel[];
  rateModel?: RateModel;
  reworkable?: Reworkable;
  /** How far its model misses the gauges that it is tested on, as a share of their stress. */
  modelError?: () => number | undefined;
  /** It is one of many that take turns, and writes its totals in its own. */
  isPaced?: boolean;
  repairedMs?: number;
  /** When a crack was found that is neither repaired nor withdrawn. */
  crackedOn?: string;
}

const totalsEveryMs = 10_000;
/** A joint that takes turns is written to the results database at every so many of them. */
const turnsToRecord = 6;

export const repairedTable = defineTable<number>('repaired');

/** The fatigue ledger and check of every point that has `fatigue` settings. */
export class Fatigue implements Part {
  readonly joints = new Map<string, Joint>();
  private readonly seas: SeaStates;
  private readonly repairs: Table<number>;
  private readonly prior: PriorDamage;
  private changedSeas: number[] = [];
  private totalsAtMs = -Infinity;

  constructor(private readonly twin: TwinContext) {
    twin.part(StillSensors);
    this.seas = twin.part(SeaStates);
    this.seas.subscribe((sea) => this.changedSeas.push(Date.parse(sea.start)));
    this.prior = twin.part(PriorDamage);
    this.repairs = twin.store.table(repairedTable);
    for (const point of twin.platform.points.values()) if (point.fatigue) this.add(point, point.fatigue);
  }

  results(): FatigueResult[] {
    return [...this.joints.values()].map((joint) => this.resultOf(joint));
  }

  resultOf(joint: Joint): FatigueResult {
    const { point, settings, ledger, models, rateModel, repairedMs, modelError } = joint;
    const signal = this.twin.part(PointStresses).forFatigue(point.id)?.signal;
    const counted = sumLedgers(ledger, this.twin.frontierMs, signal?.staleAfterMs ?? 0, rateModel);
    const sums = models.reduce(
      (sum, model) => withModelHoles(sum, model.total(repairedMs), model.exposure(repairedMs)),
      withEarlierHole(counted, uncountedS(joint.ledgers, ledger)),
    );
    const provenance = signal?.provenance === 'measured' ? 'measured' : 'modelled';
    const byModel = Object.fromEntries(models.map((model) => [model.name, model.total(repairedMs)]));
    const counter = point.at ? 'frame' : 'modal';
    if (signal !== undefined && provenance === 'modelled')
      byModel[counter] = sums.damage + (byModel[counter] ?? 0);
    const damage = provenance === 'measured' ? sums.damage : 0;
    const modelledDamage = Object.values(byModel).reduce((sum, part) => sum + part, 0);
    const priorDamage = this.prior.sinceRepair(joint);
    return {
      id: point.id,
      name: point.name,
      provenance,
      mostly: greatestPart(provenance, {
        prior: priorDamage,
        measured: damage,
        modelled: modelledDamage,
        estimated: sums.estimatedDamage,
      }),
      ...sums,
      damage,
      modelledDamage,
      models: byModel,
      ...(modelError && { modelError: modelError() ?? null }),
      priorDamage,
      totalDamage: priorDamage + damage + modelledDamage + sums.estimatedDamage,
      ...allowableDamageOf(this.twin.platform, point, settings),
      curve: settings.curve.id,
      repairedAt: repairedMs === undefined ? null : isoTime(repairedMs),
      crackedOn: joint.crackedOn ?? null,
    };
  }

  /** Has a joint's check evaluated only every so often, and `work` done before that. */
  pace(joint: Joint, everyS: number, work: () => void): void {
    joint.isPaced = everyS > 1;
    let turns = 0;
    this.twin.checks.pace(`fatigue:${joint.point.id}`, {
      everyS,
      recordEveryS: turnsToRecord * everyS,
      work: () => {
        work();
        if (joint.isPaced && Number.isFinite(this.twin.frontierMs) && turns++ % turnsToRecord === 0)
          this.emitTotals(joint);
      },
    });
  }

  /** Restarts a joint's damage, and keeps what it had. The twin must have been flushed. */
  repair(joint: Joint, atMs: number): void {
    for (const ledger of joint.ledgers) ledger.repair(atMs, this.twin.nowMs);
    joint.repairedMs = atMs;
    this.repairs.put(joint.point.id, 0, atMs);
  }

  /** Makes these, oldest first, the joint's repairs. The damage from before any other counts again. The twin must have been flushed. */
  keepRepairs(joint: Joint, timesMs: readonly number[]): void {
    const lastMs = timesMs.at(-1);
    for (const ledger of joint.ledgers) ledger.keepRepairs(timesMs, this.twin.nowMs);
    joint.repairedMs = lastMs;
    if (lastMs === undefined) this.repairs.delete(joint.point.id);
    else this.repairs.put(joint.point.id, 0, lastMs);
  }

  /** The joints with damage that was counted with other parameters than the platform file gives. */
  withEarlierParameters(): string[] {
    return [...this.joints.values()]
      .filter(
        ({ ledger, reworkable, models }) =>
          reworkable?.hasEarlierParameters ||
          models.some((model) => model.hasEarlierParameters) ||
          ledger?.sinceRepair.some(
            (epoch) => epoch !== ledger.current && !ledger.isPresent(epoch) && epoch.ledger.total(),
          ),
      )
      .map(({ point }) => point.id);
  }

  tick(): void {
    const mixed = this.withEarlierParameters();
    this.twin.part(AlarmBoard).report(
      'parameters-changed:ledger',
      mixed.length > 0 && {
        subject: 'ledger',
        members: mixed,
        message: `The fatigue of ${someOf(mixed)} includes damage counted with other parameters than the platform file now gives. Run "plimsoll reassess".`,
      },
    );
  }

  flush(): void {
    const { twin } = this;
    const timeMs = twin.frontierMs;
    const totalsDue = Number.isFinite(timeMs) && floorTo(timeMs, totalsEveryMs) !== this.totalsAtMs;
    if (totalsDue) this.totalsAtMs = floorTo(timeMs, totalsEveryMs);
    for (const joint of this.joints.values()) {
      const slots = joint.ledgers.map((ledger) =>
        ledger.flush(twin.nowMs, this.seas, this.changedSeas, joint.rateModel),
      );
      for (const [startMs, slot] of slots[joint.ledgers.indexOf(joint.ledger!)] ?? [])
        this.emitPeriod(joint, startMs, slot);
      if (totalsDue && !joint.isPaced) this.emitTotals(joint);
    }
    this.changedSeas = [];
  }

  emitPeriod(joint: Joint, startMs: number, { damage, cycles, samples, maxNominalRangeMPa }: Counted): void {
    this.twin.emit({
      measurement: 'fatigue_period',
      tags: this.tagsOf(joint),
      fields: { damage, cycles, samples, maxRangeMPa: maxNominalRangeMPa },
      timeMs: startMs,
    });
  }

  private emitTotals(joint: Joint): void {
    const { damage, modelledDamage, estimatedDamage, priorDamage, totalDamage, allowableDamage, coverage } =
      this.resultOf(joint);
    const fields = {
      damage,
      modelledDamage,
      estimatedDamage,
      priorDamage,
      totalDamage,
      allowableDamage,
      coverage,
    };
    this.twin.emit({
      measurement: 'fatigue',
      tags: this.tagsOf(joint),
      fields: { ...fields, utilisation: totalDamage / allowableDamage },
      timeMs: this.twin.frontierMs,
    });
  }

  private tagsOf({ point }: Joint): Record<string, string> {
    return {
      point: point.id,
      provenance: this.twin.part(PointStresses).forFatigue(point.id)?.signal.provenance ?? 'modelled',
    };
  }

  private add(point: Point, settings: FatigueSettings): void {
    const { twin } = this;
    const history = twin.part(PointStresses).forFatigue(point.id);
    const ledgers = planeLedgers(twin, point, settings);
    const joint: Joint = {
      point,
      settings,
      ledgers,
      get ledger() {
        return worstPlane(ledgers);
      },
      models: [],
      repairedMs: this.repairs.get(point.id),
    };
    this.joints.set(point.id, joint);
    twin.checks.add(
      {
        kind: 'fatigue',
        subject: point.id,
        title: 'Fatigue damage',
        limitState: 'fatigue',
        clause: allowableDamageOf(twin.platform, point, settings).clause,
        unit: '',
        provenance: history?.signal.provenance ?? 'modelled',
        action: 'Inspect the joint.',
      },
      () => this.evaluate(joint),
    );
  }

  private evaluate(joint: Joint): Evaluation {
    const { twin } = this;
    const result = this.resultOf(joint);
    const { allowableDamage, crackedOn, mostly } = result;
    const totalDamage = Math.max(result.totalDamage, crackedOn === null ? 0 : 1);
    const signal = twin.part(PointStresses).forFatigue(joint.point.id)?.signal;
    // Damage only grows, so what is known already may warn, but may not reassure.
    if (totalDamage < twin.checks.levelsOf(`fatigue:${joint.point.id}`).warningAt * allowableDamage) {
      if (signal !== undefined && !joint.models.some((model) => model.standsIn)) twin.requireFresh(signal);
      for (const model of joint.models) model.requireInput();
      if (result.unestimatedS > 0)
        throw new UnknownInput(
          `the record is too short to estimate ${Math.round(result.unestimatedS)} s without samples`,
        );
    }
    return {
      demand: totalDamage,
      capacity: allowableDamage,
      timeMs: Number.isFinite(twin.frontierMs) ? twin.frontierMs : twin.nowMs,
      provenance: mostly === 'prior' ? 'estimated' : mostly,
      formula: `D = prior + measured + modelled + estimated ≤ allowable; each is Σ n/N${crackedOn ? '; a cracked joint has D ≥ 1' : ''}`,
      inputs: [
        ...(crackedOn ? [given('found cracked on', crackedOn.slice(0, 10))] : []),
        given('prior', result.priorDamage),
        { name: 'measured', value: result.damage, unit: '', provenance: 'measured' },
        { name: 'modelled', value: result.modelledDamage, unit: '', provenance: 'modelled' },
        { name: 'estimated', value: result.estimatedDamage, unit: '', provenance: 'estimated' },
        given('S-N curve', result.curve),
        given('SCF', joint.settings.hasScf ? joint.settings.scf : "Efthymiou's"),
        ...joint.models.flatMap((model) => model.inputs?.() ?? []),
        ...(joint.point.loadCell && !joint.point.loadCell.thicknessMm
          ? []
          : [given('thickness', joint.point.steel.thicknessMm, 'mm')]),
      ],
    };
  }
}
