import type { FrameTables, Platform } from '@plimsoll/platform';
import { type EnvelopeProblem, type SolvedFrame, solveFrame, waveEnvelope } from '@plimsoll/structure';
import { UnknownInput } from '../core';
import { FrameLayout } from './frame-layout';
import { type FrameSolution, solutionKey, solvePlatformFrame } from './frame-solution';
import { fingerprintOf } from './packing';

/** The regular waves that a frame's members are judged by where no gauge sees them. */
export type DesignWaves = Omit<EnvelopeProblem, 'frame' | 'water'>;

/** Does a frame's long calculations. One that has them done on another thread answers undefined, and is asked again. */
export interface FrameSolver {
  /** The twins' thread also sends alarms, so their own work on the frame must come in small amounts. */
  readonly isElsewhere?: boolean;
  /** Why there is no solution, where it is more than that it takes time. */
  readonly fault?: string;
  solution(): FrameSolution | undefined;
  envelope(waves: DesignWaves): Float32Array | undefined;
}

const envelopesKept = 128;
const frames = new WeakMap<FrameTables, PlatformFrame>();
let lastSolved: { key: string; solved: SolvedFrame } | undefined;

/** A platform's frame. All of a thread's twins of that platform share it, so it is solved once. */
export class PlatformFrame {
  readonly layout: FrameLayout;
  /** By default the work is done here and at once, when it is first needed. */
  solver: FrameSolver = { solution: () => this.solveHere(), envelope: (waves) => this.envelopeHere(waves) };
  private known: FrameSolution | undefined;
  private readonly envelopes = new Map<string, Float32Array>();

  private constructor(
    private readonly platform: Platform,
    tables: FrameTables,
  ) {
    this.layout = new FrameLayout(platform, tables);
  }

  /** Undefined for a platform without a `structure`. */
  static of(platform: Platform): PlatformFrame | undefined {
    const tables = platform.tables.structure;
    if (tables !== undefined && !frames.has(tables)) frames.set(tables, new PlatformFrame(platform, tables));
    return tables && frames.get(tables);
  }

  get key(): string {
    return solutionKey(this.platform, this.layout);
  }

  get solution(): FrameSolution | undefined {
    return (this.known ??= this.solver.solution());
  }

  /** Nothing is solved on this thread from now on. Its twins wait for whoever sets `solver`. */
  leaveToAnotherThread(): void {
    this.solver = { isElsewhere: true, solution: () => undefined, envelope: () => undefined };
  }

  /** Throws `UnknownInput` while there is none. */
  needSolution(): FrameSolution {
    const { solution } = this;
    if (solution === undefined) throw new UnknownInput(this.solver.fault ?? 'the frame is being solved');
    return solution;
  }

  envelope(waves: DesignWaves): Float32Array | undefined {
    const key = JSON.stringify(waves);
    const envelope = this.envelopes.get(key) ?? this.solver.envelope(waves);
    if (envelope !== undefined) this.envelopes.set(key, envelope);
    if (this.envelopes.size > envelopesKept) this.envelopes.delete(this.envelopes.keys().next().value!);
    return envelope;
  }

  solveHere(): FrameSolution {
    // A platform file that is read again has a new layout, but most often the same frame.
    const key = fingerprintOf(this.layout.problem);
    if (lastSolved?.key !== key) lastSolved = { key, solved: solveFrame(this.layout.problem) };
    return solvePlatformFrame(this.platform, this.layout, lastSolved.solved);
  }

  envelopeHere(waves: DesignWaves): Float32Array {
    return waveEnvelope({ ...this.layout.problem, ...waves });
  }
}
