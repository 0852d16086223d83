import { Connections, sectionHistory, stations } from '@plimsoll/structure';
import { onLocation } from '../checks/shared';
import {
  type Check,
  type Evaluation,
  given,
  type Input,
  isAvailable,
  isLackOfInput,
  type Part,
  type TwinContext,
} from '../core';
import { perGauging } from '../life/thickness';
import { Loads } from '../loads';
import type { TubeCriterion } from '../strength/tube-criteria';
import { yieldClauses } from '../strength/yield-criterion';
import { DesignStresses } from './design-stresses';
import { FrameGauges } from './frame-gauges';
import { GaugeError } from './gauge-error';
import { type FrameRun, type GaugeView, joinedRuns, lengthOf, sliceRun } from './gauge-view';
import { memberCriteria } from './member-criteria';
import { PlatformFrame } from './platform-frame';

/** The worst moment of a member. */
interface Peak {
  readonly timeMs: number;
  readonly utilisation: number;
  /** 0 to 2, as in `stations`. */
  readonly station: number;
  readonly axialMPa: number;
  readonly bendingMPa: number;
}

interface Slice {
  readonly run: FrameRun;
  readonly view: GaugeView;
  /** It is within the window that the checks show. */
  readonly isPresent: boolean;
}

export const memberCheck = { kind: 'member', title: 'Yield and buckling of a member' } as const;

const windowMs = 10_000;
/** Samples times members that one tick looks at, where alarms share the thread. The present goes first. */
const workInTick = 80_000;
const mostWaiting = 50_000;
/** In a large frame, members that are under this share of their warning show their peaks in turn, this many a second. */
const quiet = { share: 0.8, shownInSecond: 200 };

/** Yield and buckling of every member of the frame, at its ends and its middle, at every sample of the gauges. */
export class FrameMembers implements Part {
  private incoming: FrameRun[] = [];
  private waiting: FrameRun[] = [];
  private slices: Slice[] = [];
  private readonly scans: (() => void)[] = [];
  private readonly frame: PlatformFrame | undefined;
  private hasSamples = false;
  private stresses = new Float64Array(0);

  constructor(private readonly twin: TwinContext) {
    const frame = (this.frame = PlatformFrame.of(twin.platform));
    if (frame === undefined) return;
    const { structure, tables } = twin.platform;
    for (const { setting, message } of tables.structure!.notes) twin.warn(setting, message);
    if (structure!.marineGrowth === undefined)
      twin.warn('structure.marineGrowth', 'is missing, so the frame is taken as clean. Write [] if it is.');
    if (structure!.fatigue && !structure!.fatigue.otherEnds)
      twin.warn(
        'structure.fatigue.otherEnds',
        'is missing, so only the ends of braces are followed, and not those of legs and piles.',
      );
    if (!isAvailable(twin, memberCheck, { 'structure.steel': structure!.steel })) return;
    twin.part(Loads);
    twin.part(GaugeError);
    twin.part(FrameGauges).listen((run) => this.incoming.push(run), { uncounted: true });
    const connections = new Connections(frame.layout.problem.frame);
    const design = new DesignStresses(twin, frame);
    for (const number of frame.layout.subjects.keys()) this.add(frame, number, connections, design);
  }

  onBlock(): void {
    this.hasSamples = true;
  }

  tick(): void {
    this.choose(this.frame?.solver.isElsewhere ? Math.max(40, workInTick / this.scans.length) : Infinity);
  }

  finish(): void {
    this.choose(Infinity);
    for (const scan of this.scans) scan();
  }

  /** Takes the runs that this tick looks at, newest first. The rest of a backlog waits. */
  private choose(mostSamples: number): void {
    const gauges = this.twin.part(FrameGauges);
    const sinceMs = (gauges.present?.timeMs ?? Infinity) - windowMs;
    const { waiting } = this;
    for (const run of joinedRuns(this.incoming.splice(0))) {
      const size = Math.min(mostSamples, 3000) | 0;
      const firstPresent = Math.max(
        0,
        Math.min(lengthOf(run), Math.floor((sinceMs - run.startMs) / run.periodMs) + 1),
      );
      for (const [first, end] of [
        [0, firstPresent],
        [firstPresent, lengthOf(run)],
      ] as const)
        for (let from = first; from < end; from += size)
          waiting.push(sliceRun(run, from, Math.min(end, from + size)));
    }
    waiting.splice(0, waiting.length - mostWaiting);
    this.slices = [];
    for (
      let samples = 0;
      waiting.length > 0 && (samples < mostSamples || waiting.at(-1)!.startMs > sinceMs);
    ) {
      const run = waiting.pop()!;
      samples += lengthOf(run);
      this.slices.push({ run, view: gauges.viewOf(run.gauges), isPresent: run.startMs > sinceMs });
    }
  }

  private add(frame: PlatformFrame, number: number, connections: Connections, design: DesignStresses): void {
    const { twin } = this;
    const { subjects, problem } = frame.layout;
    const [gauges, error] = [twin.part(FrameGauges), twin.part(GaugeError)];
    const criteria = perGauging(twin, () =>
      memberCriteria(
        twin,
        problem.frame.members[number]!,
        number,
        connections,
        frame.needSolution().staticMPa,
      ),
    );
    const evaluationOf = (
      { station, axialMPa, bendingMPa, timeMs }: Omit<Peak, 'utilisation'>,
      inputs: readonly Input[],
    ): Evaluation => {
      const judged = criteria()[station]!.judge(axialMPa, bendingMPa);
      const stresses = Object.entries({ 'axial stress': axialMPa, 'bending stress': bendingMPa }).map(
        ([name, value]): Input => ({ name, value, unit: 'MPa', provenance: 'modelled' }),
      );
      return asShare({
        ...judged,
        timeMs,
        inputs: [
          given('at', station === 2 ? 'the middle' : `end ${station + 1}`),
          ...stresses,
          ...judged.inputs,
          ...inputs,
        ],
      });
    };
    let peaks: Peak[] = [];
    let scanned: Slice[] | undefined;
    const scan = (): void => {
      if (scanned === this.slices) return;
      scanned = this.slices;
      let past: Peak | undefined;
      for (const slice of this.slices) {
        const mode = slice.isPresent ? twin.mode : (twin.modeLog.at(slice.run.startMs) ?? twin.mode);
        const peak = twin.inMode(mode, () => this.peakIn(slice, number, criteria));
        if (peak && slice.isPresent) peaks.push(peak);
        else if (peak && peak.utilisation > (past?.utilisation ?? -1)) past = peak;
      }
      if (past)
        check.reportPeak(() => evaluationOf(past, error.inputs), 'late', twin.modeLog.at(past.timeMs));
    };
    const fromGauges = (): Evaluation | undefined => {
      const { present } = gauges;
      if (present === undefined || peaks.length === 0) return undefined;
      // A peak is shown once, even if the ticks are further apart than the window.
      const worst = peaks.reduce((a, b) => (b.utilisation > a.utilisation ? b : a));
      peaks = peaks.filter(({ timeMs }) => Math.abs(present.timeMs - timeMs) < windowMs);
      return { ...evaluationOf(worst, error.inputs), asOfMs: present.timeMs, lacking: error.doubt };
    };
    const fromWaves = (): Evaluation => {
      // Without any input there is nothing to judge, and no need to wait for the frame.
      if (!this.hasSamples) throw gauges.lack();
      const { sheet, rangeAt } = design.now();
      const cases = stations.flatMap((_, station) => {
        const [least, greatest, bendingMPa] = rangeAt(3 * number + station);
        return [least, greatest].map((axialMPa) => ({
          station,
          axialMPa,
          bendingMPa,
          timeMs: sheet.timeMs,
          utilisation: criteria()[station]!.utilisation(axialMPa, bendingMPa),
        }));
      });
      const evaluation = evaluationOf(
        cases.reduce((a, b) => (b.utilisation > a.utilisation ? b : a)),
        sheet.inputs,
      );
      return {
        ...evaluation,
        formula: `${sheet.formula}; ${evaluation.formula}`,
        lacking: sheet.lacking && `${gauges.lack().message}; ${sheet.lacking}`,
      };
    };
    const check: Check = twin.checks.add(
      {
        ...memberCheck,
        subject: subjects[number]!,
        limitState: 'ultimate',
        clause: yieldClauses[twin.platform.rules],
        unit: '',
        provenance: 'modelled',
        modes: onLocation,
      },
      () => fromGauges() ?? fromWaves(),
    );
    const shownEveryMs = 1000 * Math.floor(subjects.length / quiet.shownInSecond);
    const quietUnder = quiet.share * twin.checks.levelsOf(check.id).warningAt;
    let shownInTurn = NaN;
    const isQuiet = (): boolean => {
      const [turn, before, last] = [
        Math.floor(twin.nowMs / shownEveryMs + number / subjects.length),
        shownInTurn,
        twin.checks.resultOf(check.id),
      ];
      shownInTurn = turn;
      if (shownEveryMs === 0 || turn !== before || last?.state !== 'ok' || last.mode !== twin.mode)
        return false;
      const isSeen = gauges.present?.view.factorAt(number) !== undefined && error.doubt === undefined;
      return isSeen && peaks.length > 0 && peaks.every(({ utilisation }) => utilisation < quietUnder);
    };
    twin.checks.pace(check.id, {
      isQuiet,
      everyS: 1,
      recordEveryS: Math.max(5, Math.ceil(subjects.length / 30)),
      work: scan,
    });
    this.scans.push(scan);
  }

  /** Undefined where the gauges do not see the member. */
  private peakIn({ run, view }: Slice, member: number, criteria: () => TubeCriterion[]): Peak | undefined {
    const { basis, staticMPa } = this.frame!.solution!;
    const factor = view.factorAt(member);
    if (factor === undefined) return undefined;
    const count = lengthOf(run);
    if (this.stresses.length < 3 * count) this.stresses = new Float64Array(3 * count);
    const { stresses } = this;
    let all: TubeCriterion[];
    try {
      all = criteria();
    } catch (error) {
      if (isLackOfInput(error)) return undefined;
      throw error;
    }
    let peak: Peak | undefined;
    for (let station = 0; station < 3; station++) {
      const section = 3 * member + station;
      sectionHistory(basis, section, view.statesOf(run), stresses);
      for (let i = 0; i < count; i++) {
        const axialMPa = staticMPa[3 * section]! + factor * stresses[3 * i]!;
        const bendingMPa = Math.sqrt(
          (staticMPa[3 * section + 1]! + factor * stresses[3 * i + 1]!) ** 2 +
            (staticMPa[3 * section + 2]! + factor * stresses[3 * i + 2]!) ** 2,
        );
        const utilisation = all[station]!.utilisation(axialMPa, bendingMPa);
        if (peak === undefined || utilisation > peak.utilisation)
          peak = { timeMs: run.startMs + i * run.periodMs, utilisation, station, axialMPa, bendingMPa };
      }
    }
    return peak;
  }
}

/** Yield is judged in MPa and buckling as a sum of shares, and one check has one unit. */
function asShare(evaluation: Evaluation): Evaluation {
  const { demand, capacity, inputs } = evaluation;
  return capacity === 1
    ? evaluation
    : {
        ...evaluation,
        demand: demand / capacity,
        capacity: 1,
        inputs: [...inputs, given('allowed', capacity, 'MPa')],
      };
}
