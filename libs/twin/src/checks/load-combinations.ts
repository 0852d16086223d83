import type { Platform } from '@plimsoll/platform';
import type { TwinContext } from '../core';

export interface LoadCombination {
  readonly staticLoadFactor: number;
  readonly environmentalLoadFactor: number;
}

/**
 * DNV's ultimate combinations a) and b). One puts the greater factor on the static loads and the other
 * on the weather, so a pair that is given alone stands for the other with its factors changed round.
 */
export function ultimateCombinations({
  staticLoad,
  environmentalLoad,
  otherCombination,
}: Platform['factors']): LoadCombination[] {
  const other = otherCombination ?? { staticLoad: environmentalLoad, environmentalLoad: staticLoad };
  return [{ staticLoad, environmentalLoad }, other].map((factors) => ({
    staticLoadFactor: factors.staticLoad!,
    environmentalLoadFactor: factors.environmentalLoad!,
  }));
}

/** The same, with a warning where only one is given. */
export function loadCombinations(twin: TwinContext): LoadCombination[] {
  const { staticLoad, environmentalLoad, otherCombination } = twin.platform.factors;
  if (otherCombination === undefined && staticLoad !== environmentalLoad)
    twin.warn(
      'factors.otherCombination',
      `is missing, and DNV Table 3-1 asks for both combinations a) and b). In its place, ${environmentalLoad} on static and ${staticLoad} on environmental loads is tried.`,
    );
  return ultimateCombinations(twin.platform.factors);
}
