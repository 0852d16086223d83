import {
  bvDynamicAmplification,
  bvLegInclination,
  bvNaturalPeriod,
  bvOverturning,
  bvOverturningFactor,
  pDeltaFactor,
  radiansPerDegree,
  rsSeabedFactors,
} from '@plimsoll/rules';
import { addCheck, addValue, isAvailable, type TwinContext, type Worksheet } from '../core';
import { Loads, reactionPerMoment, WaveLoads } from '../loads';
import { Motions } from '../weather';
import { onLocation } from './shared';

const common = {
  subject: 'platform',
  limitState: 'ultimate',
  provenance: 'modelled',
  modes: onLocation,
} as const;
const overturning = { ...common, kind: 'overturning', title: 'Overturning stability', unit: 'kN·m' };
const sliding = {
  ...common,
  kind: 'sliding',
  title: 'Sliding on the seabed',
  unit: 'kN',
  clause: 'RS 4.2.2',
};
const preload = {
  ...common,
  kind: 'preload',
  title: 'Leg reaction against the preload',
  unit: 'kN',
  warningAt: 0.9,
};
const legMoment = {
  ...common,
  kind: 'leg-moment',
  title: 'Leg moment with P-delta and inclination',
  unit: 'kN·m',
  clause: 'BV Sec 5 4.2.2, 4.6',
};

/** A jack-up standing on its legs: its sway, and its stability on the seabed. */
export class JackUpElevatedChecks {
  constructor(private readonly twin: TwinContext) {
    const { type, jackUp, legs, rules } = twin.platform;
    if (type !== 'jack-up') return;
    const perMoment = reactionPerMoment(legs);
    const needs = {
      ...twin.part(Loads).needs,
      'jackUp.elevated': jackUp?.elevated,
      'three legs or more, not in a line': perMoment < Infinity,
    };
    if (
      ![overturning, sliding, preload, legMoment]
        .map((check) => isAvailable(twin, check, needs))
        .every(Boolean)
    )
      return;
    const unit = jackUp!.elevated!;
    const isBv = rules === 'bv-nr534';
    // Worked out once here, so that legs which could not stand are refused at the start.
    const frame = bvNaturalPeriod({ ...unit, legs: legs.size });
    const define = (id: string, title: string, valueUnit: string, work: (sheet: Worksheet) => number): void =>
      addValue(
        twin,
        { id: `jackUp.${id}`, title, unit: valueUnit, provenance: 'modelled', clause: 'BV Sec 5 4.5, 4.6' },
        work,
      );
    define(
      'naturalPeriod',
      'Natural period',
      's',
      (sheet) => sheet.apply(bvNaturalPeriod, { ...unit, legs: legs.size }).periodS,
    );
    define('amplification', 'Dynamic amplification', '', (sheet) => this.dynamics(sheet).factor);
    define('dynamicLoad', 'Dynamic load at the hull', 'kN', (sheet) => this.dynamics(sheet).forceKN);
    define('sway', 'Sway of the hull, with P-delta', 'm', (sheet) => {
      sheet.step('Δ = (F / K) / (1 − P / PE), with all the shear at the hull');
      return (
        (this.shearKN(sheet) / sheet.modelled('K', frame.stiffnessKNPerM, 'kN/m').value) *
        pDeltaFactor(unit.legLoadKN, frame.eulerKN)
      );
    });
    define('overturning', 'Overturning moment, with dynamics and P-delta', 'kN·m', (sheet) => {
      sheet.step('M = static + dynamic load × leg length + leg loads × sway');
      return (
        sheet.need('load.overturning').value +
        sheet.need('jackUp.dynamicLoad').value * unit.legLengthM +
        legs.size * unit.legLoadKN * sheet.need('jackUp.sway').value
      );
    });

    addCheck(twin, { ...overturning, clause: isBv ? bvOverturning.clause : 'RS 4.2.1' }, (sheet) => ({
      demand: sheet.need('jackUp.overturning').value,
      capacity:
        sheet.given('righting moment', unit.rightingKNm, 'kN·m') /
        sheet.given('safety factor', isBv ? bvOverturningFactor : rsSeabedFactors.overturning),
    }));
    addCheck(twin, sliding, (sheet) => ({
      demand: this.shearKN(sheet),
      capacity:
        (sheet.given('P', unit.weightKN, 'kN') * sheet.given('f', unit.friction)) / rsSeabedFactors.sliding,
      formula: 'T ≤ P f / 1.5',
    }));
    addCheck(twin, { ...preload, clause: isBv ? 'BV Sec 3 4.2.1' : 'RS 4.2.3' }, (sheet) => ({
      demand:
        sheet.given('static reaction', unit.legLoadKN, 'kN') +
        sheet.need('jackUp.overturning').value * sheet.given('reaction per moment', perMoment, '1/m'),
      capacity:
        sheet.given('preload', unit.preloadKN, 'kN') /
        sheet.given('safety factor', isBv ? 1 : rsSeabedFactors.preload(legs.size)),
    }));
    if (!isAvailable(twin, legMoment, { 'a roll or pitch channel': twin.part(Motions).axes.length > 0 }))
      return;
    addCheck(twin, legMoment, (sheet) => {
      const shearKN = this.shearKN(sheet);
      const offsetM =
        sheet.given('e1 + e3', unit.legOffsetM, 'm') +
        unit.legLengthM * Math.tan(sheet.need('tilt.static').value * radiansPerDegree) +
        shearKN / frame.stiffnessKNPerM;
      const leaning = sheet.apply(bvLegInclination, {
        legLoadKN: unit.legLoadKN,
        offsetM: sheet.modelled('offset with tilt and sway', offsetM, 'm'),
        eulerKN: frame.eulerKN,
      });
      return {
        demand: leaning.momentKNm + (shearKN * unit.legLengthM) / legs.size,
        capacity: unit.legMomentKNm,
        formula: 'with F l / n from the shear',
      };
    });
  }

  private shearKN(sheet: Worksheet): number {
    return sheet.need('load.baseShear').value + sheet.need('jackUp.dynamicLoad').value;
  }

  /** Each at the wave period that gives the most of it. */
  private dynamics(sheet: Worksheet): { factor: number; forceKN: number } {
    const naturalPeriodS = sheet.need('jackUp.naturalPeriod').value;
    const dampingRatio = sheet.given('ξ', this.twin.platform.jackUp!.elevated!.dampingRatio);
    const all = this.twin
      .part(WaveLoads)
      .largest(sheet)
      .map(({ periodS, shearAmplitudeKN }) => {
        const { factor } = bvDynamicAmplification({ naturalPeriodS, wavePeriodS: periodS, dampingRatio });
        return { factor, forceKN: (factor - 1) * shearAmplitudeKN };
      });
    sheet.step(`${bvDynamicAmplification.text}; F = (DAF − 1) × amplitude of the base shear`);
    return {
      factor: Math.max(...all.map(({ factor }) => factor)),
      forceKN: Math.max(...all.map(({ forceKN }) => forceKN)),
    };
  }
}
