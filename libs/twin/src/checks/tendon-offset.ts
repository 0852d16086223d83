import { type Mode, radiansPerDegree } from '@plimsoll/rules';
import {
  addPeakCheck,
  isAvailable,
  type PeakRule,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';
import { DeckLevel } from './deck-level';
import { rulesOn } from './partial-demand';
import { onTendons } from './shared';
import { warnUnused } from './unused-settings';

const common = { limitState: 'ultimate', provenance: 'measured', modes: onTendons } as const;
const angle = { ...common, kind: 'tendon-angle', title: 'Tendon angle', clause: 'RS 3.5.3.1.2', unit: 'deg' };
const shift = {
  ...common,
  kind: 'offset',
  subject: 'hull',
  title: 'Offset',
  clause: 'RS 3.5.4.1.3',
  unit: 'm',
};

const sizeOf = (parts: ArrayLike<number>): number => Math.hypot(parts[0]!, parts[1] ?? 0);

/** How far a tension-leg platform is pushed aside, and how far its tendons lean. */
export class TendonOffsetChecks {
  constructor(private readonly twin: TwinContext) {
    const { type, tensionLeg } = twin.platform;
    if (type !== 'tension-leg') return;
    twin.part(DeckLevel);
    const { offset, angleLimitDeg, tendonLengthM } = tensionLeg ?? {};
    if (isAvailable(twin, shift, { 'tensionLeg.offset.limitM': offset?.limitM }))
      addPeakCheck(
        twin,
        { ...shift, modes: Object.keys(offset!.limitM!) as Mode[] },
        ...this.rules(offset!.channels, (demand) => ({ demand, capacity: offset!.limitM![twin.mode]! })),
      );
    if (offset === undefined)
      warnUnused(twin, 'tensionLeg', { tendonLengthM }, 'tensionLeg.offset is not given');
    else if (tendonLengthM === undefined)
      twin.warn(
        'tensionLeg.tendonLengthM',
        'is missing, so the offset gives neither a tendon angle nor a set-down.',
      );

    const gauged = [...(tensionLeg?.tendons.values() ?? [])].filter(({ angles }) => angles.length > 0);
    const isModelled = offset !== undefined && tendonLengthM !== undefined;
    const needs = {
      'tensionLeg.angleLimitDeg': angleLimitDeg,
      'angles on a tendon, or tensionLeg.offset and tendonLengthM': gauged.length > 0 || isModelled,
    };
    if (!isAvailable(twin, angle, needs)) {
      warnUnused(twin, 'tensionLeg', { angleLimitDeg }, 'no sensor gives a tendon angle');
      for (const { id, angles } of gauged)
        warnUnused(twin, `tensionLeg.tendons.${id}`, { angles }, 'tensionLeg.angleLimitDeg is not given');
      return;
    }
    const capacity = angleLimitDeg!;
    for (const { id, angles } of gauged)
      addPeakCheck(
        twin,
        { ...angle, subject: id },
        ...this.rules(angles, (demand) => ({ demand, capacity })),
      );
    if (isModelled)
      addPeakCheck(
        twin,
        { ...angle, subject: 'from-offset', provenance: 'modelled' },
        ...this.rules(offset.channels, (offsetM, sheet) => ({
          demand:
            Math.asin(Math.min(1, offsetM / sheet.given('tendon length', tendonLengthM, 'm'))) /
            radiansPerDegree,
          capacity,
          formula: 'sin α = u / L',
        })),
      );
  }

  /** On the size of a vector, from its one or two components. */
  private rules(channels: readonly string[], judge: (size: number, sheet: Worksheet) => Verdict): PeakRule[] {
    return rulesOn(this.twin, {
      signals: channels.map((id) => this.twin.signals.preferred(id)),
      severity: sizeOf,
      judge: (values, sheet) => judge(sizeOf(values), sheet),
    });
  }
}
