import type { SampleBlock } from './sample-block';

/** A wave spectrum as a buoy reports it, band by band. */
export interface WaveSpectrum {
  /** The middle of each band, rising. */
  readonly frequenciesHz: readonly number[];
  readonly densitiesM2PerHz: readonly number[];
  /** Where each band's waves come from. NaN where that is not known. */
  readonly directionsDeg?: readonly number[];
  /** The circular spread about that direction, √(2 (1 − r1)). NaN where it is not known. */
  readonly spreadsDeg?: readonly number[];
}

export const mostSpectrumBands = 1000;
const greatestHm0M = 40;
/** A block holds no NaN, which would cut it in two. */
const notKnown = -1;

/** The edges of the bands: half-way between their middles. */
export function bandEdgesHz(frequenciesHz: readonly number[]): number[] {
  const inner = frequenciesHz.slice(1).map((hz, i) => (hz + frequenciesHz[i]!) / 2);
  return [
    Math.max(0, 2 * frequenciesHz[0]! - inner[0]!),
    ...inner,
    2 * frequenciesHz.at(-1)! - inner.at(-1)!,
  ];
}

/** Why a spectrum cannot be used, or undefined. One with a band missing would understate the sea. */
export function spectrumFault({
  frequenciesHz,
  densitiesM2PerHz,
  directionsDeg,
  spreadsDeg,
}: WaveSpectrum): string | undefined {
  const { length } = frequenciesHz;
  if (length < 2 || length > mostSpectrumBands)
    return `a spectrum needs from 2 to ${mostSpectrumBands} bands`;
  if ([densitiesM2PerHz, directionsDeg, spreadsDeg].some((list) => list && list.length !== length))
    return "the spectrum's lists differ in length";
  if (!frequenciesHz.every((hz, i) => hz <= 100 && (i === 0 ? hz >= 0 : hz > frequenciesHz[i - 1]!)))
    return "the spectrum's frequencies do not rise, within 0 to 100 Hz";
  if (!densitiesM2PerHz.every((density) => density >= 0))
    return 'a band of the spectrum is missing or negative';
  const edgesHz = bandEdgesHz(frequenciesHz);
  const m0 = densitiesM2PerHz.reduce((sum, density, i) => sum + density * (edgesHz[i + 1]! - edgesHz[i]!), 0);
  return 4 * Math.sqrt(m0) <= greatestHm0M
    ? undefined
    : `the spectrum's wave height is over ${greatestHm0M} m`;
}

/** The numbers in the block of a spectrum that begins with `bands`. */
export const spectrumLength = (bands: number): number => 4 * bands + 2;

/**
 * A spectrum travels and is stored as one block, a number each millisecond from its time: the count of its bands, their
 * frequencies, densities, directions and spreads, and last the greatest density, which is what its channel shows.
 */
export function spectrumBlock(channel: string, timeMs: number, spectrum: WaveSpectrum): SampleBlock {
  const { frequenciesHz, densitiesM2PerHz, directionsDeg = [], spreadsDeg = [] } = spectrum;
  const within = (degrees: number | undefined, least: number, greatest: number): number =>
    degrees !== undefined && degrees >= least && degrees <= greatest
      ? degrees < 0
        ? degrees + 360
        : degrees
      : notKnown;
  const values = Float64Array.from([
    frequenciesHz.length,
    ...frequenciesHz,
    ...densitiesM2PerHz,
    ...frequenciesHz.map((_, i) => within(directionsDeg[i], -180, 360)),
    ...frequenciesHz.map((_, i) => within(spreadsDeg[i], 0, 90)),
    Math.max(...densitiesM2PerHz),
  ]);
  return { channel, startMs: timeMs, periodMs: 1, values };
}

/** Undefined where the numbers are not those of one whole, sound spectrum. */
export function spectrumIn(values: Float64Array): WaveSpectrum | undefined {
  const bands = values[0] ?? 0;
  if (!Number.isInteger(bands) || bands > mostSpectrumBands || values.length !== spectrumLength(bands))
    return undefined;
  const list = (i: number): number[] => Array.from(values.subarray(1 + i * bands, 1 + (i + 1) * bands));
  const degrees = (i: number): number[] => list(i).map((value) => (value === notKnown ? NaN : value));
  const spectrum = {
    frequenciesHz: list(0),
    densitiesM2PerHz: list(1),
    directionsDeg: degrees(2),
    spreadsDeg: degrees(3),
  };
  return spectrumFault(spectrum) === undefined ? spectrum : undefined;
}

/** From the first normalised Fourier coefficient of a band's spreading. */
export const spreadDegOf = (r1: number): number => (Math.sqrt(2 * (1 - r1)) * 180) / Math.PI;
export const r1Of = (spreadDeg: number): number => Math.max(0, 1 - ((spreadDeg * Math.PI) / 180) ** 2 / 2);
