import type { Platform, StressedPart } from '@plimsoll/platform';
import { bvStressFactors, gostWeightFactors, type Mode } from '@plimsoll/rules';
import { ultimateCombinations } from '../checks/load-combinations';
import { given, type Input, type Verdict } from '../core';

/** What a criterion needs besides the part and its stresses. A twin will do. */
export interface Basis {
  readonly platform: Pick<Platform, 'rules' | 'type' | 'factors'>;
  readonly mode: Mode;
}

export type Judged = Verdict & { readonly inputs: readonly Input[] };

export const worstOf = (all: readonly Judged[]): Judged =>
  all.reduce((worst, other) =>
    other.demand / other.capacity > worst.demand / worst.capacity ? other : worst,
  );

/** One way in which a rule book weighs the static stress against the change that gauges or a model add to it. */
export interface LoadCase {
  /** The stress that is judged is `changeShare` times the whole stress, and `addedMPa` along the member. */
  readonly changeShare: number;
  readonly addedMPa: number;
  /** It divides the resistance. */
  readonly loadFactor: number;
  /** No weather acts, which RS and BV judge by lower allowable stresses. */
  readonly isStatic: boolean;
  readonly inputs: readonly Input[];
}

export const asItIs: LoadCase = { changeShare: 1, addedMPa: 0, loadFactor: 1, isStatic: false, inputs: [] };

export const stressIn = ({ changeShare, addedMPa }: LoadCase, wholeMPa: number): number =>
  changeShare * wholeMPa + addedMPa;

/** BV Sec 7 1.3.1: α, which is the same for static loads as for preloading. */
export const bvModeOf = ({ mode }: Basis, { isStatic }: LoadCase): Mode => (isStatic ? 'preloading' : mode);
export const bvFactorOf = (basis: Basis, loadCase: LoadCase): number =>
  bvStressFactors[bvModeOf(basis, loadCase)];

/** GOST Table 8.5. A static stress does not say which weights caused it, so without a setting it takes the greatest γf. */
export function gostStaticFactor({ staticLoad }: Platform['factors']): number {
  return Math.max(gostWeightFactors.steel, staticLoad ?? gostWeightFactors.greatest);
}

type Static = Pick<StressedPart, 'staticStressMPa'>;

/** The static stress by itself, where the platform stands as it did when the gauges were zeroed. */
export function staticAlone({ mode }: Basis, { staticStressMPa = 0 }: Static): LoadCase[] {
  if (staticStressMPa === 0 || (mode !== 'operating' && mode !== 'survival')) return [];
  const inputs = [given('static stress, judged alone', staticStressMPa, 'MPa')];
  return [{ changeShare: 0, addedMPa: staticStressMPa, loadFactor: 1, isStatic: true, inputs }];
}

/** The cases of the platform's rule book. The worst of them governs. */
export function loadCases(basis: Basis, part: Static): LoadCase[] {
  const { platform, mode } = basis;
  const { staticStressMPa = 0 } = part;
  const factored = (onStatic: number, onChange: number): LoadCase => ({
    ...asItIs,
    addedMPa: (onStatic / onChange - 1) * staticStressMPa,
    loadFactor: onChange,
    inputs: [
      given('γf', onChange),
      ...(staticStressMPa === 0
        ? []
        : [given('static stress', staticStressMPa, 'MPa'), given('γf, static', onStatic)]),
    ],
  });
  switch (platform.rules) {
    case 'rs-2022':
      return [asItIs];
    case 'bv-nr534':
      return [asItIs, ...staticAlone(basis, part)];
    case 'gost-71120':
      return mode === 'accidental' || staticStressMPa === 0
        ? [asItIs]
        : [factored(gostStaticFactor(platform.factors), 1), factored(gostWeightFactors.relieving, 1)];
    case 'dnv-c103':
      // A gauge cannot tell the weather from a change of ballast or deck load, so each combination is tried for both.
      return ultimateCombinations(platform.factors).flatMap(
        ({ staticLoadFactor, environmentalLoadFactor }) => [
          factored(staticLoadFactor, environmentalLoadFactor),
          factored(staticLoadFactor, staticLoadFactor),
        ],
      );
  }
}

/** Keeps what `prepare` gives for as long as the mode lasts. */
export function perMode<T>(basis: Basis, prepare: () => T): () => T {
  let known: { mode: Mode; prepared: T } | undefined;
  return () => {
    if (known?.mode !== basis.mode) known = { mode: basis.mode, prepared: prepare() };
    return known.prepared;
  };
}
