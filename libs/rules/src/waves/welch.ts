import FFT from 'fft.js';

/** A one-sided density. Entry i is at the frequency i × `stepHz`. */
export interface MeasuredSpectrum {
  readonly stepHz: number;
  /** In the record's unit squared, per hertz. */
  readonly densityPerHz: readonly number[];
  /** Where the waves of each frequency come from, where a buoy has measured that. */
  readonly directionsDeg?: readonly number[];
  /** Their circular spread about that direction. */
  readonly spreadsDeg?: readonly number[];
}

/**
 * Welch's estimate over unbroken runs of a record: Hann windows of `segment` samples (a power of two)
 * that overlap by half, each less its mean. Undefined when no run is as long as a segment.
 */
export function welchSpectrum(
  runs: readonly Float64Array[],
  rateHz: number,
  segment: number,
): MeasuredSpectrum | undefined {
  const fft = new FFT(segment);
  const hann = Float64Array.from({ length: segment }, (_, i) => Math.sin((Math.PI * i) / segment) ** 2);
  const transform = new Float64Array(2 * segment);
  const power = new Float64Array(segment / 2 + 1);
  let segments = 0;
  for (const run of runs) {
    for (let from = 0; from + segment <= run.length; from += segment / 2, segments++) {
      const part = run.subarray(from, from + segment);
      const mean = part.reduce((sum, value) => sum + value, 0) / segment;
      fft.realTransform(
        transform,
        part.map((value, i) => (value - mean) * hann[i]!),
      );
      for (let k = 0; k < power.length; k++) power[k]! += transform[2 * k]! ** 2 + transform[2 * k + 1]! ** 2;
    }
  }
  if (segments === 0) return undefined;
  // The squares of a Hann window sum to 3/8 of its length.
  const scale = 1 / (segments * rateHz * 0.375 * segment);
  const densityPerHz = Array.from(power, (sum, k) => sum * scale * (k === 0 || k === segment / 2 ? 1 : 2));
  return { stepHz: rateHz / segment, densityPerHz };
}

/** The moment of the given order, in hertz, from the first bin above zero. */
export function spectralMoment({ stepHz, densityPerHz }: MeasuredSpectrum, order: number): number {
  return densityPerHz.reduce(
    (sum, density, k) => (k === 0 ? sum : sum + density * (k * stepHz) ** order * stepHz),
    0,
  );
}

/** The frequency of the highest bin above zero. */
export function peakFrequencyHz({ stepHz, densityPerHz }: MeasuredSpectrum): number {
  let peak = 1;
  for (let k = 2; k < densityPerHz.length; k++) if (densityPerHz[k]! > densityPerHz[peak]!) peak = k;
  return peak * stepHz;
}
