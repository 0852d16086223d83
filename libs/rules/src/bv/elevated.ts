import { aboveZero, between, formula, fromZero, OutOfRangeError } from '../terms';

/** Sec 5 4.6.3: how far the legs' axial load magnifies a sideways displacement. */
export function pDeltaFactor(legLoadKN: number, eulerKN: number): number {
  if (legLoadKN < eulerKN) return 1 / (1 - legLoadKN / eulerKN);
  throw new OutOfRangeError(
    `BV Sec 5 4.6.3: the leg load of ${Math.round(legLoadKN)} kN reaches Euler's load of ${Math.round(eulerKN)} kN.`,
  );
}

/** Sec 5 Table 4: the sum of all sources of damping. */
export const bvGreatestDampingRatio = 0.07;
/** Sec 5, symbols: k of legs on a mat. That of separate footings is 2. */
export const bvLeastLengthFactor = 1.2;

export const bvNaturalPeriod = formula(
  {
    id: 'bv.natural-period',
    title: 'Natural period of an elevated jack-up',
    clause: 'BV Sec 5 4.5.2, 4.5.3',
    text: 'Tn = 2π √(M / K) / √(1 − P / PE), with K = 3 n E I / l³ and PE = π² E I / (k l)²',
    inputs: {
      legs: { min: 3 },
      massT: aboveZero,
      youngsModulusMPa: aboveZero,
      legInertiaM4: aboveZero,
      legLengthM: aboveZero,
      legLoadKN: fromZero,
      effectiveLengthFactor: aboveZero,
    },
    outputs: ['periodS', 'eulerKN', 'stiffnessKNPerM'],
  },
  ({ legs, massT, youngsModulusMPa, legInertiaM4, legLengthM, legLoadKN, effectiveLengthFactor }) => {
    const rigidityKNm2 = 1000 * youngsModulusMPa * legInertiaM4;
    const stiffnessKNPerM = (3 * legs * rigidityKNm2) / legLengthM ** 3;
    const eulerKN = (Math.PI ** 2 * rigidityKNm2) / (effectiveLengthFactor * legLengthM) ** 2;
    return {
      periodS: 2 * Math.PI * Math.sqrt((massT / stiffnessKNPerM) * pDeltaFactor(legLoadKN, eulerKN)),
      eulerKN,
      stiffnessKNPerM,
    };
  },
);

export const bvDynamicAmplification = formula(
  {
    id: 'bv.dynamic-amplification',
    title: 'Dynamic amplification',
    clause: 'BV Sec 5 4.5.4, 4.5.5',
    text: 'DAF = 1 / √((1 − Ω²)² + (2 ξ Ω)²), from 1 to 1 / (1.5 ξ^0.65)',
    inputs: { naturalPeriodS: aboveZero, wavePeriodS: aboveZero, dampingRatio: between(0.001, 0.2) },
    outputs: ['factor'],
  },
  ({ naturalPeriodS, wavePeriodS, dampingRatio }) => {
    const ratio = naturalPeriodS / wavePeriodS;
    return {
      factor: Math.max(
        1,
        Math.min(1 / Math.hypot(1 - ratio ** 2, 2 * dampingRatio * ratio), 1 / (1.5 * dampingRatio ** 0.65)),
      ),
    };
  },
);

export const bvLegInclination = formula(
  {
    id: 'bv.leg-inclination',
    title: 'Moment from a leaning leg',
    clause: 'BV Sec 5 4.2.2',
    text: 'M = P e / (1 − P / PE)',
    inputs: { legLoadKN: fromZero, offsetM: fromZero, eulerKN: aboveZero },
    outputs: ['momentKNm'],
  },
  ({ legLoadKN, offsetM, eulerKN }) => ({
    momentKNm: legLoadKN * offsetM * pDeltaFactor(legLoadKN, eulerKN),
  }),
);

export const bvCrestClearance = formula(
  {
    id: 'bv.crest-clearance',
    title: 'Least clearance above the crest',
    clause: 'BV Sec 5 6.1',
    text: "permanent: 1.5 m; mobile: the lesser of 1.2 m and 10% of the crest's height above the lowest tide",
    inputs: { permanent: 'boolean', crestAboveLatM: fromZero },
    outputs: ['requiredM'],
  },
  ({ permanent, crestAboveLatM }) => ({ requiredM: permanent ? 1.5 : Math.min(1.2, 0.1 * crestAboveLatM) }),
);

/** Sec 5 6.2.1 and 6.3.2. */
export const bvLeastLegReserveM = 1.5;
export const bvOverturningFactor = 1.25;

/** Sec 10 1.5: how many times its load a jack's brake must hold. */
export const bvBrakeFactors = { alone: 1.3, withFixationSystem: 1.2 } as const;

export const bvOverturning = formula(
  {
    id: 'bv.overturning',
    title: 'Overturning stability',
    clause: 'BV Sec 5 6.3.2',
    text: 'Ms > 1.25 Mo',
    inputs: { rightingKNm: aboveZero, overturningKNm: fromZero },
    outputs: ['utilisation'],
  },
  ({ rightingKNm, overturningKNm }) => ({
    utilisation: (bvOverturningFactor * overturningKNm) / rightingKNm,
  }),
);
