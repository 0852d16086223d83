import type { Period } from '@plimsoll/platform';
import { bandVariances, SeaResponse } from '@plimsoll/structure';
import { type Part, type TwinContext, Worksheet } from '../core';
import { Fatigue } from '../fatigue';
import { densityOf, seaOf } from '../models/spectral-response';
import { type SeaState, SeaStates } from '../sea';
import { Weather } from '../weather';
import { damageOf } from './day-tally';
import { FrameGauges } from './frame-gauges';
import { FrameJoint, type JointWorkshop } from './frame-joint';
import { GaugeError } from './gauge-error';
import { JointLog, type LoggedSea } from './joint-log';
import { PlatformFrame } from './platform-frame';
import { directionShares } from './sea-damage';

/** However many joints there are, about this many count their samples in a second, and this many save their counts. */
const perSecond = { counted: 130, saved: 4.5 };
/** Up to this many joints are judged at every tick, as any others are. */
const mostUnpaced = 40;
/** Where alarms share the thread, all the joints together count no more of a backlog than this. */
const samplesInSecond = 300_000;

/** The fatigue of the points on the frame. They take turns, so that a large frame holds no alarm up. */
export class FrameFatigue implements Part {
  readonly joints = new Map<string, FrameJoint>();
  private readonly workshop?: JointWorkshop;
  private readonly everyS: number;
  private closedAtMs = -Infinity;

  constructor(private readonly twin: TwinContext) {
    const frame = PlatformFrame.of(twin.platform);
    const points = (frame?.layout.points ?? []).filter(({ fatigue }) => fatigue);
    this.everyS = Math.max(5, Math.ceil(points.length / perSecond.counted));
    if (frame === undefined || points.length === 0) return;
    const [gauges, seas, fatigue] = [twin.part(FrameGauges), twin.part(SeaStates), twin.part(Fatigue)];
    const error = twin.part(GaugeError);
    twin.part(Weather);
    const log = new JointLog(twin.store, frame.layout.gauges);
    const saveEveryMs = 1000 * Math.max(10, points.length / perSecond.saved);
    const responses = new WeakMap<LoggedSea, ReturnType<JointWorkshop['responseTo']>>();
    const workshop = (this.workshop = {
      frame,
      log,
      lagMs: saveEveryMs + 3000 * this.everyS,
      responseTo(sea: LoggedSea) {
        const { basis, transfer } = frame.needSolution();
        if (!responses.has(sea))
          responses.set(sea, {
            response: new SeaResponse(basis, transfer, sea.variancesM2, sea.currentMs),
            sides: directionShares(sea.anglesDeg, twin.platform.seaState.spreading),
          });
        return responses.get(sea)!;
      },
    });
    const isPaced = points.length > mostUnpaced;
    const inTurn = Math.min(10_000, (samplesInSecond * (isPaced ? this.everyS : 1)) / points.length);
    points.forEach(({ id }, number) => {
      const joint = fatigue.joints.get(id)!;
      const own = new FrameJoint(twin, workshop, joint);
      this.joints.set(id, own);
      joint.models.push(own);
      joint.rateModel = own.rateIn;
      joint.modelError = () => error.last?.error;
      const saveTurnAt = (timeMs: number): number =>
        Math.floor(timeMs / saveEveryMs + number / points.length);
      let savedInTurn = saveTurnAt(twin.nowMs);
      fatigue.pace(joint, isPaced ? this.everyS : 1, () => {
        if (own.ledger.nextRound < log.nextNumber && frame.solution)
          own.catchUp(frame.solver.isElsewhere ? inTurn : Infinity);
        if (saveTurnAt(twin.nowMs) === savedInTurn || own.ledger.savedRound === own.ledger.nextRound) return;
        savedInTurn = saveTurnAt(twin.nowMs);
        own.ledger.save();
      });
    });
    if ([...this.joints.values()].some(({ joint }) => joint.ledger === undefined))
      gauges.listen((run) => log.addRun(run));
    seas.subscribe((sea, spectrum) => log.addSea(this.logged(sea, spectrum)));
    if (gauges.signals.length === 0 && !seas.hasSensor)
      twin.warn(
        'structure',
        'has joints, but neither a gauge with "at" nor a wave channel, so their fatigue is unknown.',
      );
  }

  /** Those that a recount needs, beside the sea's. */
  get channels(): string[] {
    return this.joints.size === 0 ? [] : this.twin.part(FrameGauges).signals.map(({ id }) => id);
  }

  tick(): void {
    if (this.workshop === undefined || Math.abs(this.twin.nowMs - this.closedAtMs) < 1000 * this.everyS)
      return;
    this.closedAtMs = this.twin.nowMs;
    this.workshop.log.close();
    let saved = Infinity;
    for (const { ledger } of this.joints.values()) saved = Math.min(saved, ledger.savedRound);
    this.workshop.log.forgetBefore(saved);
  }

  finish(): void {
    this.catchUp();
    for (const { ledger } of this.joints.values()) if (ledger.savedRound < ledger.nextRound) ledger.save();
  }

  flush(): void {
    this.workshop?.log.flush();
  }

  /** Has every joint count all that has come. */
  catchUp(): void {
    if (
      this.workshop === undefined ||
      this.workshop.log.nextNumber + Number(this.workshop.log.hasOpenRound) === 0
    )
      return;
    this.workshop.log.close();
    if (this.workshop.frame.solution) for (const joint of this.joints.values()) joint.catchUp();
  }

  /** What each day of the periods gave a joint. Undefined for one that an ordinary ledger counts. */
  daysOf(id: string, periods: readonly Period[]) {
    const own = this.joints.get(id);
    if (own === undefined || (own.joint.ledger && own.isSeen)) return undefined;
    const rateHz = 1000 / (this.twin.part(FrameGauges).signals[0]?.periodMs ?? Infinity);
    return periods
      .flatMap(({ fromMs, toMs }) => own.ledger.tallies(fromMs, toMs))
      .map(({ timeMs, value }) => ({
        startMs: timeMs,
        damage: damageOf(value),
        samples: Math.round(rateHz * value.countedS),
        measuredMs: 1000 * value.countedS,
      }));
  }

  /** Takes whole days from a recount, for the given joints or for all. */
  replaceDays(
    recount: TwinContext,
    fromMs: number,
    toMs: number,
    ids: Iterable<string> = this.joints.keys(),
  ): void {
    if (this.workshop === undefined) return;
    this.workshop.frame.needSolution();
    const other = recount.part(FrameFatigue);
    for (const part of [this, other]) part.catchUp();
    const replaced = [...ids].filter((id) => this.joints.has(id));
    for (const id of replaced)
      this.joints.get(id)!.ledger.replaceDays(other.joints.get(id)!.ledger, fromMs, toMs, this.twin.nowMs);
    if (replaced.length === this.joints.size)
      this.twin.part(FrameGauges).includeTimesOf(recount.part(FrameGauges));
  }

  private logged(sea: SeaState, spectrum: Parameters<typeof seaOf>[1]): LoggedSea {
    const { twin } = this;
    const [own, startMs] = [seaOf(sea, spectrum), Date.parse(sea.start)];
    const weather = twin.part(Weather);
    const sheet = new Worksheet(twin);
    const fallbackMs = twin.platform.site.currentMs ?? 0;
    return {
      startMs,
      // A buoy that reports less often than the windows close speaks for the time to its next report.
      seconds:
        Math.max(Date.parse(sea.end) - startMs, twin.part(SeaStates).sensors.height?.periodMs ?? 0) / 1000,
      hsM: own.hsM,
      tzS: own.tzS,
      anglesDeg: own.anglesDeg,
      variancesM2: bandVariances(densityOf(own)),
      currentMs: weather.has('current.speed')
        ? sheet.orMildest(fallbackMs, () => weather.read(sheet, 'current.speed'))
        : fallbackMs,
    };
  }
}
