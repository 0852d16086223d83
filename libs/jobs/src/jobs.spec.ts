import { beforeEach, expect, test, vi } from 'vitest';
import { JobLoop, retried } from './index';

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  return () => vi.useRealTimers();
});

test('a failing loop doubles its pause up to the longest, follows a server that asks for one, and starts afresh after a success', async () => {
  const busy = Object.assign(new Error('busy'), { retryAfterMs: 7000 });
  const outcomes = ['down', 'down', 'down', 'down', busy, undefined, 'again', undefined];
  const [times, faults] = [[], []];
  const loop = new JobLoop(
    () => {
      times.push(Date.now());
      faults.push(loop.fault);
      const outcome = outcomes.shift();
      if (outcome) throw outcome;
    },
    { everyMs: 5000, longestPauseMs: 1000 },
  );
  loop.start();
  await vi.advanceTimersByTimeAsync(15_000);
  await loop.stop();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(times).toEqual([0, 250, 750, 1750, 2750, 9750, 14_750, 15_000]);
  expect(faults.slice(4)).toEqual(['down', 'busy', undefined, 'again']);
});

test('a wake during a round is not lost, rounds never overlap, and a stop waits for the round', async () => {
  const log = [];
  const loop = new JobLoop(async (signal) => {
    log.push('begin');
    await new Promise((resolve) => setTimeout(resolve, 100));
    log.push(signal.aborted ? 'aborted' : 'end');
  });
  loop.start();
  loop.wake();
  loop.wake();
  await vi.advanceTimersByTimeAsync(1000);
  expect(log).toEqual(['begin', 'end', 'begin', 'end']);
  loop.wake();
  await vi.advanceTimersByTimeAsync(50);
  const stopped = loop.stop().then(() => log.push('stopped'));
  await vi.advanceTimersByTimeAsync(1000);
  await stopped;
  expect(log.slice(4)).toEqual(['begin', 'aborted', 'stopped']);
});

test('work is retried until it succeeds, the policy gives up, or it is not wanted', async () => {
  let tries = 0;
  const third = async () => (++tries % 3 === 0 ? tries : Promise.reject(new Error(`try ${tries}`)));
  const outcome = async (promise) => {
    const settled = promise.catch((error) => error.message);
    await vi.advanceTimersByTimeAsync(2000);
    return settled;
  };
  expect(await outcome(retried(third))).toBe(3);
  expect(await outcome(retried(third, { isWorthRetrying: (_, failures) => failures < 2 }))).toBe('try 5');
  expect(await outcome(retried(third, {}, AbortSignal.abort(new Error('not wanted'))))).toBe('not wanted');
  expect(tries).toBe(5);
});
