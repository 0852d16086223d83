import { bvLeastLegReserveM } from '@plimsoll/rules';
import { addPeakCheck, evaluationOn, isAvailable, type PeakRule, type TwinContext } from '../core';
import { addPunchThroughCheck } from './punch-through';
import { addSampleCheck, onLocation } from './shared';

const measured = { limitState: 'serviceability', unit: 'm', provenance: 'measured' } as const;
const reserve = { ...measured, kind: 'leg-reserve', title: 'Leg reserve', clause: 'BV Sec 5 6.2.1' };
const deepest = {
  ...measured,
  kind: 'penetration',
  title: 'Spudcan penetration',
  limitState: 'ultimate',
  clause: 'BV Sec 4 8.1.2',
  modes: [...onLocation, 'installation', 'preloading'],
  warningAt: 0.9,
  action: 'Stop loading the leg, and have the site assessed for this depth.',
} as const;
const shallowest = {
  ...deepest,
  kind: 'least-penetration',
  title: 'Least spudcan penetration',
  limitState: 'serviceability',
  modes: onLocation,
  action: 'Look for scour, and have the footing assessed for this depth.',
} as const;
const phase = {
  ...measured,
  kind: 'rack-phase',
  title: 'Rack phase difference',
  limitState: 'ultimate',
  clause: 'BV Sec 10 1.4.6',
  unit: 'mm',
  action: 'Stop jacking.',
} as const;

/** Each pair of a leg's chords is a rule of its own, so that the others still count when one chord's sensor is lost. */
function pairsOfChords(twin: TwinContext, channels: readonly string[], limitMm: number): PeakRule[] {
  return channels
    .flatMap((one, i) => channels.slice(i + 1).map((other) => [one, other]))
    .map((pair) => ({
      signals: pair.map((channel) => twin.signals.preferred(channel)),
      severity: (columns, i) => Math.abs(columns[0]![i]! - columns[1]![i]!),
      evaluate: (values) =>
        evaluationOn(twin, (sheet) => {
          const [one, other] = values.map((value, i) => sheet.measured(pair[i]!, value, 'mm').value);
          return {
            demand: Math.abs(one! - other!),
            capacity: limitMm,
            formula: 'the highest chord less the lowest',
          };
        }),
    }));
}

/** What a jack-up's legs show directly: reserve, penetration, rack phase, and a leg that breaks through. */
export class JackUpJackingChecks {
  constructor(twin: TwinContext) {
    const { type, jackUp } = twin.platform;
    if (type !== 'jack-up') return;
    isAvailable(twin, reserve, { 'jackUp.legReserves': Boolean(jackUp?.legReserves.length) });
    for (const id of jackUp?.legReserves ?? [])
      addSampleCheck(twin, { ...reserve, subject: id }, id, 'low', ({ value }) => ({
        demand: bvLeastLegReserveM,
        capacity: value,
        formula: '1.5 m ≤ the reserve',
      }));

    const spudcans = [...(jackUp?.spudcans.values() ?? [])];
    isAvailable(twin, deepest, { 'jackUp.spudcans': spudcans.length > 0 });
    isAvailable(twin, shallowest, { 'minM on a spudcan': spudcans.some(({ minM }) => minM) });
    for (const { id: subject, penetration, maxM, minM } of spudcans) {
      addSampleCheck(twin, { ...deepest, subject }, penetration, 'high', ({ value }) => ({
        demand: value,
        capacity: maxM,
      }));
      if (minM !== undefined)
        addSampleCheck(twin, { ...shallowest, subject }, penetration, 'low', ({ value }) => ({
          demand: minM,
          capacity: value,
          formula: 'the least allowed ≤ the penetration',
        }));
    }

    isAvailable(twin, phase, { 'jackUp.rackPhase': Boolean(jackUp?.rackPhase.size) });
    for (const { id, channels, limitMm } of jackUp?.rackPhase.values() ?? [])
      addPeakCheck(twin, { ...phase, subject: id }, ...pairsOfChords(twin, channels, limitMm));
    addPunchThroughCheck(twin);
  }
}
