import { defineTable, type Row, type Table } from '@plimsoll/platform';
import type { TwinContext } from '../core';
import type { DamageModel } from '../fatigue';

type Step = readonly [damage: number, seconds: number];

interface Sums {
  readonly repairedMs?: number;
  damage: number;
  seconds: number;
  firstMs: number;
  endMs: number;
}

export const modelDamageTable = defineTable<Step>('model-damage');
export const modelTotalTable = defineTable<Sums>('model-total');

/** A model's damage to one joint, step by step, with a running total. */
export class SteppedDamage implements DamageModel {
  private readonly steps: Table<Step>;
  private readonly totals: Table<Sums>;
  private readonly key: string;
  private sums: Sums | undefined;

  constructor(
    private readonly twin: TwinContext,
    readonly name: string,
    private readonly pointId: string,
    /** How long after a step's end the next may still be on its way. */
    private readonly graceMs: number,
    readonly requireInput: () => void,
  ) {
    this.steps = twin.store.table(modelDamageTable);
    this.totals = twin.store.table(modelTotalTable);
    this.key = `${pointId}/${name}`;
    this.sums = this.totals.get(this.key);
  }

  /** In place of what the step had, or with `adding` on top of it. */
  book(startMs: number, damage: number, seconds: number, adding = false): void {
    const [oldDamage, oldSeconds] = this.steps.get(this.key, startMs) ?? [0, 0];
    const step: Step = adding ? [oldDamage + damage, oldSeconds + seconds] : [damage, seconds];
    const sums = this.sumsSince(this.sums?.repairedMs);
    this.steps.put(this.key, startMs, step);
    if (startMs >= (sums.repairedMs ?? -Infinity))
      this.add(sums, startMs, [step[0] - oldDamage, step[1] - oldSeconds], step[1]);
    this.totals.put(this.key, 0, sums);
    this.twin.emit({
      measurement: 'fatigue_period',
      tags: { point: this.pointId, provenance: 'modelled', model: this.name },
      fields: { damage: step[0] },
      timeMs: startMs,
    });
  }

  periods(fromMs: number, toMs: number): Row<number>[] {
    return this.steps
      .range(this.key, { fromMs, toMs })
      .map(({ timeMs, value }) => ({ timeMs, value: value[0] }));
  }

  /** From its first step since the last repair to the end of its last. */
  bookedPeriod(): [fromMs: number, toMs: number] {
    const { firstMs, endMs } = this.sumsSince(this.sums?.repairedMs);
    return [firstMs, endMs];
  }

  total(repairedMs: number | undefined): number {
    return Math.max(0, this.sumsSince(repairedMs).damage);
  }

  exposure(repairedMs: number | undefined): { seconds: number; missingS: number } {
    const { seconds, firstMs, endMs } = this.sumsSince(repairedMs);
    const untilMs = this.twin.frontierMs > endMs + this.graceMs ? this.twin.frontierMs : endMs;
    const missingS = seconds === 0 ? 0 : (untilMs - firstMs) / 1000 - seconds;
    return { seconds, missingS: missingS > 600 ? missingS : 0 };
  }

  private sumsSince(repairedMs: number | undefined): Sums {
    if (this.sums !== undefined && this.sums.repairedMs === repairedMs) return this.sums;
    const sums = (this.sums = {
      repairedMs,
      damage: 0,
      seconds: 0,
      firstMs: Number.MAX_SAFE_INTEGER,
      endMs: 0,
    });
    for (const { timeMs, value } of this.steps.range(this.key, { fromMs: repairedMs }))
      this.add(sums, timeMs, value, value[1]);
    return sums;
  }

  private add(sums: Sums, startMs: number, [damage, seconds]: Step, lengthS: number): void {
    sums.damage += damage;
    sums.seconds += seconds;
    sums.firstMs = Math.min(sums.firstMs, startMs);
    sums.endMs = Math.max(sums.endMs, startMs + 1000 * lengthS);
  }
}
