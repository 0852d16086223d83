import {
  lastTimeOf,
  type Platform,
  type SampleBlock,
  samplesBefore,
  sliceBlock,
  type Store,
} from '@plimsoll/platform';
import { dayMs, Fatigue, floorTo, type Joint } from './fatigue';
import { FrameFatigue } from './frame';
import { type JointRecord, RecordBook } from './life/record-book';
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

/** A recount, with all that it needs to know of the live twin. It is plain data, for another thread. */
export interface RecountOrder {
  /** Midnights, in UTC. */
  readonly fromMs: number;
  readonly toMs: number;
  /** By joint: the time of its last repair. */
  readonly repairs: Readonly<Record<string, number>>;
  readonly gaugings: readonly JointRecord[];
}

const countedJoints = (twin: Twin): Joint[] =>
  [...twin.part(Fatigue).joints.values()].filter(({ ledger }) => ledger);

/** For the whole days that the period touches. */
export function recountOrder(live: Twin, period: { fromMs: number; toMs: number }): RecountOrder {
  const repairs = countedJoints(live).flatMap(({ point, repairedMs }) =>
    repairedMs === undefined ? [] : [[point.id, repairedMs] as const],
  );
  return {
    fromMs: floorTo(period.fromMs, dayMs),
    toMs: Math.ceil(period.toMs / dayMs) * dayMs,
    repairs: Object.fromEntries(repairs),
    gaugings: live
      .part(RecordBook)
      .list()
      .filter(({ kind, status }) => kind === 'gauging' && status === 'standing'),
  };
}

/**
 * Counts whole days again in a twin of its own. The live one is not touched before `applyTo`.
 * On a store that another recount has flushed, it goes on from there.
 */
export class Recount {
  /** Those that the count needs. */
  readonly channels: readonly string[];
  private readonly scratch: Twin;

  constructor(
    platform: Platform,
    store: Store,
    private readonly order: RecountOrder,
  ) {
    RecordBook.seed(store, order.gaugings);
    const scratch = (this.scratch = new Twin(platform, store, order.fromMs, [
      Redundancy,
      SeaStates,
      PointStresses,
      Fatigue,
      FrameFatigue,
    ]));
    scratch.nowMs = Math.max(scratch.nowMs, scratch.signals.newestMs);
    const joints = countedJoints(scratch);
    for (const joint of joints) {
      const repairedMs = order.repairs[joint.point.id];
      if (typeof repairedMs === 'number' && joint.repairedMs === undefined)
        scratch.part(Fatigue).repair(joint, repairedMs);
    }
    const signals = [
      ...joints.map(({ point }) => scratch.part(PointStresses).forFatigue(point.id)!.signal),
      ...Object.values(scratch.part(SeaStates).sensors),
    ];
    this.channels = [
      ...new Set([
        ...signals.flatMap((signal) => signal?.channels ?? []),
        ...scratch.part(FrameFatigue).channels,
      ]),
    ];
  }

  /** Takes the part of a block that lies in the period. */
  take(block: SampleBlock): void {
    const [from, to] = [samplesBefore(block, this.order.fromMs), samplesBefore(block, this.order.toMs)];
    if (from >= to || !this.channels.includes(block.channel)) return;
    const part = sliceBlock(block, from, to);
    this.scratch.accept(part, Math.max(this.scratch.nowMs, lastTimeOf(part)));
  }

  /** Call between batches, before the scratch store is committed. */
  flush(): void {
    this.scratch.tick(this.scratch.nowMs);
    this.scratch.flush();
  }

  /** Where the period is over by `nowMs`, closes what waits for more samples. Then it flushes. */
  finish(nowMs: number): void {
    if (this.order.toMs <= nowMs) this.scratch.finish();
    this.scratch.part(FrameFatigue).finish();
    this.flush();
  }

  /** The live twin must have been flushed. */
  differencesFrom(live: Twin): Recounted[] {
    this.flush();
    const { fromMs, toMs } = this.order;
    const frames = [live, this.scratch].map((twin) => twin.part(FrameFatigue));
    for (const frame of frames) frame.catchUp();
    const sumOf = ({ ledger }: Joint): Recounted['before'] =>
      ledger!.sinceRepair
        .flatMap((epoch) => epoch.ledger.totalOf(fromMs, toMs) ?? [])
        .reduce(
          (sum, { damage, samples }) => ({ damage: sum.damage + damage, samples: sum.samples + samples }),
          { damage: 0, samples: 0 },
        );
    return [...live.part(Fatigue).joints.values()].flatMap((joint) => {
      const { id } = joint.point;
      const [before, after] = frames.map((frame) => frame.sumOf(id, fromMs, toMs));
      if (before && after) return { id, before, after };
      if (joint.ledger)
        return { id, before: sumOf(joint), after: sumOf(this.scratch.part(Fatigue).joints.get(id)!) };
      const modelled = joint.reworkable?.compare(Math.max(fromMs, joint.repairedMs ?? -Infinity), toMs);
      return modelled
        ? {
            id,
            before: { damage: modelled.before, samples: 0 },
            after: { damage: modelled.after, samples: 0 },
          }
        : [];
    });
  }

  /** The joints that have been repaired since the order. For them the recount is of a joint that is gone. */
  outdatedIn(live: Twin): string[] {
    return this.pairs(live).flatMap(({ once, twice }) =>
      once.repairedMs === twice.repairedMs ? [] : [once.point.id],
    );
  }

  /** Replaces the live twin's days with the recounted ones. It must have been flushed. */
  applyTo(live: Twin): void {
    const { fromMs, toMs } = this.order;
    this.finish(live.nowMs);
    for (const { reworkable } of live.part(Fatigue).joints.values()) reworkable?.rework(fromMs, toMs);
    live.part(FrameFatigue).replaceDays(this.scratch, fromMs, toMs);
    for (const { once, twice } of this.pairs(live)) {
      once.ledgers.forEach((ledger, i) => ledger.replaceDays(twice.ledgers[i]!, fromMs, toMs, live.nowMs));
      for (const { timeMs, value } of once.ledger!.current.ledger.slots(fromMs, toMs))
        live.part(Fatigue).emitPeriod(once, timeMs, value);
    }
  }

  private pairs(live: Twin): { once: Joint; twice: Joint }[] {
    return countedJoints(live).map((once) => ({
      once,
      twice: this.scratch.part(Fatigue).joints.get(once.point.id)!,
    }));
  }
}
