import { gaugesOf, type Point, type StressedPart } from '@plimsoll/platform';
import { hotSpotWeights, planeWeights, rosetteWeights } from '@plimsoll/rules';
import type { Part, Signal, TwinContext } from '../core';
import { FrameStresses } from '../frame/frame-stresses';
import { Redundancy } from '../sensors';
import { FilteredStress } from './filtered-stress';
import { ModalStresses } from './modal-stresses';
import { weightedSum } from './weighted-sum';

export interface StressHistory {
  readonly signal: Signal;
  /** Everything that decides its samples. Plain data. */
  readonly recipe: unknown;
  /** For a rosette's further planes: the angle of the stress from the first gauge. */
  readonly planeDeg?: number;
}

/** A stress as a weighted sum of gauges, a thermal term and a constant. */
interface GaugeSum {
  readonly weights: readonly number[];
  readonly mpaPerDegC: number;
  readonly constant: number;
}

/** A crack may start in any direction, so a rosette's normal stress is counted every 15°. */
const furtherPlanesDeg = Array.from({ length: 11 }, (_, i) => 15 * (i + 1));

/** The MPa in one unit of a gauge's channel. */
export function mpaPerUnit({ platform }: TwinContext, part: StressedPart, channelId: string): number {
  if ('loadCell' in part && part.loadCell) return 1000 / part.loadCell.areaMm2;
  return platform.channels.get(channelId)!.kind === 'strain' ? part.steel.youngsModulusMPa! * 1e-6 : 1;
}

/** The gauges, and their weights in σx and, for a rosette, in σy and τ. */
function weightsOf(point: Point): { gauges: string[]; components: (readonly number[])[] } {
  const { stress, hotSpot, rosette } = point;
  if (point.loadCell) return { gauges: gaugesOf(point), components: [[1]] };
  if (rosette)
    return { gauges: gaugesOf(point), components: rosetteWeights(rosette.stepDeg, rosette.poissonsRatio) };
  // Sorted, so that the order in the file changes neither the sum's rounding nor the stored state.
  const gauges = gaugesOf(point)
    .filter((id) => stress?.[id] !== 0)
    .toSorted();
  return {
    gauges,
    components: [
      hotSpot ? hotSpotWeights(gauges.map((id) => hotSpot[id]!)) : gauges.map((id) => stress![id]!),
    ],
  };
}

/** Each point's stress in MPa, as the signal `<point>.stress`. A rosette adds `.stressY` and `.shear`. */
export class PointStresses implements Part {
  private readonly components = new Map<string, Signal[]>();
  private readonly histories = new Map<string, StressHistory[]>();
  private readonly filters: FilteredStress[] = [];

  constructor(private readonly twin: TwinContext) {
    twin.part(Redundancy);
    for (const point of twin.platform.points.values()) {
      const histories = gaugesOf(point).length > 0 ? this.fromGauges(point) : this.fromModel(point);
      this.histories.set(
        point.id,
        histories.map((history) => this.filtered(point, history)),
      );
    }
  }

  /** σx, or σx, σy and τ; never filtered. None for a joint without a stress history, or on a load cell. */
  componentsOf(pointId: string): readonly Signal[] {
    return this.components.get(pointId) ?? [];
  }

  forFatigue(pointId: string): StressHistory | undefined {
    return this.planesOf(pointId)[0];
  }

  /** Each history that is counted for fatigue: σx first, and then a rosette's further planes. */
  planesOf(pointId: string): readonly StressHistory[] {
    return this.histories.get(pointId) ?? [];
  }

  flush(): void {
    for (const filter of this.filters) filter.flush();
  }

  private filtered({ id, fatigue }: Point, history: StressHistory): StressHistory {
    const lowPassHz = fatigue?.lowPassHz;
    if (lowPassHz === undefined) return history;
    const name = history.planeDeg === undefined ? id : history.signal.id;
    const filter = new FilteredStress(this.twin, name, history.signal, lowPassHz);
    this.filters.push(filter);
    return { ...history, signal: filter.signal, recipe: [history.recipe, { lowPassHz }] };
  }

  private fromModel(point: Point): StressHistory[] {
    const history = point.at
      ? this.twin.part(FrameStresses).historyOf(point)
      : this.twin.part(ModalStresses).historyOf(point.id);
    if (history === undefined) return [];
    this.components.set(point.id, [history.signal]);
    return [history];
  }

  private fromGauges(point: Point): StressHistory[] {
    const { twin } = this;
    const { id, temperature, staticStressMPa = 0 } = point;
    const { gauges, components } = weightsOf(point);
    const inputs = gauges.map((gauge) => twin.signals.preferred(gauge));
    const thermometer = temperature && twin.signals.preferred(temperature.channel);
    const define = (name: string) => ({ id: `${id}.${name}`, unit: 'MPa', provenance: 'measured' }) as const;
    const sumOf = (weights: readonly number[], staticMPa: number): GaugeSum => {
      const mpaPerDegC =
        -(temperature?.microstrainPerDegC ?? 0) *
        (point.steel.youngsModulusMPa ?? 0) *
        1e-6 *
        weights.reduce((sum, weight) => sum + weight);
      return {
        weights: weights.map((weight, gauge) => weight * mpaPerUnit(twin, point, gauges[gauge]!)),
        mpaPerDegC,
        constant: staticMPa - mpaPerDegC * (temperature?.referenceDegC ?? 0),
      };
    };
    const sums = components.map((weights, i) => sumOf(weights, i === 0 ? staticStressMPa : 0));
    // The live checks take the newest temperature, and so wait for no slow thermometer.
    const degC = (): number =>
      thermometer === undefined ? 0 : thermometer.staleness(twin.nowMs) ? NaN : thermometer.newest!.value;
    const live = sums.map(({ weights, mpaPerDegC, constant }, i) =>
      twin.signals.derive(define(['stress', 'stressY', 'shear'][i]!), inputs, ({ columns }) =>
        weightedSum(columns, weights, constant + mpaPerDegC * degC()),
      ),
    );
    if (!point.loadCell) this.components.set(id, live);
    const recipeOf = ({ weights, mpaPerDegC, constant }: GaugeSum): unknown => ({
      mpaPerUnit: Object.fromEntries(gauges.map((gauge, i) => [gauge, weights[i]])),
      constantMPa: constant,
      ...(temperature && { thermometer: temperature.channel, mpaPerDegC }),
    });
    // The ledger takes the temperature of each sample's own time, so that the order of arrival changes nothing.
    const counted = (name: string, { weights, mpaPerDegC, constant }: GaugeSum): Signal => {
      const [from, all] = thermometer
        ? [
            [...inputs, thermometer],
            [...weights, mpaPerDegC],
          ]
        : [inputs, weights];
      return twin.signals.derive(define(name), from, ({ columns }) => weightedSum(columns, all, constant));
    };
    const planes = (point.rosette && point.fatigue ? furtherPlanesDeg : []).map((planeDeg) => {
      const shares = planeWeights(planeDeg);
      const weights = gauges.map((_, gauge) =>
        shares.reduce((sum, share, i) => sum + share * components[i]![gauge]!, 0),
      );
      const sum = sumOf(weights, 0);
      return { signal: counted(`plane${planeDeg}`, sum), recipe: { planeDeg, sum: recipeOf(sum) }, planeDeg };
    });
    return [
      { signal: thermometer ? counted('compensated', sums[0]!) : live[0]!, recipe: recipeOf(sums[0]!) },
      ...planes,
    ];
  }
}
