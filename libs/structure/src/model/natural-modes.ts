import { lowestModes } from '../solver/lowest-modes';
import { innerProduct } from '../solver/vectors';
import type { FrameModel } from './frame-model';
import { Response } from './response';

export interface NaturalMode {
  readonly hz: number;
  /** Scaled to a modal mass of 1 kg. */
  readonly shape: Response;
}

/** Lowest first. */
export function naturalModes(model: FrameModel, count: number): NaturalMode[] {
  return lowestModes(model, count).map(({ omegaSquared, shape }) => ({
    hz: Math.sqrt(omegaSquared) / (2 * Math.PI),
    shape: new Response(model, shape, { omegaSquared }),
  }));
}

export type ModeKind = 'sway along x' | 'sway along y' | 'twist' | 'heave' | 'other';

/** The motion of the whole frame that takes up most of a mode. `other` is bending of the frame or of its members. */
export function kindOfMode({ shape: { model, solution } }: NaturalMode): ModeKind {
  const { frame, nodeEquations, elements, mass } = model;
  const mean = (of: 'xM' | 'yM'): number =>
    frame.nodes.reduce((sum, node) => sum + node[of], 0) / frame.nodes.length;
  const [centreXM, centreYM] = [mean('xM'), mean('yM')];
  const places = [
    ...frame.nodes.map(({ xM, yM }, i) => ({ xM, yM, equations: nodeEquations[i]! })),
    ...elements
      .filter((_, i) => i % 2 === 1)
      .map(({ start: [xM, yM], equations }) => ({ xM, yM, equations })),
  ];
  const motions: [ModeKind, (xM: number, yM: number) => number[]][] = [
    ['sway along x', () => [1, 0, 0]],
    ['sway along y', () => [0, 1, 0]],
    ['heave', () => [0, 0, 1]],
    ['twist', (xM, yM) => [centreYM - yM, xM - centreXM, 0, 0, 0, 1]],
  ];
  let best = { kind: 'other' as ModeKind, share: 0.25 };
  for (const [kind, motionAt] of motions) {
    const rigid = new Float64Array(solution.length);
    for (const { xM, yM, equations } of places)
      motionAt(xM, yM).forEach((value, i) => equations[i]! >= 0 && (rigid[equations[i]!] = value));
    const momentum = mass.times(rigid);
    const share = innerProduct(momentum, solution) ** 2 / innerProduct(momentum, rigid);
    if (share > best.share) best = { kind, share };
  }
  return best.kind;
}
