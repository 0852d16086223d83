import type { IceSettings } from '@plimsoll/platform';
import {
  gostDesignYieldMPa,
  gostIceBeltWear,
  rsAgreedYieldMPa,
  rsIcePlate,
  rsIcePressure,
  rsIceStiffener,
} from '@plimsoll/rules';
import {
  addCheck,
  type CheckDefinition,
  isAvailable,
  type Quantity,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';
import { loadFactor } from '../loads';
import { lostMm } from '../strength';
import { Weather } from '../weather';
import { addSampleCheck, onLocation } from './shared';
import { warnIfIdle } from './unused-settings';

type Panel = NonNullable<ReturnType<IceSettings['belt']['get']>>;

/** The plates and stiffeners of the ice belt, and what the ice wears off them. */
export class IceBeltChecks {
  constructor(private readonly twin: TwinContext) {
    twin.part(Weather);
    const panels = [...(twin.platform.ice?.belt.values() ?? [])];
    if (twin.platform.type === 'fixed')
      isAvailable(
        twin,
        { kind: 'ice-plate', title: 'Ice-belt plates, stiffeners and abrasion' },
        { 'ice.belt': panels.length > 0 },
      );
    for (const panel of panels) this.add(panel);
    this.addExtent();
  }

  /** The ice must bear on the belt, and not on the lighter shell above or below it. */
  private addExtent(): void {
    const { twin } = this;
    const { ice, rules } = twin.platform;
    if (ice === undefined) return;
    const weather = twin.part(Weather);
    const { beltExtent, ridge } = ice;
    const check = {
      kind: 'ice-belt-extent',
      subject: 'platform',
      title: 'Reach of the ice on the belt',
      limitState: 'serviceability',
      clause: rules === 'gost-71120' ? 'GOST 11.3.1' : 'RS 3.3.2.3.22',
      unit: 'm',
      provenance: 'measured',
      modes: onLocation,
      action: 'Inspect the shell beside the belt.',
    } as const;
    const needs = {
      'an ice-thickness channel': twin.values.has('ice.thickness'),
      'a water-level channel or site.waterLevelM': weather.has('water.level'),
    };
    if (beltExtent) warnIfIdle(twin, 'ice.beltExtent', needs);
    if (!isAvailable(twin, check, { ...needs, 'ice.beltExtent': beltExtent })) return;
    const { aboveM, belowM } = beltExtent!;
    const middleM = (aboveM - belowM) / 2;
    addCheck(twin, check, (sheet) => {
      const hasRidge =
        ridge && twin.values.has('ice.keelDepth') && sheet.least('ice.keelDepth').value > ridge.consolidatedM;
      const thicknessM = Math.max(sheet.least('ice.thickness').value, hasRidge ? ridge.consolidatedM : 0);
      const levelM =
        thicknessM > 0 ? sheet.orMildest(middleM, () => weather.read(sheet, 'water.level')) : middleM;
      return {
        demand: Math.abs(levelM - middleM) + 1.1 * thicknessM,
        capacity: (aboveM + belowM) / 2,
        formula: "the water's distance from the belt's middle + 1.1 h ≤ half the belt's height",
      };
    });
  }

  private wearMm(sheet: Worksheet, panel: Panel): number {
    const { wear } = panel;
    return lostMm(this.twin, sheet, panel, (years) =>
      wear ? sheet.apply(gostIceBeltWear, { ...wear, corrosionMmPerYear: wear.mmPerYear, years }).wearMm : 0,
    );
  }

  private add(panel: Panel): void {
    const { twin } = this;
    const { id: subject, steel, element, stiffener, wear, shortSideM, longSideM } = panel;
    const isGost = twin.platform.rules === 'gost-71120';
    const designYieldMPa = isGost ? gostDesignYieldMPa(steel) : rsAgreedYieldMPa(steel);
    if (steel.designYieldMPa !== undefined && steel.designYieldMPa !== designYieldMPa)
      twin.warn(
        `ice.belt.${subject}.steel.designYieldMPa`,
        `is not used: the rule book gives ${designYieldMPa.toFixed(0)} MPa.`,
      );
    if (panel.pressure !== undefined && panel.slopeDeg !== 90)
      twin.warn(
        `ice.belt.${subject}.slopeDeg`,
        'changes nothing, as the pressure on this panel is measured.',
      );
    const common = {
      subject,
      limitState: 'ultimate',
      clause: isGost ? 'GOST 11.3.4' : 'RS 3.3.3.2',
    } as const;
    this.underPressure(
      panel,
      { ...common, kind: 'ice-plate', title: 'Ice-belt plate', unit: 'MPa' },
      (pressureMPa, sheet) => {
        const thicknessMm = sheet.modelled(
          'thickness left',
          Math.max(0, steel.thicknessMm - this.wearMm(sheet, panel)),
          'mm',
        );
        return {
          demand: pressureMPa.value,
          capacity: sheet.apply(rsIcePlate, {
            pressureMPa,
            designYieldMPa,
            thicknessMm,
            shortSideM,
            longSideM,
            element,
          }).allowableMPa,
        };
      },
    );
    if (stiffener) {
      this.underPressure(
        panel,
        { ...common, kind: 'ice-stiffener', title: 'Ice-belt stiffener', unit: 'MN' },
        (pressureMPa, sheet) => {
          const { loadMN, allowableMN } = sheet.apply(rsIceStiffener, {
            ...stiffener,
            pressureMPa,
            designYieldMPa,
            spacingM: shortSideM,
            spanM: longSideM,
            element,
          });
          return { demand: loadMN, capacity: allowableMN };
        },
      );
    }
    const abrasion = {
      kind: 'ice-abrasion',
      subject,
      title: 'Wear of the ice belt',
      limitState: 'serviceability',
      clause: gostIceBeltWear.clause,
      unit: 'mm',
      provenance: 'modelled',
      action: 'Gauge the thickness.',
    } as const;
    if (wear)
      addCheck(twin, abrasion, (sheet) => ({
        demand: this.wearMm(sheet, panel),
        capacity: wear.allowanceMm,
      }));
  }

  private underPressure(
    panel: Panel,
    check: Omit<CheckDefinition, 'provenance'>,
    work: (pressureMPa: Quantity, sheet: Worksheet) => Verdict,
  ): void {
    const { twin } = this;
    const { ice } = twin.platform;
    if (panel.pressure !== undefined)
      return addSampleCheck(
        twin,
        { ...check, provenance: 'measured' },
        panel.pressure,
        'high',
        (sample, sheet) =>
          work({ ...sample, value: loadFactor(twin, sheet, 'ice') * Math.max(0, sample.value) }, sheet),
      );
    if (
      !isAvailable(twin, check, {
        [`an ice-thickness channel, or pressure on panel ${panel.id}`]: twin.values.has('ice.thickness'),
      })
    )
      return twin.warn(
        `ice.belt.${panel.id}`,
        'is not checked for strength without an ice-thickness channel, or its own pressure channel.',
      );
    addCheck(twin, { ...check, provenance: 'modelled' }, (sheet) => {
      const factor = loadFactor(twin, sheet, 'ice');
      const contactAreaM2 = Math.max(1, panel.shortSideM * panel.longSideM);
      const pressureMPa =
        sheet.known('ice.thickness').value > 0
          ? sheet.apply(rsIcePressure, { ...ice!, contactAreaM2, slopeDeg: panel.slopeDeg }).pressureMPa
          : 0;
      return work(sheet.modelled('local pressure', factor * pressureMPa, 'MPa'), sheet);
    });
  }
}
