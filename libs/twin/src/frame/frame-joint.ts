import type { Row } from '@plimsoll/platform';
import { dirlikDamagePerS, mixMoments, narrowBandDamagePerS } from '@plimsoll/rules';
import { leastSeenShare, type SeaResponse, sectionHistory } from '@plimsoll/structure';
import { given, type Input, type TwinContext, UnknownInput } from '../core';
import { thinningFactor } from '../life/thickness';
import { forEachStep } from '../core/clock-steps';
import { type DamageModel, dayMs, floorTo, type Joint, type RateModel } from '../fatigue';
import { SeaStates } from '../sea';
import { countedDamageOf, damageOf, type DayTally } from './day-tally';
import { FrameGauges } from './frame-gauges';
import { factoredWeights, type SolvedPoint } from './frame-solution';
import { GaugeError } from './gauge-error';
import { type FrameRun, lengthOf } from './gauge-view';
import { JointLedger } from './joint-ledger';
import type { JointLog, LoggedSea } from './joint-log';
import { DamageSum, OpenDay } from './open-day';
import { fingerprintOf } from './packing';
import type { PlatformFrame } from './platform-frame';
import { liveliestStress, tabledRate } from './sea-damage';

/** What the joints of one frame share. */
export interface JointWorkshop {
  readonly frame: PlatformFrame;
  readonly log: JointLog;
  /** How long after its time a sample may still be waiting to be counted. */
  readonly lagMs: number;
  responseTo(sea: LoggedSea): { readonly response: SeaResponse; readonly sides: readonly number[][] };
}

/** One sea takes about as long as this many samples. */
const samplesForSea = 400;
/** The joint's own count corrects its table of seas once the two have run side by side for a day. */
const leastComparedS = 86_400;

/**
 * A joint of the frame. Its damage is that of its worst spot, counted from the gauges, and from the measured sea for the
 * time in which they do not see it. A point at one angle with an `scf` is counted by an ordinary ledger, and has only the sea here.
 */
export class FrameJoint implements DamageModel {
  readonly name = 'frame';
  readonly ledger: JointLedger;
  private readonly gauges: FrameGauges;
  private tabled: RateModel | undefined;

  constructor(
    private readonly twin: TwinContext,
    private readonly workshop: JointWorkshop,
    readonly joint: Joint,
  ) {
    const { point, settings } = joint;
    const { curve, scf, hasScf, gateMPa = 0, spectralMethod } = settings;
    const recipe = [
      workshop.frame.layout.fingerprint,
      point.at,
      point.modelBias,
      point.steel.thicknessMm,
      curve,
      scf,
      hasScf,
      gateMPa,
      spectralMethod,
    ];
    const sum = new DamageSum(curve);
    this.gauges = twin.part(FrameGauges);
    this.ledger = new JointLedger(twin.store, point.id, fingerprintOf(recipe), (startMs, stored) => {
      // The gate is on the nominal range, so it grows by the least of a spot's factors.
      const gatesMPa = this.solved.spots.map(
        ({ factor, weights: [a, b, c] }) => gateMPa * factor * Math.min(a, Math.hypot(b, c)),
      );
      return new OpenDay(startMs, sum, gatesMPa, stored);
    });
  }

  get solved(): SolvedPoint {
    return this.workshop.frame.needSolution().points.get(this.joint.point.id)!;
  }

  /** By all of the gauges. */
  get isSeen(): boolean {
    return this.solved.explainedShare >= leastSeenShare;
  }

  get tally(): DayTally {
    return this.ledger.total(this.joint.repairedMs);
  }

  get hasEarlierParameters(): boolean {
    return this.ledger.hasEarlierParameters;
  }

  /** Counts the log's closed rounds, until about `mostSamples` are done. The frame must have been solved. */
  catchUp(mostSamples = Infinity): void {
    let [done, next] = [0, this.ledger.nextRound];
    for (const { number, runs, seas } of this.workshop.log.from(next)) {
      if (done >= mostSamples) break;
      for (const run of runs) this.count(run);
      for (const sea of seas) this.book(sea);
      done += runs.reduce((sum, run) => sum + lengthOf(run), samplesForSea * seas.length);
      next = number + 1;
    }
    if (done > 0) this.ledger.conclude(next, this.twin.nowMs);
  }

  /** Damage a second in a sea that has not been met. NaN while the frame is being solved. */
  readonly rateIn: RateModel = (sea) => {
    if (this.workshop.frame.solution === undefined) return NaN;
    const { tally } = this;
    const isCompared =
      tally.tabledS >= Math.max(leastComparedS, 0.8 * tally.countedS) && tally.tabledDamage > 0;
    return this.tabledRate(sea) * (isCompared ? countedDamageOf(tally) / tally.tabledDamage : 1);
  };

  periods(fromMs: number, toMs: number): Row<number>[] {
    return this.ledger.tallies(fromMs, toMs).map(({ timeMs, value }) => ({ timeMs, value: damageOf(value) }));
  }

  total(repairedMs: number | undefined): number {
    return damageOf(this.ledger.total(repairedMs));
  }

  exposure(repairedMs: number | undefined): { seconds: number; missingS: number } {
    const { countedS, seaS } = this.ledger.total(repairedMs);
    const seconds = countedS + seaS;
    if (seconds === 0) return { seconds, missingS: 0 };
    const [firstMs, endMs] = this.ledger.period!;
    const { twin } = this;
    const seas = twin.part(SeaStates);
    const graceMs = this.workshop.lagMs + (seas.hasSensor ? 2 * seas.windowMs : 0) + this.gauges.staleAfterMs;
    const untilMs = twin.frontierMs > endMs + graceMs ? twin.frontierMs : endMs;
    const missingS = (untilMs - Math.max(firstMs, floorTo(repairedMs ?? 0, dayMs))) / 1000 - seconds;
    return { seconds, missingS: missingS > 1 ? missingS : 0 };
  }

  /** A point that has a stress history, but whose gauges cannot see it, does not wait for that history. */
  get standsIn(): boolean {
    return this.joint.ledger !== undefined && this.gauges.present !== undefined && !this.isSeen;
  }

  requireInput(): void {
    const { twin, gauges } = this;
    if (gauges.present?.view.factorAt(this.solved) === undefined) this.requireSea();
    const { doubt } = twin.part(GaugeError);
    if (doubt !== undefined) throw new UnknownInput(doubt);
    if (this.joint.ledger && !this.standsIn) return;
    const { period } = this.ledger;
    if (period === undefined)
      throw new UnknownInput(gauges.present ? 'nothing has been counted yet' : 'no sea state has closed yet');
  }

  /** For the working of its check. */
  inputs(): Input[] {
    const { tally } = this;
    const modelled = (name: string, value: number, unit = ''): Input => ({
      name,
      value,
      unit,
      provenance: 'modelled',
    });
    const error = this.twin.part(GaugeError).inputs;
    if (this.workshop.frame.solution === undefined) return error;
    const { tubular, explainedShare } = this.solved;
    const spot = this.worstSpot();
    return [
      ...(this.joint.ledger ? [] : [modelled('from the gauges', countedDamageOf(tally))]),
      modelled('from the sea', tally.seaDamage),
      ...(spot
        ? [given('worst spot', `${spot.side ? `${spot.side} side, ` : ''}${Math.round(spot.angleDeg)}°`)]
        : []),
      ...(spot && tubular
        ? [
            modelled('SCF there, axial', spot.weights[0]),
            modelled('SCF there, bending', Math.hypot(spot.weights[1], spot.weights[2])),
          ]
        : []),
      ...(tubular?.outsideRange.length
        ? [given("outside Efthymiou's range", tubular.outsideRange.join('; '))]
        : []),
      modelled('share of its stress that the gauges explain', 100 * explainedShare, '%'),
      ...error,
    ];
  }

  /** The one with the most counted damage, once there is any. */
  worstSpot(): SolvedPoint['spots'][number] | undefined {
    const { tally } = this;
    return countedDamageOf(tally) > 0
      ? this.solved.spots[tally.spots.indexOf(countedDamageOf(tally))]
      : undefined;
  }

  private requireSea(): void {
    const seas = this.twin.part(SeaStates);
    const source = seas.sensors.elevation ?? seas.sensors.height;
    const silence = source === undefined ? 'no sensor measures the waves' : source.staleness(this.twin.nowMs);
    if (silence !== undefined) throw new UnknownInput(`${this.gauges.lack().message}, and ${silence}`);
    this.workshop.frame.needSolution();
  }

  private tabledRate(sea: Parameters<RateModel>[0]): number {
    const hsM = sea.hsM * thinningFactor(this.twin, this.joint.point);
    return (this.tabled ??= tabledRate(this.solved.inSeas, this.joint.settings.curve))({ ...sea, hsM });
  }

  private count(run: FrameRun): void {
    if (this.joint.ledger) return;
    const { solved } = this;
    const view = this.gauges.viewOf(run.gauges);
    const factor = view.factorAt(solved);
    if (factor === undefined) return;
    const thinning = thinningFactor(this.twin, this.joint.point, run.startMs);
    const stresses = new Float64Array(3 * lengthOf(run));
    sectionHistory(view.expansion.basis, solved.section, view.statesOf(run), stresses);
    let first = 0;
    forEachStep(
      { startMs: run.startMs, periodMs: run.periodMs, values: new Float64Array(lengthOf(run)) },
      dayMs,
      (_, part) => {
        const { values } = part;
        this.ledger
          .dayFor(part.startMs, part.startMs + values.length * part.periodMs, this.twin.nowMs)
          .count(part, (number) => {
            const spot = solved.spots[number]!;
            const [a, b, c] = [spot.weights[0], spot.weights[1], spot.weights[2]];
            const scale = thinning * factor * spot.factor;
            for (let i = 0, at = 3 * first; i < values.length; i++, at += 3)
              values[i] = Math.fround(
                scale * (a * stresses[at]! + b * stresses[at + 1]! + c * stresses[at + 2]!),
              );
          });
        first += values.length;
      },
    );
  }

  private book(sea: LoggedSea): void {
    // An ordinary ledger estimates its own holes.
    if (this.joint.ledger && this.isSeen) return;
    const { curve, spectralMethod } = this.joint.settings;
    const { response, sides } = this.workshop.responseTo(sea);
    const moments = liveliestStress(
      response,
      this.solved.section,
      this.solved.spots.map(factoredWeights),
      sides,
    );
    const rate = (spectralMethod === 'dirlik' ? dirlikDamagePerS : narrowBandDamagePerS)(
      mixMoments([moments], [1], thinningFactor(this.twin, this.joint.point, sea.startMs)),
      curve,
    );
    const { startMs, seconds } = sea;
    this.ledger
      .dayFor(startMs, startMs + 1000 * seconds, this.twin.nowMs)
      .book(startMs, [seconds, seconds * rate, seconds * this.tabledRate(sea)]);
  }
}
