import { bvBrakeFactors } from '@plimsoll/rules';
import { isAvailable, type TwinContext } from '../core';
import { preloadClause, Preloads } from './jack-up-preloads';
import { addSampleCheck, onLocation } from './shared';
import { warnIfIdle } from './unused-settings';

// Each of these limits is approached in ordinary work.
const common = { limitState: 'ultimate', unit: 'kN', provenance: 'measured', warningAt: 0.9 } as const;
const legLoad = {
  ...common,
  kind: 'leg-load',
  title: 'Measured leg reaction against the preload',
  modes: onLocation,
};
const preloadLoad = {
  ...common,
  kind: 'preload-load',
  title: 'Leg reaction while preloading',
  clause: 'BV Sec 3 4.2.1; RS 3.1.7.4',
  modes: ['preloading', 'installation'],
  warningAt: 0.97,
  action: 'Stop loading this leg.',
} as const;
const pinionLoad = {
  ...common,
  kind: 'pinion-load',
  title: 'Pinion load against its brake',
  clause: 'BV Sec 10 1.5',
};
const jackingOverload = {
  ...common,
  kind: 'jacking-overload',
  title: 'Jacking load',
  clause: 'BV Sec 10 1.4.3, 1.4.6',
  modes: ['installation', 'preloading', 'transit'],
  action: 'Stop jacking.',
} as const;

/** The loads that a jack-up's legs and jacks measure. */
export class JackUpLegLoadChecks {
  constructor(private readonly twin: TwinContext) {
    if (twin.platform.type !== 'jack-up') return;
    this.addLegs();
    this.addPinions();
  }

  private addLegs(): void {
    const { twin } = this;
    const { legLoads, elevated } = twin.platform.jackUp ?? {};
    const sensors = { 'jackUp.legLoads': Boolean(legLoads?.size) };
    isAvailable(twin, preloadLoad, sensors);
    const hasPreload = isAvailable(twin, legLoad, { ...sensors, 'jackUp.elevated': elevated });
    const preloads = hasPreload ? twin.part(Preloads) : undefined;
    for (const { id: subject, load, belowKN, maxPreloadKN } of legLoads?.values() ?? []) {
      addSampleCheck(twin, { ...preloadLoad, subject }, load, 'high', ({ value }, sheet) => ({
        demand: value + sheet.given('weight below the sensor', belowKN, 'kN'),
        capacity: maxPreloadKN,
      }));
      if (preloads === undefined) continue;
      addSampleCheck(
        twin,
        { ...legLoad, subject, clause: preloadClause(twin) },
        load,
        'high',
        ({ value }, sheet) => ({
          demand: value + sheet.given('weight below the sensor', belowKN, 'kN'),
          capacity: preloads.allowedKN(sheet, subject),
        }),
      );
      if (maxPreloadKN < elevated!.preloadKN)
        twin.warn(
          `jackUp.legLoads.${subject}.maxPreloadKN`,
          'is under jackUp.elevated.preloadKN, so the leg cannot be given that preload.',
        );
    }
  }

  private addPinions(): void {
    const { twin } = this;
    const { pinions, fixationSystem } = twin.platform.jackUp ?? {};
    const needs = { 'jackUp.pinions': Boolean(pinions?.size) };
    for (const check of [pinionLoad, jackingOverload]) isAvailable(twin, check, needs);
    if (fixationSystem) warnIfIdle(twin, 'jackUp.fixationSystem', needs);
    const factor = bvBrakeFactors[fixationSystem ? 'withFixationSystem' : 'alone'];
    for (const { id: subject, load, jackingKN, preloadJackingKN = jackingKN, brakeKN } of pinions?.values() ??
      []) {
      addSampleCheck(twin, { ...pinionLoad, subject }, load, 'either', ({ value }, sheet) => ({
        demand: Math.abs(value),
        capacity: sheet.given('brake capacity', brakeKN, 'kN') / sheet.given('safety factor', factor),
      }));
      addSampleCheck(twin, { ...jackingOverload, subject }, load, 'either', ({ value }) => ({
        demand: Math.abs(value),
        capacity: twin.mode === 'preloading' ? preloadJackingKN : jackingKN,
      }));
    }
  }
}
