import { requirePositive } from '../terms';
import type { SnCurve } from './sn-curve';

/** N R^m = K, where R is the tension range over the reference breaking strength. */
export interface TnCurve {
  readonly id: string;
  readonly source: string;
  readonly k: number;
  readonly m: number;
}

const apiChain = (id: string, k: number): TnCurve => ({
  id,
  source: 'API RP 2SK, from secondary sources',
  k,
  m: 3,
});

export const tnCurves: readonly TnCurve[] = [
  apiChain('api-2sk/studlink-chain', 1000),
  apiChain('api-2sk/studless-chain', 316),
];

/** The same curve on the nominal stress T / A, given the reference strength as such a stress. It gives the same damage. */
export function snCurveOfTn({ id, source, k, m }: TnCurve, referenceMPa: number): SnCurve {
  requirePositive({ k, m, referenceMPa });
  return {
    id,
    source,
    m1: m,
    logA1: Math.log10(k) + m * Math.log10(referenceMPa),
    thicknessExponent: 0,
    referenceThicknessMm: 1,
  };
}
