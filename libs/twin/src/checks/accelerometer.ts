import type { Channel, Platform } from '@plimsoll/platform';
import { gravityMPerS2 } from '@plimsoll/rules';

/** One that is named for a tank is upright, whether or not its channel says so. */
export function axisOf({ semi }: Platform, { id, axis }: Channel): Channel['axis'] {
  return (
    axis ?? ([...(semi?.tanks.values() ?? [])].some((tank) => tank.acceleration === id) ? 'z' : undefined)
  );
}

/** The size of an upright accelerometer's reading, without the 1 g that it may show at rest. */
export function uprightMs2({ gravity }: Channel, readingMs2: number): number {
  return Math.abs(gravity === 'included' ? Math.abs(readingMs2) - gravityMPerS2 : readingMs2);
}
