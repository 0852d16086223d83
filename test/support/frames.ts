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
