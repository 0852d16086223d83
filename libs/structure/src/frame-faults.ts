import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import {
  cross,
  type Frame,
  type FrameMember,
  type FrameNode,
  membersByNode,
  minus,
  positionOf,
  scaled,
  type Vector,
} from './frame';

/** Something that keeps a frame from being solved. The owner's tables call a node a joint, and so do the messages. */
export interface FrameFault {
  readonly of: 'joint' | 'member';
  readonly id: string;
  /** The same for every place that has this fault. */
  readonly kind: string;
  /** Goes on from "member 12". */
  readonly message: string;
}

export class FrameError extends Error {
  override readonly name = 'FrameError';

  constructor(readonly faults: readonly FrameFault[]) {
    super(
      describeFaults(faults)
        .map(({ text }) => text)
        .join('\n'),
    );
  }
}

/** One sentence for each kind of fault, at its first place, with the other places counted. */
export function describeFaults(faults: readonly FrameFault[]): { first: FrameFault; text: string }[] {
  return [...new Set(faults.map(({ kind }) => kind))].map((kind) => {
    const [first, ...others] = faults.filter((fault) => fault.kind === kind) as [FrameFault, ...FrameFault[]];
    const named = others
      .slice(0, 5)
      .map(({ id }) => id)
      .join(', ');
    const also =
      others.length === 0
        ? ''
        : ` The same holds for ${others.length} more: ${named}${others.length > 5 ? ', …' : ''}.`;
    return { first, text: `${first.of} ${first.id} ${first.message}${also}` };
  });
}

const samePlaceM = 0.001;

type Rule = readonly [kind: string, isBroken: boolean, message: string];

const broken = (of: FrameFault['of'], id: string, rules: readonly Rule[]): FrameFault[] =>
  rules.flatMap(([kind, isBroken, message]) => (isBroken ? [{ of, id, kind, message }] : []));

function memberFaults(member: FrameMember, nodes: ReadonlyMap<string, FrameNode>): FrameFault[] {
  const { diameterM, thicknessM, youngsModulusPa, shearModulusPa, densityKgM3 } = member;
  const [from, to] = [nodes.get(member.from), nodes.get(member.to)];
  const lengthM = from && to ? Math.hypot(...minus(positionOf(to), positionOf(from))) : NaN;
  const isTube = diameterM >= 0.02 && diameterM <= 20;
  const isSolid = youngsModulusPa >= 1e9 && youngsModulusPa <= 1e15;
  const modulusRatio = youngsModulusPa / shearModulusPa;
  return broken('member', member.id, [
    [
      'no-joint',
      !from || !to,
      `ends at joint ${from ? member.to : member.from}, which is not among the joints.`,
    ],
    [
      'no-length',
      lengthM < samePlaceM,
      `has no length: joints ${member.from} and ${member.to} are at the same place.`,
    ],
    ['length', lengthM > 400, `is ${Math.round(lengthM)} m long. Coordinates must be in metres.`],
    ['diameter', !isTube, `has a diameter of ${diameterM} m. Check its unit.`],
    [
      'wall',
      isTube && !(thicknessM <= diameterM / 2 && thicknessM >= diameterM / 1000),
      `has a wall of ${thicknessM} m in a tube of ${diameterM} m. Check its unit.`,
    ],
    [
      'modulus',
      !isSolid,
      `has a Young's modulus of ${youngsModulusPa} Pa. Check its unit: steel has 2.1e11 Pa.`,
    ],
    [
      'shear',
      isSolid && !(modulusRatio >= 1.99 && modulusRatio <= 3.01),
      `has a shear modulus of ${shearModulusPa} Pa, which is not a third to a half of its Young's modulus. Check its unit.`,
    ],
    [
      'density',
      !(densityKgM3 === 0 || (densityKgM3 >= 100 && densityKgM3 <= 50_000)),
      `has a density of ${densityKgM3} kg/m³. Check its unit: steel has 7850 kg/m³.`,
    ],
  ]);
}

function nodeFaults(node: FrameNode, { nodes }: Frame, members: readonly FrameMember[]): FrameFault[] {
  const isFreeEnd = members.length === 1 && node.support === undefined;
  const twin = isFreeEnd
    ? nodes.find(
        (other) => other !== node && Math.hypot(...minus(positionOf(other), positionOf(node))) < samePlaceM,
      )
    : undefined;
  return broken('joint', node.id, [
    ['loose', members.length === 0, 'is loose: no member ends at it.'],
    [
      'unjoined',
      twin !== undefined,
      `is loose: only member ${members[0]?.id} ends at it, though joint ${twin?.id} is at the same place. Make them one joint.`,
    ],
    ['mass', !(node.massKg >= 0), `has a mass of ${node.massKg} kg.`],
    [
      'spring',
      node.support?.some((spring) => spring !== 'fixed' && !(spring >= 0)) ?? false,
      'has a spring of negative stiffness.',
    ],
  ]);
}

function repeated(of: FrameFault['of'], parts: readonly { id: string }[]): FrameFault[] {
  const seen = new Set<string>();
  return parts.flatMap(({ id }) =>
    broken(of, id, [[`two-${of}s`, seen.size === seen.add(id).size, 'is given twice.']]),
  );
}

/** The sets of nodes that members join. */
function connectedParts(frame: Frame, nodes: ReadonlyMap<string, FrameNode>): FrameNode[][] {
  const members = membersByNode(frame);
  const left = new Set(nodes.keys());
  const parts: FrameNode[][] = [];
  for (const first of left) {
    const part = new Set([first]);
    for (const id of part) {
      left.delete(id);
      for (const { from, to } of members.get(id)!) part.add(from).add(to);
    }
    parts.push([...part].map((id) => nodes.get(id)!));
  }
  return parts;
}

const directions: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const motions = [
  'move along x',
  'move along y',
  'move along z',
  'turn about x',
  'turn about y',
  'turn about z',
];

/** Joints are rigid, so the only mechanism is a part that its supports let move as a whole. */
function mechanismOf(part: readonly FrameNode[]): FrameFault[] {
  const supported = part.filter(({ support }) => support?.some((spring) => spring !== 0));
  const first = supported[0] ?? part[0]!;
  const held = supported.flatMap((node) => {
    const arm = scaled(minus(positionOf(node), positionOf(first)), 0.1);
    return node.support!.flatMap((spring, i) => {
      const along = directions[i % 3]!;
      return spring === 0 ? [] : [i < 3 ? [...along, ...cross(arm, along)] : [0, 0, 0, ...along]];
    });
  });
  const others = `the ${part.length - 1} joined to it`;
  if (held.length === 0)
    return broken('joint', first.id, [
      ['unsupported', true, `and ${others} have no support. Fix one of them, or join them to the rest.`],
    ]);
  const restraint = new Matrix(held);
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(
    restraint.transpose().mmul(restraint),
  );
  const free = rightSingularVectors.getColumn(5).map(Math.abs);
  const turn = Math.max(...free.slice(3));
  const motion = motions[turn > 1e-6 ? free.lastIndexOf(turn) : free.indexOf(Math.max(...free))];
  return broken('joint', first.id, [
    [
      'mechanism',
      diagonal[5]! < 1e-10 * diagonal[0]!,
      `and ${others} are a mechanism: their supports let them ${motion}.`,
    ],
  ]);
}

/** All that is wrong with a frame. It takes no solving. */
export function frameFaults(frame: Frame): FrameFault[] {
  const nodes = new Map(frame.nodes.map((node) => [node.id, node]));
  const members = membersByNode(frame);
  const faults = [
    ...repeated('joint', frame.nodes),
    ...repeated('member', frame.members),
    ...frame.members.flatMap((member) => memberFaults(member, nodes)),
    ...frame.nodes.flatMap((node) => nodeFaults(node, frame, members.get(node.id)!)),
  ];
  return faults.length > 0 ? faults : connectedParts(frame, nodes).flatMap(mechanismOf);
}
