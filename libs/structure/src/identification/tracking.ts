import {
  type IdentifiedMode,
  likeness,
  type MeasuredShape,
  median,
  normalised,
  partAcross,
  realShape,
} from './shapes';

/** What one period of vibration showed. */
export interface ModesSeen {
  readonly timeMs: number;
  readonly modes: readonly IdentifiedMode[];
  /** How strong the vibration was, in the sensors' own units. */
  readonly level: number;
}

export interface Sighting {
  readonly hz: number;
  readonly dampingRatio: number;
}

/** A mode that is followed by its shape. Plain data. */
export interface ModeTrack {
  readonly id: string;
  readonly sinceMs: number;
  readonly baselineHz: number;
  /** The standard deviation of one period's frequency, over the baseline. */
  readonly scatter: number;
  readonly shape: MeasuredShape;
  /** The usual `level` of the periods that it was learnt from. */
  readonly level: number;
  /** Poles of like shape that were seen together with it, and so are not it. */
  readonly besideHz: readonly number[];
  readonly recent: readonly (Sighting & { readonly timeMs: number })[];
  /** The periods since it was last seen that were lively enough to show it. */
  readonly missed: number;
}

export const periodsLearnt = 12;
export const periodsJudged = 5;
const leastSightings = 8;
const mostTracks = 5;
const mostScatter = 0.02;
/** Less is the tone of a machine, and more is the peak of the waves. */
const dampingRange = [0.002, 0.08] as const;

const apart = (aHz: number, bHz: number): number => Math.abs(Math.log(aHz / bHz));

/**
 * The frequency of a shape. Two modes of nearly one frequency, as a square jacket's sways are, come out as any two
 * directions in their plane, so each counts by its likeness to the shape.
 */
function sight(shape: MeasuredShape, nearHz: number, modes: readonly IdentifiedMode[]): Sighting | undefined {
  for (const first of modes.toSorted((a, b) => apart(a.hz, nearHz) - apart(b.hz, nearHz))) {
    const twins = modes.filter(
      (mode) => apart(mode.hz, first.hz) < 0.05 && likeness(mode.shape, first.shape) < 0.97,
    );
    const pair = [
      first,
      ...twins.sort((a, b) => likeness(shape, b.shape) - likeness(shape, a.shape)).slice(0, 1),
    ];
    const weights = pair.map((mode) => likeness(shape, mode.shape));
    const inPlane = weights[0]! + (pair[1] ? likeness(shape, partAcross(pair[1].shape, first.shape)) : 0);
    const total = weights.reduce((sum, weight) => sum + weight);
    const mean = (of: keyof Sighting): number =>
      pair.reduce((sum, mode, i) => sum + weights[i]! * mode[of], 0) / total;
    if (inPlane > 0.6) return { hz: mean('hz'), dampingRatio: mean('dampingRatio') };
  }
  return undefined;
}

function followed(
  track: ModeTrack,
  all: readonly ModeTrack[],
  { timeMs, modes, level }: ModesSeen,
): ModeTrack {
  const { baselineHz, besideHz, shape } = track;
  const mayBeIt = ({ hz, shape: seen }: IdentifiedMode): boolean =>
    hz > 0.7 * baselineHz &&
    hz < 1.15 * baselineHz &&
    !besideHz.some((other) => apart(hz, other) < 0.015) &&
    !all.some(
      (other) =>
        apart(other.baselineHz, baselineHz) > 0.05 &&
        apart(hz, other.baselineHz) < apart(hz, baselineHz) &&
        likeness(other.shape, seen) > 0.6,
    );
  const sighting = sight(shape, baselineHz, modes.filter(mayBeIt));
  if (sighting === undefined) return { ...track, missed: track.missed + Number(level >= 0.7 * track.level) };
  return { ...track, missed: 0, recent: [...track.recent, { ...sighting, timeMs }].slice(-periodsJudged) };
}

function trackFrom(seed: IdentifiedMode, periods: readonly ModesSeen[]): Omit<ModeTrack, 'id'> | undefined {
  const seen = periods.flatMap((period) => {
    const sighting = sight(
      seed.shape,
      seed.hz,
      period.modes.filter(({ hz }) => apart(hz, seed.hz) < 0.05),
    );
    return sighting ? { ...period, sighting } : [];
  });
  if (seen.length < leastSightings) return undefined;
  const baselineHz = median(seen.map(({ sighting }) => sighting.hz));
  const scatter = Math.sqrt(
    seen.reduce((sum, { sighting }) => sum + apart(sighting.hz, baselineHz) ** 2, 0) / (seen.length - 1),
  );
  if (scatter > mostScatter) return undefined;
  const others = seen.flatMap(({ modes }) =>
    modes
      .filter(
        ({ hz, shape }) =>
          apart(hz, baselineHz) > 0.05 && apart(hz, baselineHz) < 0.4 && likeness(shape, seed.shape) > 0.3,
      )
      .map(({ hz }) => hz),
  );
  return {
    sinceMs: seen[0]!.timeMs,
    baselineHz,
    scatter,
    shape: seed.shape,
    level: median(seen.map(({ level }) => level)),
    besideHz: others.filter((hz) => others.filter((other) => apart(hz, other) < 0.015).length >= 3),
    recent: seen.slice(-periodsJudged).map(({ sighting, timeMs }) => ({ ...sighting, timeMs })),
    missed: 0,
  };
}

/** While one is, the last twelve periods may be of two different structures, and nothing is learnt from them. */
const isFalling = ({ baselineHz, scatter, recent }: ModeTrack): boolean =>
  recent.at(-1)!.hz < baselineHz * (1 - Math.max(0.02, 4 * scatter));

/**
 * The tracks after the newest of `periods`. A mode that most of the last twelve have shown, steadily, gets a track of
 * its own if `isWanted`. So one that only a storm excites is taken up in the first storm.
 */
export function trackModes(
  before: readonly ModeTrack[],
  allPeriods: readonly ModesSeen[],
  isWanted: (hz: number, tracks: readonly ModeTrack[]) => boolean,
): ModeTrack[] {
  const periods = allPeriods.slice(-periodsLearnt).map((period) => ({
    ...period,
    modes: period.modes.filter(
      ({ dampingRatio }) => dampingRatio > dampingRange[0] && dampingRatio < dampingRange[1],
    ),
  }));
  const tracks = before.map((track) => followed(track, before, periods.at(-1)!));
  /** What is left of a mode beside those that are tracked near it, as a real shape. */
  const seedsOf = (mode: IdentifiedMode): IdentifiedMode[] => {
    const near = tracks.filter(({ baselineHz, recent }) =>
      [baselineHz, ...recent.map(({ hz }) => hz)].some((hz) => apart(mode.hz, hz) < 0.06),
    );
    if (
      near.length > 1 ||
      !isWanted(mode.hz, tracks) ||
      (near[0] && likeness(near[0].shape, mode.shape) > 0.6)
    )
      return [];
    return [
      {
        ...mode,
        shape: realShape(normalised(near[0] ? partAcross(mode.shape, near[0].shape) : mode.shape).real),
      },
    ];
  };
  const depthOf = ({ shape }: Pick<ModeTrack, 'shape'>): number =>
    periods.reduce(
      (sum, { modes }) => sum + Math.max(0, ...modes.map((mode) => likeness(shape, mode.shape))),
      0,
    );
  while (periods.length === periodsLearnt && !tracks.some(isFalling) && tracks.length < mostTracks) {
    const found = periods.flatMap(({ modes }) =>
      modes.flatMap(seedsOf).flatMap((seed) => trackFrom(seed, periods) ?? []),
    );
    const lowestHz = Math.min(...found.map(({ baselineHz }) => baselineHz));
    const [best] = found
      .filter(({ baselineHz }) => baselineHz < 1.03 * lowestHz)
      .sort((a, b) => depthOf(b) - depthOf(a));
    if (best === undefined) break;
    tracks.push({ ...best, id: `mode-${tracks.length + 1}` });
  }
  return tracks;
}

/** How far a track has fallen, as a share of its baseline, and the standard error of that. */
export function dropOf({ baselineHz, scatter, recent }: ModeTrack): {
  recentHz: number;
  drop: number;
  error: number;
} {
  const middleHz = median(recent.map(({ hz }) => hz));
  const agreeing = recent.filter(({ hz }) => apart(hz, middleHz) < Math.max(0.02, 3 * scatter));
  // Stray poles are low by different amounts, so a change counts only where most of the figures agree on it.
  const recentHz =
    agreeing.length > recent.length / 2
      ? median(agreeing.map(({ hz }) => hz))
      : Math.max(middleHz, recent.map(({ hz }) => hz).sort((a, b) => b - a)[1] ?? 0);
  // A median has π/2 times the variance of a mean.
  return {
    recentHz,
    drop: 1 - recentHz / baselineHz,
    error: scatter * Math.sqrt((Math.PI / 2) * (1 / periodsJudged + 1 / periodsLearnt)),
  };
}
