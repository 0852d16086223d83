import { type Coverage, lastTimeOf, type SampleBlock } from '@plimsoll/platform';

interface Edges {
  readonly stampMs: number;
  readonly firstMs: number;
  readonly lastMs: number;
  readonly periodMs: number;
  readonly size: number;
}

const blocksRemembered = 32;
/** So many blocks of one size show a logger that always sends that size, and so leaves no smaller hole. */
const steadyAfter = 3;
const longestJitterMs = 500;

/** Fits one channel's blocks to their neighbours where only the stamps' jitter parts or overlaps them. */
export class JitterFit {
  private readonly recent: Edges[] = [];
  private newest?: { readonly lastMs: number; readonly tail: Float64Array };
  private size = 0;
  private ofThatSize = 0;
  /** Whether a stamp has ever been off the samples' grid. */
  private jittery = false;

  constructor(private readonly seen: Pick<Coverage, 'hasBetween'>) {}

  fit<B extends SampleBlock>(block: B): B {
    const { length } = block.values;
    this.ofThatSize = length === this.size ? this.ofThatSize + 1 : 1;
    this.size = length;
    const again = this.recent.find((edges) => edges.stampMs === block.startMs);
    const fitted =
      length === 1 ? this.fitSample(block) : again ? this.asBefore(block, again) : this.fitBlock(block);
    const lastMs = lastTimeOf(fitted);
    if (
      length > 1 &&
      !again &&
      this.recent.push({
        stampMs: block.startMs,
        firstMs: fitted.startMs,
        lastMs,
        periodMs: fitted.periodMs,
        size: length,
      }) > blocksRemembered
    )
      this.recent.shift();
    if (lastMs > (this.newest?.lastMs ?? -Infinity)) this.newest = { lastMs, tail: block.values.slice(-4) };
    return fitted;
  }

  private asBefore<B extends SampleBlock>(block: B, { firstMs, periodMs, size }: Edges): B {
    return size === block.values.length ? { ...block, startMs: firstMs, periodMs } : block;
  }

  /** A lone sample keeps its time. Its period says how near it is to the one before, so that it is no repeat and leaves no hole. */
  private fitSample<B extends SampleBlock>(block: B): B {
    if (this.newest === undefined) return block;
    const gapMs = block.startMs - this.newest.lastMs;
    const steps = gapMs / block.periodMs;
    const isNews = gapMs > 0.01 && block.values[0] !== this.newest.tail.at(-1);
    return (steps <= 0.5 && isNews) || (steps > 1.5 && steps < 1.9) ? { ...block, periodMs: gapMs } : block;
  }

  private fitBlock<B extends SampleBlock>(block: B): B {
    const { startMs, periodMs, values } = block;
    const endMs = lastTimeOf(block);
    const before = this.recent.findLast((edges) => this.adjoins(block, edges, edges.lastMs, startMs));
    const after = this.recent.findLast((edges) => this.adjoins(block, edges, endMs, edges.firstMs));
    const early = before === undefined ? 0 : (before.lastMs + periodMs - startMs) / periodMs;
    const late = after === undefined ? 0 : (endMs + periodMs - after.firstMs) / periodMs;
    this.jittery ||= Math.abs(early - Math.round(early)) * periodMs > 0.9;
    if (
      this.ofThatSize < (this.jittery ? 2 : steadyAfter + 1) ||
      this.repeatsTail(values, Math.round(early), before)
    )
      return block;
    const firstMs = Math.abs(early) < 0.45 ? startMs : before!.lastMs + periodMs;
    const lastMs = Math.abs(late) < 0.45 ? endMs : after!.firstMs - periodMs;
    return firstMs === startMs && lastMs === endMs
      ? block
      : { ...block, startMs: firstMs, periodMs: (lastMs - firstMs) / (values.length - 1) };
  }

  /** Whether no more than jitter lies from the last sample of one of the two to the first of the other. */
  private adjoins({ periodMs, values }: SampleBlock, other: Edges, lastMs: number, firstMs: number): boolean {
    const gapMs = firstMs - lastMs - periodMs;
    if (Math.abs(gapMs) > Math.min(longestJitterMs, (Math.min(values.length, other.size) * periodMs) / 4))
      return false;
    if (gapMs < periodMs / 2) return true;
    // Where the size changes, as at the end of a backlog, a short block may be yet to come.
    return (
      other.size === values.length && !this.seen.hasBetween(lastMs + periodMs / 2, firstMs - periodMs / 2)
    );
  }

  /** Some loggers send the end of one block again at the start of the next. */
  private repeatsTail(values: Float64Array, overlap: number, before: Edges | undefined): boolean {
    if (overlap < 1 || before?.lastMs !== this.newest?.lastMs) return overlap >= 1 && !this.jittery;
    const tail = this.newest!.tail.slice(-overlap);
    return tail.every((value, i) => Object.is(value, values[overlap - tail.length + i]));
  }
}
