import type { Platform } from '@plimsoll/platform';
import { resonanceHz } from '@plimsoll/rules';
import { addCheck, isAvailable, type TwinContext } from '../core';
import { forEachStep } from '../core/clock-steps';
import { Redundancy } from '../sensors';
import { trackedTable, TrackedValue, windowMs } from './tracked-value';

type Vibration = NonNullable<ReturnType<Platform['vibration']['get']>>;

const measurement = 'natural_frequency';
export const frequencyTable = trackedTable(measurement);

const check = {
  kind: 'natural-frequency',
  title: 'Drop in a natural frequency',
  limitState: 'serviceability',
  clause: 'platform file',
  unit: '%',
  provenance: 'measured',
  warningAt: 0.75,
  action: 'Look for a failed member, scour or added mass.',
} as const;

function unbrokenRuns(values: Float64Array): Float64Array[] {
  const ends = [-1, ...[...values.keys()].filter((i) => Number.isNaN(values[i])), values.length];
  return ends.slice(1).flatMap((end, i) => (end - ends[i]! > 16 ? [values.subarray(ends[i]! + 1, end)] : []));
}

/** Follows natural frequencies, whose lasting drop is the sign of a failed member or of scour. */
export class NaturalFrequencies {
  readonly tracked: TrackedValue[] = [];

  constructor(private readonly twin: TwinContext) {
    twin.part(Redundancy);
    isAvailable(twin, check, { vibration: twin.platform.vibration.size > 0 });
    for (const vibration of twin.platform.vibration.values()) this.add(vibration);
  }

  private add({ id, channel, fromHz, toHz, baselineHz, dropPercent }: Vibration): void {
    const { twin } = this;
    const signal = twin.signals.preferred(channel);
    const tracked = new TrackedValue(twin, measurement, id, baselineHz);
    this.tracked.push(tracked);
    // Fast samples are averaged down to about eight for each cycle of the band.
    const stepMs = signal.periodMs * Math.max(1, Math.floor(125 / toHz / signal.periodMs));
    const [sums, counts] = [0, 1].map(() => new Float64Array(Math.ceil(windowMs / stepMs) + 1)) as [
      Float64Array,
      Float64Array,
    ];
    let window = { startMs: -Infinity, firstMs: 0 };
    signal.subscribe((run, { kind }) =>
      forEachStep(run, windowMs, (startMs, part) => {
        if (startMs !== window.startMs && kind === 'live') {
          const means = sums.map((sum, i) =>
            counts[i] ? sum / counts[i] : counts[i - 1] ? sums[i - 1]! / counts[i - 1]! : NaN,
          );
          const runs = unbrokenRuns(means);
          const frequencyHz =
            runs.reduce((sum, one) => sum + one.length, 0) > means.length / 2
              ? resonanceHz(runs, 1000 / stepMs, fromHz, toHz)
              : undefined;
          if (frequencyHz !== undefined) tracked.add(window.startMs, frequencyHz);
          window = { startMs, firstMs: part.startMs - signal.periodMs / 2 };
          for (const buffer of [sums, counts]) buffer.fill(0);
        }
        for (let i = 0; startMs === window.startMs && i < part.values.length; i++) {
          const at = Math.max(0, Math.floor((part.startMs + i * part.periodMs - window.firstMs) / stepMs));
          sums[at]! += part.values[i]!;
          counts[at]!++;
        }
      }),
    );
    addCheck(twin, { ...check, subject: id }, (sheet) => {
      twin.requireFresh(signal);
      const { baseline, recent } = tracked.compared();
      return {
        demand:
          100 *
          (1 -
            sheet.measured('median of 3.5 hours', recent, 'Hz').value /
              sheet.given('baseline', baseline, 'Hz')),
        capacity: dropPercent,
      };
    });
  }
}
