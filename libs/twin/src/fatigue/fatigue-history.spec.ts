import { seededRandom } from '@test/random';
import { astmCycles } from '@test/records';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { dayMs, Fatigue, FatigueHistory } from './index';

/** Six samples on each day, riding on a swell of many days. */
function rigOfDays(count) {
  const random = seededRandom(count);
  const rig = new TwinRig(
    platformWith({ points: { joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue } } }),
  );
  const days = Array.from({ length: count }, (_, day) =>
    Array.from({ length: 6 }, () => 100 * Math.sin(day / 9) + 30 * random()),
  );
  for (const [day, values] of days.entries()) {
    rig.nowMs = startMs + day * dayMs + 600;
    rig.send('g1', values, rig.nowMs - 600);
    rig.flush();
  }
  return { rig, days, history: rig.twin.part(FatigueHistory) };
}

const sumOf = (rows, valueOf) => rows.reduce((sum, row) => sum + valueOf(row), 0);

test.each([1, 100])('the histogram and the history of %i days have each day once', (count) => {
  const { days, history } = rigOfDays(count);
  const cycles = astmCycles(days.flat());
  const bins = history.bins('joint');
  expect(sumOf(bins, (bin) => bin.cycles)).toBe(sumOf(cycles, ([, n]) => n));
  for (const { fromMPa, toMPa, cycles: counted } of bins)
    expect(counted).toBe(sumOf(cycles, ([range, n]) => (range >= fromMPa && range < toMPa ? n : 0)));
  expect(history.periods('joint', 'day').map(({ samples }) => samples)).toEqual(Array(count).fill(6));
});

test('a repair neither drops nor repeats the days that it moves', () => {
  const { rig, days, history } = rigOfDays(100);
  rig.twin.part(Fatigue).repair(history.joint('joint'), startMs + 10 * dayMs);
  expect(history.periods('joint', 'day').map(({ samples }) => samples)).toEqual(Array(100).fill(6));
  expect(sumOf(history.bins('joint'), (bin) => bin.cycles)).toBe(
    sumOf(astmCycles(days.slice(10).flat()), ([, n]) => n),
  );
});
