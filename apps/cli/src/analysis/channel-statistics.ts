import { Quality, type SampleBlock, type WaveSpectrum } from '@plimsoll/platform';

export interface ChannelSummary {
  readonly id: string;
  readonly unit?: string;
  /** Accepted, each once. The statistics are of these. */
  readonly samples: number;
  readonly missing: number;
  readonly rejected: number;
  /** Left out because an earlier sample had the same time. */
  readonly repeated: number;
  readonly min: number | null;
  readonly mean: number | null;
  readonly max: number | null;
  /** Of a direction in degrees: where its unit vectors point together. Null where they cancel. */
  readonly vectorMean?: number | null;
}

export class ChannelStatistics {
  private read = 0;
  private samples = 0;
  private missing = 0;
  private rejected = 0;
  private sum = 0;
  private east = 0;
  private north = 0;
  private min = Infinity;
  private max = -Infinity;

  constructor(
    private readonly id: string,
    private readonly unit?: string,
    private readonly isBearing = false,
  ) {}

  /** Counts a block as it was read. */
  count({ values, flags }: SampleBlock): void {
    this.read += values.length;
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) this.missing++;
      else if (flags?.[i] === Quality.failed) this.rejected++;
    }
  }

  /** The statistics of spectra are those of their densities. */
  addSpectrum({ densitiesM2PerHz }: WaveSpectrum): void {
    this.read += densitiesM2PerHz.length;
    this.accept(Float64Array.from(densitiesM2PerHz));
  }

  /** Adds those of its samples that were accepted. */
  accept(values: Float64Array): void {
    this.samples += values.length;
    let sum = 0;
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      sum += value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    this.sum += sum;
    for (const degrees of this.isBearing ? values : []) {
      this.east += Math.sin((degrees * Math.PI) / 180);
      this.north += Math.cos((degrees * Math.PI) / 180);
    }
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
  }

  summary(): ChannelSummary {
    const { id, unit, read, samples, missing, rejected } = this;
    const counts = { id, unit, samples, missing, rejected, repeated: read - samples - missing - rejected };
    if (samples === 0) return { ...counts, min: null, mean: null, max: null };
    const summary = { ...counts, min: this.min, mean: this.sum / samples, max: this.max };
    return this.isBearing ? { ...summary, vectorMean: this.vectorMean() } : summary;
  }

  private vectorMean(): number | null {
    if (Math.hypot(this.east, this.north) < 1e-9 * this.samples) return null;
    // Rounded, so that due north is 0 and not a hair under 360.
    return Number(((Math.atan2(this.east, this.north) * 180) / Math.PI + 360).toFixed(9)) % 360;
  }
}
