import { setImmediate as breathe } from 'node:timers/promises';

const turnMs = 2;

/**
 * Runs the steps in short turns, between which samples and alarms go first. A busy service could put
 * them off for long, so from `patienceMs` after the start the rest are run in one turn.
 */
export async function inTurns(steps: Iterator<void>, signal: AbortSignal, patienceMs: number): Promise<void> {
  const beganMs = performance.now();
  for (let turnBeganMs = beganMs; !signal.aborted && !steps.next().done;) {
    const nowMs = performance.now();
    if (nowMs - turnBeganMs < turnMs || nowMs - beganMs >= patienceMs) continue;
    await breathe();
    turnBeganMs = performance.now();
  }
}
