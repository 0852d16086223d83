import { MemoryStore, type Platform } from '@plimsoll/platform';
import { OperatingLimits, platformChecks } from '../checks';
import type { Check } from '../core';
import { Loads } from '../loads';
import { Twin } from '../twin';
import { Motions, Weather } from '../weather';

const parts = [Weather, Motions, Loads, ...platformChecks];

/** A twin in memory with no stresses and no alarms, and its slow checks on the weather and the motions. */
export function slowTwin(platform: Platform, nowMs: number): { twin: Twin; checks: Check[] } {
  const limits = new Map(platform.limits);
  const twin = new Twin({ ...platform, limits }, new MemoryStore(), nowMs, parts);
  const values = twin.values.definitions();
  for (const [id, { of }] of limits) if (!values.some((value) => value.id === of)) limits.delete(id);
  twin.part(OperatingLimits);
  const checks = twin.checks.all().filter((check) => {
    const { priority, modes = [twin.mode] } = check.definition;
    // One that is known before any sample, such as wear by age, has nothing to learn from them.
    return check.isSlow && !priority && twin.inMode(modes[0]!, check.refresh)?.state === 'unknown';
  });
  return { twin, checks };
}
