import { isAvailable, type TwinContext } from '../core';
import { icingGrowth } from '../loads';
import { addSampleCheck } from './shared';

/** The area that icing adds to a part's windage, against what the design allows for. */
export class WindageIcingChecks {
  constructor(twin: TwinContext) {
    const parts = [...twin.platform.windage.values()];
    const check = {
      kind: 'windage-icing',
      title: 'Windage added by icing',
      limitState: 'ultimate',
      clause: 'GOST 8.5.2.4',
      unit: 'm²',
      provenance: 'modelled',
      action: 'Clear the ice.',
    } as const;
    isAvailable(twin, check, { 'icing on a part of windage': parts.some(({ icing }) => icing) });
    for (const part of parts) {
      const { id, icing, headAreaM2, beamAreaM2 } = part;
      if (!icing) continue;
      addSampleCheck(twin, { ...check, subject: id }, icing.channel, 'high', ({ value }, sheet) => {
        sheet.given('member width', icing.memberWidthM, 'm');
        return {
          demand: sheet.given('area', Math.max(headAreaM2, beamAreaM2), 'm²') * icingGrowth(part, value),
          capacity: icing.allowableM2,
          formula: 'ΔS = S × 2t / member width',
        };
      });
    }
  }
}
