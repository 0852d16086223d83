import { lastTimeOf, type SampleBlock, samplesBefore, sliceBlock, type Store } from '@plimsoll/platform';
import { dayMs, Fatigue, floorTo, type Joint } from './fatigue';
import { SeaStates } from './sea';
import { Redundancy } from './sensors';
import { PointStresses } from './stress';
import { Twin } from './twin';

export interface Recounted {
  readonly id: string;
  /** Of the period alone, with its open cycles as halves. */
  readonly before: { readonly damage: number; readonly samples: number };
  readonly after: { readonly damage: number; readonly samples: number };
}

/** Counts whole UTC days again in a twin of its own. The live one is not touched before `apply`. */
export class Reassessment {
  readonly fromMs: number;
  readonly toMs: number;
  /** Those that the count needs. */
  readonly channels: readonly string[];
  private readonly scratch: Twin;

  constructor(
    private readonly live: Twin,
    store: Store,
    period: { readonly fromMs: number; readonly toMs: number },
  ) {
    [this.fromMs, this.toMs] = [floorTo(period.fromMs, dayMs), Math.ceil(period.toMs / dayMs) * dayMs];
    const scratch = (this.scratch = new Twin(live.platform, store, this.fromMs, [
      Redundancy,
      SeaStates,
      PointStresses,
      Fatigue,
    ]));
    for (const { twice, once } of this.joints())
      if (once.repairedMs !== undefined) scratch.part(Fatigue).repair(twice, once.repairedMs);
    const signals = [
      ...this.joints().map(({ once }) => scratch.part(PointStresses).forFatigue(once.point.id)!.signal),
      ...Object.values(scratch.part(SeaStates).sensors),
    ];
    this.channels = [...new Set(signals.flatMap((signal) => signal?.channels ?? []))];
  }

  /** Takes the part of a block that lies in the period. */
  take(block: SampleBlock): void {
    const [from, to] = [samplesBefore(block, this.fromMs), samplesBefore(block, this.toMs)];
    if (from >= to || !this.channels.includes(block.channel)) return;
    const part = sliceBlock(block, from, to);
    this.scratch.accept(part, Math.max(this.scratch.nowMs, lastTimeOf(part)));
  }

  /** Call between batches, before the scratch store is committed. */
  flush(): void {
    this.scratch.tick(this.scratch.nowMs);
    this.scratch.flush();
  }

  /** The live twin must have been flushed. */
  differences(): Recounted[] {
    this.flush();
    const sumOf = ({ ledger }: Joint): Recounted['before'] =>
      ledger!.sinceRepair
        .flatMap((epoch) => epoch.ledger.totalOf(this.fromMs, this.toMs) ?? [])
        .reduce(
          (sum, { damage, samples }) => ({ damage: sum.damage + damage, samples: sum.samples + samples }),
          { damage: 0, samples: 0 },
        );
    return this.joints().map(({ once, twice }) => ({
      id: once.point.id,
      before: sumOf(once),
      after: sumOf(twice),
    }));
  }

  /** Replaces the live twin's days with the recounted ones. It must have been flushed. */
  apply(): void {
    const { live, scratch, fromMs, toMs } = this;
    if (toMs <= live.nowMs) scratch.finish();
    this.flush();
    for (const { once, twice } of this.joints()) {
      once.ledgers.forEach((ledger, i) => ledger.replaceDays(twice.ledgers[i]!, fromMs, toMs, live.nowMs));
      for (const { timeMs, value } of once.ledger!.current.ledger.slots(fromMs, toMs))
        live.part(Fatigue).emitPeriod(once, timeMs, value);
    }
  }

  private joints(): { once: Joint; twice: Joint }[] {
    return [...this.live.part(Fatigue).joints.values()]
      .filter(({ ledger }) => ledger)
      .map((once) => ({ once, twice: this.scratch.part(Fatigue).joints.get(once.point.id)! }));
  }
}
