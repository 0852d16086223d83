import type { Platform } from '@plimsoll/platform';
import { OperatingLimits, platformChecks } from '../checks';
import type { Check } from '../core';
import { Loads } from '../loads';
import { Twin } from '../twin';
import { Motions, Weather } from '../weather';
import { type SiteKnowledge, storeWith } from './site-knowledge';

const parts = [Weather, Motions, Loads, ...platformChecks];

/** A twin in memory with no stresses and no alarms, and its slow checks on the weather and the motions. */
export function slowTwin(
  platform: Platform,
  nowMs: number,
  site: SiteKnowledge = [],
): { twin: Twin; checks: Check[] } {
  const limits = new Map(platform.limits);
  // In the preloading mode it would take the samples for a further preload.
  const twin = new Twin({ ...platform, limits, mode: 'operating' }, storeWith(site), nowMs, parts);
  const values = twin.values.definitions();
  for (const [id, { of }] of limits) if (!values.some((value) => value.id === of)) limits.delete(id);
  twin.part(OperatingLimits);
  const checks = twin.checks.all().filter((check) => {
    const { priority, modes = [twin.mode] } = check.definition;
    const result = check.isSlow && !priority ? twin.inMode(modes[0]!, check.refresh) : undefined;
    // One that is wholly known before any sample, such as wear by age, has nothing to learn from them.
    return result?.state === 'unknown' || result?.atLeast !== undefined;
  });
  return { twin, checks };
}
