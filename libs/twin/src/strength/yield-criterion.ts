import type { StressedPart } from '@plimsoll/platform';
import {
  bvReferenceStressMPa,
  bvStrength,
  gostDesignYieldMPa,
  gostImportanceFactor,
  gostStrength,
  type PlaneStress,
  rsStrength,
  type RuleBookId,
  type TendonZone,
  vonMisesMPa,
} from '@plimsoll/rules';
import { given } from '../core';
import {
  asItIs,
  type Basis,
  bvFactorOf,
  bvModeOf,
  type Judged,
  type LoadCase,
  loadCases,
  stressIn,
  worstOf,
} from './load-cases';

/** What the yield criterion needs to know of a point or a member. */
export type SteelPart = Pick<
  StressedPart,
  'element' | 'steel' | 'staticStressMPa' | 'allowableMPa' | 'tendonZone'
>;

export const yieldClauses: Record<RuleBookId, string> = {
  'rs-2022': 'RS 2.4.2',
  'gost-71120': 'GOST 7.2',
  'bv-nr534': 'BV Sec 7 2.2.3',
  'dnv-c103': 'DNV 5.4.2',
};

export const uniaxial = (sigmaXMPa: number): PlaneStress => ({ sigmaXMPa, sigmaYMPa: 0, tauMPa: 0 });

/** A stress known only by its size, which is taken to act the way that the static stress does. */
export const withStaticSign = ({ staticStressMPa = 0 }: SteelPart, sizeMPa: number): PlaneStress =>
  uniaxial(staticStressMPa < 0 ? -sizeMPa : sizeMPa);

/** RS 1.4.5.1 makes whatever meets the tendons special, so a special element may be such a place. */
export const tendonZoneOf = ({ tendonZone, element }: SteelPart): TendonZone =>
  tendonZone ?? (element === 'special' ? 'connection' : 'clear');

const rsFormulas: Record<string, string> = {
  'RS 2.4.2.4': 'σ ≤ η1 Rd; τ ≤ 0.57 η1 Rd',
  'RS 3.5.3.2.2': 'σe ≤ η1 σt',
};

const criteria: Record<
  RuleBookId,
  (basis: Basis, part: SteelPart, stress: PlaneStress, loadCase: LoadCase) => Judged
> = {
  'rs-2022'({ platform, mode }, part, stress) {
    const { demandMPa, capacityMPa, clause, safetyFactor, designYieldMPa } = rsStrength({
      platformType: platform.type,
      mode,
      element: part.element,
      tendonZone: tendonZoneOf(part),
      ...stress,
      ...part.steel,
    });
    const strength =
      clause === 'RS 3.5.3.2.2'
        ? given('σt', capacityMPa / safetyFactor, 'MPa')
        : given('Rd', designYieldMPa, 'MPa');
    return {
      demand: demandMPa,
      capacity: capacityMPa,
      clause,
      formula: rsFormulas[clause] ?? 'σe ≤ η1 Rd',
      inputs: [given('η1', safetyFactor), strength],
    };
  },
  'gost-71120'({ mode }, { steel }, stress) {
    const limitState = mode === 'accidental' ? 'accidental' : 'ultimate';
    const { demandMPa, capacityMPa } = gostStrength({
      limitState,
      ...stress,
      ...steel,
      tensileMPa: steel.tensileMPa!,
    });
    const inputs =
      mode === 'accidental'
        ? [given('Rm', steel.tensileMPa!, 'MPa')]
        : [given('ReH / γm', gostDesignYieldMPa(steel), 'MPa'), given('γn', gostImportanceFactor)];
    return { demand: demandMPa, capacity: capacityMPa, formula: gostStrength.text, inputs };
  },
  'bv-nr534'(basis, { steel }, stress, loadCase) {
    const grade = { yieldMPa: steel.yieldMPa, tensileMPa: steel.tensileMPa! };
    const { demandMPa, capacityMPa } = bvStrength({ mode: bvModeOf(basis, loadCase), ...stress, ...grade });
    return {
      demand: demandMPa,
      capacity: capacityMPa,
      formula: bvStrength.text,
      inputs: [given('α', bvFactorOf(basis, loadCase)), given('Rf', bvReferenceStressMPa(grade), 'MPa')],
    };
  },
  'dnv-c103'({ platform }, { steel }, stress, { loadFactor }) {
    const material = platform.factors.material!;
    return {
      demand: vonMisesMPa(stress),
      capacity: steel.yieldMPa / (loadFactor * material),
      formula: 'σe ≤ fy / (γf γM), with the static stress times its own γf over γf',
      inputs: [given('fy', steel.yieldMPa, 'MPa'), given('γM', material)],
    };
  },
};

/** One limit on a part's stress: the load case, and the verdict on a stress that is already that case's. */
export interface YieldLimit {
  readonly loadCase: LoadCase;
  judge(stress: PlaneStress): Judged;
}

/** The rule book's limits in the present mode, and the owner's. */
export function yieldLimits(basis: Basis, part: SteelPart): YieldLimit[] {
  const limitState = basis.mode === 'accidental' ? 'accidental' : 'ultimate';
  const limits = loadCases(basis, part).map((loadCase): YieldLimit => ({
    loadCase,
    judge(stress) {
      const judged = criteria[basis.platform.rules](basis, part, stress, loadCase);
      return { limitState, ...judged, inputs: [...judged.inputs, ...loadCase.inputs] };
    },
  }));
  const { allowableMPa } = part;
  if (allowableMPa !== undefined)
    limits.push({
      loadCase: asItIs,
      judge: (stress) => ({
        demand: vonMisesMPa(stress),
        capacity: allowableMPa,
        limitState,
        clause: 'platform file',
        formula: 'σe ≤ allowable',
        inputs: [given('allowable', allowableMPa, 'MPa')],
      }),
    });
  return limits;
}

export function judgeYield(
  limits: readonly YieldLimit[],
  { sigmaXMPa, sigmaYMPa, tauMPa }: PlaneStress,
): Judged {
  return worstOf(
    limits.map(({ loadCase, judge }) =>
      judge({
        sigmaXMPa: stressIn(loadCase, sigmaXMPa),
        sigmaYMPa: loadCase.changeShare * sigmaYMPa,
        tauMPa: loadCase.changeShare * tauMPa,
      }),
    ),
  );
}

/** The worst of a part's yield limits. `stress` is the whole stress, the static one included. */
export function yieldCriterion(basis: Basis, part: SteelPart, stress: PlaneStress): Judged {
  return judgeYield(yieldLimits(basis, part), stress);
}
