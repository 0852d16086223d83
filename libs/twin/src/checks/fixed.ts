import type { FixedSettings } from '@plimsoll/platform';
import { gostImportanceFactor } from '@plimsoll/rules';
import { addCheck, isAvailable, type TwinContext, type Worksheet } from '../core';
import { IceLoad, leastDampingRatio, Loads } from '../loads';
import { onLocation, resonance } from './shared';
import { warnIfIdle } from './unused-settings';

export const onModelledLoad = {
  subject: 'platform',
  limitState: 'ultimate',
  provenance: 'modelled',
  modes: onLocation,
} as const;

/** γn of GOST 7.2.1, and 1 under RS. */
export function importanceFactor({ platform, mode }: TwinContext, sheet: Worksheet): number {
  return platform.rules === 'gost-71120'
    ? sheet.given('γn', mode === 'accidental' ? 1 : gostImportanceFactor)
    : 1;
}

/** A fixed platform as a whole. */
export class FixedChecks {
  constructor(private readonly twin: TwinContext) {
    const { type, fixed = {} } = twin.platform;
    if (type !== 'fixed') return;
    this.addGlobalLoads(fixed);
    this.addIceResonance(fixed);
    this.warnOfDynamics(fixed);
  }

  private addGlobalLoads({ baseShearKN, overturningKNm }: Partial<FixedSettings>): void {
    const { twin } = this;
    const { needs } = twin.part(Loads);
    const clause = twin.platform.rules === 'gost-71120' ? 'GOST 7.2, 9.4' : 'RS 2.3.11';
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
      if (resistance !== undefined) warnIfIdle(twin, setting, needs);
      if (isAvailable(twin, { kind, title }, { ...needs, [setting]: resistance }))
        addCheck(twin, { ...onModelledLoad, kind, title, clause, unit }, (sheet) => ({
          demand: sheet.least(id).value,
          capacity: sheet.given('resistance', resistance!, unit) / importanceFactor(twin, sheet),
        }));
    }
  }

  private addIceResonance({ naturalPeriodsS = [], resonanceBand }: Partial<FixedSettings>): void {
    const { twin } = this;
    const ice = twin.part(IceLoad);
    const check = {
      ...onModelledLoad,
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

  private warnOfDynamics({ naturalPeriodsS = [], dampingRatio, weight }: Partial<FixedSettings>): void {
    const { twin } = this;
    const { needs } = twin.part(Loads);
    const hasPeriods = naturalPeriodsS.length > 0;
    const hasWaves = twin.values.has('load.waves');
    if (weight) warnIfIdle(twin, 'fixed.weight', needs);
    if (dampingRatio !== undefined)
      warnIfIdle(twin, 'fixed.dampingRatio', {
        'fixed.naturalPeriodsS': hasPeriods,
        'a modelled wave load': hasWaves,
      });
    else if (hasWaves && hasPeriods && !twin.platform.structure)
      twin.warn(
        'fixed.dampingRatio',
        `is missing, so the sway in waves takes a cautious ${leastDampingRatio}.`,
      );
    if (hasWaves && !hasPeriods && !twin.platform.structure)
      twin.warn('fixed.naturalPeriodsS', 'is missing, so the wave load is that on a rigid platform.');
    if (hasPeriods && !hasWaves && !twin.values.has('ice.period'))
      twin.warn('fixed.naturalPeriodsS', 'changes nothing without a modelled wave or ice load.');
  }
}
