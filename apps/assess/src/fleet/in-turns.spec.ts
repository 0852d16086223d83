import { beforeEach, expect, test, vi } from 'vitest';
import { inTurns } from './in-turns';

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['performance'] });
  return () => vi.useRealTimers();
});

/** Ten steps of a millisecond, beside other work that is always waiting. */
async function run(isWanted, patienceMs) {
  let log = '';
  const other = () => {
    log += '|';
    waiting = setImmediate(other);
  };
  let waiting = setImmediate(other);
  function* steps() {
    for (let i = 0; i < 10; i++) {
      log += i;
      vi.advanceTimersByTime(1);
      yield;
    }
    return 'done';
  }
  const result = await inTurns(steps(), () => isWanted(log), patienceMs);
  clearImmediate(waiting);
  return [log, result];
}

test('other work goes first every two milliseconds', async () => {
  expect(await run(() => true)).toEqual(['01|23|45|67|89|', 'done']);
});

test('the rest is done at once when patience runs out', async () => {
  expect(await run(() => true, 5)).toEqual(['01|23|456789', 'done']);
});

test('no step is taken once the result is not wanted', async () => {
  expect(await run((log) => !log.includes('3|'))).toEqual(['01|23|', undefined]);
});
