import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FrameModel, naturalModes } from '@plimsoll/structure';
import { afterAll, expect, test } from 'vitest';
import { jacketPlatform, jacketTable } from '@test/jacket';
import { describeWithShared, readSharedJson } from '@test/shared';

const folder = mkdtempSync(join(tmpdir(), 'frame-models-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const load = (setting, text, others = {}) =>
  jacketPlatform({
    structure: { joints: undefined, members: undefined, [setting]: fileOf(setting, text), ...others },
  }).tables.structure;

const table = (names, rows) =>
  `---- A TABLE ----\n  ${rows.length}  N - rows\n${names}\n (-) (-)\n${rows.map((row) => `   ${row.join('    ')}\n`).join('')}`;

const subDynOf = ({ joints, supports, members, tubes, masses }) =>
  '--- SubDyn MultiMember Support Structure Input File ---\n' +
  table('JointID JointXss JointYss JointZss JointType', joints) +
  table('RJointID RctTDXss RctTDYss RctTDZss RctRDXss RctRDYss RctRDZss SSIfile', supports) +
  table('MemberID MJointID1 MJointID2 MPropSetID1 MPropSetID2 MType COSMID', members) +
  table('PropSetID YoungE ShearG MatDens XsecD XsecT', tubes) +
  table('CMJointID JMass JMXX JMYY JMZZ', masses);

const tower = {
  joints: [
    [1, 0, 0, -50, 1],
    [2, 0, 0, 0, 1],
    [3, 0, 0, 10, 1],
    [4, 5, 0, 10, 1],
  ],
  supports: [[1, 0, 0, 1, 1, 1, 1, '"soil.txt"']],
  members: [
    [1, 1, 2, 1, 1, '1c'],
    [2, 2, 3, 1, 2, '1c'],
    [3, 3, 4, 1, 1, 3],
  ],
  tubes: [
    [1, '2.1D11', 8.1e10, 7850, 3, 0.05],
    [2, 2.1e11, 8.1e10, 7850, 2, 0.05],
  ],
  masses: [[3, 1e5, 10, 0, 0]],
};

test('a SubDyn file gives its springs and masses, and lists what is not understood', () => {
  fileOf('soil.txt', '! soil\n4e8 Kxx\n5e8 Kyy\n-1e9 Kxty\n');
  const { frame, notes } = load('subDyn', subDynOf(tower), { groups: { set1: { flooded: true } } });
  expect(frame.nodes.map(({ id, massKg }) => [id, massKg])).toEqual([
    ['1', 0],
    ['2', 0],
    ['3', 1e5],
  ]);
  expect(frame.nodes[0].support).toEqual([4e8, 5e8, 'fixed', 'fixed', 'fixed', 'fixed']);
  expect(frame.members).toMatchObject([
    { youngsModulusPa: 2.1e11, diameterM: 3, flooded: true },
    { diameterM: 2.5 },
  ]);
  expect(notes.map(({ message }) => message).join('\n')).toMatch(
    /rotary inertia.*: 3.\n.*coupled springs.*: 1.\n.*tapered.*: 2.\n.*left out.*rigid links: 3/,
  );
});

test.each([
  [
    (text) => text.replace('  4  N', '  3  N'),
    /subDyn:3: the table of JointID is said to have 3 rows, and has 4/,
  ],
  [(text) => text.replace('7850', '7,85O'), /MatDens|XsecD/],
  [(text) => text.replace('RJointID', ''), /no table of base reaction joints/],
])('a broken SubDyn file is refused: %#', (spoil, expected) => {
  expect(() => load('subDyn', spoil(subDynOf(tower)))).toThrow(expected);
});

/** A card, from its fields by their first column. */
const card = (fields) =>
  Object.entries(fields).reduce((line, [column, text]) => line.padEnd(column - 1) + text, '');

const steel = { 31: '29.00', 36: '11.60', 41: '50.00', 71: '490.00' };
const english = [
  card({ 1: 'OPTIONS', 14: 'EN' }),
  '* A tower with a can at its foot',
  'SECT',
  card({ 1: 'SECT', 6: 'TOP', 16: 'TUB', 50: '100.00', 56: '1.500' }),
  'GRUP',
  card({ 1: 'GRUP', 6: 'LEG', 18: '120.00', 24: ' 3.000', ...steel, 70: 'F', 77: '10.0' }),
  card({ 1: 'GRUP', 6: 'LEG', 18: '120.00', 24: ' 2.000', ...steel, 70: 'F' }),
  card({ 1: 'GRUP', 6: 'TOP', 10: 'TOP', ...steel, 70: 'F' }),
  card({ 1: 'GRUP', 6: 'W01', 10: 'W24X94', ...steel }),
  'MEMBER',
  card({ 1: 'MEMBER1', 9: '101', 13: '201', 17: 'LEG' }),
  card({ 1: 'MEMBER OFFSETS', 48: '-12.00' }),
  card({ 1: 'MEMBER', 9: '201', 13: '301', 17: 'TOP', 23: '000011', 46: 'N' }),
  card({ 1: 'MEMBER', 9: '301', 13: '302', 17: 'W01' }),
  'JOINT',
  card({ 1: 'JOINT', 8: '101', 12: '0.', 26: '  -164.', 47: ' -6.000', 55: 'PILEHD' }),
  card({ 1: 'JOINT', 8: '201', 26: '    10.' }),
  card({ 1: 'JOINT', 8: '301', 26: '    40.', 55: '222000' }),
  card({ 1: 'JOINT', 8: '302', 12: '    10.', 26: '    40.' }),
  'LOADCN   1',
  'PLATE A100 301 302',
  'END',
].join('\r\n');

test('a SACS model in feet and inches gives its segments and sections, and lists what is not understood', () => {
  const { frame, notes } = load('sacs', english);
  expect(Object.fromEntries(frame.nodes.map(({ id, zM }) => [id, Number(zM.toFixed(4))]))).toEqual({
    101: -50.1396,
    '101-201/1': -47.0916,
    201: 3.048,
    301: 12.192,
  });
  expect(frame.members).toMatchObject([
    {
      id: '101-201.1',
      from: '101',
      diameterM: expect.closeTo(3.048),
      thicknessM: expect.closeTo(0.0762, 5),
      flooded: true,
      group: 'LEG',
    },
    {
      id: '101-201.2',
      to: '201',
      thicknessM: expect.closeTo(0.0508, 5),
      yieldMPa: expect.closeTo(344.74),
      densityKgM3: expect.closeTo(7849, 0),
    },
    {
      id: '201-301',
      diameterM: expect.closeTo(2.54),
      youngsModulusPa: expect.closeTo(199.95e9, -8),
      flooded: false,
    },
  ]);
  expect(notes.map(({ message }) => message).join('\n')).toMatch(
    /not read: LOAD, PLATE.\n.*clamped.*: 101.\n.*offsets.*\n.*releases.*: 201-301.\n.*W24X94.*: 301-302.*\n.*no mass above the water/,
  );
  const mended = load('sacs', english, {
    massesKg: { 302: 5e4 },
    groups: { W01: { diameterM: 0.6, thicknessM: 0.02 } },
  });
  expect([mended.frame.members.length, mended.notes.length]).toEqual([4, 4]);
});

test.each([
  [(text) => text.replace(' EN', '   '), /its units are not known/],
  [
    (text) => text.replace('GRUP W01', 'GRUP W02'),
    /sacs:14: member 301-302 is of group "W01", which has no GRUP card/,
  ],
  [(text) => text.replace(' 3.000', ' 3,000'), /sacs:6: the wall, in columns 24 to 29, is "3,000"/],
  [(text) => text.replace('490.0010.0', '490.00200.'), /segments of group LEG do not fit/],
  [
    (text) => text.replaceAll('29.00', '     '),
    /has no youngsModulusPa for member 101-201.1, 101-201.2, 201-301/,
  ],
])('a broken SACS model is refused: %#', (spoil, expected) => {
  expect(() => load('sacs', spoil(english))).toThrow(expected);
});

describeWithShared("the reference jacket in other programs' files", () => {
  const [joints, members] = ['joints.csv', 'members.csv'].map(jacketTable);
  const { withDeck } = readSharedJson('references/expected.json').frequencies;
  const masses = joints.filter(({ massKg }) => massKg > 0).map(({ joint, massKg }) => [joint, massKg]);
  const fitted = (value, width) => value.toFixed(4).slice(0, width).padStart(width);

  const subDyn = subDynOf({
    joints: joints.map(({ joint, xM, yM, zM }) => [joint, xM, yM, zM, 1]),
    supports: joints.filter(({ fixed }) => fixed).map(({ joint }) => [joint, 1, 1, 1, 1, 1, 1, '"none.txt"']),
    members: members.map(({ member, fromJoint, toJoint }) => [member, fromJoint, toJoint, member, member, 1]),
    tubes: members.map((m) => [
      m.member,
      m.youngsModulusPa,
      m.shearModulusPa,
      m.densityKgM3,
      m.diameterM,
      m.thicknessM,
    ]),
    masses,
  });
  const sacs = [
    card({ 1: 'OPTIONS', 14: 'MN' }),
    ...members.map((m) =>
      card({
        1: 'GRUP',
        6: m.member,
        18: fitted(100 * m.diameterM, 6),
        24: fitted(100 * m.thicknessM, 6),
        31: fitted(m.youngsModulusPa / 1e10, 5),
        36: fitted(m.shearModulusPa / 1e10, 5),
        71: fitted(m.densityKgM3 / 1000, 6),
      }),
    ),
    ...members.map((m) => card({ 1: 'MEMBER', 8: m.fromJoint, 12: m.toJoint, 17: m.member })),
    ...joints.map((j) =>
      card({
        1: 'JOINT',
        7: j.joint,
        12: fitted(j.xM, 7),
        19: fitted(j.yM, 7),
        26: fitted(j.zM + 50, 7),
        55: j.fixed ? '111111' : '',
      }),
    ),
  ].join('\n');

  test.each([
    ['subDyn', subDyn, {}],
    ['sacs', sacs, { massesKg: Object.fromEntries(masses), stillWaterZM: 50 }],
  ])("as %s it has SubDyn's own mass and frequencies", (setting, text, others) => {
    const { frame, notes } = load(setting, text, others);
    const model = new FrameModel(frame);
    expect([notes, model.massKg / withDeck.massKg]).toEqual([[], expect.closeTo(1, 3)]);
    naturalModes(model, 3).forEach(({ hz }, i) => expect(hz / withDeck.hz[i]).toBeCloseTo(1, 2));
  });

  test("groups give what the table leaves out, and their own fatigue settings to their members' ends", () => {
    const table4 = fileOf(
      'members.csv',
      [
        'member,fromJoint,toJoint,diameterM,thicknessM,group',
        ...members.map((m) => [
          m.member,
          m.fromJoint,
          m.toJoint,
          m.diameterM,
          m.thicknessM,
          m.member <= 32 ? 'legs' : '',
        ]),
      ].join('\n'),
    );
    const groups = {
      all: { youngsModulusPa: 2.1e11, shearModulusPa: 8.1e10, densityKgM3: 7850 },
      legs: { flooded: true },
      splash: { members: [69, 70], fatigue: { curve: 'dnv-c203/T/air', priorDamage: 0.1 } },
    };
    const fatigue = { curve: 'dnv-c203/T/seawater-cp', access: 'good', jointCategory: 'II' };
    const structure = {
      members: table4,
      groups,
      element: 'primary',
      steel: { yieldMPa: 355 },
      bucklingLengthFactor: 0.8,
      fatigue,
    };
    const { tables, points } = jacketPlatform({ structure });
    expect([0, 40].map((i) => tables.structure.frame.members[i])).toMatchObject([
      { flooded: true, densityKgM3: 7850 },
      { flooded: false },
    ]);
    expect(['m69e1', 'm71e1'].map((id) => points.get(id).fatigue)).toMatchObject([
      { priorDamage: 0.1, curve: { id: 'dnv-c203/T/air' } },
      { priorDamage: 0, curve: { id: fatigue.curve } },
    ]);
    expect(() => jacketPlatform({ structure: { ...structure, groups: { leg: {} } } })).toThrow(
      /groups.leg is the group of no member. Did you mean "legs"/,
    );
  });
});
