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

/** Warns that a setting which is given does nothing, while one of the things that its checks need is missing. */
export function warnIfIdle(
  twin: TwinContext,
  setting: string,
  needs: Readonly<Record<string, unknown>>,
): void {
  const missing = Object.keys(needs).filter((name) => needs[name] === undefined || needs[name] === false);
  if (missing.length > 0) twin.warn(setting, `changes nothing without ${missing.join('; ')}.`);
}
