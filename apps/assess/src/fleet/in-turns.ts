import { setImmediate as breathe } from 'node:timers/promises';
import type { Steps } from '@plimsoll/twin';

const turnMs = 2;

/** Runs the steps in short turns, between which samples and alarms go first. */
export async function inTurns<T>(steps: Steps<T>, signal: AbortSignal): Promise<T> {
  for (let turnBeganMs = performance.now(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - turnBeganMs < turnMs) continue;
    await breathe(undefined, { signal });
    turnBeganMs = performance.now();
  }
}
