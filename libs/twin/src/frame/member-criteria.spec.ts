import { piles, tablesOf } from '@test/frames';
import { everyMember, towerPlatform, writeTable } from '@test/tower';
import { TwinRig } from '@test/twin';
import { Connections } from '@plimsoll/structure';
import { expect, test } from 'vitest';
import { memberCriteria } from './member-criteria';

test('a column with a free top fails under its Euler load, whatever the factor for braced members', () => {
  const { joints, members } = tablesOf(piles([[0, 0]], { footM: -30, topM: 3, parts: 3 }));
  const structure = {
    ...everyMember,
    joints: writeTable('pile.csv', joints),
    members: writeTable('tubes.csv', members),
  };
  const { twin, platform } = new TwinRig(towerPlatform({ structure, channels: {} }));
  const { frame } = platform.tables.structure;
  const [foot] = memberCriteria(twin, frame.members[0], 0, new Connections(frame), new Float32Array(27));
  const gyrationM = Math.hypot(1.5, 1.42) / 4;
  const eulerMPa = (Math.PI ** 2 * 210_000) / (66 / gyrationM) ** 2;
  expect(foot.utilisation(-eulerMPa, 0)).toBeGreaterThan(1);
  expect(foot.utilisation(-eulerMPa / 4, 0)).toBeLessThan(1);
});
