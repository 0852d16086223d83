/**
 * A space frame of tubes, as plain data. x and y are level, and z is up from still water at the datum;
 * the axes are right-handed. Units are SI unless a name says otherwise.
 */
export interface Frame {
  readonly nodes: readonly FrameNode[];
  readonly members: readonly FrameMember[];
}

export type Vector = readonly [x: number, y: number, z: number];

/** Along x, y and z in N/m, then about them in N·m/rad. `fixed` does not give at all. */
export type Support = readonly (number | 'fixed')[];

export const clamped: Support = Array.from({ length: 6 }, () => 'fixed');

export interface FrameNode {
  readonly id: string;
  readonly xM: number;
  readonly yM: number;
  readonly zM: number;
  /** A point mass without rotary inertia. */
  readonly massKg: number;
  readonly support?: Support;
}

/** A prismatic tube, rigidly joined at its centre line. End 1 is at `from`, and end 2 at `to`. */
export interface FrameMember {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly diameterM: number;
  readonly thicknessM: number;
  readonly youngsModulusPa: number;
  readonly shearModulusPa: number;
  readonly densityKgM3: number;
  /** Full of sea water up to still water. */
  readonly flooded: boolean;
  readonly group?: string;
  /** In place of the water's. */
  readonly dragCoefficient?: number;
  readonly inertiaCoefficient?: number;
  /** For the strength checks, in place of the structure's. */
  readonly yieldMPa?: number;
  readonly tensileMPa?: number;
  readonly bucklingLengthM?: number;
}

export interface GrowthBand {
  readonly fromZM: number;
  readonly toZM: number;
  readonly thicknessMm: number;
  readonly densityKgM3: number;
}

/** The still water that a frame stands in. */
export interface Water {
  /** From the datum to the seabed. */
  readonly depthM: number;
  /** Of still water above the datum. */
  readonly levelM: number;
  readonly dragCoefficient: number;
  /** Cm. The added mass is Cm − 1 times the water displaced. */
  readonly inertiaCoefficient: number;
  readonly marineGrowth: readonly GrowthBand[];
}

export const positionOf = ({ xM, yM, zM }: Pick<FrameNode, 'xM' | 'yM' | 'zM'>): Vector => [xM, yM, zM];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const unit = (a: Vector): Vector => scaled(a, 1 / Math.hypot(...a));
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export type Axes = readonly [x: Vector, y: Vector, z: Vector];

/** A member's z runs from end 1 to end 2. Its x is level, along (zy, −zx, 0), or the global x if it is upright. */
export function memberAxes(from: Vector, to: Vector): Axes {
  const z = unit(minus(to, from));
  const x: Vector = Math.hypot(z[0], z[1]) < 1e-6 ? [1, 0, 0] : unit([z[1], -z[0], 0]);
  return [x, cross(z, x), z];
}

export interface TubeSection {
  readonly areaM2: number;
  readonly inertiaM4: number;
  readonly modulusM3: number;
}

export function tubeSection({
  diameterM,
  thicknessM,
}: Pick<FrameMember, 'diameterM' | 'thicknessM'>): TubeSection {
  const boreM = diameterM - 2 * thicknessM;
  const inertiaM4 = (Math.PI * (diameterM ** 4 - boreM ** 4)) / 64;
  return {
    areaM2: (Math.PI * (diameterM ** 2 - boreM ** 2)) / 4,
    inertiaM4,
    modulusM3: (2 * inertiaM4) / diameterM,
  };
}

/** The members that meet at each node, by the node's id. */
export function membersByNode({ nodes, members }: Frame): Map<string, FrameMember[]> {
  const byNode = new Map(nodes.map(({ id }) => [id, [] as FrameMember[]]));
  for (const member of members) for (const id of [member.from, member.to]) byNode.get(id)?.push(member);
  return byNode;
}

/** The frame without some members, and without the nodes that only they held. */
export function withoutMembers(frame: Frame, ids: readonly string[]): Frame {
  const members = frame.members.filter(({ id }) => !ids.includes(id));
  const held = new Set(members.flatMap(({ from, to }) => [from, to]));
  // A mass that nothing holds stays, so that solving the frame names it.
  return { members, nodes: frame.nodes.filter(({ id, massKg }) => held.has(id) || massKg > 0) };
}
