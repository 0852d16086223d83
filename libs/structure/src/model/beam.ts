import { type Axes, type FrameMember, tubeSection, type Vector } from '../frame';

/**
 * One Timoshenko element. Its twelve freedoms are, at each end, the movements along its own x, y and z and the
 * turns about them. Its matrices are 12 × 12, row by row.
 */
export interface Beam {
  readonly member: FrameMember;
  readonly start: Vector;
  readonly axes: Axes;
  readonly lengthM: number;
  /** Φ = 12 E I / (κ G A L²): how much it gives in shear, against bending. */
  readonly shearRatio: number;
}

/** What moves with each metre of a part of a beam, beside its steel. */
export interface CarriedMass {
  readonly fromShare: number;
  readonly toShare: number;
  readonly axialKgPerM: number;
  readonly lateralKgPerM: number;
}

/** Hutchinson's shear coefficient κ of a hollow circle (J. Appl. Mech. 68, 2001). */
function shearCoefficient({ diameterM, thicknessM, youngsModulusPa, shearModulusPa }: FrameMember): number {
  const nu = youngsModulusPa / (2 * shearModulusPa) - 1;
  const r2 = (1 - (2 * thicknessM) / diameterM) ** 2;
  const ring = (1 + r2) ** 2;
  return (
    (6 * (1 + nu) ** 2 * ring) / (ring * (7 + 14 * nu + 8 * nu ** 2) + 4 * r2 * (5 + 10 * nu + 4 * nu ** 2))
  );
}

export function beamOf(member: FrameMember, start: Vector, axes: Axes, lengthM: number): Beam {
  const { areaM2, inertiaM4 } = tubeSection(member);
  const shearN = shearCoefficient(member) * member.shearModulusPa * areaM2;
  return {
    member,
    start,
    axes,
    lengthM,
    shearRatio: (12 * member.youngsModulusPa * inertiaM4) / (shearN * lengthM ** 2),
  };
}

export function pointOn({ start, axes: [, , along], lengthM }: Beam, share: number): Vector {
  const m = share * lengthM;
  return [start[0] + m * along[0], start[1] + m * along[1], start[2] + m * along[2]];
}

/** Deflection at a share of the length, for a unit deflection and a unit slope at the start, and the same at the end. */
export function deflectionShapes({ lengthM, shearRatio: phi }: Beam, s: number): number[] {
  const bulge = (phi * (s - s * s)) / 2;
  return [
    1 - 3 * s ** 2 + 2 * s ** 3 + phi * (1 - s),
    lengthM * (s - 2 * s ** 2 + s ** 3 + bulge),
    3 * s ** 2 - 2 * s ** 3 + phi * s,
    lengthM * (s ** 3 - s ** 2 - bulge),
  ].map((shape) => shape / (1 + phi));
}

function turnShapes({ lengthM, shearRatio: phi }: Beam, s: number): number[] {
  const sway = (6 * (s * s - s)) / lengthM;
  return [sway, 1 - 4 * s + 3 * s * s + phi * (1 - s), -sway, 3 * s * s - 2 * s + phi * s].map(
    (shape) => shape / (1 + phi),
  );
}

/** A slope along x is a turn about y, and a slope along y is a turn against x. */
const bendingPlanes = [
  { freedoms: [0, 4, 6, 10], signs: [1, 1, 1, 1] },
  { freedoms: [1, 3, 7, 9], signs: [1, -1, 1, -1] },
] as const;
const [stretch, twist] = [
  [2, 8],
  [5, 11],
] as const;

type Entry = (i: number, j: number) => number;

function addBending(matrix: Float64Array, entry: Entry): void {
  for (const { freedoms, signs } of bendingPlanes)
    for (let i = 0; i < 4; i++)
      for (let j = 0; j < 4; j++)
        matrix[12 * freedoms[i]! + freedoms[j]!]! += signs[i]! * signs[j]! * entry(i, j);
}

function addAlong(matrix: Float64Array, freedoms: readonly number[], entry: Entry): void {
  for (let i = 0; i < 2; i++)
    for (let j = 0; j < 2; j++) matrix[12 * freedoms[i]! + freedoms[j]!]! += entry(i, j);
}

export function beamStiffness({ member, lengthM: l, shearRatio: phi }: Beam): Float64Array {
  const { areaM2, inertiaM4 } = tubeSection(member);
  const matrix = new Float64Array(144);
  // prettier-ignore
  const bending = [
    [ 12,    6 * l,             -12,    6 * l],
    [ 6 * l, (4 + phi) * l * l, -6 * l, (2 - phi) * l * l],
    [-12,   -6 * l,              12,   -6 * l],
    [ 6 * l, (2 - phi) * l * l, -6 * l, (4 + phi) * l * l],
  ];
  addBending(matrix, (i, j) => (member.youngsModulusPa * inertiaM4 * bending[i]![j]!) / ((1 + phi) * l ** 3));
  addAlong(matrix, stretch, (i, j) => ((i === j ? 1 : -1) * member.youngsModulusPa * areaM2) / l);
  addAlong(matrix, twist, (i, j) => ((i === j ? 1 : -1) * member.shearModulusPa * 2 * inertiaM4) / l);
  return matrix;
}

/** Gauss's four points on 0 to 1, with their weights. They are exact for the product of two cubics. */
// prettier-ignore
export const gaussPoints = [[0.0694318442029737, 0.1739274225687269], [0.3300094782075719, 0.3260725774312731], [0.6699905217924281, 0.3260725774312731], [0.9305681557970263, 0.1739274225687269]] as const;

/** The consistent mass of the steel, with its rotary inertia, and of what it carries. */
export function beamMass(beam: Beam, carried: readonly CarriedMass[]): Float64Array {
  const { areaM2, inertiaM4 } = tubeSection(beam.member);
  const { densityKgM3 } = beam.member;
  const steel = {
    fromShare: 0,
    toShare: 1,
    axialKgPerM: densityKgM3 * areaM2,
    lateralKgPerM: densityKgM3 * areaM2,
  };
  const matrix = new Float64Array(144);
  for (const part of [steel, ...carried])
    for (const [at, weight] of gaussPoints) {
      const s = part.fromShare + at * (part.toShare - part.fromShare);
      const lengthM = weight * (part.toShare - part.fromShare) * beam.lengthM;
      const rotaryKgM = part === steel ? densityKgM3 * inertiaM4 : 0;
      const [deflection, turn, line] = [deflectionShapes(beam, s), turnShapes(beam, s), [1 - s, s]];
      addBending(
        matrix,
        (i, j) =>
          lengthM * (part.lateralKgPerM * deflection[i]! * deflection[j]! + rotaryKgM * turn[i]! * turn[j]!),
      );
      addAlong(matrix, stretch, (i, j) => lengthM * part.axialKgPerM * line[i]! * line[j]!);
      addAlong(matrix, twist, (i, j) => lengthM * 2 * rotaryKgM * line[i]! * line[j]!);
    }
  return matrix;
}

/** A beam's matrix in the frame's axes. */
export function inFrameAxes({ axes }: Beam, matrix: Float64Array): Float64Array {
  const turned = new Float64Array(144);
  for (let i = 0; i < 12; i++)
    for (let j = 0; j < 12; j++) {
      const entry = matrix[12 * i + j]!;
      if (entry === 0) continue;
      const corner = 12 * (i - (i % 3)) + j - (j % 3);
      for (let a = 0; a < 3; a++)
        for (let b = 0; b < 3; b++)
          turned[corner + 12 * a + b]! += axes[i % 3]![a]! * entry * axes[j % 3]![b]!;
    }
  return turned;
}
