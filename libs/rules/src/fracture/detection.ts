/** The probability that an inspection finds a crack, by its depth a. */
export type DetectionCurve =
  /** 1 − 1 / (1 + (a / halfDepthMm)^shape) */
  | { readonly halfDepthMm: number; readonly shape: number }
  /** 1 − exp(−a / meanDepthMm) */
  | { readonly meanDepthMm: number }
  /** Only a crack through the wall is found, as by flooded-member detection. */
  | { readonly throughOnly: true };

export function missProbability(curve: DetectionCurve, depthMm: number): number {
  if ('throughOnly' in curve) return 1;
  if ('meanDepthMm' in curve) return Math.exp(-depthMm / curve.meanDepthMm);
  return 1 / (1 + (depthMm / curve.halfDepthMm) ** curve.shape);
}

/** DNV-RP-C210 (2015) Table 11-1, for eddy current, magnetic particles and ACFM alike. */
// prettier-ignore
const workingConditions = [
  //           X0    b
  ['',        1.16, 0.9],  // under water, or poor conditions above it
  ['-dry',    0.45, 0.9],  // normal conditions above water
  ['-ground', 0.4,  1.43], // a ground weld above water
] as const;

/** The built-in methods. A name that does not state the conditions has the poorest curve. */
export const detectionCurves: ReadonlyMap<string, DetectionCurve> = new Map(
  ['eddy-current', 'mpi', 'acfm'].flatMap((method) =>
    workingConditions.map(
      ([conditions, halfDepthMm, shape]) => [method + conditions, { halfDepthMm, shape }] as const,
    ),
  ),
);
