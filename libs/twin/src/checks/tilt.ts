import { dnvLimits, type Mode, modes } from '@plimsoll/rules';
import { addCheck, isAvailable, type TwinContext } from '../core';
import { Motions } from '../weather';
import { warnUnused } from './unused-settings';

/** Static tilt against the operating manual and, for a semi-submersible, against DNV's heel angles. */
export class TiltChecks {
  constructor(twin: TwinContext) {
    const { type, tilt, rules } = twin.platform;
    const sensor = { 'a roll or pitch channel': twin.part(Motions).axes.length > 0 };
    if (twin.part(Motions).axes.length === 0)
      warnUnused(twin, 'tilt', tilt, 'there is no roll or pitch channel');
    const common = {
      subject: 'platform',
      limitState: 'serviceability',
      unit: 'deg',
      provenance: 'measured',
    } as const;
    const check = {
      ...common,
      kind: 'tilt',
      title: type === 'jack-up' ? 'Out of level' : 'Static tilt',
      clause: rules === 'bv-nr534' ? 'BV Sec 10 1.4.6' : 'operating manual',
    };
    if (isAvailable(twin, check, { ...sensor, 'tilt.limitDeg': tilt.limitDeg }))
      addCheck(twin, { ...check, modes: Object.keys(tilt.limitDeg!) as Mode[] }, (sheet) => ({
        demand: sheet.least('tilt.static').value,
        capacity: tilt.limitDeg![twin.mode]!,
      }));
    const heel = {
      ...common,
      kind: 'heel',
      title: 'Sustained heel',
      clause: 'DNV 3.5.3',
      modes,
      action: 'Ballast to bring the unit upright.',
    };
    if (type !== 'semi-submersible' || !isAvailable(twin, heel, sensor)) return;
    addCheck(twin, heel, (sheet) => ({
      demand: sheet.least('tilt.static').value,
      ...(twin.mode === 'accidental'
        ? { capacity: dnvLimits.damagedHeelDeg, clause: 'DNV 3.8.5', limitState: 'accidental' }
        : { capacity: dnvLimits.sustainedHeelDeg }),
    }));
  }
}
