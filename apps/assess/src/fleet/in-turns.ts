import { setImmediate as breathe } from 'node:timers/promises';
import type { Steps } from '@plimsoll/twin';

const turnMs = 2;

/**
 * Runs the steps in short turns, between which samples and alarms go first. A busy service could put them off
 * for long, so from `patienceMs` after the start the rest are run in one turn. Undefined once it is not wanted.
 */
export async function inTurns<T>(
  steps: Steps<T>,
  isWanted: () => boolean,
  patienceMs = Infinity,
): Promise<T | undefined> {
  const beganMs = performance.now();
  for (let turnBeganMs = beganMs; isWanted();) {
    const step = steps.next();
    if (step.done) return step.value;
    const nowMs = performance.now();
    if (nowMs - turnBeganMs < turnMs || nowMs - beganMs >= patienceMs) continue;
    await breathe();
    turnBeganMs = performance.now();
  }
  return undefined;
}
