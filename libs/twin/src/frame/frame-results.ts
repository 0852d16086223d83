import type { JointScfs, LoadPath, ModeKind } from '@plimsoll/structure';
import type { CheckState, TwinContext } from '../core';
import { Fatigue } from '../fatigue';
import { countedDamageOf } from './day-tally';
import { FrameFatigue } from './frame-fatigue';
import { memberCheck } from './frame-members';
import { GaugeError, type GaugeErrors } from './gauge-error';
import type { PlatformFrame } from './platform-frame';

/** x points to the bow, y to port, and z up from still water. */
export interface FrameGeometry {
  readonly waterDepthM: number;
  readonly nodes: readonly {
    readonly id: string;
    readonly xM: number;
    readonly yM: number;
    readonly zM: number;
    readonly massKg: number;
    readonly isSupport: boolean;
  }[];
  readonly members: readonly {
    readonly id: string;
    /** Its check is `member:<subject>`. */
    readonly subject: string;
    readonly from: string;
    readonly to: string;
    readonly diameterM: number;
    readonly thicknessM: number;
    readonly group: string | null;
  }[];
  readonly gauges: readonly {
    readonly channel: string;
    readonly member: string;
    readonly end: 1 | 2;
    readonly angleDeg: number;
    readonly offsetM: number;
  }[];
  readonly points: readonly {
    readonly id: string;
    readonly member: string;
    readonly end: 1 | 2;
    readonly angleDeg: number | null;
  }[];
}

export interface FrameModes {
  /** With growth and flood water, and without added mass. */
  readonly massKg: number;
  /** Lowest first. A shape has x, y and z for each node in turn, and its largest movement is 1. */
  readonly modes: readonly {
    readonly hz: number;
    readonly kind: ModeKind;
    readonly shape: readonly number[];
  }[];
}

interface Judgement {
  readonly state: CheckState;
  readonly utilisation: number | null;
  /** While the check is unknown: the utilisation from what is known. */
  readonly atLeast?: number;
}

export interface JointResult extends Judgement {
  readonly id: string;
  readonly member: string;
  readonly end: 1 | 2;
  readonly totalDamage: number;
  /** Whether the gauges see it. If not, its damage comes from the measured sea. Null while the frame is being solved. */
  readonly isSeen: boolean | null;
  /** Whether its shape is outside the range of Efthymiou's equations. */
  readonly isOutsideRange: boolean;
}

export interface FrameResults {
  readonly isSolved: boolean;
  /** Each gauged section against what the others predict. Null until that has been measured. */
  readonly modelError: GaugeErrors | null;
  /** Worst first. */
  readonly members: readonly (Judgement & { readonly id: string })[];
  /** Worst first. */
  readonly joints: readonly JointResult[];
}

export interface JointDetail extends JointResult {
  /** How much of its stress's variance the gauges account for, from 0 to 1. */
  readonly explainedShare: number;
  readonly modelError: number | null;
  readonly damageFromGauges: number;
  readonly damageFromSea: number;
  /** Null where the platform file gives its `scf`. */
  readonly tubular: {
    readonly chord: string;
    readonly loadPath: LoadPath;
    readonly scfs: JointScfs;
    readonly outsideRange: readonly string[];
  } | null;
  /** With the damage counted from the gauges at each. */
  readonly spots: readonly {
    readonly side: 'chord' | 'brace' | null;
    readonly angleDeg: number;
    readonly damage: number;
  }[];
}

export function frameGeometry({ platform }: TwinContext, { layout }: PlatformFrame): FrameGeometry {
  const { frame, water } = layout.problem;
  return {
    waterDepthM: water.depthM,
    nodes: frame.nodes.map(({ id, xM, yM, zM, massKg, support }) => ({
      id,
      xM,
      yM,
      zM,
      massKg,
      isSupport: support !== undefined,
    })),
    members: frame.members.map(({ id, from, to, diameterM, thicknessM, group = null }, number) => ({
      id,
      subject: layout.subjects[number]!,
      from,
      to,
      diameterM,
      thicknessM,
      group,
    })),
    gauges: layout.gauges.map(({ id }) => ({ channel: id, ...platform.channels.get(id)!.at! })),
    points: layout.points.map(({ id, at }) => ({ id, ...at!, angleDeg: at!.angleDeg ?? null })),
  };
}

/** Throws `UnknownInput` while the frame is being solved. */
export function frameModes(frame: PlatformFrame): FrameModes {
  const { massKg, modes } = frame.needSolution();
  return {
    massKg,
    modes: modes.map(({ hz, kind, shape }) => {
      const largest = shape.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
      return { hz, kind, shape: Array.from(shape, (value) => Math.round((1000 * value) / largest) / 1000) };
    }),
  };
}

function judgementOf({ checks }: TwinContext, id: string): Judgement | undefined {
  const result = checks.resultOf(id);
  return result && { state: result.state, utilisation: result.utilisation, atLeast: result.atLeast };
}

const worstFirst = (a: Judgement, b: Judgement): number =>
  (b.utilisation ?? b.atLeast ?? -1) - (a.utilisation ?? a.atLeast ?? -1);

function jointResult(twin: TwinContext, frame: PlatformFrame, id: string): JointResult {
  const own = twin.part(FrameFatigue).joints.get(id)!;
  const { member, end } = own.joint.point.at!;
  const judgement = judgementOf(twin, `fatigue:${id}`)!;
  const totalDamage =
    twin.checks.resultOf(`fatigue:${id}`)!.demand ?? twin.part(Fatigue).resultOf(own.joint).totalDamage;
  const isSolved = frame.solution !== undefined;
  return {
    id,
    member,
    end,
    ...judgement,
    totalDamage,
    isSeen: isSolved ? own.isSeen : null,
    isOutsideRange: isSolved && (own.solved.tubular?.outsideRange.length ?? 0) > 0,
  };
}

export function frameResults(twin: TwinContext, frame: PlatformFrame): FrameResults {
  const { subjects, problem } = frame.layout;
  return {
    isSolved: frame.solution !== undefined,
    modelError: twin.part(GaugeError).last ?? null,
    members: problem.frame.members
      .flatMap(({ id }, number) => {
        const judgement = judgementOf(twin, `${memberCheck.kind}:${subjects[number]}`);
        return judgement ? { id, ...judgement } : [];
      })
      .sort(worstFirst),
    joints: [...twin.part(FrameFatigue).joints.keys()]
      .map((id) => jointResult(twin, frame, id))
      .sort((a, b) => worstFirst(a, b) || b.totalDamage - a.totalDamage),
  };
}

/** Undefined for a point that is no joint of the frame. Throws `UnknownInput` while the frame is being solved. */
export function jointDetail(twin: TwinContext, frame: PlatformFrame, id: string): JointDetail | undefined {
  const own = twin.part(FrameFatigue).joints.get(id);
  if (own === undefined) return undefined;
  const { solved, tally, joint } = own;
  const damages = joint.ledger
    ? [twin.part(Fatigue).resultOf(joint).modelledDamage - tally.seaDamage]
    : tally.spots;
  return {
    ...jointResult(twin, frame, id),
    explainedShare: solved.explainedShare,
    modelError: joint.modelError?.() ?? null,
    damageFromGauges: countedDamageOf({ ...tally, spots: damages }),
    damageFromSea: tally.seaDamage,
    tubular: solved.tubular ?? null,
    spots: solved.spots.map(({ side = null, angleDeg }, spot) => ({
      side,
      angleDeg,
      damage: damages[spot] ?? 0,
    })),
  };
}
