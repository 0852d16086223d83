import { gaugesOf, type Point, type StressedPart } from '@plimsoll/platform';
import { type PlaneStress, planeWeights } from '@plimsoll/rules';
import { addPeakCheck, type Check, isAvailable, type PeakRule, type Signal, type TwinContext } from '../core';
import { FrameStresses } from '../frame/frame-stresses';
import { GaugeError } from '../frame/gauge-error';
import { mpaPerUnit, PointStresses, weightedSum } from '../stress';
import { ForeseenStress } from './foreseen-stress';
import { perMode, stressIn } from './load-cases';
import { type LoneGauge, withLoneGauges } from './lone-gauges';
import { addPlateCheck } from './plate-buckling';
import { componentsAsInputs } from './stress-components';
import { judgeYield, uniaxial, yieldClauses, yieldCriterion, yieldLimits } from './yield-criterion';

const planeStress = ([sigmaXMPa = 0, sigmaYMPa = 0, tauMPa = 0]: readonly number[]): PlaneStress => ({
  sigmaXMPa,
  sigmaYMPa,
  tauMPa,
});

/** Steel offshore lies between these, from an Arctic night to a deck in the tropical sun. */
const steelDegC = [-60, 80] as const;

export const yieldCheck = {
  kind: 'strength',
  title: 'Yield strength',
  limitState: 'ultimate',
  unit: 'MPa',
} as const;

/** The yield check of a point or member. */
export function addYieldCheck(
  twin: TwinContext,
  part: StressedPart,
  stress: Signal,
  rules: readonly PeakRule[],
): Check {
  return addPeakCheck(
    twin,
    {
      ...yieldCheck,
      subject: part.id,
      clause: yieldClauses[twin.platform.rules],
      provenance: stress.provenance,
    },
    ...rules,
  );
}

/** Yield and plate buckling at every point that has a stress history. */
export class StrengthChecks {
  constructor(private readonly twin: TwinContext) {
    const points = [...twin.platform.points.values()];
    isAvailable(twin, yieldCheck, { 'a point or member': points.length + twin.platform.members.size > 0 });
    isAvailable(
      twin,
      { kind: 'plate-buckling', title: 'Plate buckling' },
      { 'plate on a point': points.some((point) => point.plate) },
    );
    for (const point of points) {
      const signals = twin.part(PointStresses).componentsOf(point.id);
      if (signals.length > 0) this.addYield(point, signals);
      if (point.plate) addPlateCheck(twin, point, signals);
    }
  }

  /** On σx, or on σx, σy and τ. */
  private addYield(point: Point, signals: readonly Signal[]): void {
    const { twin } = this;
    const error = point.at && twin.part(GaugeError);
    const limits = perMode(twin, () =>
      yieldLimits(
        twin,
        point.at ? { ...point, staticStressMPa: twin.part(FrameStresses).staticMPa(point) } : point,
      ).map((limit) => ({ ...limit, capacityMPa: limit.judge(uniaxial(1)).capacity })),
    );
    const whole: PeakRule = {
      signals,
      severity(columns, i) {
        if (columns.length > 1) {
          const { demand, capacity } = judgeYield(limits(), planeStress(columns.map((column) => column[i]!)));
          return demand / capacity;
        }
        let worst = 0;
        for (const { loadCase, capacityMPa } of limits())
          worst = Math.max(worst, Math.abs(stressIn(loadCase, columns[0]![i]!)) / capacityMPa);
        return worst;
      },
      evaluate(values) {
        const judged = judgeYield(limits(), planeStress(values));
        // It runs for every block, and in Node 20 a spread before a new property is slow.
        return Object.assign({}, judged, {
          inputs: [...componentsAsInputs(values, signals[0]!), ...judged.inputs, ...(error?.inputs ?? [])],
          lacking: error?.doubt,
        });
      },
    };
    const alone = point.rosette ? { ...point, staticStressMPa: 0 } : point;
    const check = addYieldCheck(
      twin,
      point,
      signals[0]!,
      withLoneGauges(twin, point, whole, this.loneGauges(point), (stressMPa) =>
        yieldCriterion(twin, alone, uniaxial(stressMPa)),
      ),
    );
    new ForeseenStress(twin, signals).serve(check, (values) => judgeYield(limits(), planeStress(values)));
  }

  /**
   * A stress less the thermal strain that is in it `weight` times. While the thermometer is lost, it is
   * the least that any temperature would leave.
   */
  private compensation({ temperature, steel }: Point, weight = 1): (stressMPa: number) => number {
    if (temperature === undefined) return (stressMPa) => stressMPa;
    const { twin } = this;
    const thermometer = twin.signals.preferred(temperature.channel);
    const thermalMPa = (degC: number): number =>
      weight *
      temperature.microstrainPerDegC *
      1e-6 *
      (steel.youngsModulusMPa ?? 0) *
      (degC - temperature.referenceDegC);
    const endsMPa = steelDegC.map(thermalMPa);
    const [leastMPa, greatestMPa] = [Math.min(...endsMPa), Math.max(...endsMPa)];
    return (stressMPa) =>
      stressMPa -
      (thermometer.staleness(twin.nowMs)
        ? Math.min(greatestMPa, Math.max(leastMPa, stressMPa))
        : thermalMPa(thermometer.newest!.value));
  }

  /** The terms of a weighted sum may cancel, so it can do only without its thermometer. */
  private withoutThermometer(point: Point): LoneGauge[] {
    const { twin } = this;
    const { id, stress, temperature, staticStressMPa = 0 } = point;
    if (stress === undefined || temperature === undefined) return [];
    const ids = gaugesOf(point).filter((gauge) => stress[gauge] !== 0);
    const weights = ids.map((gauge) => stress[gauge]! * mpaPerUnit(twin, point, gauge));
    const signal = twin.signals.derive(
      { id: `${id}.uncompensated`, unit: 'MPa', provenance: 'measured' },
      ids.map((gauge) => twin.signals.preferred(gauge)),
      ({ columns }) => weightedSum(columns, weights, staticStressMPa),
    );
    const thermometer = twin.signals.preferred(temperature.channel);
    const compensated = this.compensation(
      point,
      ids.reduce((sum, gauge) => sum + stress[gauge]!, 0),
    );
    return [{ signal, stressMPa: (sumMPa) => (thermometer.staleness(twin.nowMs) ? compensated(sumMPa) : 0) }];
  }

  private loneGauges(point: Point): LoneGauge[] {
    const { twin } = this;
    const { hotSpot, rosette, staticStressMPa = 0 } = point;
    if (!(hotSpot ?? rosette)) return this.withoutThermometer(point);
    const compensated = this.compensation(point);
    return gaugesOf(point).map((id, i) => {
      const [signal, scale] = [twin.signals.preferred(id), mpaPerUnit(twin, point, id)];
      if (rosette === undefined)
        return { signal, stressMPa: (reading) => compensated(reading * scale + staticStressMPa) };
      const nu = rosette.poissonsRatio;
      const [along, across] = planeWeights(i * rosette.stepDeg);
      // The most that E ε can be for each MPa of equivalent stress or, under RS, of the worst component.
      const greatest =
        twin.platform.rules === 'rs-2022'
          ? Math.max(1 + nu, 1.57 - 0.43 * nu)
          : Math.sqrt((4 / 3) * (1 - nu + nu ** 2));
      return {
        signal,
        stressMPa: (reading) =>
          compensated(reading * scale + staticStressMPa * (along! - nu * across!)) / greatest,
      };
    });
  }
}
