import {
  joinPeriods,
  lastTimeOf,
  type Period,
  periodsWithin,
  type Platform,
  type SampleBlock,
  samplesBefore,
  sliceBlock,
  type Store,
} from '@plimsoll/platform';
import { Fatigue, floorTo, type Joint, nothingCounted, slotMs } from '../fatigue';
import { FrameFatigue } from '../frame';
import { RecordBook } from '../life/record-book';
import { type SeaRecord, SeaStates } from '../sea';
import { Redundancy } from '../sensors';
import { PointStresses } from '../stress';
import { Twin } from '../twin';
import { Corrections } from './corrections';
import { gaugeChannels, seaChannels } from './joint-channels';
import type { RecountOrder } from './recount-order';
import { type DayCount, Shortfall } from './shortfall';

export interface Recounted {
  readonly id: string;
  /** Of the recounted days alone, with their open cycles as halves. Estimates for holes are not in it. */
  readonly before: { readonly damage: number; readonly samples: number };
  readonly after: { readonly damage: number; readonly samples: number };
  /** The samples of the ledger that the recount lacks, and that no correction or quality test explains. */
  readonly lacking: number;
}

type Sum = Recounted['before'];

/** What is copied in one step, and what a day costs besides its ten-minute rows. */
const [rowsInStep, rowsOfDay] = [100, 20];

/** Filters, quality tests and gauges that wait for each other need the samples this far beyond a period's ends. */
export const recountMarginMs = 900_000;

export const withMargins = ({ fromMs, toMs }: Period): Period => ({
  fromMs: fromMs - recountMarginMs,
  toMs: toMs + recountMarginMs,
});

const sumOf = (sums: readonly Sum[]): Sum => ({
  damage: sums.reduce((total, { damage }) => total + damage, 0),
  samples: sums.reduce((total, { samples }) => total + samples, 0),
});

/**
 * Counts whole days again in a twin of its own. The live one is not touched before it is applied.
 * On a store that another recount has flushed, it goes on from there.
 */
export class Recount {
  /** The channels and the periods that the count needs. */
  readonly channels: readonly string[];
  readonly periods: readonly Period[];
  private readonly scratch: Twin;
  private readonly shortfall: Shortfall;
  private tickedMs = -Infinity;
  /** What follows has been applied. */
  private neededToMs = Infinity;
  private hasUnflushedSamples = false;

  constructor(
    platform: Platform,
    store: Store,
    private readonly order: RecountOrder,
  ) {
    RecordBook.seed(store, order.gaugings);
    this.periods = joinPeriods(order.days.map(withMargins));
    const scratch = (this.scratch = new Twin(platform, store, Math.max(0, withMargins(order).fromMs), [
      Redundancy,
      SeaStates,
      PointStresses,
      Fatigue,
      FrameFatigue,
    ]));
    scratch.nowMs = Math.max(scratch.nowMs, scratch.signals.newestMs);
    const joints = this.jointsOf(scratch);
    for (const joint of joints) {
      const repairedMs = order.repairs[joint.point.id];
      if (typeof repairedMs === 'number' && joint.repairedMs === undefined)
        scratch.part(Fatigue).repair(joint, repairedMs);
    }
    this.channels = [
      ...new Set([...joints.flatMap((joint) => gaugeChannels(scratch, joint)), ...seaChannels(scratch)]),
    ];
    this.shortfall = new Shortfall(order.waiting);
  }

  /** Takes the parts of a block that it needs. */
  take(block: SampleBlock): void {
    if (block.isUncounted || block.startMs >= this.neededToMs || !this.channels.includes(block.channel))
      return;
    for (const { fromMs, toMs } of this.periods) {
      const [from, to] = [samplesBefore(block, fromMs), samplesBefore(block, toMs)];
      if (from >= to) continue;
      const part = sliceBlock(block, from, to);
      // On the clock, where a replay cuts all channels' blocks, so that no gauge is given up while its turn is to come.
      if (floorTo(part.startMs, slotMs) > this.tickedMs) {
        this.tickedMs = floorTo(part.startMs, slotMs);
        this.scratch.tick(this.scratch.nowMs);
      }
      this.hasUnflushedSamples = true;
      this.shortfall.take(part);
      this.scratch.accept(part, Math.max(this.scratch.nowMs, lastTimeOf(part)));
    }
  }

  /** Call before the scratch store is committed. */
  flush(): void {
    this.scratch.flush();
    this.hasUnflushedSamples = false;
  }

  /** Call when it has had every sample up to `nowMs`. It closes what waits in vain for more, and flushes. */
  finish(nowMs: number): void {
    this.scratch.tick(Math.max(this.scratch.nowMs, nowMs));
    if (withMargins(this.order).toMs <= nowMs) this.scratch.finish();
    this.scratch.part(FrameFatigue).finish();
    this.flush();
  }

  /** The live twin must have been flushed. */
  differencesFrom(live: Twin): Recounted[] {
    const { scratch, order } = this;
    scratch.tick(scratch.nowMs);
    this.flush();
    for (const twin of [live, scratch]) twin.part(FrameFatigue).catchUp();
    const seas = this.correctedSeas(live);
    return this.jointsOf(live).flatMap((joint) => {
      const { point, reworkable, repairedMs = -Infinity } = joint;
      const [before, after] = [this.countOf(live, point.id), this.countOf(scratch, point.id)];
      if (before && after) {
        const lacking = this.shortfall.unexplained(gaugeChannels(live, joint), before.days, after.days);
        return { id: point.id, before: before.sum, after: after.sum, lacking };
      }
      if (reworkable === undefined) return [];
      const modelled = order.days.map(({ fromMs, toMs }) =>
        reworkable.compare(Math.max(fromMs, repairedMs), toMs, seas),
      );
      const side = (name: 'before' | 'after'): Sum =>
        sumOf(modelled.map((one) => ({ damage: one[name], samples: 0 })));
      return { id: point.id, before: side('before'), after: side('after'), lacking: 0 };
    });
  }

  /** The joints that have been repaired since the order. For them the recount is of a joint that is gone. */
  outdatedIn(live: Twin): string[] {
    return this.jointsOf(live).flatMap(({ point: { id }, ledger, repairedMs }) =>
      ledger && repairedMs !== this.scratch.part(Fatigue).joints.get(id)!.repairedMs ? [id] : [],
    );
  }

  /** All of `stepsInto` at once. */
  applyTo(live: Twin): void {
    Array.from(this.stepsInto(live));
  }

  /**
   * Replaces the live twin's days with the recounted ones, newest first, and yields after about a day of one joint.
   * Before each step the live twin must have been flushed, and the recount must have taken the same blocks.
   */
  *stepsInto(live: Twin): Generator<void, void> {
    const { days, joints, waiting } = this.order;
    this.finish(live.nowMs);
    const seas = this.correctedSeas(live);
    for (const period of this.correctedSeaPeriods(live)) live.part(SeaStates).replace(period, seas);
    for (const { fromMs, toMs } of days)
      live.part(FrameFatigue).replaceDays(this.scratch, fromMs, toMs, joints);
    for (const { reworkable } of this.jointsOf(live))
      for (const { fromMs, toMs } of days) reworkable?.rework(fromMs, toMs);
    let rows = 0;
    for (const [joint, piece] of this.pieces(live)) {
      if (rows >= rowsInStep) {
        rows = 0;
        yield;
        if (this.hasUnflushedSamples) this.finish(live.nowMs);
      }
      rows += rowsOfDay + this.replaceDays(live, joint, piece);
    }
    live.part(Corrections).recounted(
      waiting.map(({ id }) => id),
      days,
    );
  }

  /** Each joint's periods, cut so that a piece has one recounted day. Joints take turns. */
  private *pieces(live: Twin): Generator<[Joint, Period]> {
    const counted = this.jointsOf(live).filter(({ ledger }) => ledger);
    for (const { fromMs, toMs: endMs } of this.order.days.toReversed()) {
      const ends = new Map(counted.map((joint) => [joint, endMs]));
      while (ends.size > 0) {
        this.neededToMs = Math.max(...ends.values()) + recountMarginMs;
        for (const [joint, toMs] of ends) {
          const { tables, key } = this.scratch.part(Fatigue).joints.get(joint.point.id)!.ledger!.current
            .ledger;
          const [day, earlier] = tables.days.range(key, { fromMs, toMs, newestFirst: true, limit: 2 });
          yield [joint, { fromMs: earlier ? day!.timeMs : fromMs, toMs }];
          if (earlier) ends.set(joint, day!.timeMs);
          else ends.delete(joint);
        }
      }
    }
  }

  /** Gives the number of ten-minute rows that it wrote. */
  private replaceDays(live: Twin, joint: Joint, period: Period): number {
    const { fromMs, toMs } = period;
    const fatigue = live.part(Fatigue);
    const recounted = this.scratch.part(Fatigue).joints.get(joint.point.id)!.ledgers;
    const excluded = joinPeriods(
      gaugeChannels(live, joint).flatMap((id) => live.part(Corrections).excludedPeriods(id)),
    );
    const slots = () => joint.ledger!.sinceRepair.flatMap(({ ledger }) => ledger.slots(fromMs, toMs));
    // A row in the results database stays until another is written over it.
    const rows = new Map(slots().map(({ timeMs }) => [timeMs, nothingCounted]));
    joint.ledgers.forEach((ledger, i) =>
      ledger.replaceDays(recounted[i]!, period, { nowMs: live.nowMs, seas: live.part(SeaStates), excluded }),
    );
    for (const { timeMs, value } of slots()) rows.set(timeMs, value);
    for (const [timeMs, row] of rows) fatigue.emitPeriod(joint, timeMs, row);
    return rows.size * joint.ledgers.length;
  }

  /** The whole sea states that a waiting correction touches. The others stay as they were measured. */
  private correctedSeaPeriods(live: Twin): Period[] {
    const [channels, { windowMs }] = [seaChannels(live), live.part(SeaStates)];
    const periods = this.order.waiting.flatMap((one) => (channels.includes(one.channel) ? one.periods : []));
    return joinPeriods(
      periods.map(({ fromMs, toMs }) => ({
        fromMs: Math.floor(fromMs / windowMs) * windowMs,
        toMs: Math.ceil(toMs / windowMs) * windowMs,
      })),
    );
  }

  private correctedSeas(live: Twin): SeaRecord {
    const [periods, old, anew] = [
      this.correctedSeaPeriods(live),
      live.part(SeaStates),
      this.scratch.part(SeaStates),
    ];
    const isCorrected = (startMs: number): boolean =>
      periods.some(({ fromMs, toMs }) => startMs >= fromMs && startMs < toMs);
    return {
      between: (period) => [
        ...old.between(period).filter(({ start }) => !isCorrected(Date.parse(start))),
        ...periodsWithin(periods, period)
          .flatMap((part) => anew.between(part))
          .map((sea) =>
            old.sensors.heading ? sea : { ...sea, headingDeg: old.givenHeadingAt(Date.parse(sea.start)) },
          ),
      ],
      spectrumAt: (startMs) => (isCorrected(startMs) ? anew : old).spectrumAt(startMs),
    };
  }

  /** Undefined for a joint whose damage is not counted from samples. */
  private countOf(twin: Twin, id: string): { sum: Sum; days: DayCount[] } | undefined {
    const { days: periods } = this.order;
    const onFrame = twin.part(FrameFatigue).daysOf(id, periods);
    if (onFrame) return { sum: sumOf(onFrame), days: onFrame };
    const ledgers = twin
      .part(Fatigue)
      .joints.get(id)!
      .ledger?.sinceRepair.map(({ ledger }) => ledger);
    if (ledgers === undefined) return undefined;
    const parts = ledgers.flatMap((ledger) => periods.map((period) => ({ ledger, ...period })));
    return {
      sum: sumOf(parts.flatMap(({ ledger, fromMs, toMs }) => ledger.totalOf(fromMs, toMs) ?? [])),
      days: parts
        .flatMap(({ ledger, fromMs, toMs }) => ledger.days(fromMs, toMs))
        .map(({ timeMs, value: { samples, measuredMs } }) => ({ startMs: timeMs, samples, measuredMs })),
    };
  }

  private jointsOf(twin: Twin): Joint[] {
    const { joints } = twin.part(Fatigue);
    return this.order.joints.map((id) => joints.get(id)!);
  }
}
