import { join } from 'node:path';
import { tablesOf, tower } from '@test/frames';
import {
  cubes,
  everyJoint,
  everyMember,
  towerDir,
  towerGauges,
  towerPlatform,
  writeTable,
} from '@test/tower';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';

const { joints, members } = tablesOf(tower());
const frameOf = (structure) => towerPlatform({ structure }).tables.structure.frame;
const withColumn = (rows, heading, cell) => rows.map((row, i) => [...row, i === 0 ? heading : cell(row)]);
const changed = (rows, column, heading, cell) =>
  rows.map((row, i) => row.with(column, i === 0 ? heading : cell(row[column])));

test('a workbook gives the same frame as two CSV files, with or without the names of its sheets', async () => {
  const sheets = [
    { sheet: 'Notes', data: [['Revision', 3]] },
    { sheet: 'Tubes', data: members },
    { sheet: 'Nodes', data: joints },
  ];
  await writeXlsx(sheets).toFile(join(towerDir, 'frame.xlsx'));
  expect(frameOf({})).toMatchObject(tower());
  expect(frameOf({ joints: 'frame.xlsx', members: 'frame.xlsx#Tubes' })).toEqual(frameOf({}));
  expect(() => frameOf({ members: 'frame.xlsx#Members' })).toThrow('The sheets are: Notes, Tubes, Nodes');
});

test('a heading gives its unit, and a spring takes the place of the clamp in its direction', () => {
  const { nodes, members: tubes } = frameOf({
    joints: writeTable(
      'sprung.csv',
      withColumn(
        changed(joints, 5, 'Mass (t)', (kg) => kg / 1000),
        'springZKNPerM',
        (row) => (row[4] ? 2000 : ''),
      ),
    ),
    members: writeTable(
      'mm.csv',
      changed(members, 4, 'Thickness [mm]', (m) => 1000 * m),
    ),
  });
  expect(nodes[0].support).toEqual(['fixed', 'fixed', 2e6, 'fixed', 'fixed', 'fixed']);
  expect([nodes[4].massKg, nodes[4].support, tubes[0].thicknessM]).toEqual([2e5, undefined, 0.04]);
});

test('every member end becomes a joint, unless a written point stands for it', () => {
  const own = {
    at: { member: 'x01a', end: 1 },
    element: 'special',
    steel: { yieldMPa: 355, thicknessMm: 16 },
    fatigue: { curve: cubes, access: 'none', jointCategory: 'I' },
  };
  const { points } = towerPlatform({ structure: everyJoint, points: { own } });
  expect(points.size).toBe(2 * 52);
  expect(points.has('x01a-e1')).toBe(false);
  expect([points.get('x01a-e2').fatigue.hasScf, points.get('leg02-e1').fatigue.scf]).toEqual([false, 1.5]);
});

const gauge = towerGauges['leg02-0'];
const point = {
  at: { member: 'leg02', end: 1 },
  element: 'primary',
  steel: { yieldMPa: 355, thicknessMm: 40 },
  fatigue: { curve: cubes, access: 'good', jointCategory: 'II' },
};

test.each([
  [
    {
      structure: {
        joints: writeTable(
          'f.csv',
          changed(joints, 5, 'massKg', () => '"200,000"'),
        ),
      },
    },
    'may have a decimal comma or a thousands comma',
  ],
  [
    {
      structure: {
        members: writeTable(
          'a.csv',
          changed(members, 3, 'diameterM', (m) => 1000 * m),
        ),
      },
    },
    /^[^\n]*member leg01 has a diameter of 1200 m[^\n]*51 more[^\n]*$/,
  ],
  [
    {
      structure: {
        joints: writeTable(
          'b.csv',
          changed(joints, 3, 'zM', (zM) => zM + 30),
        ),
      },
    },
    'does not reach the seabed at z = -30 m',
  ],
  [
    {
      structure: {
        joints: writeTable(
          'c.csv',
          changed(joints, 4, 'fixed', () => 0),
        ),
      },
    },
    'joint n00 and the 27 joined to it have no support',
  ],
  [
    {
      structure: {
        joints: writeTable(
          'd.csv',
          changed(joints, 5, 'mass', (kg) => kg),
        ),
      },
    },
    'the column "mass" is not understood',
  ],
  [
    {
      structure: {
        members: writeTable(
          'e.csv',
          changed(members, 8, 'flooded', () => 'half'),
        ),
      },
    },
    'e.csv:2: "half" under "flooded" is neither 1 nor 0',
  ],
  [
    { structure: { steel: everyMember.steel } },
    /structure.element is missing[^]*structure.bucklingLengthFactor is missing/,
  ],
  [{ type: 'tension-leg' }, 'structure is for a frame that stands on the seabed'],
  [
    { channels: { g: { ...gauge, at: { ...gauge.at, member: 'leg2' } } } },
    'channels.g.at.member is "leg2", which the structure does not have',
  ],
  [
    { channels: { g: { ...gauge, at: { ...gauge.at, offsetM: 10 } } } },
    "past the member's middle, at 9.00 m",
  ],
  [{ channels: { g: gauge, h: { ...gauge, rateHz: 5 } } }, 'channels.h.rateHz is not the 2 Hz'],
  [
    { points: { point } },
    'points.point.fatigue.scf is missing. End 1 of member leg02 is not a brace on a chord',
  ],
  [
    { points: { point: { ...point, at: undefined, stress: { 'leg02-0': 1 } } } },
    /points.point.fatigue.scf is missing.$/,
  ],
])('a mistake is named: %#', (settings, message) => expect(() => towerPlatform(settings)).toThrow(message));

test('a frame needs no channels yet', () => {
  expect(towerPlatform({ channels: undefined }).channels.size).toBe(0);
});

test('heights in feet are refused, and a point of fixity under the seabed is not', () => {
  const moved = (name, cell) => frameOf({ joints: writeTable(name, changed(joints, 3, 'zM', cell)) });
  expect(() => moved('feet.csv', (zM) => Math.round(zM / 0.3048))).toThrow(
    'has its highest support at z = -98 m, far under the seabed at z = -30 m',
  );
  expect(moved('deep.csv', (zM) => (zM === -30 ? -60 : zM)).nodes[0].zM).toBe(-60);
});
