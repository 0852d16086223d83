import { dnvLimits } from '@plimsoll/rules';
import { addPeakCheck, isAvailable, type TwinContext } from '../core';
import { loadCombinations } from './load-combinations';
import { rulesOn, summedTension } from './partial-demand';
import { addSampleCheck } from './shared';

const common = { limitState: 'ultimate', clause: 'DNV 6.1.2', unit: 'kN', provenance: 'measured' } as const;
const single = { ...common, kind: 'mooring-support', title: 'Load on a mooring support' };
const summed = { ...common, kind: 'mooring-group', title: 'Load from a group of mooring lines' };

/** What a semi-submersible's mooring lines do to its hull: each one alone, and those of a group together. */
export class MooringChecks {
  constructor(twin: TwinContext) {
    const { type, semi } = twin.platform;
    if (type !== 'semi-submersible') return;
    isAvailable(twin, single, { 'semi.moorings': Boolean(semi?.moorings.size) });
    isAvailable(twin, summed, { 'semi.mooringGroups': Boolean(semi?.mooringGroups.size) });
    for (const { id, tension, supportKN } of semi?.moorings.values() ?? [])
      addSampleCheck(twin, { ...single, subject: id }, tension, 'high', ({ value }, sheet) => ({
        demand: value,
        capacity:
          sheet.given('design load', supportKN, 'kN') / sheet.given('γf', dnvLimits.mooringLoadFactor),
        formula: 'F ≤ Fd / γf',
      }));
    for (const { id, lines, designKN } of semi?.mooringGroups.values() ?? []) {
      // A load cell cannot tell pretension from weather, so all of it takes the greatest factor.
      const factor = Math.max(
        ...loadCombinations(twin).flatMap((combination) => Object.values<number>({ ...combination })),
      );
      addPeakCheck(
        twin,
        { ...summed, subject: id },
        ...rulesOn(twin, {
          signals: lines.map((line) => twin.signals.preferred(semi!.moorings.get(line)!.tension)),
          severity: summedTension,
          judge: (tensionsKN, sheet) => ({
            demand: summedTension(tensionsKN),
            capacity: sheet.given('design load', designKN, 'kN') / sheet.given('γf', factor),
            formula: 'ΣF ≤ Fd / γf',
          }),
        }),
      );
    }
  }
}
