import {
  cross,
  dot,
  type Frame,
  type FrameMember,
  memberAxes,
  membersByNode,
  minus,
  positionOf,
  scaled,
  unit,
  type Vector,
} from '../frame';
import { sectionNumber } from '../model/response';
import type { BraceShape, JointShape } from './efthymiou';

/** A member as it leaves a node. */
interface Arm {
  readonly member: FrameMember;
  readonly section: number;
  readonly away: Vector;
  readonly lengthM: number;
  readonly farNode: string;
}

/** Another brace of the same chord, in the same plane. */
export interface Neighbour extends BraceShape {
  readonly section: number;
  /** From its axial stress in MPa to its force across the chord, in MN. */
  readonly acrossM2: number;
  /** On the same side of the chord: the gap between the two, over D. Undefined on the opposite side. */
  readonly zeta?: number;
}

/** The end of a brace that is welded to a chord. */
export interface Connection {
  readonly chord: FrameMember;
  readonly shape: JointShape;
  /** Where the joint's plane cuts the brace, from its x towards its y. */
  readonly crownDeg: number;
  readonly acrossM2: number;
  readonly neighbours: readonly Neighbour[];
}

/** Members within this of a line are one chord, and braces within it of a plane are in that plane (DNV-RP-C203 3.3.3). */
const alignedCos = Math.cos((15 * Math.PI) / 180);

const isInLine = (a: Arm, b: Arm): boolean => dot(a.away, b.away) < -alignedCos;

/** Tells from a frame's geometry which member ends are braces on a chord. */
export class Connections {
  private readonly arms = new Map<string, Arm[]>();
  private readonly positions: ReadonlyMap<string, Vector>;

  constructor(private readonly frame: Frame) {
    const positions = (this.positions = new Map(frame.nodes.map((node) => [node.id, positionOf(node)])));
    const numbers = new Map(frame.members.map((member, number) => [member, number]));
    for (const [id, members] of membersByNode(frame))
      this.arms.set(
        id,
        members.map((member) => {
          const [end, farNode] = member.from === id ? ([1, member.to] as const) : ([2, member.from] as const);
          const span = minus(positions.get(farNode)!, positions.get(id)!);
          return {
            member,
            section: sectionNumber(numbers.get(member)!, end),
            away: unit(span),
            lengthM: Math.hypot(...span),
            farNode,
          };
        }),
      );
  }

  /**
   * The chord is the widest tube that runs through the node, and of two as wide the thicker. Where two alike cross,
   * the tables do not say which is cut, so each is a brace of the other. Undefined for a chord's own end, a butt
   * weld, and a node that no wide enough tube runs through.
   */
  at(memberNumber: number, end: 1 | 2): Connection | undefined {
    const member = this.frame.members[memberNumber]!;
    const arms = this.arms.get(end === 1 ? member.from : member.to)!;
    const own = arms.find((arm) => arm.member === member)!;
    const bulk = ({ member: { diameterM, thicknessM } }: Arm): number => diameterM + thicknessM / 1000;
    const lines = arms
      .flatMap((a, i) =>
        arms
          .slice(0, i)
          .flatMap((b) => (isInLine(a, b) ? [[a, b].sort((x, y) => bulk(x) - bulk(y)) as [Arm, Arm]] : [])),
      )
      .sort(([a], [b]) => bulk(b) - bulk(a));
    const widest = lines.filter(([lighter]) => bulk(lighter) === bulk(lines[0]![0]));
    const line = widest.find((pair) => !pair.includes(own));
    if (line === undefined || member.diameterM > 1.001 * line[0].member.diameterM) return undefined;
    // A brace lands on the side of the node that it leans towards.
    const lean = dot(own.away, line[0].away) - dot(own.away, line[1].away);
    const { member: chord, away: along } = lean > -0.1 ? line[0] : line[1];
    const outwardOf = ({ away }: Arm): Vector => unit(minus(away, scaled(along, dot(away, along))));
    const shapeOf = ({ member: brace, away }: Arm): BraceShape & { acrossM2: number } => {
      const thetaRad = Math.acos(Math.min(1, Math.abs(dot(away, along))));
      const acrossM2 = Math.PI * (brace.diameterM - brace.thicknessM) * brace.thicknessM * Math.sin(thetaRad);
      return {
        beta: Math.min(1, brace.diameterM / chord.diameterM),
        tau: brace.thicknessM / chord.thicknessM,
        thetaRad,
        acrossM2,
      };
    };
    const { acrossM2, ...shape } = shapeOf(own);
    if (shape.thetaRad < 0.02) return undefined;
    /** Along the chord, over D: where a brace's centre line meets the chord's wall, and half of its footprint. */
    const footOf = (arm: Arm): [number, number] => {
      const { beta, thetaRad } = shapeOf(arm);
      return [dot(arm.away, along) / (2 * Math.sin(thetaRad)), beta / (2 * Math.sin(thetaRad))];
    };
    const neighbours = arms.flatMap((arm): Neighbour[] => {
      const facing = dot(outwardOf(arm), outwardOf(own));
      if (arm === own || line.includes(arm) || !(Math.abs(facing) > alignedCos)) return [];
      const [[ownAt, ownHalf], [at, half]] = [footOf(own), footOf(arm)];
      return [
        {
          ...shapeOf(arm),
          section: arm.section,
          zeta: facing > 0 ? Math.abs(ownAt - at) - ownHalf - half : undefined,
        },
      ];
    });
    const [x, y, z] = memberAxes(this.positions.get(member.from)!, this.positions.get(member.to)!);
    const crown = cross(z, cross(along, z));
    return {
      chord,
      shape: {
        ...shape,
        gamma: chord.diameterM / (2 * chord.thicknessM),
        alpha: (this.span(line[0]).lengthM + this.span(line[1]).lengthM) / chord.diameterM,
      },
      crownDeg: (Math.atan2(dot(crown, y), dot(crown, x)) * 180) / Math.PI,
      acrossM2,
      neighbours,
    };
  }

  /** Of a member and those that only continue it, between the nodes where something else meets them. */
  unbracedLengthM(memberNumber: number): number {
    const ends = this.endsOf(memberNumber);
    return this.span(ends[0]!).lengthM + this.span(ends[1]!).lengthM - ends[0]!.lengthM;
  }

  /** That length ends where nothing holds it. */
  isCantilever(memberNumber: number): boolean {
    return this.endsOf(memberNumber).some((arm) => {
      const { farNode } = this.span(arm);
      return (
        this.arms.get(farNode)!.length === 1 &&
        !this.frame.nodes
          .find(({ id }) => id === farNode)!
          .support?.slice(0, 2)
          .every(Boolean)
      );
    });
  }

  private endsOf(memberNumber: number): Arm[] {
    const member = this.frame.members[memberNumber]!;
    return [member.from, member.to].map((id) => this.arms.get(id)!.find((arm) => arm.member === member)!);
  }

  /** Along a chord to the next node where something else meets it. */
  private span(first: Arm): Pick<Arm, 'lengthM' | 'farNode'> {
    let [arm, lengthM] = [first, first.lengthM];
    for (let steps = 0; steps < this.frame.members.length; steps++) {
      const { member } = arm;
      const [next, ...others] = this.arms.get(arm.farNode)!.filter((other) => other.member !== member);
      if (next === undefined || others.length > 0 || dot(next.away, arm.away) < alignedCos) break;
      [arm, lengthM] = [next, lengthM + next.lengthM];
    }
    return { lengthM, farNode: arm.farNode };
  }
}
