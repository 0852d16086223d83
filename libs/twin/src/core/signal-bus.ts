import {
  acceptedRuns,
  type Coverage,
  type Hole,
  lastTimeOf,
  type Platform,
  Quality,
  type SampleBlock,
  sliceSeries,
  type Store,
  timeAt,
} from '@plimsoll/platform';
import { type AlignedRun, type AlignedSubscriber, Aligner } from './aligner';
import type { Faults } from './faults';
import { type Arrival, Signal, type SignalDefinition, signalSpanTable, Sorter } from './signal';
import { UncountedAligner } from './uncounted-aligner';

/** Every channel of a platform, and the signals derived from them. */
export class SignalBus {
  private readonly signals = new Map<string, Signal>();
  private readonly sorters = new Map<string, Sorter>();
  private readonly aligners = new Map<string, Aligner>();
  private readonly uncountedAligners = new Map<string, UncountedAligner>();
  private readonly used = new Set<string>();
  private readonly standIns = new Map<string, Signal>();
  /** The time of the newest accepted sample of any channel. */
  newestMs = -Infinity;

  constructor(
    platform: Platform,
    private readonly store: Store,
    private readonly faults: Faults,
  ) {
    for (const { id, ownUnit, periodMs, staleAfterS } of platform.channels.values()) {
      this.register(
        new Signal({ id, unit: ownUnit, provenance: 'measured' }, periodMs, staleAfterS * 1000, [], faults),
      );
      this.sorters.set(id, new Sorter(store.table(signalSpanTable), id, staleAfterS * 1000));
      this.newestMs = Math.max(this.newestMs, this.lastSampleMs(this.get(id)));
    }
  }

  find(id: string): Signal | undefined {
    return this.signals.get(id);
  }

  get(id: string): Signal {
    const signal = this.signals.get(id);
    if (signal === undefined) throw new Error(`There is no signal "${id}".`);
    return signal;
  }

  /** A channel or, where it has fallbacks, the signal that switches between them. */
  preferred(channelId: string): Signal {
    this.used.add(channelId);
    return this.standIns.get(channelId) ?? this.get(channelId);
  }

  /** Whether a part has taken up a channel for more than showing it. */
  isUsed(channelId: string): boolean {
    return this.used.has(channelId);
  }

  prefer(channelId: string, standIn: Signal): void {
    this.standIns.set(channelId, standIn);
  }

  /** The time of the newest sample of the channels behind a signal, also from before this start. */
  lastSampleMs(signal: Signal): number {
    return Math.max(...signal.channels.map((id) => this.coverageOf(id)?.newest?.lastMs ?? -Infinity));
  }

  all(): Signal[] {
    return [...this.signals.values()];
  }

  /** The times for which a channel has accepted samples. */
  coverageOf(channelId: string): Pick<Coverage, 'spans' | 'newest' | 'holes' | 'uncovered'> | undefined {
    return this.sorters.get(channelId)?.coverage;
  }

  /** The newest `limit` holes of each channel, and of each set of channels that are combined. */
  holes(limit: number): { channels: string[]; hole: Hole }[] {
    const sets = [
      ...[...this.sorters].map(([id, { coverage }]) => ({ channels: [id], coverage })),
      ...[...this.aligners.values()].map(({ channels, coverage }) => ({ channels, coverage })),
    ];
    return sets.flatMap(({ channels, coverage }) =>
      coverage
        .holes()
        .slice(-limit)
        .map((hole) => ({ channels, hole })),
    );
  }

  /** Delivers a block's accepted samples. A channel that the platform file does not define is passed over. */
  accept(block: SampleBlock, { receivedMs: arrivedMs }: Arrival): void {
    const sorter = this.sorters.get(block.channel);
    if (sorter === undefined) return;
    const signal = this.get(block.channel);
    // An uncounted block's own time may be no more than a guess.
    const ownMs = block.isUncounted ? 0 : lastTimeOf(block);
    const receivedMs = block.isOld ? Math.min(arrivedMs, ownMs) : arrivedMs;
    for (const [from, to] of acceptedRuns(block)) {
      if (block.isUncounted) {
        signal.deliver(sliceSeries(block, from, to), { receivedMs, kind: 'uncounted' });
        continue;
      }
      this.newestMs = Math.max(this.newestMs, timeAt(block, to - 1));
      const suspect = block.flags?.subarray(from, to).includes(Quality.suspect) ?? false;
      sorter.sort(
        sliceSeries(block, from, to),
        { receivedMs, suspect, isOld: block.isOld },
        (run, delivery) => {
          if (delivery.kind === 'live') signal.arrivedAtMs = arrivedMs;
          signal.deliver(run, delivery);
        },
      );
    }
  }

  /** Subscribes to several signals' samples, paired by time. Repeats may be among them. */
  subscribeAligned(inputs: readonly Signal[], subscriber: AlignedSubscriber): void {
    for (const { id } of inputs) this.used.add(id);
    if (inputs.length === 1) {
      inputs[0]!.subscribe(
        ({ startMs, periodMs, values }, delivery) =>
          subscriber({ startMs, periodMs, columns: [values] }, delivery),
        { repeats: true },
      );
      return;
    }
    const key = inputs.map((input) => input.id).join('+');
    const aligner = this.aligners.get(key) ?? new Aligner(this.store, inputs);
    this.aligners.set(key, aligner);
    aligner.subscribe(this.faults.contained(subscriber));
  }

  /** Subscribes to the samples that are only checked against the limits, each with the other signals' nearest. */
  subscribeUncounted(inputs: readonly Signal[], subscriber: AlignedSubscriber): void {
    const key = inputs.map((input) => input.id).join('+');
    const aligner = this.uncountedAligners.get(key) ?? new UncountedAligner(inputs);
    this.uncountedAligners.set(key, aligner);
    aligner.subscribe(this.faults.contained(subscriber));
  }

  /** Declares a signal whose owner calls its `deliver`. */
  define(definition: SignalDefinition, inputs: readonly Signal[]): Signal {
    for (const { id } of inputs) this.used.add(id);
    const staleAfterMs = Math.max(...inputs.map((input) => input.staleAfterMs));
    return this.register(new Signal(definition, inputs[0]!.periodMs, staleAfterMs, inputs, this.faults));
  }

  /** Declares a signal computed sample by sample from others. `compute` gives NaN where it has no answer. */
  derive(
    definition: SignalDefinition,
    inputs: readonly Signal[],
    compute: (run: AlignedRun) => Float64Array,
  ): Signal {
    const signal = this.define(definition, inputs);
    const pass: AlignedSubscriber = (run, delivery) => {
      const series = { startMs: run.startMs, periodMs: run.periodMs, values: compute(run) };
      for (const [from, to] of acceptedRuns(series)) signal.deliver(sliceSeries(series, from, to), delivery);
    };
    this.subscribeAligned(inputs, pass);
    this.subscribeUncounted(inputs, pass);
    return signal;
  }

  tick(nowMs: number): void {
    // After the wall clock steps back, silence is counted from the step.
    for (const signal of this.signals.values()) {
      signal.heardAtMs = Math.min(signal.heardAtMs, nowMs);
      signal.arrivedAtMs = Math.min(signal.arrivedAtMs, nowMs);
    }
    for (const aligner of this.uncountedAligners.values()) aligner.settle();
  }

  flush(): void {
    // A receipt follows the commit, so nothing may be left unchecked.
    for (const aligner of this.uncountedAligners.values()) aligner.settle();
    for (const sorter of this.sorters.values()) sorter.flush();
    for (const aligner of this.aligners.values()) aligner.flush();
  }

  private register(signal: Signal): Signal {
    if (this.signals.has(signal.id)) throw new Error(`The signal "${signal.id}" is defined twice.`);
    this.signals.set(signal.id, signal);
    return signal;
  }
}
