import { type Channel, changeBlock, lastTimeOf, Quality, type RecordedBlock } from '@plimsoll/platform';
import type { Life, SignsOfLife } from './signs-of-life';

/** The source of samples that no sensor sent: they carry an `onChange` channel's value forward. */
export const carriedSource = 'carried forward';

/** Plain data, fit for JSON. */
export interface CarriedState {
  /** Of the last report. The value is absent where that was missing or bad. */
  value?: number;
  unit: string;
  source: string;
  stampMs: number;
  /** The time of the last sample, reported or carried, and of the last that was carried. */
  lastMs: number;
  carriedMs: number;
  /** How late reports come. No value is carried into time that they may yet claim. */
  lagMs: number;
  /** The source has been away since the last report, and the value may have changed unseen. */
  isBroken: boolean;
}

const mostSamplesAtOnce = 1_000_000;

/** Turns a tag that is sent only when it changes into samples at the channel's rate, for as long as its source is alive. */
export class CarriedValue {
  /** What the protocol says of the source, if it can. */
  private isAlive: boolean | undefined;
  /** What the last tick found. It is acted on at the next, so that reports which were on their way come first. */
  private dueMs = -Infinity;
  private readonly staleMs: number;

  constructor(
    private readonly channel: Channel,
    private readonly signs: SignsOfLife,
    public state?: CarriedState,
  ) {
    this.staleMs = 1000 * channel.staleAfterS;
  }

  /** The samples up to a report, and the report in its place. Undefined for one that belongs further back. */
  report(block: RecordedBlock, isOld: boolean): RecordedBlock[] | undefined {
    const { state } = this;
    const { startMs, periodMs, values, flags, source, unit, receivedMs } = block;
    if (state !== undefined && isOld && startMs <= state.stampMs) return undefined;
    const isHeard = this.isAlive ? startMs - (state?.lastMs ?? 0) <= 2 * this.staleMs : !state?.isBroken;
    const carried = isHeard ? this.carry(Math.min(this.aliveToMs(), startMs - periodMs / 2), receivedMs) : [];
    const placed = state === undefined ? block : this.placed(block, state);
    const [value, lagMs] = [values.at(-1)!, isOld ? (state?.lagMs ?? 0) : receivedMs - lastTimeOf(block)];
    this.state = {
      value: Number.isFinite(value) && flags?.at(-1) !== Quality.failed ? value : undefined,
      unit,
      source,
      stampMs: startMs,
      lastMs: lastTimeOf(placed),
      carriedMs: state?.carriedMs ?? 0,
      lagMs: Math.max(lagMs, 0.9 * (state?.lagMs ?? lagMs) + 0.1 * lagMs),
      isBroken: false,
    };
    return [...carried, placed];
  }

  /** About once a second. */
  tick(nowMs: number, isAlive: boolean | undefined): RecordedBlock[] {
    const { state, dueMs, staleMs } = this;
    [this.isAlive, this.dueMs] = [isAlive, -Infinity];
    if (state === undefined) return [];
    if (isAlive === false) state.isBroken = true;
    const presentMs = nowMs - state.lagMs;
    if (isAlive) {
      // A birth states the value, and nothing of the time before it.
      if (state.isBroken || presentMs - state.lastMs > 2 * staleMs)
        state.lastMs = Math.max(state.lastMs, presentMs - this.channel.periodMs);
      [state.isBroken, this.dueMs] = [false, presentMs];
      return this.carry(dueMs, nowMs);
    }
    const life = this.life();
    if (state.isBroken || life === undefined) return [];
    const aliveToMs = this.aliveToMs();
    const isCurrent = life.receivedMs - life.toMs <= staleMs;
    // It counts as alive until it has been silent for `staleAfterS`.
    if (aliveToMs < life.toMs || !isCurrent) this.dueMs = aliveToMs;
    else if (nowMs - life.receivedMs <= staleMs) this.dueMs = presentMs;
    else this.dueMs = Math.min(presentMs, aliveToMs);
    return this.carry(dueMs, life.receivedMs);
  }

  private life(): Life | undefined {
    return this.state && this.signs.of(this.channel, this.state.source);
  }

  /** The start of the first long silence since the last report, or else the last sign of life. */
  private aliveToMs(): number {
    const [life, { stampMs = 0, lastMs = 0 } = {}] = [this.life(), this.state];
    if (this.isAlive) return Infinity;
    // Of the time before a restart, only the last sample tells.
    const silence = life?.silences.find(
      ({ fromMs, toMs }) =>
        toMs > stampMs && toMs - (Number.isFinite(fromMs) ? fromMs : lastMs) > this.staleMs,
    );
    return silence?.fromMs ?? life?.toMs ?? -Infinity;
  }

  private carry(toMs: number, receivedMs: number): RecordedBlock[] {
    const { state } = this;
    const { id: channel, periodMs } = this.channel;
    if (state?.value === undefined) return [];
    const count = Math.min(mostSamplesAtOnce, Math.floor((toMs - state.lastMs) / periodMs + 1e-6));
    if (!(count > 0)) return [];
    const startMs = state.lastMs + periodMs;
    state.carriedMs = state.lastMs += count * periodMs;
    return [
      {
        channel,
        source: carriedSource,
        unit: state.unit,
        stampMs: startMs,
        statedPeriodMs: periodMs,
        receivedMs,
        serial: 0,
        startMs,
        periodMs,
        standing: 'counted',
        doubt: undefined,
        values: new Float64Array(count).fill(state.value),
        flags: undefined,
      },
    ];
  }

  /** A report takes the next step of the grid where that is near, so that each is paired with the other gauges' samples. */
  private placed(block: RecordedBlock, { lastMs, carriedMs }: CarriedState): RecordedBlock {
    const { startMs, periodMs } = block;
    const nextMs = lastMs + periodMs;
    if (startMs - nextMs > Math.min(1000, periodMs / 2)) return block;
    if (nextMs - Math.max(startMs, carriedMs) <= 1000 || block.values.length > 1)
      return changeBlock(block, { startMs: nextMs });
    const stepMs = Math.max(startMs - lastMs, Math.min(1, periodMs));
    return changeBlock(block, { startMs: lastMs + stepMs, periodMs: stepMs });
  }
}
