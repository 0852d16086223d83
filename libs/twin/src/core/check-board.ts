import { type Platform, settingsForCheck } from '@plimsoll/platform';
import type { Mode } from '@plimsoll/rules';
import type { CheckDefinition, CheckObserver, CheckReading, CheckResult, Evaluation } from './check';
import type { Faults, FaultZone } from './faults';
import type { Signal } from './signal';
import type { CountedRange } from './uncounted-log';
import { isLackOfInput, isoTime, UnknownInput } from './working';
import { utilisationOf } from './worst-evaluation';

/** Utilisation stops here, so that "no capacity left" is still a number in JSON and InfluxDB. */
const greatestUtilisation = 999;

/** A check that the platform file does not turn on, and what it would take. */
export interface UnavailableCheck {
  readonly kind: string;
  readonly title: string;
  readonly missing: string;
}

export interface Check {
  readonly id: string;
  readonly definition: CheckDefinition;
  /** It needs slow values, which are known only as they stand now. */
  readonly isSlow: boolean;
  /** Evaluates it for assumed weather. By default as it is evaluated now. */
  foresee: () => Evaluation;
  /** Evaluates now, rather than at the next tick. */
  refresh(): CheckResult | undefined;
  /** The utilisation of an evaluation, or 0 where it has none. No observer hears of it. */
  utilisationOf(evaluate: () => Evaluation): number;
  /** Reports a peak that the check's present state no longer shows. `mode` is that of its time, by default the present. */
  reportPeak(evaluate: () => Evaluation, timing: 'live' | 'late', mode?: Mode): void;
}

/** For a check that is one of hundreds or thousands, such as those of a frame. It is not foreseen. */
export interface Pace {
  /** Ticks evaluate it only this often, and take such checks in turn. */
  readonly everyS: number;
  /** How often it is written to the results database while its state stays. */
  readonly recordEveryS: number;
  /** Done in its turn before it is evaluated, so that the work for all of them comes in small pieces. */
  work(): void;
  /** Asked after `work`: whether its last result may stand for this turn. */
  isQuiet?(): boolean;
}

type Levels = Pick<CheckReading, 'warningAt' | 'exceededAt'>;

interface Surroundings {
  readonly faults: Faults;
  readonly platform: Platform;
  readonly nowMs: number;
  readonly mode: Mode;
  warn(setting: string, message: string): void;
  inMode<T>(mode: Mode, work: () => T): T;
}

/** A lower bound can prove that a limit is exceeded, but never that it is kept. */
function lowerBound(
  known: CheckResult,
  unknown: CheckResult,
  reason: string,
): Pick<CheckReading, 'result' | 'bound'> {
  const partial = { reason, atLeast: known.utilisation! };
  if (known.state === 'exceeded') return { result: { ...known, ...partial } };
  return {
    result: { ...unknown, ...partial },
    bound: known.state === 'warning' ? { ...known, ...partial } : undefined,
  };
}

/** Judges every check of a platform, and tells the observers. */
export class CheckBoard {
  /** The checks that are not turned on, each with those of its needs that are met. */
  readonly unmet: { readonly check: UnavailableCheck; readonly met: readonly string[] }[] = [];
  /** The needs of the checks that are turned on. */
  readonly metNeeds = new Set<string>();
  /** Whether the past of the slow checks is judged again, with the values of its time. */
  hasReviews = false;
  private readonly checks = new Map<string, Check>();
  private readonly latest = new Map<string, CheckResult | undefined>();
  private readonly levels = new Map<string, Levels>();
  private readonly zones = new Map<string, FaultZone>();
  private readonly paces = new Map<string, Pace & { readonly offset: number; turn?: number }>();
  private readonly observers: CheckObserver[] = [];
  /** What the evaluation that is under way has left out. */
  private leftOut: string | undefined;

  constructor(private readonly twin: Surroundings) {}

  get unavailable(): UnavailableCheck[] {
    return this.unmet.map(({ check }) => check);
  }

  /** Whether all of a check's needs, by name, are there. It remembers which. */
  meets(check: Omit<UnavailableCheck, 'missing'>, needs: Readonly<Record<string, unknown>>): boolean {
    const isMet = (name: string): boolean => needs[name] !== undefined && needs[name] !== false;
    const [met, missing] = [
      Object.keys(needs).filter(isMet),
      Object.keys(needs).filter((name) => !isMet(name)),
    ];
    if (missing.length > 0) this.unmet.push({ check: { ...check, missing: missing.join('; ') }, met });
    else for (const name of met) this.metNeeds.add(name);
    return missing.length === 0;
  }

  addObserver(observer: CheckObserver): void {
    const { faults } = this.twin;
    const zone = faults.present;
    this.observers.push({
      observe: (reading) => faults.contain(zone, () => observer.observe(reading)),
      observeLate: (reading) => faults.contain(zone, () => observer.observeLate(reading)),
      observeNotApplicable: (id) => faults.contain(zone, () => observer.observeNotApplicable(id)),
    });
  }

  /**
   * Adds a check that is evaluated at every tick. `evaluate` throws `UnknownInput` or
   * `OutOfRangeError` when it cannot answer, and the check is then unknown for that reason.
   */
  add(definition: CheckDefinition, evaluate: () => Evaluation, { isSlow = false } = {}): Check {
    const id = `${definition.kind}:${definition.subject}`;
    if (this.checks.has(id)) throw new Error(`The check "${id}" is defined twice.`);
    const applies = (mode = this.twin.mode): boolean => definition.modes?.includes(mode) ?? true;
    const check: Check = {
      id,
      definition,
      isSlow,
      foresee: evaluate,
      refresh: () => {
        const reading = applies() ? this.judge(check, evaluate) : undefined;
        this.latest.set(id, reading?.result);
        for (const observer of this.observers) {
          if (reading === undefined) observer.observeNotApplicable(id);
          else observer.observe(reading);
        }
        return reading?.result;
      },
      utilisationOf: (evaluateOne) => this.judge(check, evaluateOne).result.utilisation ?? 0,
      reportPeak: (evaluatePeak, timing, mode = this.twin.mode) => {
        if (!applies(mode)) return;
        const reading = this.twin.inMode(mode, () => this.judge(check, evaluatePeak));
        for (const observer of this.observers) {
          if (timing === 'live') observer.observe(reading);
          else observer.observeLate(reading);
        }
      },
    };
    const { alarms } = this.twin.platform;
    const own = settingsForCheck(alarms, id);
    const { exceededAt: wanted = alarms.exceededAt, warningAt = definition.warningAt ?? alarms.warningAt } =
      own;
    // An owner may put off the alarm on a limit of their own, or on a sensor, but not on a rule book's.
    const exceededAt = definition.kind === 'limit' || definition.priority ? wanted : Math.min(1, wanted);
    if (exceededAt < wanted)
      this.twin.warn(
        `alarms${own.exceededAt === undefined ? '' : '.checks'}`,
        `has an exceededAt of ${wanted}, but a rule book's limit is exceeded at 1, which holds.`,
      );
    this.levels.set(id, { warningAt: Math.min(warningAt, exceededAt), exceededAt });
    this.checks.set(id, check);
    this.zones.set(id, this.twin.faults.present);
    return check;
  }

  /**
   * Says that the evaluation under way rests on a signal's counted samples alone, as an average does. It becomes
   * a lower bound while uncounted ones arrive, and for as long as its period has some outside the counted `range`.
   */
  restsOnCounted(signal: Signal, range?: CountedRange): void {
    if (signal.uncounted.mayMatter(this.twin.nowMs, signal.staleAfterMs, range))
      this.leftOut ??= `samples of ${signal.channels.join(', ')} are in conflict or held back`;
  }

  /** Tells the observers of a reading that a review of the past has found. */
  reportLate(reading: Omit<CheckReading, 'definition'>): void {
    const { definition } = this.checks.get(reading.result.id)!;
    for (const observer of this.observers) observer.observeLate({ ...reading, definition });
  }

  /** The utilisations at which a check is a warning, and exceeded. */
  levelsOf(id: string): Levels {
    return this.levels.get(id)!;
  }

  all(): Check[] {
    return [...this.checks.values()];
  }

  /** The checks that apply in the present mode. */
  results(): CheckResult[] {
    return [...this.latest.values()].filter((result) => result !== undefined);
  }

  /** What a check of the present mode would show in the weather that is being assumed. No alarm hears of it. */
  foresee(id: string): CheckResult {
    const check = this.checks.get(id)!;
    return this.judge(check, check.foresee).result;
  }

  pace(id: string, pace: Pace): void {
    this.paces.set(id, {
      ...pace,
      work: this.twin.faults.contained(pace.work),
      offset: this.paces.size % pace.everyS,
    });
  }

  paceOf(id: string): Pace | undefined {
    return this.paces.get(id);
  }

  resultOf(id: string): CheckResult | undefined {
    return this.latest.get(id);
  }

  /** A check's share of a tick. Those of `exceptKind` do their work, and keep their last result. */
  tick(check: Check, exceptKind?: string): void {
    const pace = this.paces.get(check.id);
    if (pace !== undefined) {
      const turn = Math.floor((this.twin.nowMs / 1000 + pace.offset) / pace.everyS);
      if (pace.everyS > 1 && turn === pace.turn) return;
      pace.turn = turn;
      pace.work();
      if (pace.isQuiet?.()) return;
    }
    if (check.definition.kind !== exceptKind) check.refresh();
  }

  tickAll(exceptKind?: string): void {
    for (const check of this.checks.values()) this.tick(check, exceptKind);
  }

  refreshAll(): void {
    for (const check of this.checks.values()) check.refresh();
  }

  private judge({ id, definition }: Check, evaluate: () => Evaluation): CheckReading {
    const { kind, subject, title, limitState, clause, unit, provenance } = definition;
    const { nowMs, mode, faults } = this.twin;
    const { warningAt, exceededAt } = this.levelsOf(id);
    const unknown: CheckResult = {
      id,
      kind,
      subject,
      title,
      limitState,
      clause,
      demand: null,
      capacity: null,
      unit,
      utilisation: null,
      state: 'unknown',
      time: null,
      provenance,
      mode,
      formula: undefined,
      inputs: [],
    };
    try {
      this.leftOut = undefined;
      const evaluation = evaluate();
      const { demand, capacity, timeMs, formula, inputs } = evaluation;
      const lacking = evaluation.lacking ?? this.leftOut ?? faults.behind(this.zones.get(id)!);
      const ratio = utilisationOf(evaluation);
      if ([ratio, demand, capacity].some(Number.isNaN)) throw new UnknownInput('its inputs give no number');
      const utilisation = Math.max(0, Math.min(ratio, greatestUtilisation));
      const result: CheckResult = {
        ...unknown,
        limitState: evaluation.limitState ?? limitState,
        clause: evaluation.clause ?? clause,
        provenance: evaluation.provenance ?? provenance,
        demand,
        capacity,
        utilisation,
        state: utilisation >= exceededAt ? 'exceeded' : utilisation >= warningAt ? 'warning' : 'ok',
        time: isoTime(timeMs),
        formula,
        inputs,
      };
      // No spread here: Node 20 makes a new hidden class each time that one is followed by a new property.
      const reading = {
        result,
        definition,
        asOfMs: evaluation.asOfMs ?? timeMs,
        span: evaluation.span,
        overload: evaluation.overload,
        warningAt,
        exceededAt,
      };
      return lacking === undefined ? reading : Object.assign(reading, lowerBound(result, unknown, lacking));
    } catch (error) {
      // A fault in one check must not stop the others, nor leave its own last state standing.
      if (!isLackOfInput(error)) faults.note(faults.zone(`the ${kind} checks`), error);
      const reason = isLackOfInput(error) ? error.message : `it could not be evaluated (${String(error)})`;
      return { result: { ...unknown, reason }, definition, asOfMs: nowMs, warningAt, exceededAt };
    }
  }
}
