import type { WaveFlow } from '@plimsoll/rules';
import type { Water } from '../frame';
import { type GlobalLoad, loadStrip, summingInto, wetShareOf } from './morison';
import { levelDirection, type Strip } from './strips';

/**
 * A frame as the waves see it: its strips gathered by layer and by distance along the waves. The global load then
 * takes about a millisecond for each direction, for any number of members. Plain data.
 */
export interface LoadGrid {
  /** From the seabed up. */
  readonly layerEdgesM: readonly number[];
  /** One for each 15° of half a circle. Waves from the other half meet the same columns in the opposite order. */
  readonly sides: readonly { readonly firstColumn: number; readonly cells: Float32Array }[];
  readonly columnM: number;
}

export const gridStepDeg = 15;
const flowAngles = 24;
/** Force along the waves and upwards: for drag at each angle of the flow, and for inertia along and up. */
const cellSize = 2 * (flowAngles + 2);
const phases = 60;

const unitFlows = [
  ...Array.from({ length: flowAngles }, (_, i) => (Math.PI * i) / flowAngles).map((rad) => ({
    levelMs: Math.cos(rad),
    upMs: Math.sin(rad),
    levelMs2: 0,
    upMs2: 0,
  })),
  { levelMs: 0, upMs: 0, levelMs2: 1, upMs2: 0 },
  { levelMs: 0, upMs: 0, levelMs2: 0, upMs2: 1 },
];

export function loadGridOf(strips: readonly Strip[], { depthM }: Water): LoadGrid {
  const topM = strips.reduce((top, { zM, riseM }) => Math.max(top, zM + riseM), 0);
  const layerEdgesM = [-depthM];
  for (let zM = -depthM; zM < Math.min(topM, 40);) layerEdgesM.push((zM += Math.max(1, -0.1 * zM)));
  const layers = layerEdgesM.length - 1;
  const reachM = strips.reduce(
    (reach, { xM, yM }) => Math.max(reach, Math.hypot(xM - strips[0]!.xM, yM - strips[0]!.yM)),
    0,
  );
  const columnM = Math.max(2, reachM / 20);
  const layerShares = strips.map(({ zM, riseM }) =>
    layerEdgesM.slice(1).flatMap((toM, layer) => {
      const share = wetShareOf(zM, riseM, toM) - wetShareOf(zM, riseM, layerEdgesM[layer]!);
      return share > 0 ? [[layer, share] as const] : [];
    }),
  );
  const sides = Array.from({ length: 180 / gridStepDeg }, (_, side) => {
    const direction = levelDirection(side * gridStepDeg);
    const places = strips.map(({ xM, yM }) => (xM * direction[0] + yM * direction[1]) / columnM);
    const firstColumn = Math.floor(places.reduce((a, b) => Math.min(a, b), places[0] ?? 0));
    const columns = Math.floor(places.reduce((a, b) => Math.max(a, b), firstColumn)) - firstColumn + 2;
    const cells = new Float32Array(columns * layers * cellSize);
    const own = new Float64Array(cellSize);
    strips.forEach((strip, number) => {
      const sum = { shearKN: 0, momentKNm: 0 };
      const add = summingInto(sum, direction, 0);
      unitFlows.forEach((flow, i) =>
        loadStrip(strip, flow, direction, 0, 1, (_, xN, yN) => {
          sum.shearKN = 0;
          add(strip, xN, yN);
          own[2 * i] = sum.shearKN;
          own[2 * i + 1] = (strip.axes[0][2] * xN + strip.axes[1][2] * yN) / 1000;
        }),
      );
      const place = places[number]! - firstColumn;
      for (const [layer, share] of layerShares[number]!)
        for (const column of [Math.floor(place), Math.floor(place) + 1]) {
          const [first, weight] = [
            (column * layers + layer) * cellSize,
            share * (1 - Math.abs(place - column)),
          ];
          for (let i = 0; i < cellSize; i++) cells[first + i]! += weight * own[i]!;
        }
    });
    return { firstColumn, cells };
  });
  return { layerEdgesM, sides, columnM };
}

/** For one layer at one phase: four places in a cell, and the factor on each. */
interface LayerFlow {
  readonly layer: number;
  readonly heightM: number;
  readonly places: readonly number[];
  readonly factors: readonly number[];
}

function layerFlows(
  { layerEdgesM }: LoadGrid,
  flow: WaveFlow,
  currentMs: number,
  sense: 1 | -1,
): LayerFlow[][] {
  const levelM = flow.depthM + layerEdgesM[0]!;
  return Array.from({ length: phases }, (_, phase) => {
    const phaseRad = (2 * Math.PI * phase) / phases;
    const surfaceM = levelM + flow.surfaceM(phaseRad);
    return layerEdgesM.slice(0, -1).flatMap((fromM, layer) => {
      const toM = Math.min(surfaceM, layerEdgesM[layer + 1]!);
      if (toM <= fromM) return [];
      const wet = (toM - fromM) / (layerEdgesM[layer + 1]! - fromM);
      const { levelMs, upMs, levelMs2, upMs2 } = flow.at(phaseRad, (fromM + toM) / 2 - levelM);
      const turns = 2 * flowAngles + (Math.atan2(upMs, sense * (levelMs + currentMs)) * flowAngles) / Math.PI;
      const steps = [Math.floor(turns), Math.floor(turns) + 1];
      const square = (levelMs + currentMs) ** 2 + upMs ** 2;
      // Half a turn of the flow reverses the drag.
      const drags = steps.map(
        (step) => (Math.floor(step / flowAngles) % 2 === 0 ? square : -square) * (1 - Math.abs(turns - step)),
      );
      return {
        layer,
        heightM: (fromM + toM) / 2 - layerEdgesM[0]!,
        places: [...steps.map((step) => 2 * (step % flowAngles)), cellSize - 4, cellSize - 2],
        factors: [...drags, sense * levelMs2, upMs2].map((factor) => wet * factor),
      };
    });
  });
}

/** The global load through one period, for waves towards each direction. Each must be a multiple of `gridStepDeg`. */
export function gridLoadHistories(
  grid: LoadGrid,
  flow: WaveFlow,
  currentMs: number,
  towardsDeg: readonly number[],
): GlobalLoad[][] {
  const layers = grid.layerEdgesM.length - 1;
  const flowsBySense = new Map<number, LayerFlow[][]>();
  return towardsDeg.map((deg) => {
    const step =
      ((Math.round(deg / gridStepDeg) % (2 * grid.sides.length)) + 2 * grid.sides.length) %
      (2 * grid.sides.length);
    const sense = step < grid.sides.length ? 1 : -1;
    if (!flowsBySense.has(sense)) flowsBySense.set(sense, layerFlows(grid, flow, currentMs, sense));
    const { firstColumn, cells } = grid.sides[step % grid.sides.length]!;
    const history = Array.from({ length: phases }, () => ({ shearKN: 0, momentKNm: 0 }));
    for (let column = 0; column < cells.length / layers / cellSize; column++) {
      const alongM = sense * (firstColumn + column) * grid.columnM;
      const lead = (phases * alongM) / flow.lengthM;
      const [whole, share] = [((Math.floor(lead) % phases) + phases) % phases, lead - Math.floor(lead)];
      flowsBySense.get(sense)!.forEach((flows, phase) => {
        let shearKN = 0;
        let momentKNm = 0;
        for (const { layer, heightM, places, factors } of flows) {
          const first = (column * layers + layer) * cellSize;
          for (let i = 0; i < 4; i++) {
            const alongKN = sense * factors[i]! * cells[first + places[i]!]!;
            shearKN += alongKN;
            momentKNm += alongKN * heightM - factors[i]! * cells[first + places[i]! + 1]! * alongM;
          }
        }
        for (let next = 0; next < 2; next++) {
          const load = history[(whole + next - phase + phases) % phases]!;
          load.shearKN += (next ? share : 1 - share) * shearKN;
          load.momentKNm += (next ? share : 1 - share) * momentKNm;
        }
      });
    }
    return history;
  });
}
