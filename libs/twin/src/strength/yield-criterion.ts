import type { StressedPart } from '@plimsoll/platform';
import {
  bvReferenceStressMPa,
  bvStrength,
  bvStressFactors,
  gostDesignYieldMPa,
  gostImportanceFactor,
  gostStrength,
  type PlaneStress,
  rsStrength,
  type RuleBookId,
  vonMisesMPa,
} from '@plimsoll/rules';
import { given, type Input, type TwinContext, type Verdict } from '../core';

type Criterion = (
  twin: TwinContext,
  part: StressedPart,
  stress: PlaneStress,
) => Verdict & { readonly inputs: readonly Input[] };

export const yieldClauses: Record<RuleBookId, string> = {
  'rs-2022': 'RS 2.4.2',
  'gost-71120': 'GOST 7.2',
  'bv-nr534': 'BV Sec 7 2.2.3',
  'dnv-c103': 'DNV 5.4.2',
};

/** A gauge cannot tell static from environmental stress, so all of it takes the greater load factor. */
export function dnvFactors({ platform: { factors } }: TwinContext): { load: number; material: number } {
  return { load: Math.max(factors.staticLoad!, factors.environmentalLoad!), material: factors.material! };
}

const criteria: Record<RuleBookId, Criterion> = {
  'rs-2022'({ platform, mode }, { element, steel }, stress) {
    const { demandMPa, capacityMPa, clause, safetyFactor, designYieldMPa } = rsStrength({
      platformType: platform.type,
      mode,
      element,
      ...stress,
      ...steel,
    });
    const formula = clause === 'RS 2.4.2.2' ? 'σe ≤ η1 Rd' : 'σ ≤ η1 Rd; τ ≤ 0.57 η1 Rd';
    return {
      demand: demandMPa,
      capacity: capacityMPa,
      clause,
      formula,
      inputs: [given('η1', safetyFactor), given('Rd', designYieldMPa, 'MPa')],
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
  'bv-nr534'({ mode }, { steel }, stress) {
    const grade = { yieldMPa: steel.yieldMPa, tensileMPa: steel.tensileMPa! };
    const { demandMPa, capacityMPa } = bvStrength({ mode, ...stress, ...grade });
    return {
      demand: demandMPa,
      capacity: capacityMPa,
      formula: bvStrength.text,
      inputs: [given('α', bvStressFactors[mode]), given('Rf', bvReferenceStressMPa(grade), 'MPa')],
    };
  },
  'dnv-c103'(twin, { steel }, stress) {
    const { load, material } = dnvFactors(twin);
    return {
      demand: vonMisesMPa(stress),
      capacity: steel.yieldMPa / (load * material),
      formula: 'σe ≤ fy / (γf γM)',
      inputs: [given('fy', steel.yieldMPa, 'MPa'), given('γf', load), given('γM', material)],
    };
  },
};

/** The rule book's yield criterion in the present mode, or the owner's limit where that is stricter. */
export const yieldCriterion: Criterion = (twin, part, stress) => {
  const limitState = twin.mode === 'accidental' ? 'accidental' : 'ultimate';
  const byRule = criteria[twin.platform.rules](twin, part, stress);
  const demand = vonMisesMPa(stress);
  const { allowableMPa } = part;
  if (allowableMPa === undefined || demand / allowableMPa <= byRule.demand / byRule.capacity)
    return { limitState, ...byRule };
  return {
    demand,
    capacity: allowableMPa,
    limitState,
    clause: 'platform file',
    formula: 'σe ≤ allowable',
    inputs: [given('allowable', allowableMPa, 'MPa')],
  };
};

export const uniaxial = (sigmaXMPa: number): PlaneStress => ({ sigmaXMPa, sigmaYMPa: 0, tauMPa: 0 });
