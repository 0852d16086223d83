import type { TwinContext } from '../core';
import { SeaStates } from '../sea';

export interface Storm {
  readonly from: string;
  to: string;
  peakHsM: number;
  peakAt: string;
}

const leastThresholdM = 2;
/** A shorter lull is part of one storm. */
const lullMs = 12 * 3_600_000;
const seaStatesLookedAt = 40_000;

/** The periods in which the sea was above the site's storm height, newest first. */
export function stormsOf(twin: TwinContext): { thresholdHsM: number; storms: Storm[] } {
  const seas = twin.part(SeaStates).newest({ limit: seaStatesLookedAt });
  const medianM = Float64Array.from(seas, (sea) => sea.hm0M).sort()[seas.length >> 1] ?? 0;
  const thresholdHsM = twin.platform.site.stormHsM ?? Math.max(leastThresholdM, 2 * medianM);
  const storms: Storm[] = [];
  for (const { start, end, hm0M } of seas.filter((sea) => sea.hm0M >= thresholdHsM)) {
    if (!(Date.parse(start) - Date.parse(storms[0]?.to ?? '') < lullMs))
      storms.unshift({ from: start, to: end, peakHsM: 0, peakAt: start });
    Object.assign(storms[0]!, { to: end }, hm0M > storms[0]!.peakHsM && { peakHsM: hm0M, peakAt: start });
  }
  return { thresholdHsM, storms };
}
