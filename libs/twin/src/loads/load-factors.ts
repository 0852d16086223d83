import { gostLoadFactors, gostWeightFactors } from '@plimsoll/rules';
import type { TwinContext, Worksheet } from '../core';
import { gostStaticFactor } from '../strength/load-cases';

/** γf of GOST Table 8.5, which is 1 in the accidental state (8.6.1). The other books do not factor these loads. */
export function loadFactor(
  { platform, mode }: TwinContext,
  sheet: Worksheet,
  load: keyof typeof gostLoadFactors,
): number {
  if (platform.rules !== 'gost-71120') return 1;
  return sheet.given(
    `γf, ${load}`,
    mode === 'accidental' ? 1 : gostLoadFactors[load][platform.factors.siteSurveyed ? 1 : 0],
  );
}

/** γf on weights, where they add to a load or relieve it. Table 8.5 pairs 1.05 with 0.95, and each greater factor with 0.9. */
export function weightFactor(
  { platform, mode }: TwinContext,
  sheet: Worksheet,
  effect: 'loads' | 'relieves',
): number {
  if (platform.rules !== 'gost-71120' || mode === 'accidental') return 1;
  const factor = gostStaticFactor(platform.factors);
  if (effect === 'loads') return sheet.given('γf, weight', factor);
  return sheet.given('γf, relieving weight', factor > gostWeightFactors.steel ? 0.9 : 0.95);
}
