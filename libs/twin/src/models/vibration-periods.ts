import type { Series } from '@plimsoll/platform';
import type { Signal, TwinContext } from '../core';
import { forEachStep } from '../core/clock-steps';

export const vibrationPeriodMs = 1_200_000;

/** Twenty minutes of several sensors, side by side. NaN is a missing sample. Plain data. */
export interface VibrationPeriod {
  readonly startMs: number;
  readonly rateHz: number;
  readonly columns: readonly Float32Array[];
}

/** Faster sensors are averaged down to about this step. */
const leastStepMs = 50;
/** A period waits so long for the loggers that are behind the others. */
const graceMs = 60_000;

interface Open {
  readonly firstMs: number;
  readonly means: Float32Array[];
  readonly counts: Uint16Array[];
}

/** Gathers sensors into periods on the clock. Samples that come after their period has been passed on are left out. */
export class VibrationPeriods {
  private readonly open = new Map<number, Open>();
  private readonly stepMs: number;

  constructor(
    private readonly twin: TwinContext,
    private readonly signals: readonly Signal[],
    private readonly pass: (period: VibrationPeriod) => void,
  ) {
    const slowestMs = Math.max(...signals.map(({ periodMs }) => periodMs));
    this.stepMs = slowestMs * Math.max(1, Math.floor(leastStepMs / slowestMs));
    signals.forEach((signal, sensor) =>
      signal.subscribe((run) => {
        forEachStep(run, vibrationPeriodMs, (startMs, part) => this.add(sensor, startMs, part));
        this.close();
      }),
    );
  }

  close(untilMs = this.twin.frontierMs - graceMs): void {
    for (const startMs of [...this.open.keys()].sort((a, b) => a - b)) {
      if (startMs + vibrationPeriodMs > untilMs) return;
      this.pass({ startMs, rateHz: 1000 / this.stepMs, columns: this.open.get(startMs)!.means });
      this.open.delete(startMs);
    }
  }

  private add(sensor: number, startMs: number, part: Series): void {
    const { twin, stepMs } = this;
    if (!this.open.has(startMs)) {
      if (startMs + vibrationPeriodMs <= twin.frontierMs - graceMs || startMs > twin.nowMs + graceMs) return;
      const steps = Math.ceil(vibrationPeriodMs / stepMs);
      this.open.set(startMs, {
        // Steps begin between two samples, so that jitter in the stamps moves none of them to another step.
        firstMs: startMs + ((part.startMs - startMs) % part.periodMs) - part.periodMs / 2,
        means: this.signals.map(() => new Float32Array(steps).fill(NaN)),
        counts: this.signals.map(() => new Uint16Array(steps)),
      });
    }
    const open = this.open.get(startMs)!;
    const [means, counts] = [open.means[sensor]!, open.counts[sensor]!];
    const [first, each] = [(part.startMs - open.firstMs) / stepMs, part.periodMs / stepMs];
    for (let i = 0; i < part.values.length; i++) {
      const at = Math.max(0, Math.min(means.length - 1, Math.floor(first + i * each)));
      means[at] =
        counts[at]!++ === 0 ? part.values[i]! : means[at]! + (part.values[i]! - means[at]!) / counts[at]!;
    }
  }
}
