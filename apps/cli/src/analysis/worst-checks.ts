import type { CheckObserver, CheckReading, CheckResult } from '@plimsoll/twin';

export interface AnalysedCheck extends CheckResult {
  /** The part of the record, 0 to 1, in which it was not unknown. */
  readonly assessedShare: number;
}

interface Tally {
  /** The highest of its results that have numbers. */
  worst?: CheckResult;
  /** The latest of those that have none. */
  unknown?: CheckResult;
  atLeast?: number;
  knownMs: number;
  seenAtMs: number;
}

/** A check that was judged in less of the record than this is not called ok. */
const leastShare = 0.5;

/** Each check at its highest utilisation, and how much of the record it was judged in. */
export class WorstChecks implements CheckObserver {
  private readonly tallies = new Map<string, Tally>();
  private readonly startMs: number;

  constructor(private readonly clock: { readonly nowMs: number }) {
    this.startMs = clock.nowMs;
  }

  /** A reading speaks for the time since the one before it. */
  observe(reading: CheckReading): void {
    const tally = this.observeLate(reading);
    if (reading.result.state !== 'unknown') tally.knownMs += this.clock.nowMs - tally.seenAtMs;
    tally.seenAtMs = this.clock.nowMs;
  }

  observeLate({ result, bound = result }: CheckReading): Tally {
    const tally = this.tallies.get(result.id) ?? { knownMs: 0, seenAtMs: this.startMs };
    this.tallies.set(result.id, tally);
    if (result.state === 'unknown') tally.unknown = result;
    if ((bound.utilisation ?? -1) > (tally.worst?.utilisation ?? -1)) tally.worst = bound;
    const atLeast = result.utilisation ?? result.atLeast;
    if (atLeast !== undefined) tally.atLeast = Math.max(tally.atLeast ?? 0, atLeast);
    return tally;
  }

  observeNotApplicable(checkId: string): void {
    this.tallies.delete(checkId);
  }

  results(): AnalysedCheck[] {
    const lengthMs = this.clock.nowMs - this.startMs;
    return [...this.tallies.values()].map(({ worst, unknown, atLeast, knownMs }) => {
      const assessedShare = lengthMs > 0 ? Math.min(1, knownMs / lengthMs) : Number(worst !== undefined);
      if (worst === undefined) return { ...unknown!, atLeast, assessedShare };
      if (worst.state !== 'ok' || assessedShare >= leastShare) return { ...worst, assessedShare };
      const reason = `it could be judged in only ${Math.floor(100 * assessedShare)}% of the record: ${unknown!.reason}`;
      return { ...unknown!, reason, atLeast, assessedShare };
    });
  }
}
