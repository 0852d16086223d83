import { clamped } from '@plimsoll/structure';

export const steel = {
  youngsModulusPa: 2.1e11,
  shearModulusPa: 8.0769e10,
  densityKgM3: 7850,
  flooded: false,
};

export const node = (id, xM, yM, zM, more = {}) => ({ id: String(id), xM, yM, zM, massKg: 0, ...more });

export const tube = (id, from, to, more = {}) => ({
  id: String(id),
  from: String(from),
  to: String(to),
  diameterM: 1.5,
  thicknessM: 0.04,
  ...steel,
  ...more,
});

/** Upright tubes at these places, clamped at `footM` and cut into `parts`. The nodes of the first are 0.0, 0.1, … */
export function piles(places, { footM = -50, topM = 20, parts = 7, support = clamped, member = {} } = {}) {
  const levels = Array.from({ length: parts + 1 }, (_, i) => i);
  return {
    nodes: places.flatMap(([xM, yM], p) =>
      levels.map((i) =>
        node(`${p}.${i}`, xM, yM, footM + (i * (topM - footM)) / parts, i === 0 ? { support } : {}),
      ),
    ),
    members: places.flatMap((_, p) =>
      levels.slice(1).map((i) => tube(`${p}.${i}`, `${p}.${i - 1}`, `${p}.${i}`, member)),
    ),
  };
}

export const cleanWater = {
  depthM: 50,
  levelM: 0,
  dragCoefficient: 1,
  inertiaCoefficient: 2,
  marineGrowth: [],
};

/** A tower of two bays in 30 m of water, with an X in each face of each bay and 200 t on each corner. */
export function tower() {
  const corners = [
    [5, 4],
    [-5, 4],
    [-5, -4],
    [5, -4],
  ];
  const levels = [-30, -28, -10, 8, 10];
  const brace = { diameterM: 0.6, thicknessM: 0.016 };
  const frame = {
    nodes: corners.flatMap(([xM, yM], c) =>
      levels.map((zM, i) =>
        node(`n${c}${i}`, xM, yM, zM, { massKg: i === 4 ? 2e5 : 0, ...(i === 0 && { support: clamped }) }),
      ),
    ),
    members: corners.flatMap((_, c) =>
      [1, 2, 3, 4].map((i) => tube(`leg${c}${i}`, `n${c}${i - 1}`, `n${c}${i}`, { diameterM: 1.2 })),
    ),
  };
  corners.forEach(([xM, yM], c) => {
    const next = (c + 1) % 4;
    frame.members.push(tube(`top${c}`, `n${c}4`, `n${next}4`, { diameterM: 1.2 }));
    for (const bay of [1, 2]) {
      const cross = `x${c}${bay}`;
      frame.nodes.push(
        node(
          cross,
          (xM + corners[next][0]) / 2,
          (yM + corners[next][1]) / 2,
          (levels[bay] + levels[bay + 1]) / 2,
        ),
      );
      [`n${c}${bay}`, `n${next}${bay + 1}`, `n${next}${bay}`, `n${c}${bay + 1}`].forEach((end, i) =>
        frame.members.push(tube(`${cross}${'abcd'[i]}`, end, cross, brace)),
      );
    }
  });
  return frame;
}

/** A frame's two tables, as rows under their headings. */
export const tablesOf = ({ nodes, members }) => ({
  joints: [
    ['joint', 'xM', 'yM', 'zM', 'fixed', 'massKg'],
    ...nodes.map(({ id, xM, yM, zM, support, massKg }) => [id, xM, yM, zM, support ? 1 : 0, massKg]),
  ],
  members: [
    [
      'member',
      'fromJoint',
      'toJoint',
      'diameterM',
      'thicknessM',
      'youngsModulusPa',
      'shearModulusPa',
      'densityKgM3',
      'flooded',
    ],
    ...members.map((m) => [
      m.id,
      m.from,
      m.to,
      m.diameterM,
      m.thicknessM,
      m.youngsModulusPa,
      m.shearModulusPa,
      m.densityKgM3,
      Number(m.flooded),
    ]),
  ],
});
