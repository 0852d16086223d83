import {
  type Frame,
  memberAxes,
  minus,
  positionOf,
  type TubeSection,
  tubeSection,
  type Water,
} from '../frame';
import { FrameError, frameFaults } from '../frame-faults';
import { Factorisation } from '../solver/factorisation';
import { minimumDegreeOrder, patternOf, SparseMatrix } from '../solver/sparse-matrix';
import { type Beam, beamMass, beamOf, beamStiffness, inFrameAxes, pointOn } from './beam';
import { type Zone, zonesOf } from './wetting';

/** Half of a member. Those of member m are number 2m, from end 1 to the middle, and 2m + 1. */
export interface Element extends Beam {
  /** The equation of each of its twelve freedoms, or −1 where a support fixes it. */
  readonly equations: Int32Array;
  readonly section: TubeSection;
  /** Its axes, one after another. */
  readonly turn: Float64Array;
  /** In its own axes. */
  readonly stiffness: Float64Array;
  readonly mass: Float64Array;
  /** None in a dry model. */
  readonly zones: readonly Zone[];
}

/** A frame as equations, with two elements to a member. Without `water` it is steel and point masses alone. */
export class FrameModel {
  readonly elements: readonly Element[];
  /** For each of the frame's nodes, the equations of its six freedoms. */
  readonly nodeEquations: readonly Int32Array[];
  readonly stiffness: SparseMatrix;
  readonly mass: SparseMatrix;
  readonly factors: Factorisation;
  readonly nodeNumbers: ReadonlyMap<string, number>;

  /** Throws a `FrameError` that names the place of each fault. */
  constructor(
    readonly frame: Frame,
    readonly water?: Water,
  ) {
    const faults = frameFaults(frame);
    if (faults.length > 0) throw new FrameError(faults);
    const { nodes, members } = frame;
    this.nodeNumbers = new Map(nodes.map(({ id }, number) => [id, number]));
    const ends = members.map(
      ({ from, to }) => [this.nodeNumbers.get(from)!, this.nodeNumbers.get(to)!] as const,
    );
    // The members' middles come first, since eliminating one couples only its own member's ends.
    let size = 6 * members.length;
    const nodeEquations: Int32Array[] = (this.nodeEquations = []);
    for (const number of minimumDegreeOrder(nodes.length, ends))
      nodeEquations[number] = new Int32Array(6).map((_, i) =>
        nodes[number]!.support?.[i] === 'fixed' ? -1 : size++,
      );
    this.elements = members.flatMap((member, m) => {
      const [from, to] = ends[m]!;
      const [start, end] = [positionOf(nodes[from]!), positionOf(nodes[to]!)];
      const first = beamOf(member, start, memberAxes(start, end), Math.hypot(...minus(end, start)) / 2);
      const middle = [0, 1, 2, 3, 4, 5].map((i) => 6 * m + i);
      const stiffness = beamStiffness(first);
      return [first, { ...first, start: pointOn(first, 1) }].map((beam, half) => {
        const zones = water ? zonesOf(beam, water) : [];
        const equations = Int32Array.from(
          half === 0 ? [...nodeEquations[from]!, ...middle] : [...middle, ...nodeEquations[to]!],
        );
        // Written out, so that every element has one shape for the compiler.
        const { axes, lengthM, shearRatio } = beam;
        return {
          member,
          start: beam.start,
          axes,
          lengthM,
          shearRatio,
          equations,
          section: tubeSection(member),
          turn: Float64Array.from(axes.flat()),
          stiffness,
          zones,
          mass: beamMass(beam, zones),
        };
      });
    });
    const pattern = patternOf(
      size,
      this.elements.map(({ equations }) => equations),
    );
    this.stiffness = new SparseMatrix(pattern);
    this.mass = new SparseMatrix(pattern);
    this.assemble();
    this.factors = new Factorisation(this.stiffness);
    this.requireStiffness();
  }

  /** Of the steel, the point masses, the growth and the water inside. Added mass is not part of it. */
  get massKg(): number {
    const carriedKg = this.elements.map(({ member, lengthM, zones }) =>
      zones.reduce(
        (sum, zone) => sum + zone.axialKgPerM * (zone.toShare - zone.fromShare) * lengthM,
        member.densityKgM3 * tubeSection(member).areaM2 * lengthM,
      ),
    );
    return [...carriedKg, ...this.frame.nodes.map(({ massKg }) => massKg)].reduce(
      (sum, part) => sum + part,
      0,
    );
  }

  /** A node's movements along x, y and z and its turns about them, from a value for each equation. */
  nodeMotion(solution: Float64Array, nodeId: string): number[] {
    return Array.from(this.nodeEquations[this.nodeNumbers.get(nodeId)!]!, (equation) =>
      equation < 0 ? 0 : solution[equation]!,
    );
  }

  private assemble(): void {
    for (const element of this.elements) {
      this.stiffness.add(element.equations, inFrameAxes(element, element.stiffness));
      this.mass.add(element.equations, inFrameAxes(element, element.mass));
    }
    this.frame.nodes.forEach(({ massKg, support }, number) =>
      this.nodeEquations[number]!.forEach((equation, i) => {
        const spring = support?.[i];
        if (i < 3) this.mass.add([equation], [massKg]);
        if (typeof spring === 'number') this.stiffness.add([equation], [spring]);
      }),
    );
  }

  /** A spring can be so soft, or a stub so stiff, that rounding leaves nothing of the stiffness. */
  private requireStiffness(): void {
    const { values, pattern } = this.stiffness;
    const weak = this.factors.pivots.findIndex(
      (pivot, i) => !(pivot > 1e-12 * values[pattern.starts[i + 1]! - 1]!),
    );
    if (weak < 0) return;
    const { id } = this.frame.nodes[this.nodeEquations.findIndex((equations) => equations.includes(weak))]!;
    const message =
      'is held by next to nothing, so the frame is a mechanism. Check the units of the springs.';
    throw new FrameError([{ of: 'joint', id, kind: 'mechanism', message }]);
  }
}
