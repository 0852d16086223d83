import type { FixedSettings } from '@plimsoll/platform';
import { gravityMPerS2 } from '@plimsoll/rules';
import { addPeakCheck, isAvailable, type TwinContext } from '../core';
import { loadFactor } from '../loads';
import { rulesOn } from './partial-demand';
import { addSampleCheck } from './shared';

function sumOfSquares(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i]! ** 2;
  return sum;
}

/** What a fixed platform's own sensors show of scour, icing, snow and earthquakes. */
export class FixedMeasuredChecks {
  private readonly isGost: boolean;

  constructor(private readonly twin: TwinContext) {
    const { type, rules, fixed = {} } = twin.platform;
    this.isGost = rules === 'gost-71120';
    if (type !== 'fixed') return;
    this.addScour(fixed);
    this.addAccretion(fixed);
    this.addEarthquakes(fixed);
  }

  private addScour({ scour, piles }: Partial<FixedSettings>): void {
    const check = {
      kind: 'scour',
      title: 'Scour',
      limitState: 'ultimate',
      clause: this.isGost ? 'GOST 11.5.2.9' : piles ? 'RS 4.3.2.1' : 'RS 4.3.1.1',
      unit: 'm',
      provenance: 'measured',
      action: 'Survey the seabed, and restore it or reassess the foundation.',
    } as const;
    isAvailable(this.twin, check, { 'fixed.scour': Boolean(scour?.size) });
    for (const { id, channel, seabedM, allowableM } of scour?.values() ?? [])
      addSampleCheck(this.twin, { ...check, subject: id }, channel, 'high', ({ value }, sheet) => ({
        demand: Math.max(0, value - sheet.given('without scour', seabedM, 'm')),
        capacity: allowableM,
      }));
  }

  private addAccretion({ accretion }: Partial<FixedSettings>): void {
    const { twin } = this;
    isAvailable(
      twin,
      { kind: 'accretion', title: 'Icing and snow load' },
      { 'fixed.accretion': Boolean(accretion?.size) },
    );
    for (const { id, of, channel, densityKgM3, allowableKPa } of accretion?.values() ?? []) {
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
      addSampleCheck(twin, check, channel, 'high', ({ value }, sheet) => ({
        demand:
          (loadFactor(twin, sheet, of) *
            value *
            sheet.given('density', densityKgM3, 'kg/m³') *
            gravityMPerS2) /
          1000,
        capacity: allowableKPa,
        formula: 'q = γf ρ g t',
      }));
    }
  }

  private addEarthquakes({ earthquake }: Partial<FixedSettings>): void {
    const { twin } = this;
    const common = {
      kind: 'earthquake',
      limitState: 'accidental',
      clause: this.isGost ? 'GOST 8.4.4' : 'RS 2.2.7, 3.3.2.4',
      unit: 'm/s²',
      provenance: 'measured',
    } as const;
    const design = {
      ...common,
      subject: 'platform',
      title: 'Ground acceleration',
      action: 'Inspect the structure.',
    };
    const maximum = {
      ...common,
      subject: 'maximum',
      title: 'Ground acceleration against the maximum design earthquake',
      action: 'The foundation may have failed. Follow the emergency plan.',
    };
    if (!isAvailable(twin, design, { 'fixed.earthquake': earthquake })) return;
    const { channels, designMs2, maximumMs2 } = earthquake!;
    isAvailable(twin, maximum, { 'fixed.earthquake.maximumMs2': maximumMs2 });
    for (const [check, capacity, name] of [
      [design, designMs2, 'design'],
      [maximum, maximumMs2, 'maximum design'],
    ] as const) {
      if (capacity === undefined) continue;
      const rules = rulesOn(twin, {
        signals: channels.map((id) => twin.signals.preferred(id)),
        severity: sumOfSquares,
        judge: (values) => ({
          demand: Math.hypot(...values),
          capacity,
          formula: `the resultant ≤ that of the ${name} earthquake`,
        }),
      });
      addPeakCheck(twin, check, ...rules);
    }
  }
}
