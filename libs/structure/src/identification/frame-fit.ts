import { inverse, Matrix } from 'ml-matrix';
import type { Frame, Water } from '../frame';
import { FrameModel } from '../model/frame-model';
import { kindOfMode, type ModeKind, naturalModes } from '../model/natural-modes';
import { matchModes, type MeasuredMode, modesMatched, type SensorPlace } from './matching';

export interface FrameFactors {
  /** On the point masses above the datum. */
  readonly deckMassFactor: number;
  /** On every spring of the supports. */
  readonly supportStiffnessFactor: number;
}

export function withFactors(
  { nodes, members }: Frame,
  { deckMassFactor = 1, supportStiffnessFactor = 1 }: Partial<FrameFactors>,
): Frame {
  return {
    members,
    nodes: nodes.map((node) => ({
      ...node,
      massKg: node.zM > 0 ? node.massKg * deckMassFactor : node.massKg,
      support: node.support?.map((spring) => (spring === 'fixed' ? spring : spring * supportStiffnessFactor)),
    })),
  };
}

/** The factors that change this frame. */
export function factorsOf({ nodes }: Frame): (keyof FrameFactors)[] {
  return [
    ...(nodes.some(({ zM, massKg }) => zM > 0 && massKg > 0) ? (['deckMassFactor'] as const) : []),
    ...(nodes.some(({ support }) => support?.some((spring) => spring !== 'fixed' && spring > 0))
      ? (['supportStiffnessFactor'] as const)
      : []),
  ];
}

export interface FitProblem {
  readonly frame: Frame;
  readonly water: Water;
  readonly measured: readonly MeasuredMode[];
  readonly places: readonly SensorPlace[];
  /** The factors that `frame` already has. */
  readonly given: Partial<FrameFactors>;
  /** Default: each that changes the frame. */
  readonly only?: keyof FrameFactors;
}

export interface FrameFit {
  /** The settings to write under `structure`. `low` and `high` are one standard deviation away. */
  readonly factors: readonly {
    readonly setting: keyof FrameFactors;
    readonly value: number;
    readonly low: number;
    readonly high: number;
  }[];
  readonly modes: readonly {
    readonly kind: ModeKind;
    readonly measuredHz: number;
    readonly beforeHz: number;
    readonly afterHz: number;
  }[];
  /** Reasons not to accept it. */
  readonly doubts: readonly string[];
}

export const mostModesFitted = 8;
export const nothingToFit =
  'There is nothing to fit: deck mass needs point masses above the water, and support stiffness needs springs.';

/** Standard deviations of logarithms: of a frequency, by measurement and model, and of each factor before the fit. */
const frequencySpread = 0.01;
const priorSpreads: FrameFactors = { deckMassFactor: 0.3, supportStiffnessFactor: 1.5 };

/** The deck mass and support stiffness that best give the measured frequencies, by Gauss-Newton steps on their logarithms. */
export function fitFrame({ frame, water, measured: all, places, given, only }: FitProblem): FrameFit {
  const names = factorsOf(frame).filter((name) => name === (only ?? name));
  if (names.length === 0) throw new Error(nothingToFit);
  const modesAt = (logs: readonly number[]) =>
    naturalModes(
      new FrameModel(
        withFactors(frame, Object.fromEntries(names.map((name, i) => [name, Math.exp(logs[i]!)]))),
        water,
      ),
      modesMatched,
    );
  let logs = names.map(() => 0);
  const before = modesAt(logs);
  const found = matchModes(all, before, places);
  const [measured, matches] = [all.filter((_, i) => found[i]), found.filter((match) => match !== undefined)];
  // Within a group of like frequencies, the lower measured one stands for the lower of the model.
  const numbers = matches.map(({ numbers: group }, i) => {
    const lower = measured.filter(
      ({ hz }, j) =>
        matches[j]!.numbers[0] === group[0] && (hz < measured[i]!.hz || (hz === measured[i]!.hz && j < i)),
    );
    return group[Math.min(group.length - 1, lower.length)]!;
  });
  const missesOf = (modes: typeof before): number[] =>
    measured.map(({ hz }, i) => Math.log(hz / modes[numbers[i]!]!.hz) / frequencySpread);
  const prior = Matrix.diag(names.map((name) => priorSpreads[name] ** -2));
  let [after, covariance] = [before, inverse(prior)];
  for (let step = 0; step < 12; step++) {
    const [misses, at] = [missesOf(after), logs];
    const slopes = new Matrix(
      names.map((_, k) =>
        missesOf(modesAt(at.with(k, at[k]! + 0.02))).map((miss, i) => (misses[i]! - miss) / 0.02),
      ),
    );
    covariance = inverse(slopes.mmul(slopes.transpose()).add(prior));
    const change = covariance
      .mmul(slopes.mmul(Matrix.columnVector(misses)).sub(prior.mmul(Matrix.columnVector(logs))))
      .getColumn(0);
    const longest = Math.max(...change.map(Math.abs));
    logs = logs.map((log, k) => log + change[k]! / Math.max(1, longest));
    after = modesAt(logs);
    if (longest < 0.005) break;
  }
  const factors = names.map((setting, k) => {
    const [value, spread] = [
      (given[setting] ?? 1) * Math.exp(logs[k]!),
      Math.exp(Math.sqrt(covariance.get(k, k))),
    ];
    return { setting, value, low: value / spread, high: value * spread };
  });
  const modes = measured.map(({ hz }, i) => ({
    kind: kindOfMode(before[numbers[i]!]!),
    measuredHz: hz,
    beforeHz: before[numbers[i]!]!.hz,
    afterHz: after[numbers[i]!]!.hz,
  }));
  const doubts = [
    ...all.flatMap(({ hz }, i) =>
      found[i] ? [] : `The frame has no mode like that at ${hz.toFixed(3)} Hz, so it was left out.`,
    ),
    ...modes.flatMap(({ measuredHz, afterHz }) =>
      Math.abs(afterHz / measuredHz - 1) > 3 * frequencySpread
        ? `The fitted frame has ${afterHz.toFixed(3)} Hz where ${measuredHz.toFixed(3)} Hz was measured, so something else differs, or is damaged.`
        : [],
    ),
    ...factors.flatMap(({ setting, value }, k) => [
      ...(covariance.get(k, k) > (priorSpreads[setting] / 2) ** 2
        ? [`These frequencies say little about ${setting}.`]
        : []),
      ...(Math.abs(Math.log(value)) > 2 * priorSpreads[setting]
        ? [`${setting} is far from 1. Check the tables and their units.`]
        : []),
    ]),
  ];
  return { factors, modes, doubts };
}
