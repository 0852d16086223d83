import type { Platform } from '@plimsoll/platform';

type Legs = Platform['legs'];

export function widestLegM(legs: Legs): number {
  return Math.max(...[...legs.values()].map((leg) => leg.diameterM));
}

export function leastSpacingM(legs: Legs): number {
  const all = [...legs.values()];
  return Math.min(
    ...all.flatMap((a, i) => all.slice(i + 1).map((b) => Math.hypot(a.xM - b.xM, a.yM - b.yM))),
  );
}

/** The greatest axial load in any leg for each kN·m of overturning from any side. Infinity for legs in one line. */
export function reactionPerMoment(legs: Legs): number {
  const all = [...legs.values()];
  const mean = (of: (leg: (typeof all)[number]) => number): number =>
    all.reduce((sum, leg) => sum + of(leg), 0) / all.length;
  const [x0, y0] = [mean((leg) => leg.xM), mean((leg) => leg.yM)];
  const [xx, yy, xy] = [
    mean(({ xM }) => (xM - x0) ** 2),
    mean(({ yM }) => (yM - y0) ** 2),
    mean(({ xM, yM }) => (xM - x0) * (yM - y0)),
  ];
  const determinant = xx * yy - xy ** 2;
  if (!(determinant > 1e-6 * (xx + yy) ** 2)) return Infinity;
  return Math.max(
    ...all.map(
      ({ xM, yM }) =>
        Math.hypot(yy * (xM - x0) - xy * (yM - y0), xx * (yM - y0) - xy * (xM - x0)) /
        (determinant * all.length),
    ),
  );
}

/** Between the centres of the two legs that stand farthest apart. */
export function greatestSpanM(legs: Legs): number {
  const all = [...legs.values()];
  return Math.max(...all.flatMap((a) => all.map((b) => Math.hypot(a.xM - b.xM, a.yM - b.yM))));
}

/** Of the legs, or of the frame's members that pass through still water. 0 without either. */
export function widestAtWaterlineM({ legs, tables }: Platform): number {
  const { nodes = [], members = [] } = tables.structure?.frame ?? {};
  const isDry = new Map(nodes.map(({ id, zM }) => [id, zM > 0]));
  return Math.max(
    0,
    widestLegM(legs),
    ...members.flatMap(({ from, to, diameterM }) => (isDry.get(from) === isDry.get(to) ? [] : diameterM)),
  );
}
