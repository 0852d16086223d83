import { nameOf } from './load';

const [legsAlongX, legsAlongY, bays, bayM, spacingM] = [4, 3, 21, 8, 16];
export const depthM = 150;

const zOf = (level: number): number => level * bayM - depthM;
const legs = Array.from({ length: legsAlongX * legsAlongY }, (_, leg) => ({
  i: leg % legsAlongX,
  j: Math.floor(leg / legsAlongX),
  leg,
}));
const faces = legs.flatMap((a) =>
  legs
    .filter((b) => b.leg > a.leg && Math.abs(a.i - b.i) + Math.abs(a.j - b.j) === 1)
    .map((b) => [a, b] as const),
);
const levels = Array.from({ length: bays }, (_, bay) => bay);

/** Twelve legs in 150 m of water, with an X and a level brace in every face of 21 bays: 2,037 members. */
export function bigJacketTables(): { joints: string; members: string } {
  const joint = (id: string, i: number, j: number, zM: number, isFixed = false, massKg = 0): string =>
    [id, (i - 1.5) * spacingM, (j - 1) * spacingM, zM, Number(isFixed), massKg].join();
  const member = (id: string, from: string, to: string, diameterM: number, thicknessM: number): string =>
    [id, from, to, diameterM, thicknessM, 2.1e11, 8.08e10, 7850, Number(diameterM > 1)].join();
  const joints = [
    ...legs.flatMap(({ i, j, leg }) =>
      [...levels, bays].map((level) =>
        joint(`n${leg}-${level}`, i, j, zOf(level), level === 0, level === bays ? 5e5 + 2e4 * leg : 0),
      ),
    ),
    ...faces.flatMap(([a, b], face) =>
      levels.map((bay) => joint(`x${face}-${bay}`, (a.i + b.i) / 2, (a.j + b.j) / 2, zOf(bay + 0.5))),
    ),
  ];
  const members = levels.flatMap((bay) => [
    ...legs.map(({ leg }) => member(`leg${leg}-${bay}`, `n${leg}-${bay}`, `n${leg}-${bay + 1}`, 1.8, 0.05)),
    ...faces.flatMap(([a, b], face) => [
      member(`level${face}-${bay}`, `n${a.leg}-${bay + 1}`, `n${b.leg}-${bay + 1}`, 0.6, 0.02),
      ...[a, b].flatMap(({ leg }) =>
        [bay, bay + 1].map((level) =>
          member(`brace${face}-${bay}-${leg}-${level}`, `n${leg}-${level}`, `x${face}-${bay}`, 0.7, 0.02),
        ),
      ),
    ]),
  ]);
  return {
    joints: ['joint,xM,yM,zM,fixed,massKg', ...joints].join('\n'),
    members: [
      'member,fromJoint,toJoint,diameterM,thicknessM,youngsModulusPa,shearModulusPa,densityKgM3,flooded',
      ...members,
    ].join('\n'),
  };
}

const gaugedMembers = [
  ...[0, 11].flatMap((leg) => [`leg${leg}-0`, `leg${leg}-17`]),
  ...[3, 8].flatMap((leg) => [`leg${leg}-9`, `leg${leg}-19`]),
  ...[0, 1, 15, 16].flatMap((face) =>
    [13, 18].map((bay) => `brace${face}-${bay}-${faces[face]![0].leg}-${bay}`),
  ),
];

/** Three gauges at 10 Hz round each of sixteen member ends. */
export const frameGauges = Object.fromEntries(
  gaugedMembers
    .flatMap((member) =>
      [0, 120, 240].map((angleDeg) => ({
        kind: 'stress',
        unit: 'MPa',
        rateHz: 10,
        at: { member, end: 1, angleDeg },
      })),
    )
    .map((gauge, i) => [nameOf('f', i), gauge]),
);

export const structure = {
  joints: 'joints.csv',
  members: 'members.csv',
  dampingRatio: 0.02,
  dragCoefficient: 1,
  inertiaCoefficient: 2,
  marineGrowth: [{ fromZM: -40, toZM: 0, thicknessMm: 50, densityKgM3: 1300 }],
  element: 'primary',
  steel: { yieldMPa: 355 },
  bucklingLengthFactor: 1,
  fatigue: {
    curve: 'dnv-c203/T/seawater-cp',
    access: 'hard',
    jointCategory: 'II',
    otherEnds: { curve: 'dnv-c203/F/seawater-cp', scf: 1.3 },
  },
};
