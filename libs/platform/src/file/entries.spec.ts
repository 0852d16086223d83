import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { parsePlatform } from './platform-file';
import { withoutRepeats } from './repeats';

const folder = mkdtempSync(join(tmpdir(), 'entries-'));
afterAll(() => rmSync(folder, { recursive: true }));

const yaml = `platform: alpha
type: fixed
rules: rs-2022
mode: operating
serviceLifeYears: 30
spreadsheets: { channels: gauges.csv, points: joints.csv }
defaults:
  channels:
    all: { kind: stress, unit: MPa, rateHz: 10 }
  points:
    all:
      element: primary
      steel: { yieldMPa: 355 }
      fatigue: { curve: dnv-c203/T/air, access: good, jointCategory: II, scf: 2 }
    wet:
      fatigue: { curve: dnv-c203/T/seawater-cp }
`;

const rows = (line) => Array.from({ length: 300 }, (_, i) => line(i));

function load({
  text = yaml,
  header = 'id;Stress;Thickness (mm);fatigue.scf;group',
  row = (i) => `j${i};g${i};25,5;${i === 1 ? '3,5' : ''};${i % 2 ? 'wet' : ''}`,
} = {}) {
  writeFileSync(
    join(folder, 'gauges.csv'),
    ['id,logger,missingValues', ...rows((i) => `g${i},${i % 4},-999 -9999`)].join('\n'),
  );
  writeFileSync(join(folder, 'joints.csv'), [header, ...rows(row)].join('\r\n'));
  return parsePlatform(text, join(folder, 'platform.yaml'));
}

function refusalOf(settings) {
  try {
    return load(settings);
  } catch (error) {
    return error.message.replaceAll(`${folder}/`, '');
  }
}

test('300 joints take two tables and sixteen lines, where an entry goes before its row, its group and all', () => {
  const { points, channels } = load({
    text: `${yaml}points:\n  j3: { steel: { thicknessMm: 40 }, stress: { g0: 2 } }\n  j4: { fatigue: null }`,
  });
  expect([points.size, channels.size]).toEqual([300, 300]);
  expect(channels.get('g7')).toMatchObject({
    kind: 'stress',
    rateHz: 10,
    logger: '3',
    missingValues: [-999, -9999],
  });
  expect(points.get('j0')).toMatchObject({
    stress: { g0: 1 },
    steel: { yieldMPa: 355, thicknessMm: 25.5 },
    fatigue: { scf: 2, curve: { id: 'dnv-c203/T/air' } },
  });
  expect(points.get('j1').fatigue).toMatchObject({ scf: 3.5, curve: { id: 'dnv-c203/T/seawater-cp' } });
  expect([points.get('j3').steel.thicknessMm, points.get('j3').stress, points.get('j4').fatigue]).toEqual([
    40,
    { g0: 2 },
    undefined,
  ]);
});

test.each([
  [
    { text: yaml.replace('355', '-355') },
    /^platform.yaml:13: points.j0.steel.yieldMPa .* The same holds for 299 more: j1, j2, j3, j4, j5, …$/,
  ],
  [
    { row: (i) => `j${i};g${i};thick;;wet` },
    /^joints.csv:2: points.j0.steel.thicknessMm .*"thick".* 299 more[^\n]*$/,
  ],
  [
    { row: (i) => `j${i};sg${i};20;;wet` },
    /^joints.csv:2: points.j0.stress.* names channel "sg0".* 299 more[^\n]*$/,
  ],
  [
    { row: (i) => `j${i};g${i};20;${i === 40 ? -1 : 1};wet` },
    /^joints.csv:42: points.j40.fatigue.scf [^\n]*$/,
  ],
  [
    { row: (i) => `j${i};g${i};20;;wett` },
    /^joints.csv:2: points.j0.group is "wett".* Did you mean "wet"\? .* 299 more[^\n]*$/,
  ],
  [{ row: (i) => `j${i};g${i};20;;` }, /^platform.yaml:15: defaults.points.wet is the group of none/],
  [{ row: (i) => `j${i % 299};g${i};20;;wet` }, /joints.csv:301: "j0" has two rows/],
  [
    { header: 'id;stress;thicknessMm;sfc;group' },
    /^platform.yaml:6: spreadsheets.points cannot be used: joints.csv: the column "sfc" is not a setting[^\n]*$/,
  ],
])('a mistake is reported once, where it is written: %#', (settings, expected) => {
  expect(refusalOf(settings)).toMatch(expected);
});

test('warnings of one kind become one, and a few or unlike ones stay', () => {
  const warning = (id, message = `changes nothing at ${id}.`) => ({ setting: `channels.${id}`, message });
  expect(
    withoutRepeats([...rows((i) => warning(`g${i}`)), warning('w', 'is odd.'), warning('v', 'is odd.')]).map(
      ({ message }) => message,
    ),
  ).toEqual([
    'changes nothing at g0. The same holds for 299 more: g1, g2, g3, g4, g5, …',
    'is odd.',
    'is odd.',
  ]);
});
