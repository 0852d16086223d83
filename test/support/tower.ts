import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parsePlatform } from '@plimsoll/platform';
import { tablesOf, tower } from './frames';

export const towerDir = mkdtempSync(join(tmpdir(), 'plimsoll-tower-'));
// Spec files may share this module, so the folder outlives each of them.
process.once('exit', () => rmSync(towerDir, { recursive: true, force: true }));

export function writeTable(name, rows) {
  writeFileSync(join(towerDir, name), rows.map((row) => row.join(',')).join('\n'));
  return name;
}

for (const [name, rows] of Object.entries(tablesOf(tower()))) writeTable(`${name}.csv`, rows);

/** Three gauges at 2 Hz round each of five member ends. */
export const towerGauges = Object.fromEntries(
  ['leg02', 'leg12', 'leg22', 'x01a', 'x12a'].flatMap((member) =>
    [0, 120, 240].map((angleDeg) => [
      `${member}-${angleDeg}`,
      { kind: 'stress', unit: 'MPa', rateHz: 2, at: { member, end: 1, angleDeg } },
    ]),
  ),
);

/** With this curve a joint's damage is the sum of its ranges cubed, over 10¹². */
export const cubes = { stress: 'range', m1: 3, logA1: 12, thicknessExponent: 0, referenceThicknessMm: 25 };

export const towerSettings = ({ structure = {}, ...others } = {}) => ({
  platform: 'tower',
  type: 'fixed',
  rules: 'rs-2022',
  mode: 'operating',
  serviceLifeYears: 30,
  site: { waterDepthM: 30, waterLevelM: 0, currentMs: 0 },
  channels: towerGauges,
  structure: {
    joints: join(towerDir, 'joints.csv'),
    members: join(towerDir, 'members.csv'),
    dampingRatio: 0.02,
    dragCoefficient: 1,
    inertiaCoefficient: 2,
    marineGrowth: [],
    ...structure,
  },
  ...others,
});

export const towerPlatform = (settings) =>
  parsePlatform(JSON.stringify(towerSettings(settings), null, 1), join(towerDir, 'tower.yaml'));

/** The settings that turn on the check of every member, and with `fatigue` of every joint. */
export const everyMember = { element: 'primary', steel: { yieldMPa: 355 }, bucklingLengthFactor: 1 };
export const everyJoint = {
  ...everyMember,
  fatigue: { curve: cubes, access: 'good', jointCategory: 'II', otherEnds: { curve: cubes, scf: 1.5 } },
};
