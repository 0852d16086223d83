import { gravityMPerS2 } from '@plimsoll/rules';
import { tubeSection, type Vector } from '../frame';
import { deflectionShapes, gaussPoints } from './beam';
import type { Element, FrameModel } from './frame-model';

/** A place on an element where a load may act. */
export interface LoadPoint {
  readonly element: number;
  readonly share: number;
  readonly shapes: readonly number[];
}

export function loadPoint({ elements }: FrameModel, element: number, share: number): LoadPoint {
  return { element, share, shapes: deflectionShapes(elements[element]!, share) };
}

/** Loads that act together, in N and N·m, along the frame's axes. */
export class LoadCase {
  /** Six for each node. */
  readonly onNodes: Float64Array;
  /** Twelve for each element, in its own axes: the loads on its ends that do the same work as those along it. */
  readonly onElements: Float64Array;

  constructor(private readonly model: FrameModel) {
    this.onNodes = new Float64Array(6 * model.frame.nodes.length);
    this.onElements = new Float64Array(12 * model.elements.length);
  }

  atNode(nodeId: string, forceN: Vector, momentNm: Vector = [0, 0, 0]): this {
    const first = 6 * this.model.nodeNumbers.get(nodeId)!;
    [...forceN, ...momentNm].forEach((load, i) => (this.onNodes[first + i]! += load));
    return this;
  }

  atPoint(point: LoadPoint, xN: number, yN: number, zN: number): void {
    const { axes } = this.model.elements[point.element]!;
    const x = axes[0];
    const y = axes[1];
    const z = axes[2];
    this.across(point, x[0] * xN + x[1] * yN + x[2] * zN, y[0] * xN + y[1] * yN + y[2] * zN);
    const axialN = z[0] * xN + z[1] * yN + z[2] * zN;
    this.onElements[12 * point.element + 2]! += (1 - point.share) * axialN;
    this.onElements[12 * point.element + 8]! += point.share * axialN;
  }

  /** A force along the member's own x and y. */
  across({ element, shapes }: LoadPoint, xN: number, yN: number): void {
    const loads = this.onElements;
    for (let end = 0; end < 2; end++) {
      const first = 12 * element + 6 * end;
      loads[first]! += shapes[2 * end]! * xN;
      loads[first + 1]! += shapes[2 * end]! * yN;
      loads[first + 3]! -= shapes[2 * end + 1]! * yN;
      loads[first + 4]! += shapes[2 * end + 1]! * xN;
    }
  }

  /** The load on each equation. */
  vector(): Float64Array {
    const { elements, nodeEquations, stiffness } = this.model;
    const vector = new Float64Array(stiffness.pattern.size);
    nodeEquations.forEach((equations, node) => {
      for (let i = 0; i < 6; i++)
        if (equations[i]! >= 0) vector[equations[i]!]! += this.onNodes[6 * node + i]!;
    });
    elements.forEach((element, number) => {
      for (let i = 0; i < 12; i++)
        if (element.equations[i]! >= 0)
          vector[element.equations[i]!]! += alongFrameAxis(element, this.onElements, 12 * number, i);
    });
    return vector;
  }
}

/** Entry `i` of twelve values in an element's own axes, which start at `first`, once they are turned to the frame's. */
export function alongFrameAxis({ turn }: Element, values: Float64Array, first: number, i: number): number {
  const axis = i % 3;
  const at = first + i - axis;
  return turn[axis]! * values[at]! + turn[3 + axis]! * values[at + 1]! + turn[6 + axis]! * values[at + 2]!;
}

/** Steel, point masses, growth and flood water, less buoyancy, which acts as a load along each member. */
export function weightInWater(model: FrameModel): LoadCase {
  const loads = new LoadCase(model);
  for (const { id, massKg } of model.frame.nodes) loads.atNode(id, [0, 0, -gravityMPerS2 * massKg]);
  model.elements.forEach(({ member, lengthM, zones }, element) => {
    const steel = {
      fromShare: 0,
      toShare: 1,
      axialKgPerM: member.densityKgM3 * tubeSection(member).areaM2,
      buoyancyKgPerM: 0,
    };
    for (const { fromShare, toShare, axialKgPerM, buoyancyKgPerM } of [steel, ...zones])
      for (const [at, weight] of gaussPoints) {
        const massKg = (axialKgPerM - buoyancyKgPerM) * weight * (toShare - fromShare) * lengthM;
        loads.atPoint(
          loadPoint(model, element, fromShare + at * (toShare - fromShare)),
          0,
          0,
          -gravityMPerS2 * massKg,
        );
      }
  });
  return loads;
}
