import { defineTable, type Table } from '@plimsoll/platform';
import type { TwinContext } from '../core';
import type { Reworkable } from '../fatigue';
import type { SeaRecord } from '../sea';
import type { SteppedDamage } from './stepped-damage';

export interface ModelStep {
  readonly startMs: number;
  readonly seconds: number;
  readonly damage: number;
}

type Period = readonly [fromMs: number, toMs: number];

/** The model's parameters as a list, in JSON. Entries past the present list's end do not count. */
export const recipeTable = defineTable<string>('model-recipe');
export const earlierTable = defineTable<Period[]>('model-earlier');

/**
 * A model's damage that can be worked out again from stored input. A new joint's is, from the first of it.
 * After a change of parameters the past stays as it was booked, until an engineer has it recounted.
 */
export class ReworkableDamage implements Reworkable {
  private readonly earlier: Table<Period[]>;
  private periods: Period[];

  constructor(
    twin: TwinContext,
    private readonly pointId: string,
    private readonly model: SteppedDamage,
    recipe: readonly unknown[],
    private readonly stepsOf: (fromMs: number, toMs: number, seas?: SeaRecord) => ModelStep[],
  ) {
    this.earlier = twin.store.table(earlierTable);
    this.periods = this.earlier.get(pointId) ?? [];
    const recipes = twin.store.table(recipeTable);
    const [stored, present] = [recipes.get(pointId), JSON.stringify(recipe)];
    if (stored === undefined) this.rework(-Infinity, Infinity);
    else if (JSON.stringify((JSON.parse(stored) as unknown[]).slice(0, recipe.length)) === present) return;
    else this.remember(model.bookedPeriod());
    recipes.put(pointId, 0, present);
  }

  get hasEarlierParameters(): boolean {
    return this.periods.length > 0;
  }

  compare(fromMs: number, toMs: number, seas?: SeaRecord): { before: number; after: number } {
    return {
      before: this.model.periods(fromMs, toMs).reduce((sum, { value }) => sum + value, 0),
      after: this.stepsOf(fromMs, toMs, seas).reduce((sum, { damage }) => sum + damage, 0),
    };
  }

  rework(fromMs: number, toMs: number): void {
    const steps = this.stepsOf(fromMs, toMs);
    for (const { startMs, damage, seconds } of steps) this.model.book(startMs, damage, seconds);
    // A step whose input has been excluded is a hole.
    const starts = new Set(steps.map(({ startMs }) => startMs));
    for (const { timeMs } of this.model.periods(fromMs, toMs))
      if (!starts.has(timeMs)) this.model.book(timeMs, 0, 0);
    this.remember(
      ...this.periods.flatMap(([startMs, endMs]): Period[] => [
        [startMs, Math.min(endMs, fromMs)],
        [Math.max(startMs, toMs), endMs],
      ]),
    );
  }

  private remember(...periods: Period[]): void {
    this.periods = periods.filter(
      ([fromMs, toMs]) => fromMs < toMs && this.model.periods(fromMs, toMs).length > 0,
    );
    this.earlier.put(this.pointId, 0, this.periods);
  }
}
