import type { TwinContext } from '../core';

/** Warns of each of a section's settings that is given, and has no effect for this reason. */
export function warnUnused(
  twin: TwinContext,
  section: string,
  settings: Readonly<Record<string, unknown>>,
  reason: string,
): void {
  for (const [name, value] of Object.entries(settings))
    if (value !== undefined) twin.warn(`${section}.${name}`, `changes nothing, because ${reason}.`);
}
