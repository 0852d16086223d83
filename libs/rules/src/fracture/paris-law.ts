/**
 * Paris's law, da/dN = C (Y S √(πa))^m, with Y a power of the depth. A crack then grows as da/dN = K a^p S^m,
 * so that its depth depends on the loading through Σ S^m alone.
 */
export interface ParisLaw {
  /** p, which is m / 2 where Y is constant. */
  readonly depthExponent: number;
  /** The depth at which the joint has failed. */
  readonly criticalDepthMm: number;
}

/** ∫ da / a^p from this depth to the critical one: the K Σ S^m that the crack can still take. */
export function reserveAt({ depthExponent, criticalDepthMm }: ParisLaw, depthMm: number): number {
  const [power, logDepth] = [1 - depthExponent, Math.log(Math.min(1, depthMm / criticalDepthMm))];
  return power === 0 ? -logDepth : (-(criticalDepthMm ** power) * Math.expm1(power * logDepth)) / power;
}

/** The inverse of `reserveAt`. */
export function depthWith({ depthExponent, criticalDepthMm }: ParisLaw, reserve: number): number {
  const power = 1 - depthExponent;
  if (power === 0) return criticalDepthMm * Math.exp(-reserve);
  return (
    criticalDepthMm *
    Math.exp(Math.log1p(Math.max(-1, (-power * reserve) / criticalDepthMm ** power)) / power)
  );
}
