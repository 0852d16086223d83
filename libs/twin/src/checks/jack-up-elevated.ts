import {
  bvOverturning,
  bvOverturningFactor,
  bvStressFactors,
  radiansPerDegree,
  rsSeabedFactors,
} from '@plimsoll/rules';
import { addCheck, addValue, isAvailable, type TwinContext, type Verdict, type Worksheet } from '../core';
import { Loads, reactionPerMoment } from '../loads';
import { Motions } from '../weather';
import { unlessDecisive } from './partial-demand';
import { Preloads, preloadClause } from './jack-up-preloads';
import { type Elevated, type Frame, JackUpResponse, magnification } from './jack-up-response';
import { onLocation } from './shared';
import { warnIfIdle } from './unused-settings';

/** Stands for a tilt that neither a sensor nor a limit bounds. */
const farthestTiltDeg = 1;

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
    const { type, jackUp, legs } = twin.platform;
    if (type !== 'jack-up') return;
    const standing = {
      'jackUp.elevated': jackUp?.elevated,
      'three legs or more, not in a line': reactionPerMoment(legs) < Infinity,
    };
    const needs = { ...twin.part(Loads).needs, ...standing };
    const inclinometer = { 'a roll or pitch channel': this.hasInclinometer };
    const hasWeather = [overturning, sliding, preload]
      .map((check) => isAvailable(twin, check, needs))
      .every(Boolean);
    isAvailable(twin, legMoment, { ...needs, ...inclinometer });
    if (jackUp?.elevated === undefined) return;
    if (hasWeather) this.addStability();
    else
      for (const name of ['massT', 'dampingRatio', 'rightingKNm', 'friction'])
        warnIfIdle(twin, `jackUp.elevated.${name}`, needs);
    for (const name of ['legOffsetM', 'legMomentKNm'])
      warnIfIdle(twin, `jackUp.elevated.${name}`, { ...standing, ...inclinometer });
    if (this.hasInclinometer && Object.values(standing).every(Boolean)) this.addLegMoment(hasWeather);
  }

  private get unit(): Elevated {
    return this.twin.platform.jackUp!.elevated!;
  }

  private get hasInclinometer(): boolean {
    return this.twin.part(Motions).axes.length > 0;
  }

  private addStability(): void {
    const { twin, unit } = this;
    const { legs, rules, tilt } = twin.platform;
    const isBv = rules === 'bv-nr534';
    const response = twin.part(JackUpResponse);
    const preloads = twin.part(Preloads);
    const weather = (sheet: Worksheet) => response.toWeather(sheet, response.frame(sheet));
    const define = (id: string, title: string, valueUnit: string, work: (sheet: Worksheet) => number): void =>
      addValue(
        twin,
        { id: `jackUp.${id}`, title, unit: valueUnit, provenance: 'modelled', clause: 'BV Sec 5 4.5, 4.6' },
        work,
      );
    if (twin.part(Motions).axes.length < 2 && tilt.limitDeg === undefined)
      twin.warn(
        'tilt.limitDeg',
        `is missing, and roll and pitch are not both measured, so overturning and the leg reaction are unknown whenever ${farthestTiltDeg}° of tilt could matter.`,
      );
    define('naturalPeriod', 'Natural period', 's', (sheet) => response.frame(sheet).periodS);
    if (twin.platform.vibration.size > 0)
      define('longestPeriod', 'Natural period, calculated or measured if longer', 's', (sheet) =>
        Math.max(response.frame(sheet).periodS, ...response.measuredPeriodsS(sheet)),
      );
    define('amplification', 'Dynamic amplification', '', (sheet) => weather(sheet).amplification);
    define('dynamicLoad', 'Dynamic load at the hull', 'kN', (sheet) => weather(sheet).dynamicKN);
    define('sway', 'Sway of the hull, with P-delta', 'm', (sheet) => {
      const frame = response.frame(sheet);
      return this.swayM(sheet, frame, response.toWeather(sheet, frame).shearKN);
    });
    define('overturning', 'Overturning moment, with dynamics and P-delta', 'kN·m', (sheet) =>
      this.momentKNm(sheet, sheet.given('least weight', unit.weightKN, 'kN')),
    );

    addCheck(twin, { ...overturning, clause: isBv ? bvOverturning.clause : 'RS 4.2.1' }, (sheet) =>
      this.unlessTiltDecides(sheet, overturning.kind, unit.weightKN, {
        demand: this.momentKNm(sheet, sheet.given('least weight', unit.weightKN, 'kN')),
        capacity:
          sheet.given('righting moment', unit.rightingKNm, 'kN·m') /
          sheet.given('safety factor', isBv ? bvOverturningFactor : rsSeabedFactors.overturning),
      }),
    );
    addCheck(twin, sliding, (sheet) => ({
      demand: weather(sheet).shearKN,
      capacity:
        (sheet.given('P', unit.weightKN, 'kN') * sheet.given('f', unit.friction)) / rsSeabedFactors.sliding,
      formula: 'T ≤ P f / 1.5',
    }));
    const perMoment = reactionPerMoment(legs);
    addCheck(twin, { ...preload, clause: preloadClause(twin) }, (sheet) =>
      this.unlessTiltDecides(sheet, preload.kind, legs.size * unit.legLoadKN * perMoment, {
        demand:
          sheet.given('static reaction', unit.legLoadKN, 'kN') +
          this.momentKNm(sheet, legs.size * unit.legLoadKN) *
            sheet.given('reaction per moment', perMoment, '1/m'),
        capacity: preloads.allowedKN(sheet),
      }),
    );
  }

  private addLegMoment(hasWeather: boolean): void {
    const { twin, unit } = this;
    const { legs, rules } = twin.platform;
    const response = twin.part(JackUpResponse);
    const preloads = twin.part(Preloads);
    addCheck(twin, { ...legMoment, modes: [...(hasWeather ? onLocation : []), 'preloading'] }, (sheet) => {
      const frame = response.frame(sheet);
      // BV Sec 5 5.2.3 judges preloading without the weather.
      const isPreloading = twin.mode === 'preloading';
      const shearKN = isPreloading
        ? 0
        : sheet.modelled('shear', response.toWeather(sheet, frame).shearKN, 'kN').value;
      const loadKN = isPreloading ? preloads.greatestLoadKN(sheet) : unit.legLoadKN;
      const offsetM = sheet.modelled(
        'offset with tilt and sway',
        sheet.given('e1 + e3', unit.legOffsetM, 'm') +
          this.leanM(sheet, frame) +
          shearKN / frame.stiffnessKNPerM,
        'm',
      ).value;
      const share =
        isPreloading && rules === 'bv-nr534'
          ? sheet.given('α over that of a storm', bvStressFactors.preloading / bvStressFactors.survival)
          : 1;
      return {
        demand: loadKN * offsetM * magnification(loadKN, frame) + (shearKN * frame.legLengthM) / legs.size,
        capacity: share * unit.legMomentKNm,
        formula: 'M = P e / (1 − P / PE) + F l / n',
      };
    });
  }

  private get allowedTiltDeg(): number | undefined {
    const { limitDeg } = this.twin.platform.tilt;
    return limitDeg && (limitDeg[this.twin.mode] ?? Math.max(0, ...Object.values(limitDeg)));
  }

  /** Without a sensor the tilt is the most that the manual allows. */
  private tiltDeg(sheet: Worksheet): number {
    return this.hasInclinometer
      ? sheet.least('tilt.static').value
      : sheet.given('tilt allowed', this.allowedTiltDeg ?? 0, 'deg');
  }

  /** How far the hull's tilt moves it over the footings. */
  private leanM(sheet: Worksheet, { legLengthM }: Frame, tiltDeg = this.tiltDeg(sheet)): number {
    return legLengthM * Math.tan(Math.min(tiltDeg, 89) * radiansPerDegree);
  }

  /** A check is a lower bound where a tilt about an axis without a sensor could exceed it. `perM` is its demand for each metre of lean. */
  private unlessTiltDecides(sheet: Worksheet, kind: string, perM: number, known: Verdict): Verdict {
    const { twin, allowedTiltDeg } = this;
    const { axes } = twin.part(Motions);
    if (axes.length === 2 || (axes.length === 0 && allowedTiltDeg !== undefined)) return known;
    const frame = twin.part(JackUpResponse).frame(sheet);
    const greatestDeg = Math.hypot(this.tiltDeg(sheet), allowedTiltDeg ?? farthestTiltDeg);
    const doubtM = this.leanM(sheet, frame, greatestDeg) - this.leanM(sheet, frame);
    return unlessDecisive(twin, sheet, `${kind}:${common.subject}`, {
      known,
      atMost: (known.demand + perM * doubtM) / known.capacity,
      reason: 'the tilt could matter, and roll and pitch are not both measured',
    });
  }

  private swayM(sheet: Worksheet, frame: Frame, shearKN: number): number {
    sheet.step('Δ = (F / K) / (1 − P / PE), with all the shear at the hull');
    return (
      (shearKN / sheet.modelled('K', frame.stiffnessKNPerM, 'kN/m').value) *
      magnification(this.unit.legLoadKN, frame)
    );
  }

  /** About the footings (BV Sec 5 6.3.1), with `weightKN` on the leaning legs. */
  private momentKNm(sheet: Worksheet, weightKN: number): number {
    const { twin, unit } = this;
    const response = twin.part(JackUpResponse);
    const frame = response.frame(sheet);
    const { shearKN, momentKNm } = response.toWeather(sheet, frame);
    const parts = {
      'weather and dynamic load, about the footings': momentKNm,
      'P-delta': twin.platform.legs.size * unit.legLoadKN * this.swayM(sheet, frame, shearKN),
      'weight on leaning legs': weightKN * this.leanM(sheet, frame),
    };
    sheet.step('M = static + shear × penetration + dynamic load × l + leg loads × Δ + weight × l tan(tilt)');
    return Object.entries(parts).reduce(
      (sum, [name, part]) => sum + sheet.modelled(name, part, 'kN·m').value,
      0,
    );
  }
}
