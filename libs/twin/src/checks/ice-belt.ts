import type { IceSettings } from '@plimsoll/platform';
import {
  gostDesignYieldMPa,
  gostIceBeltWear,
  gostLoadFactors,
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
import { ageYears } from '../strength';
import { Weather } from '../weather';
import { addSampleCheck } from './shared';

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
  }

  private wearMm(sheet: Worksheet, { wear }: Panel): number {
    return wear
      ? sheet.apply(gostIceBeltWear, {
          ...wear,
          corrosionMmPerYear: wear.mmPerYear,
          years: ageYears(this.twin),
        }).wearMm
      : 0;
  }

  private add(panel: Panel): void {
    const { twin } = this;
    const { id: subject, steel, element, stiffener, wear, shortSideM, longSideM } = panel;
    const isGost = twin.platform.rules === 'gost-71120';
    const designYieldMPa = isGost ? gostDesignYieldMPa(steel) : rsAgreedYieldMPa(steel);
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
    const { ice, rules, factors } = twin.platform;
    if (panel.pressure !== undefined)
      return addSampleCheck(
        twin,
        { ...check, provenance: 'measured' },
        panel.pressure,
        'high',
        (sample, sheet) => work({ ...sample, value: Math.max(0, sample.value) }, sheet),
      );
    if (
      !isAvailable(twin, check, {
        [`an ice-thickness channel, or pressure on panel ${panel.id}`]: twin.values.has('ice.thickness'),
      })
    )
      return;
    addCheck(twin, { ...check, provenance: 'modelled' }, (sheet) => {
      const factor =
        rules === 'gost-71120' ? sheet.given('γf', gostLoadFactors.ice[factors.siteSurveyed ? 1 : 0]) : 1;
      const contactAreaM2 = Math.max(1, panel.shortSideM * panel.longSideM);
      const pressureMPa =
        sheet.need('ice.thickness').value > 0
          ? sheet.apply(rsIcePressure, { ...ice!, contactAreaM2, slopeDeg: panel.slopeDeg }).pressureMPa
          : 0;
      return work(sheet.modelled('local pressure', factor * pressureMPa, 'MPa'), sheet);
    });
  }
}
