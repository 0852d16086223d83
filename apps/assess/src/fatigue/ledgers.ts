import { Inject, Injectable } from '@nestjs/common';
import { Fatigue, FatigueHistory, type FatigueResult, type WhatIf, whatIfInSteps } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { inTurns } from '../fleet/in-turns';

export interface Period {
  readonly from?: number;
  readonly to?: number;
}

/** Reads the joints' ledgers. */
@Injectable()
export class Ledgers {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  totals(id: string): FatigueResult[] {
    return this.fleet.twin(id).part(Fatigue).results();
  }

  periods(
    id: string,
    point: string,
    { from, to, step }: Period & { step: '10min' | 'day' },
    signal: AbortSignal,
  ) {
    return inTurns(this.fleet.stored(id).part(FatigueHistory).periodsInSteps(point, step, from, to), signal);
  }

  bins(id: string, point: string, { from, to }: Period, signal: AbortSignal) {
    return inTurns(this.fleet.stored(id).part(FatigueHistory).binsInSteps(point, from, to), signal);
  }

  whatIf(id: string, point: string, changes: WhatIf, signal: AbortSignal) {
    return inTurns(whatIfInSteps(this.fleet.stored(id), point, changes), signal);
  }
}
