import { type Channel, type ChannelKind, isBearing } from '@plimsoll/platform';

export interface QualityTests {
  readonly min: number;
  readonly max: number;
  readonly suspectMin: number;
  readonly suspectMax: number;
  /** The least jump that can be a spike. Infinity turns the test off. */
  readonly spike: number;
  /** The most samples in a row that can be one spike. */
  readonly spikeSamples: number;
  readonly maxRatePerS: number;
  readonly stuck: StuckLimits;
}

/** How long one value may stand. Infinity is for ever. */
export interface StuckLimits {
  /** After the signal has been lively. */
  readonly livelyMs: number;
  /** After it has been calm, moving by a step or two of its converter. */
  readonly calmMs: number;
  /** Where it has not shown which it is. After this, a calm one is suspect. */
  readonly flatMs: number;
  /** The last two are at least this many samples, at the rate that they come at. */
  readonly leastSamples: number;
  readonly flatFails: boolean;
  /** The largest step that can be a converter's. Default: 2% of the value. */
  readonly coarsestStep?: number;
  /** The signal may die down to zero from under this, as a cup anemometer does. */
  readonly zeroFrom: number;
}

type Defaults = readonly [min: number, max: number, spike?: number];

/** In the kind's own unit. The ranges bound what is physically possible, not what is likely. */
// prettier-ignore
const defaults: Partial<Record<ChannelKind, Defaults>> = {
  //                   min    max   spike
  strain:              [-1e6, 1e6],
  stress:              [-1e6, 1e6],
  acceleration:        [-1e4, 1e4],
  'wave-elevation':    [-100, 100,  2],
  'air-gap':           [-1,   200,  2],
  'wind-speed':        [0,    120,  25],
  'wave-height':       [0,    40],
  'wave-period':       [0,    60],
  'wave-peak-period':  [0,    60],
  'current-speed':     [0,    15],
  roll:                [-90,  90],
  pitch:               [-90,  90],
  inclination:         [-90,  90],
  'ice-thickness':     [0,    60],
  'ice-keel-depth':    [0,    100],
  'ice-drift-speed':   [0,    10],
  'ice-concentration': [0,    1],
  temperature:         [-100, 500],
};

type StuckDefaults = readonly [coarsestStep?: number, zeroFrom?: number, flatS?: number, calmS?: number];

/** Kinds that are not listed rest at a value by their nature, as a full cover of ice does. */
// prettier-ignore
const stuckDefaults: Partial<Record<ChannelKind, StuckDefaults>> = {
  //                  step       zero      flat, s  calm, s
  strain:             [25,       0,        600,     21_600],
  stress:             [5,        0,        600,     21_600],
  acceleration:       [0.1,      0,        600,     21_600],
  'wave-elevation':   [0.25,     0,        10,      3600],
  'air-gap':          [0.25,     0,        10,      3600],
  'wind-speed':       [1.1,      3,        3600,    3600],
  'current-speed':    [0.1,      0.3],
  'wave-height':      [0.5],
  'wave-period':      [1],
  'wave-peak-period': [2],
  'water-level':      [0.1],
  roll:               [0.5],
  pitch:              [0.5],
  heave:              [0.25],
  draught:            [0.25],
  offset:             [0.25],
  inclination:        [0.5],
  temperature:        [1],
  length:             [0.1],
  displacement:       [2],
  settlement:         [2],
  force:              [],
  pressure:           [],
  'ice-thickness':    [0.1,      Infinity],
  'ice-keel-depth':   [0.5,      Infinity],
  'ice-drift-speed':  [0.05,     Infinity],
  'ice-pressure':     [0.1,      Infinity],
};

const livelyS = 60;

function stuckLimitsOf({ kind, quality, onChange }: Channel): StuckLimits {
  // A tag that is sent on change is meant to stand still.
  const ofKind: StuckDefaults | undefined = onChange
    ? undefined
    : (stuckDefaults[kind] ?? (isBearing(kind) ? [23] : undefined));
  const [coarsestStep, zeroFrom = 0, flatS = Infinity, calmS = Infinity] = ofKind ?? [];
  const msOf = (defaultS: number): number =>
    1000 * (quality.flatS === undefined ? defaultS : quality.flatS || Infinity);
  return {
    livelyMs: msOf(ofKind ? Math.min(livelyS, flatS) : Infinity),
    calmMs: msOf(calmS),
    flatMs: msOf(flatS),
    leastSamples: quality.flatS === undefined ? 60 : 3,
    flatFails: quality.flatFails ?? true,
    coarsestStep,
    zeroFrom,
  };
}

/** The tests of IOOS QARTOD that apply to a channel. */
export function qualityTestsOf(channel: Channel): QualityTests {
  const { kind, quality, rateHz, onChange } = channel;
  const [min, max, spike] = defaults[kind] ?? (isBearing(kind) ? [-360, 360] : [-1e12, 1e12]);
  // Slower samples, and those sent on change, cannot tell a spike from an event.
  const isFast = rateHz >= 1 && !onChange;
  const isSurface = kind === 'wave-elevation' || kind === 'air-gap';
  return {
    min: quality.min ?? min,
    max: quality.max ?? max,
    suspectMin: quality.suspectMin ?? -Infinity,
    suspectMax: quality.suspectMax ?? Infinity,
    spike: (quality.spike ?? (isFast && spike)) || Infinity,
    spikeSamples: isSurface ? Math.max(2, Math.floor(rateHz / 2)) : 1,
    maxRatePerS: quality.maxRatePerS ?? Infinity,
    stuck: stuckLimitsOf(channel),
  };
}
