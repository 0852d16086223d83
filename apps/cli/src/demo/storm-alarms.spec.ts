import { lastTimeOf, loadPlatform, MemoryStore } from '@plimsoll/platform';
import { AlarmBoard, Twin } from '@plimsoll/twin';
import { repoPath } from '@test/cli';
import { startMs } from '@test/twin';
import { expect, test } from 'vitest';
import { Simulator } from './simulator';

const by = { by: 'operator' };

test.each(['ice-fixed', 'jack-up', 'semi', 'tlp'])(
  'a six-hour storm on %s gives no more than ten alarms in any ten minutes',
  (name) => {
    const platform = loadPlatform(repoPath(`examples/fleet/${name}.yaml`));
    const simulator = new Simulator(platform, startMs + 3 * 3_600_000, 1);
    const twin = new Twin(platform, new MemoryStore(), startMs);
    const calls = [];
    for (let second = startMs / 1000; second < startMs / 1000 + 6 * 3600; second += 10) {
      for (const block of simulator.blocks(second, 10))
        twin.accept(block, Math.max(twin.nowMs, lastTimeOf(block)));
      twin.tick(twin.nowMs);
      twin.takeRows();
      const board = twin.part(AlarmBoard);
      calls.push(
        ...board
          .takeEvents()
          .filter(({ change }) => change === 'raised' || change === 'escalated')
          .map(() => second),
      );
      for (const alarm of board.list()) board.acknowledge(alarm, by);
    }
    expect(
      twin.checks.results().filter(({ state, kind }) => state === 'unknown' && kind !== 'model-drift'),
    ).toEqual([]);
    expect(
      Math.max(...calls.map((at) => calls.filter((other) => other >= at && other < at + 600).length)),
    ).toBeLessThanOrEqual(10);
  },
);
