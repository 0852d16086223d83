import { LuDecomposition, Matrix } from 'ml-matrix';
import { beamOf, beamStiffness, inFrameAxes } from '../model/beam';
import type { FrameModel } from '../model/frame-model';
import type { NaturalMode } from '../model/natural-modes';
import { eigenpairs } from '../solver/vectors';

/** A changed frame's modes, each as a mix of the whole frame's. */
export type ChangedModes = readonly { readonly hz: number; readonly mix: readonly number[] }[];

/** A severed member keeps this share of its stiffness, so that a frame which needs it gets a low frequency and not a fault. */
const leftShare = 1e-7;

/** For each member, the flexibility among the twelve freedoms of its ends. It takes six solves for each node. */
function endFlexibilities(
  { frame, nodeEquations, factors, stiffness }: FrameModel,
  ends: readonly number[][],
): Matrix[] {
  const flexibilities = frame.members.map(() => new Matrix(12, 12));
  const load = new Float64Array(stiffness.pattern.size);
  for (const equations of nodeEquations) {
    const free = equations.filter((equation) => equation >= 0);
    const members = [...ends.keys()].filter((member) => ends[member]!.includes(free[0]!));
    for (const equation of free) {
      load.fill(0)[equation] = 1;
      const motion = factors.solve(load);
      for (const member of members)
        flexibilities[member]!.setColumn(
          ends[member]!.indexOf(equation),
          ends[member]!.map((other) => motion[other] ?? 0),
        );
    }
  }
  return flexibilities;
}

/**
 * The modes with each member severed in turn, without solving the frame again. Taking a stiffness k from ends of
 * flexibility F adds (I − k F)⁻¹ k between them, exactly; the frame's flexibility is then taken on the given modes.
 * The member's mass stays.
 */
export function modesWithoutEach(model: FrameModel, modes: readonly NaturalMode[]): ChangedModes[] {
  const { elements, frame } = model;
  const ends = frame.members.map((_, m) => [
    ...elements[2 * m]!.equations.subarray(0, 6),
    ...elements[2 * m + 1]!.equations.subarray(6),
  ]);
  const softness = modes.map(({ hz }) => (2 * Math.PI * hz) ** -2);
  return endFlexibilities(model, ends).map((flexibility, m) => {
    const { member, start, axes, lengthM } = elements[2 * m]!;
    const beam = beamOf(member, start, axes, 2 * lengthM);
    const stiffness = Matrix.from1DArray(12, 12, inFrameAxes(beam, beamStiffness(beam))).mul(1 - leftShare);
    const motions = new Matrix(
      ends[m]!.map((equation) => modes.map(({ shape }, k) => softness[k]! * (shape.solution[equation] ?? 0))),
    );
    const added = motions
      .transpose()
      .mmul(
        new LuDecomposition(Matrix.eye(12).sub(stiffness.mmul(flexibility))).solve(stiffness.mmul(motions)),
      );
    return eigenpairs(modes.length, (a, b) => added.get(a, b) + (a === b ? softness[a]! : 0)).map(
      ({ value, vector }) => ({
        hz: 1 / (2 * Math.PI * Math.sqrt(Math.abs(value))),
        mix: vector,
      }),
    );
  });
}
