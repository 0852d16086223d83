import { lastTimeOf, loadPlatform, MemoryStore } from '@plimsoll/platform';
import { AlarmBoard, Twin } from '@plimsoll/twin';
import { repoPath } from '@test/cli';
import { startMs } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Simulator } from './simulator';

const hourS = 3600;

/** The second of each call to an operator who acknowledges at once, and the checks that are unknown at the end. */
function watch(name, lengthS, peakAfterS) {
  const platform = loadPlatform(repoPath(`examples/fleet/${name}.yaml`));
  const simulator = new Simulator(platform, startMs + 1000 * peakAfterS, 1);
  const twin = new Twin(platform, new MemoryStore(), startMs);
  const board = twin.part(AlarmBoard);
  const calls = [];
  for (let second = 0; second < lengthS; second += 10) {
    for (const block of simulator.blocks(startMs / 1000 + second, 10))
      twin.accept(block, Math.max(twin.nowMs, lastTimeOf(block)));
    twin.tick(twin.nowMs);
    twin.takeRows();
    for (const { change, alarm } of board.takeEvents())
      if (change === 'raised' || change === 'escalated') calls.push({ second, message: alarm.message });
    for (const alarm of board.list()) board.acknowledge(alarm, { by: 'operator' });
  }
  return { calls, unknown: twin.checks.results().filter(({ state }) => state === 'unknown') };
}

describe.each(['ice-fixed', 'jack-up', 'semi', 'tlp'])('%s', (name) => {
  test('is quiet in calm weather', () => {
    expect(watch(name, 900, 6 * hourS).calls).toEqual([]);
  });

  test('gives no more than ten alarms in any ten minutes of a six-hour storm', { timeout: 400_000 }, () => {
    const { calls, unknown } = watch(name, 6 * hourS, 3 * hourS);
    const seconds = calls.map(({ second }) => second);
    expect(unknown.filter(({ kind }) => kind !== 'model-drift')).toEqual([]);
    expect(
      Math.max(...seconds.map((at) => seconds.filter((other) => other >= at && other < at + 600).length)),
    ).toBeLessThanOrEqual(10);
  });
});
