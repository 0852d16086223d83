import type { Member } from '@plimsoll/platform';
import {
  bvInteraction,
  bvLegBuckling,
  bvReferenceStressMPa,
  bvTubeAllowables,
  bvTubeShearAllowables,
  criticalStressMPa,
  gostBeamColumn,
  rsBeamColumn,
  rsColumnAllowables,
} from '@plimsoll/rules';
import { given, type Input } from '../core';
import {
  asItIs,
  type Basis,
  bvFactorOf,
  type Judged,
  type LoadCase,
  loadCases,
  staticAlone,
  stressIn,
  worstOf,
} from './load-cases';
import { type SteelPart, uniaxial, yieldLimits } from './yield-criterion';

/** A tube, whether gauges or a model give its stresses. */
export type Tube = SteelPart &
  Pick<Member, 'diameterMm' | 'slenderness' | 'spanM' | 'allowableCompressionMPa' | 'allowableBendingMPa'>;

/** The whole axial stress, with tension positive, and the size of the bending stress at the outer fibre. */
type OfSection<T> = (axialMPa: number, bendingMPa: number) => T;

/** A criterion for one tube in one mode. `utilisation` is light enough for every sample; `judge` shows the working. */
export interface TubeCriterion {
  readonly utilisation: OfSection<number>;
  readonly judge: OfSection<Judged>;
}

/** The same, on the stresses of its load case. */
type Limit = TubeCriterion & { readonly loadCase: LoadCase };

function worstLimit(limits: readonly Limit[]): TubeCriterion {
  return {
    utilisation(axialMPa, bendingMPa) {
      let worst = 0;
      for (const { loadCase, utilisation } of limits)
        worst = Math.max(worst, utilisation(stressIn(loadCase, axialMPa), loadCase.changeShare * bendingMPa));
      return worst;
    },
    judge: (axialMPa, bendingMPa) =>
      worstOf(
        limits.map(({ loadCase, judge }) =>
          judge(stressIn(loadCase, axialMPa), loadCase.changeShare * bendingMPa),
        ),
      ),
  };
}

interface Interaction {
  readonly clause: string;
  readonly formula: string;
  /** The axial and the bending stress that each alone use the tube up. */
  readonly allowedMPa: readonly [axial: number, bending: number];
  readonly combine?: (axialShare: number, bendingShare: number) => number;
  readonly inputs?: readonly Input[];
}

function inCompression(loadCase: LoadCase, interaction: Interaction): Limit {
  const { clause, formula, allowedMPa, combine = (a, b) => a + b, inputs = [] } = interaction;
  const utilisation: OfSection<number> = (axialMPa, bendingMPa) =>
    combine(Math.max(0, -axialMPa) / allowedMPa[0], bendingMPa / allowedMPa[1]);
  const working = [
    ...inputs,
    ...loadCase.inputs,
    given('compression allowed alone', allowedMPa[0], 'MPa'),
    given('bending allowed alone', allowedMPa[1], 'MPa'),
  ];
  return {
    loadCase,
    utilisation,
    judge: (axialMPa, bendingMPa) => ({
      demand: utilisation(axialMPa, bendingMPa),
      capacity: 1,
      clause,
      formula,
      inputs: working,
    }),
  };
}

/** BV Sec 7 3.4.1 and 3.4.2 hold the axial stress alone to its limit, which the interaction halves while it is small. */
const bvCombined = (axialShare: number, bendingShare: number): number =>
  Math.max(axialShare, bvInteraction(axialShare, bendingShare));

/** BV Sec 7 2.3.3 and 3.3.2 take twice the span as the buckling length. */
export function bvSlenderness({ slenderness, spanM = 0, diameterMm, steel }: Tube): number {
  const gyrationMm = Math.hypot(diameterMm, diameterMm - 2 * steel.thicknessMm) / 4;
  return Math.max(slenderness, (2000 * spanM) / gyrationMm);
}

function bvAllowables(tube: Tube) {
  const steel = {
    ...tube.steel,
    tensileMPa: tube.steel.tensileMPa!,
    youngsModulusMPa: tube.steel.youngsModulusMPa!,
  };
  const { diameterMm } = tube;
  return {
    ...bvTubeAllowables({ ...steel, diameterMm, slenderness: bvSlenderness(tube) }),
    allowableTensionMPa: bvReferenceStressMPa(steel),
    ofShear: () => bvTubeShearAllowables({ ...steel, diameterMm, spanM: tube.spanM! }),
  };
}

/** Euler's stress with the usual correction, which no characteristic buckling stress can exceed. */
export function perfectColumnMPa({ slenderness, steel }: Tube): number {
  return criticalStressMPa((Math.PI ** 2 * steel.youngsModulusMPa!) / slenderness ** 2, steel.yieldMPa);
}

/** Yield at the outer fibre and, under BV, tension with bending. */
export function tubeYield(basis: Basis, tube: Tube): TubeCriterion {
  const fibres = yieldLimits(basis, tube).map(({ loadCase, judge }): Limit => {
    const { capacity } = judge(uniaxial(1));
    return {
      loadCase,
      utilisation: (axialMPa, bendingMPa) => (Math.abs(axialMPa) + bendingMPa) / capacity,
      judge: (axialMPa, bendingMPa) => judge(uniaxial(Math.abs(axialMPa) + bendingMPa)),
    };
  });
  if (basis.platform.rules !== 'bv-nr534') return worstLimit(fibres);
  const { allowableTensionMPa, allowableBendingMPa } = bvAllowables(tube);
  const tension = loadCases(basis, tube).map((loadCase): Limit => {
    const factor = bvFactorOf(basis, loadCase);
    const capacity = factor * allowableTensionMPa;
    const utilisation: OfSection<number> = (axialMPa, bendingMPa) =>
      axialMPa > 0 ? bvCombined(axialMPa / capacity, bendingMPa / (factor * allowableBendingMPa)) : 0;
    return {
      loadCase,
      utilisation,
      judge: (axialMPa, bendingMPa) => ({
        demand: capacity * utilisation(axialMPa, bendingMPa),
        capacity,
        limitState: basis.mode === 'accidental' ? 'accidental' : 'ultimate',
        clause: 'BV Sec 7 3.4.1, 3.4.4',
        formula:
          'a + 8/9 b ≤ 1 from a = 0.2, else a/2 + b ≤ 1, shown times α Rf; a = σax / (α Rf), b = σb / (α σcb)',
        inputs: [
          given('α', factor),
          given('Rf', allowableTensionMPa, 'MPa'),
          given('σcb', allowableBendingMPa, 'MPa'),
          ...loadCase.inputs,
        ],
      }),
    };
  });
  return worstLimit([...fibres, ...tension]);
}

/** Buckling under compression and bending. */
export function tubeBuckling(basis: Basis, tube: Tube): TubeCriterion {
  const { steel, slenderness } = tube;
  const column = { ...steel, youngsModulusMPa: steel.youngsModulusMPa!, slenderness };
  const inputs = [given('slenderness', slenderness)];
  const inEachCase = (
    interactionOf: (loadCase: LoadCase) => Interaction,
    cases = loadCases(basis, tube),
  ): Limit[] => cases.map((loadCase) => inCompression(loadCase, interactionOf(loadCase)));
  // RS and GOST add the two shares, so one MPa of each shows what is allowed.
  const linear = (
    { clause, text }: { clause: string; text: string },
    of: (stress: { compressionMPa: number; bendingMPa: number }) => { utilisation: number },
  ): Interaction => ({
    clause,
    formula: text,
    inputs,
    allowedMPa: [
      1 / of({ compressionMPa: 1, bendingMPa: 0 }).utilisation,
      1 / of({ compressionMPa: 0, bendingMPa: 1 }).utilisation,
    ],
  });
  switch (basis.platform.rules) {
    case 'rs-2022': {
      const allowableMPa = Math.min(
        ...yieldLimits(basis, tube).map(({ judge }) => judge(uniaxial(1)).capacity),
      );
      return worstLimit([
        ...inEachCase(() =>
          linear(rsBeamColumn, (stress) => rsBeamColumn({ ...column, ...stress, allowableMPa })),
        ),
        ...inEachCase(
          (loadCase) => {
            const isStatic = loadCase.isStatic || basis.mode === 'preloading';
            const allowed = rsColumnAllowables({ ...column, isStatic });
            return {
              clause: rsColumnAllowables.clause,
              formula: rsColumnAllowables.text,
              inputs: [...inputs, given('loads', isStatic ? 'static' : 'combined')],
              allowedMPa: [allowed.allowableCompressionMPa, allowed.allowableBendingMPa],
            };
          },
          [asItIs, ...staticAlone(basis, tube)],
        ),
      ]);
    }
    case 'gost-71120':
      return worstLimit(
        inEachCase(() => linear(gostBeamColumn, (stress) => gostBeamColumn({ ...column, ...stress }))),
      );
    case 'bv-nr534': {
      const allowed = bvAllowables(tube);
      return worstLimit(
        inEachCase((loadCase) => {
          const factor = bvFactorOf(basis, loadCase);
          return {
            clause: bvLegBuckling.clause,
            formula: `${bvTubeAllowables.text}; ${bvLegBuckling.text}`,
            inputs: [given('slenderness', bvSlenderness(tube)), given('α', factor)],
            allowedMPa: [factor * allowed.allowableCompressionMPa, factor * allowed.allowableBendingMPa],
            combine: bvCombined,
          };
        }),
      );
    }
    case 'dnv-c103': {
      const material = basis.platform.factors.material!;
      const compressionMPa = Math.min(tube.allowableCompressionMPa!, perfectColumnMPa(tube));
      return worstLimit(
        inEachCase(({ loadFactor }) => ({
          clause: 'DNV 5.4.3',
          formula: 'γf γM (σa / σa,cr + σb / σb,cr) ≤ 1',
          inputs: [...inputs, given('γM', material)],
          allowedMPa: [
            compressionMPa / (loadFactor * material),
            tube.allowableBendingMPa! / (loadFactor * material),
          ],
        })),
      );
    }
  }
}

/** The sizes of the greatest shear stress from the shear force, and of that from torsion, with the normal stresses. */
export type TubeStresses = readonly [
  axialMPa: number,
  bendingMPa: number,
  shearMPa: number,
  torsionMPa: number,
];

/** Yield with shear under any book, and BV Sec 7 3.4.3 and 3.4.6. The greatest stresses are taken to act at one place. */
export function tubeShear(basis: Basis, tube: Tube): (stresses: TubeStresses) => Judged {
  const limits = yieldLimits(basis, tube).filter(({ loadCase }) => !loadCase.isStatic);
  const byYield = ([axialMPa, bendingMPa, shearMPa, torsionMPa]: TubeStresses): Judged[] =>
    limits.map(({ loadCase, judge }) => {
      const sigmaXMPa = Math.abs(stressIn(loadCase, axialMPa)) + bendingMPa;
      const judged = judge({ sigmaXMPa, sigmaYMPa: 0, tauMPa: shearMPa + torsionMPa });
      return { ...judged, demand: judged.demand / judged.capacity, capacity: 1 };
    });
  if (basis.platform.rules !== 'bv-nr534') return (stresses) => worstOf(byYield(stresses));
  const { allowableCompressionMPa, allowableBendingMPa, ofShear } = bvAllowables(tube);
  const { allowableShearMPa, allowableTorsionMPa } = ofShear();
  const factor = bvFactorOf(basis, asItIs);
  const common = {
    capacity: 1,
    inputs: [
      given('α', factor),
      given('σca', allowableCompressionMPa, 'MPa'),
      given('σcb', allowableBendingMPa, 'MPa'),
      given('span', tube.spanM!, 'm'),
      given('τas', allowableShearMPa, 'MPa'),
      given('τat', allowableTorsionMPa, 'MPa'),
    ],
  };
  return (stresses) => {
    const [axialMPa, bendingMPa, shearMPa, torsionMPa] = stresses;
    const [shear, torsion] = [
      shearMPa / (factor * allowableShearMPa),
      torsionMPa / (factor * allowableTorsionMPa),
    ];
    const normal = (Math.abs(axialMPa) / allowableCompressionMPa + bendingMPa / allowableBendingMPa) / factor;
    return worstOf([
      ...byYield(stresses),
      { ...common, demand: shear, clause: 'BV Sec 7 3.4.3', formula: 'τs ≤ α τas' },
      {
        ...common,
        demand: torsion > 0.2 ? normal + (shear + torsion) ** 2 : 0,
        clause: 'BV Sec 7 3.4.6',
        formula: 'σax / (α σca) + σb / (α σcb) + (τs / (α τas) + τt / (α τat))² ≤ 1, once τt > 0.2 α τat',
      },
    ]);
  };
}
