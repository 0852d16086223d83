import { rsWear, yearS } from '@plimsoll/rules';
import { addCheck, given, isAvailable, isoTime, type TwinContext, type Worksheet } from '../core';
import { gaugedThicknessMm, gaugedWear, type SteelPart } from '../life/thickness';

function ageYears({ platform, nowMs }: TwinContext): number {
  return Math.max(0, (nowMs - platform.installedOn!) / 1000 / yearS);
}

/** The thickness that is lost by today: by the part's gaugings or, without any, as `assumedMm` gives it for so many years. */
export function lostMm(
  twin: TwinContext,
  sheet: Worksheet,
  part: SteelPart,
  assumedMm: (years: number) => number,
): number {
  const wear = gaugedWear(twin, part);
  if (wear === undefined) return assumedMm(ageYears(twin));
  const builtMm = sheet.given('thickness as built', part.steel.thicknessMm, 'mm');
  sheet.measured('gauged thickness', wear.thicknessMm, 'mm');
  sheet.inputs.push(given('gauged on', isoTime(wear.timeMs).slice(0, 10)));
  sheet.step('loss = as built − gauged + rate × time since');
  if (wear.mmPerYear === undefined)
    return (
      Math.max(0, builtMm - wear.thicknessMm) +
      assumedMm(Math.max(0, twin.nowMs - wear.timeMs) / 1000 / yearS)
    );
  sheet.measured('gauged rate', wear.mmPerYear, 'mm/year');
  return builtMm - gaugedThicknessMm(twin, part);
}

export function corrodedMm(twin: TwinContext, sheet: Worksheet, part: SteelPart): number {
  const { corrosion } = part;
  return lostMm(twin, sheet, part, (years) =>
    corrosion
      ? sheet.apply(rsWear, { ...corrosion, corrosionMmPerYear: corrosion.mmPerYear, years }).wearMm
      : 0,
  );
}

export class CorrosionChecks {
  constructor(twin: TwinContext) {
    const { points, members, rules } = twin.platform;
    const parts = [...points.values(), ...members.values()].filter((part) => part.corrosion);
    const check = {
      kind: 'corrosion',
      title: 'Thickness lost to corrosion',
      limitState: 'serviceability',
      unit: 'mm',
      provenance: 'modelled',
      action: 'Gauge the thickness.',
    } as const;
    if (!isAvailable(twin, check, { 'corrosion on a point or member': parts.length > 0 })) return;
    for (const part of parts)
      addCheck(
        twin,
        { ...check, subject: part.id, clause: rules === 'gost-71120' ? 'GOST 11.2' : 'RS 1.6.2' },
        (sheet) => ({ demand: corrodedMm(twin, sheet, part), capacity: part.corrosion!.allowanceMm }),
      );
  }
}
