import { Quality, type SampleBlock } from '@plimsoll/platform';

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
}

export class ChannelStatistics {
  private read = 0;
  private samples = 0;
  private missing = 0;
  private rejected = 0;
  private sum = 0;
  private min = Infinity;
  private max = -Infinity;

  constructor(
    private readonly id: string,
    private readonly unit?: string,
  ) {}

  /** Counts a block as it was read. */
  count({ values, flags }: SampleBlock): void {
    this.read += values.length;
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) this.missing++;
      else if (flags?.[i] === Quality.failed) this.rejected++;
    }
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
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
  }

  summary(): ChannelSummary {
    const { id, unit, read, samples, missing, rejected } = this;
    const counts = { id, unit, samples, missing, rejected, repeated: read - samples - missing - rejected };
    if (samples === 0) return { ...counts, min: null, mean: null, max: null };
    return { ...counts, min: this.min, mean: this.sum / samples, max: this.max };
  }
}
