import type { Element, FrameModel } from './frame-model';
import { alongFrameAxis, type LoadCase } from './load-case';

/** Where along a member its stress is known. */
export type Station = 1 | 2 | 'middle';
export const stations: readonly Station[] = [1, 2, 'middle'];

/** The place of a member's station in a list that has all of them. `member` is its place in the frame. */
export const sectionNumber = (member: number, station: Station): number =>
  3 * member + stations.indexOf(station);

/** On the face that looks along the member's z, in its own axes. Tension is positive. */
export interface SectionForces {
  readonly shearXN: number;
  readonly shearYN: number;
  readonly axialN: number;
  readonly momentXNm: number;
  readonly momentYNm: number;
  readonly torsionNm: number;
}

function ownMotion({ equations, turn }: Element, solution: Float64Array, into: Float64Array): void {
  for (let first = 0; first < 12; first += 3) {
    const x = equations[first]! < 0 ? 0 : solution[equations[first]!]!;
    const y = equations[first + 1]! < 0 ? 0 : solution[equations[first + 1]!]!;
    const z = equations[first + 2]! < 0 ? 0 : solution[equations[first + 2]!]!;
    for (let i = 0; i < 3; i++)
      into[first + i] = turn[3 * i]! * x + turn[3 * i + 1]! * y + turn[3 * i + 2]! * z;
  }
}

function rowTimes(matrix: Float64Array, row: number, motion: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < 12; i++) sum += matrix[12 * row + i]! * motion[i]!;
  return sum;
}

/** The forces in a frame that has moved: under loads, or in a natural mode. */
export class Response {
  private readonly motion = new Float64Array(12);

  constructor(
    readonly model: FrameModel,
    /** A value for each equation. */
    readonly solution: Float64Array,
    private readonly cause: { readonly loads?: LoadCase; readonly omegaSquared?: number },
  ) {}

  nodeMotion(nodeId: string): number[] {
    return this.model.nodeMotion(this.solution, nodeId);
  }

  forces(member: number, end: 1 | 2): SectionForces {
    const all = this.endForces(2 * member + end - 1);
    const own = end === 1 ? all.slice(0, 6).map((force) => -force) : all.slice(6);
    return {
      shearXN: own[0]!,
      shearYN: own[1]!,
      axialN: own[2]!,
      momentXNm: own[3]!,
      momentYNm: own[4]!,
      torsionNm: own[5]!,
    };
  }

  /**
   * Three numbers in MPa for each section, by `sectionNumber`: a, b and c, where the stress at the angle θ from the
   * member's x towards its y is a + b cos θ + c sin θ.
   */
  sectionStresses(): Float32Array {
    const { elements, frame } = this.model;
    const stresses = new Float32Array(9 * frame.members.length);
    frame.members.forEach((_, m) => {
      const { areaM2, modulusM3 } = elements[2 * m]!.section;
      const put = (at: number, element: number, first: number): void => {
        const perPa = first === 0 ? -1e-6 : 1e-6;
        stresses[at] = (perPa * this.endForce(element, first + 2)) / areaM2;
        stresses[at + 1] = (-perPa * this.endForce(element, first + 4)) / modulusM3;
        stresses[at + 2] = (perPa * this.endForce(element, first + 3)) / modulusM3;
      };
      ownMotion(elements[2 * m]!, this.solution, this.motion);
      put(9 * m, 2 * m, 0);
      put(9 * m + 6, 2 * m, 6);
      ownMotion(elements[2 * m + 1]!, this.solution, this.motion);
      put(9 * m + 3, 2 * m + 1, 6);
    });
    return stresses;
  }

  /** The forces and moments that each support puts on the frame, by the id of its node. */
  reactions(): Map<string, number[]> {
    const { frame, nodeNumbers, elements } = this.model;
    const reactions = new Map<string, number[]>();
    for (const { id, support } of frame.nodes)
      if (support)
        reactions.set(
          id,
          support.map((_, i) => -(this.cause.loads?.onNodes[6 * nodeNumbers.get(id)! + i] ?? 0)),
        );
    elements.forEach((element, number) => {
      const reaction = reactions.get(number % 2 === 0 ? element.member.from : element.member.to);
      if (reaction === undefined) return;
      const forces = this.endForces(number);
      for (let i = 0; i < 6; i++) reaction[i]! += alongFrameAxis(element, forces, 0, 6 * (number % 2) + i);
    });
    return reactions;
  }

  /** In joules, for each member. In a natural mode they add up, with that of the springs, to ω² / 2. */
  strainEnergies(): Float64Array {
    const energies = new Float64Array(this.model.frame.members.length);
    this.model.elements.forEach((element, number) => {
      ownMotion(element, this.solution, this.motion);
      for (let i = 0; i < 12; i++)
        energies[number >> 1]! += (this.motion[i]! * rowTimes(element.stiffness, i, this.motion)) / 2;
    });
    return energies;
  }

  private endForces(element: number): Float64Array {
    ownMotion(this.model.elements[element]!, this.solution, this.motion);
    return new Float64Array(12).map((_, i) => this.endForce(element, i));
  }

  /** `motion` must be that of this element. */
  private endForce(element: number, freedom: number): number {
    const { stiffness, mass } = this.model.elements[element]!;
    const { loads, omegaSquared } = this.cause;
    return (
      rowTimes(stiffness, freedom, this.motion) -
      (loads ? loads.onElements[12 * element + freedom]! : 0) -
      (omegaSquared ? omegaSquared * rowTimes(mass, freedom, this.motion) : 0)
    );
  }
}

export function staticResponse(model: FrameModel, loads: LoadCase): Response {
  return new Response(model, model.factors.solve(loads.vector()), { loads });
}

/** The weights on a section's a, b and c that give its stress at an angle. */
export function fibreWeights(angleDeg: number): [number, number, number] {
  return [1, Math.cos((angleDeg * Math.PI) / 180), Math.sin((angleDeg * Math.PI) / 180)];
}
