import {
  acceptedRuns,
  type Channel,
  Coverage,
  defineTable,
  joinSpans,
  type SampleBlock,
  sliceBlock,
  sliceSeries,
  type Span,
  spanOf,
  type Store,
  type Table,
} from '@plimsoll/platform';
import { Conditioner } from '../conditioning/conditioner';
import type { QualityState } from '../conditioning/quality-control';
import { JitterFit } from './jitter';

const spanLimit = 10_000;
const saveQualityEveryMs = 30_000;

const spanTable = defineTable<Span>('intake-spans');
const qualityTable = defineTable<QualityState>('intake-quality');

/** One channel's way in: jitter, repeats, calibration and quality. What it holds back is in the store. */
export class ChannelIntake {
  readonly conditioner: Conditioner;
  private readonly coverage: Coverage;
  private readonly jitter: JitterFit;
  private readonly states: Table<QualityState>;
  private heardAtMs = -Infinity;
  private savedAtMs = -Infinity;
  private savedHeld: boolean;

  constructor(
    readonly channel: Channel,
    store: Store,
  ) {
    this.coverage = new Coverage(store.table(spanTable), channel.id, joinSpans);
    this.jitter = new JitterFit(this.coverage);
    this.states = store.table(qualityTable);
    this.conditioner = new Conditioner(channel, this.states.get(channel.id));
    this.savedHeld = this.isHolding;
  }

  get newestMs(): number {
    return this.coverage.newest?.lastMs ?? -Infinity;
  }

  /** Gives the samples that are new, and counts the others. */
  take(readings: SampleBlock, nowMs: number): { blocks: SampleBlock[]; repeated: number } {
    const fitted = this.jitter.fit(readings);
    const blocks: SampleBlock[] = [];
    let repeated = fitted.values.length;
    for (const [from, to] of this.coverage.uncovered(fitted)) {
      const part = sliceBlock(fitted, from, to);
      for (const run of acceptedRuns({ values: part.values }))
        this.coverage.add(spanOf(sliceSeries(part, ...run)));
      for (const block of this.conditioner.take(part)) blocks.push(block);
      repeated -= to - from;
    }
    this.heardAtMs = nowMs;
    return { blocks, repeated };
  }

  /** Samples that have waited long enough for a successor. */
  overdue(nowMs: number): SampleBlock[] {
    return this.isHolding && Math.abs(nowMs - this.heardAtMs) > 500 * this.channel.staleAfterS
      ? this.conditioner.release()
      : [];
  }

  forget(): void {
    this.coverage.forgetBeyond(0);
  }

  flush(nowMs: number): void {
    this.coverage.forgetBeyond(spanLimit);
    this.coverage.flush();
    if (!this.isHolding && !this.savedHeld && Math.abs(nowMs - this.savedAtMs) < saveQualityEveryMs) return;
    this.states.put(this.channel.id, 0, this.conditioner.newest.state);
    [this.savedAtMs, this.savedHeld] = [nowMs, this.isHolding];
  }

  private get isHolding(): boolean {
    return this.conditioner.newest.isHolding;
  }
}
