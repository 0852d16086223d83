import type { Platform } from '@plimsoll/platform';
import { dropOf, median, type ModeTrack } from '@plimsoll/structure';
import { isoTime } from '../core';
import { PlatformFrame } from '../frame/platform-frame';

/** A limit is at least so many standard errors, so that chance does not pass it. */
const leastErrors = 5;

/** The drop, as a share of the baseline, at which the check is exceeded. */
export function limitOf(platform: Platform, track: ModeTrack): number {
  return Math.max((platform.modeTracking?.dropPercent ?? 2) / 100, leastErrors * dropOf(track).error);
}

export function kindOf(
  platform: Platform,
  { baselineHz }: ModeTrack,
): 'sway' | 'twist' | 'heave' | 'other' | undefined {
  const apart = ({ hz }: { hz: number }): number => Math.abs(Math.log(hz / baselineHz));
  const kind = PlatformFrame.of(platform)?.solution?.modes.toSorted((a, b) => apart(a) - apart(b))[0]!.kind;
  return kind === 'sway along x' || kind === 'sway along y' ? 'sway' : kind;
}

/** As the API shows it. */
export function shownTrack(platform: Platform, track: ModeTrack) {
  const { id, baselineHz, sinceMs, recent, shape } = track;
  const { recentHz, drop } = dropOf(track);
  return {
    id,
    /** What the frame's nearest mode is. */
    kind: kindOf(platform, track) ?? null,
    hz: recentHz,
    baselineHz,
    dropPercent: 100 * drop,
    limitPercent: 100 * limitOf(platform, track),
    dampingRatio: median(recent.map(({ dampingRatio }) => dampingRatio)),
    /** For each of the sensors. */
    shape: shape.real.map((value) => (Number.isNaN(value) ? null : value)),
    since: isoTime(sinceMs),
    time: isoTime(recent.at(-1)!.timeMs),
  };
}
