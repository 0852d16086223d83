import { bvLeastLegReserveM } from '@plimsoll/rules';
import { addPeakCheck, evaluationOn, isAvailable, type TwinContext } from '../core';
import { addPunchThroughCheck } from './punch-through';
import { addSampleCheck } from './shared';

/** What a jack-up's legs and jacks show directly: reserve, rack phase, and a leg that breaks through. */
export class JackUpJackingChecks {
  constructor(twin: TwinContext) {
    const { type, jackUp } = twin.platform;
    if (type !== 'jack-up') return;
    const reserve = {
      kind: 'leg-reserve',
      title: 'Leg reserve',
      limitState: 'serviceability',
      clause: 'BV Sec 5 6.2.1',
      unit: 'm',
      provenance: 'measured',
    } as const;
    isAvailable(twin, reserve, { 'jackUp.legReserves': Boolean(jackUp?.legReserves.length) });
    for (const id of jackUp?.legReserves ?? [])
      addSampleCheck(twin, { ...reserve, subject: id }, id, 'low', ({ value }) => ({
        demand: bvLeastLegReserveM,
        capacity: value,
        formula: '1.5 m ≤ the reserve',
      }));

    const phase = {
      kind: 'rack-phase',
      title: 'Rack phase difference',
      limitState: 'ultimate',
      clause: 'BV Sec 10 1.4.6',
      unit: 'mm',
      provenance: 'measured',
      action: 'Stop jacking.',
    } as const;
    isAvailable(twin, phase, { 'jackUp.rackPhase': Boolean(jackUp?.rackPhase.size) });
    const spread = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);
    for (const { id, channels, limitMm } of jackUp?.rackPhase.values() ?? []) {
      addPeakCheck(
        twin,
        { ...phase, subject: id },
        {
          signals: channels.map((channel) => twin.signals.preferred(channel)),
          severity: (columns, i) => spread(columns.map((column) => column[i]!)),
          evaluate: (values) =>
            evaluationOn(twin, (sheet) => ({
              demand: spread(values.map((value, i) => sheet.measured(channels[i]!, value, 'mm').value)),
              capacity: limitMm,
              formula: 'the highest chord less the lowest',
            })),
        },
      );
    }
    addPunchThroughCheck(twin);
  }
}
