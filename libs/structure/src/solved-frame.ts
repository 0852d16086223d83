import type { Frame, Water } from './frame';
import { deckLoadsOf } from './model/deck-loads';
import { FrameModel } from './model/frame-model';
import { weightInWater } from './model/load-case';
import { kindOfMode, type ModeKind, naturalModes } from './model/natural-modes';
import { staticResponse } from './model/response';
import { linearWaveSnapshots, modeSnapshots, otherSnapshots } from './stress/likely-loads';
import type { Transfer } from './stress/sea-response';
import { type StressBasis, stressBasisOf } from './stress/stress-basis';
import { type LoadGrid, loadGridOf } from './waves/load-grid';
import { stripsOf } from './waves/strips';

export interface FrameProblem {
  readonly frame: Frame;
  readonly water: Water;
  readonly dampingRatio: number;
  /** How many natural modes. */
  readonly modes: number;
}

export interface SolvedMode {
  readonly hz: number;
  readonly kind: ModeKind;
  /** Each node's movement along x, y and z, for a modal mass of 1 kg. */
  readonly shape: Float32Array;
}

export interface SupportLoad {
  readonly node: string;
  /** Upwards on the frame, in still water. */
  readonly staticKN: number;
  /** The most that 1 kN·m about the seabed adds or takes away, when it comes from a load on the deck. */
  readonly perMoment: number;
}

/** All that a twin needs of a frame, so that it solves no equations while it runs. Plain data. */
export interface SolvedFrame {
  readonly massKg: number;
  readonly modes: readonly SolvedMode[];
  /** Section stresses from weight and buoyancy. */
  readonly staticMPa: Float32Array;
  /** Section stresses from 1 kN on the deck, along x and along y, and from 1 kN·m about x and about y. */
  readonly deck: {
    readonly zM: number;
    readonly perKN: readonly Float32Array[];
    readonly perKNm: readonly Float32Array[];
  };
  readonly supports: readonly SupportLoad[];
  readonly basis: StressBasis;
  readonly transfer: Transfer;
  readonly grid: LoadGrid;
}

/** Raise it with any change to what `solveFrame` gives, so that no older answer is taken from a cache. */
export const solverVersion = 1;

const basisSize = 48;

export type FrameStatics = Pick<SolvedFrame, 'staticMPa' | 'deck' | 'supports'>;

export function staticsOf(model: FrameModel, water: Water): FrameStatics {
  const deck = deckLoadsOf(model);
  const weight = staticResponse(model, weightInWater(model));
  const pushes = [deck.alongX, deck.alongY].map((loads) => staticResponse(model, loads));
  const pushReactions = pushes.map((push) => push.reactions());
  return {
    staticMPa: weight.sectionStresses(),
    deck: {
      zM: deck.zM,
      perKN: pushes.map((push) => push.sectionStresses()),
      perKNm: deck.moments.slice(0, 2).map((loads) => staticResponse(model, loads).sectionStresses()),
    },
    supports: [...weight.reactions()].map(([node, reaction]) => ({
      node,
      staticKN: reaction[2]! / 1000,
      perMoment:
        Math.hypot(...pushReactions.map((reactions) => reactions.get(node)![2]!)) /
        1000 /
        (deck.zM + water.depthM),
    })),
  };
}

export function solveFrame({ frame, water, dampingRatio, modes: count }: FrameProblem): SolvedFrame {
  const model = new FrameModel(frame, water);
  const modes = naturalModes(model, count);
  const strips = stripsOf(model);
  const deck = deckLoadsOf(model);
  const waves = linearWaveSnapshots(model, strips, modes);
  const { basis, coordinates } = stressBasisOf(
    [...waves, ...modeSnapshots(modes, waves, dampingRatio), ...otherSnapshots(model, strips, deck, waves)],
    basisSize,
  );
  return {
    massKg: model.massKg,
    modes: modes.map((mode) => ({
      hz: mode.hz,
      kind: kindOfMode(mode),
      shape: Float32Array.from(frame.nodes.flatMap(({ id }) => mode.shape.nodeMotion(id).slice(0, 3))),
    })),
    ...staticsOf(model, water),
    basis,
    transfer: {
      depthM: water.depthM + water.levelM,
      dampingRatio,
      modes: modes.map(({ hz }, mode) => ({ hz, coordinates: coordinates[waves.length + mode]! })),
      responses: Float32Array.from(waves.flatMap(({ inModes }, i) => [...coordinates[i]!, ...inModes])),
    },
    grid: loadGridOf(strips, water),
  };
}
