import type { Platform } from '@plimsoll/platform';
import { gostImportanceFactor, gostLoadFactors, gravityMPerS2 } from '@plimsoll/rules';
import { addCheck, addPeakCheck, evaluationOn, isAvailable, type TwinContext, type Worksheet } from '../core';
import { IceLoad, Loads, reactionPerMoment } from '../loads';
import { addSampleCheck, onLocation, resonance } from './shared';

type Fixed = Partial<NonNullable<Platform['fixed']>>;

const modelled = {
  subject: 'platform',
  limitState: 'ultimate',
  provenance: 'modelled',
  modes: onLocation,
} as const;

/** A fixed platform as a whole, and its foundation. */
export class FixedChecks {
  private readonly isGost: boolean;

  constructor(private readonly twin: TwinContext) {
    const { type, rules, fixed = {} } = twin.platform;
    this.isGost = rules === 'gost-71120';
    if (type !== 'fixed') return;
    this.addGlobalLoads(fixed);
    this.addFoundation(fixed);
    this.addIceResonance(fixed);
    this.addMeasured(fixed);
  }

  private importance(sheet: Worksheet): number {
    return this.isGost ? sheet.given('γn', this.twin.mode === 'accidental' ? 1 : gostImportanceFactor) : 1;
  }

  private addGlobalLoads({ baseShearKN, overturningKNm }: Fixed): void {
    const { twin } = this;
    const clause = this.isGost ? 'GOST 7.2, 9.4' : 'RS 2.3.11';
    for (const [kind, title, id, setting, resistance, unit] of [
      ['base-shear', 'Base shear', 'load.baseShear', 'fixed.baseShearKN', baseShearKN, 'kN'],
      [
        'overturning',
        'Overturning moment',
        'load.overturning',
        'fixed.overturningKNm',
        overturningKNm,
        'kN·m',
      ],
    ] as const) {
      if (isAvailable(twin, { kind, title }, { ...twin.part(Loads).needs, [setting]: resistance }))
        addCheck(twin, { ...modelled, kind, title, clause, unit }, (sheet) => ({
          demand: sheet.least(id).value,
          capacity: sheet.given('resistance', resistance!, unit) / this.importance(sheet),
        }));
    }
  }

  private addFoundation({ piles, gravityBase: base }: Fixed): void {
    const { twin } = this;
    const { needs } = twin.part(Loads);
    const perMoment = reactionPerMoment(twin.platform.legs);
    const pile = {
      ...modelled,
      kind: 'pile-load',
      title: 'Pile load',
      clause: this.isGost ? 'GOST 11.5.2.7' : 'RS 4.3',
      unit: 'kN',
    };
    if (
      base === undefined &&
      isAvailable(twin, pile, {
        ...needs,
        'fixed.piles': piles,
        'three legs or more, not in a line': perMoment < Infinity,
      })
    ) {
      addCheck(twin, pile, (sheet) => {
        const { staticKN, leastStaticKN, perLeg, compressionKN, tensionKN, safetyFactor } = piles!;
        const weatherKN = sheet.modelled(
          'from overturning',
          (sheet.least('load.overturning').value * perMoment) / perLeg,
          'kN',
        ).value;
        const factor =
          safetyFactor === undefined ? this.importance(sheet) : sheet.given('safety factor', safetyFactor);
        const [pushKN, pullKN] = [staticKN + weatherKN, weatherKN - leastStaticKN];
        if (pullKN / tensionKN > pushKN / compressionKN)
          return {
            demand: pullKN,
            capacity: tensionKN / factor,
            formula: 'overturning − least static ≤ pull-out capacity / factor',
          };
        return {
          demand: pushKN,
          capacity: compressionKN / factor,
          formula: 'static + overturning ≤ bearing capacity / factor',
        };
      });
    }
    if (piles !== undefined && base === undefined) return;
    const eccentricity = {
      ...modelled,
      kind: 'eccentricity',
      title: "A gravity base's eccentricity",
      clause: 'RS 4.3.1.4',
      unit: 'm',
    };
    const sliding = {
      ...modelled,
      kind: 'sliding',
      title: "A gravity base's sliding",
      clause: 'RS 4.3.1.3',
      unit: 'kN',
    };
    if (
      ![eccentricity, sliding]
        .map((check) => isAvailable(twin, check, { ...needs, 'fixed.gravityBase': base }))
        .every(Boolean)
    )
      return;
    addCheck(twin, eccentricity, (sheet) => ({
      demand: sheet.least('load.overturning').value / sheet.given('weight', base!.weightKN, 'kN'),
      capacity: base!.eccentricityM,
      formula: 'e = M / W ≤ eult',
    }));
    addCheck(twin, sliding, (sheet) => ({
      demand: sheet.least('load.baseShear').value,
      capacity: sheet.given('R', base!.slidingKN, 'kN') / sheet.given('ks,n', base!.safetyFactor),
      formula: 'F ≤ R / ks,n',
    }));
  }

  private addIceResonance({ naturalPeriodsS = [], resonanceBand }: Fixed): void {
    const { twin } = this;
    const ice = twin.part(IceLoad);
    const check = {
      ...modelled,
      kind: 'ice-resonance',
      title: 'Ice loading near a natural period',
      limitState: 'serviceability',
      clause: 'RS 3.3.2.3.26',
      unit: '',
      action: 'Expect ice-induced vibration.',
    } as const;
    if (
      isAvailable(twin, check, {
        ...ice.needs,
        'ice.modulusMPa or ice.cone': twin.platform.ice?.modulusMPa ?? twin.platform.ice?.cone,
        'fixed.naturalPeriodsS': naturalPeriodsS.length > 0,
      })
    )
      addCheck(twin, check, (sheet) =>
        ice.isMoving(sheet)
          ? resonance(sheet, [1 / sheet.need('ice.period').value], naturalPeriodsS, resonanceBand!)
          : { demand: 0, capacity: 1, formula: 'no ice is moving' },
      );
  }

  private addMeasured({ settlementMm, accretion = new Map(), earthquake }: Fixed): void {
    const { twin } = this;
    const gauges = [...twin.platform.channels.values()].filter(({ kind }) => kind === 'settlement');
    const settlement = {
      kind: 'settlement',
      title: 'Settlement',
      limitState: 'serviceability',
      clause: this.isGost ? 'GOST 11.5.2.8' : 'RS 4.3.1.5',
      unit: 'mm',
      provenance: 'measured',
    } as const;
    if (
      isAvailable(twin, settlement, {
        'a settlement channel': gauges.length > 0,
        'fixed.settlementMm': settlementMm,
      })
    )
      for (const { id } of gauges)
        addSampleCheck(twin, { ...settlement, subject: id }, id, 'either', ({ value }) => ({
          demand: Math.abs(value),
          capacity: settlementMm!,
        }));

    isAvailable(
      twin,
      { kind: 'accretion', title: 'Icing and snow load' },
      { 'fixed.accretion': accretion.size > 0 },
    );
    for (const { id, of, channel, densityKgM3, allowableKPa } of (
      accretion as NonNullable<Fixed['accretion']>
    ).values()) {
      const check = {
        kind: 'accretion',
        subject: id,
        title: of === 'snow' ? 'Snow load' : 'Icing load',
        limitState: 'ultimate',
        clause: this.isGost ? 'GOST 8.5.4' : 'RS 3.3.2.3.25',
        unit: 'kPa',
        provenance: 'modelled',
        action: 'Clear the surface.',
      } as const;
      addSampleCheck(twin, check, channel, 'high', ({ value }, sheet) => {
        const factor = this.isGost
          ? sheet.given('γf', gostLoadFactors[of][twin.platform.factors.siteSurveyed ? 1 : 0])
          : 1;
        return {
          demand: (factor * value * sheet.given('density', densityKgM3, 'kg/m³') * gravityMPerS2) / 1000,
          capacity: allowableKPa,
          formula: 'q = γf ρ g t',
        };
      });
    }

    const quake = {
      kind: 'earthquake',
      subject: 'platform',
      title: 'Ground acceleration',
      limitState: 'accidental',
      clause: 'RS 2.2.7, 3.3.2.4',
      unit: 'm/s²',
      provenance: 'measured',
      action: 'Inspect the structure.',
    } as const;
    if (!isAvailable(twin, quake, { 'fixed.earthquake': earthquake })) return;
    addPeakCheck(twin, quake, {
      signals: earthquake!.channels.map((id) => twin.signals.preferred(id)),
      severity: (columns, i) => columns.reduce((sum, column) => sum + column[i]! ** 2, 0),
      evaluate: (values) =>
        evaluationOn(twin, (sheet) => ({
          demand: Math.hypot(
            ...values.map((value, i) => sheet.measured(earthquake!.channels[i]!, value, 'm/s²').value),
          ),
          capacity: earthquake!.designMs2,
          formula: 'the resultant ≤ that of the design earthquake',
        })),
    });
  }
}
