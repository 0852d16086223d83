import type { CheckObserver, CheckReading, CheckState } from './check';
import type { TwinContext } from './context';

const recordEveryS = 5;

/** The states as numbers, for plots. */
const stateCodes: Record<CheckState, number> = { unknown: -1, ok: 0, warning: 1, exceeded: 2 };

interface Recorded {
  readonly asOfMs: number;
  readonly state: CheckState;
  writtenAtMs: number;
  /** The worst reading since the last row. */
  worst?: CheckReading;
}

/** Writes each check to the results database every 5 s of sample time, and whenever its state changes. */
export class CheckRecorder implements CheckObserver {
  private readonly recorded = new Map<string, Recorded>();

  constructor(private readonly twin: TwinContext) {
    twin.checks.addObserver(this);
  }

  observe(reading: CheckReading): void {
    const { id, state, utilisation } = reading.result;
    const { nowMs } = this.twin;
    const intervalMs = 1000 * (this.twin.checks.paceOf(id)?.recordEveryS ?? recordEveryS);
    const last = this.recorded.get(id);
    const held = last?.worst;
    const worst = held !== undefined && held.result.utilisation! > (utilisation ?? Infinity) ? held : reading;
    if (last?.state === state && Math.abs(reading.asOfMs - last.asOfMs) < intervalMs) {
      if (utilisation !== null) last.worst = worst;
      // A check on a slow feed holds between its samples, and must not look lost meanwhile.
      if (Math.abs(nowMs - last.writtenAtMs) >= 1.5 * intervalMs) {
        this.write(worst, nowMs);
        Object.assign(last, { writtenAtMs: nowMs, worst: undefined });
      }
      return;
    }
    this.write(last?.state === state ? worst : reading, reading.asOfMs);
    this.recorded.set(id, { asOfMs: reading.asOfMs, state, writtenAtMs: nowMs });
  }

  observeLate(reading: CheckReading): void {
    if (reading.result.state === 'warning' || reading.result.state === 'exceeded')
      this.write(reading, reading.asOfMs);
  }

  observeNotApplicable(checkId: string): void {
    this.recorded.delete(checkId);
  }

  private write({ result }: CheckReading, timeMs: number): void {
    const { id, kind, subject, limitState, provenance, state, utilisation, demand, capacity } = result;
    this.twin.emit({
      measurement: 'check',
      tags: { check: id, kind, subject, limitState, provenance },
      fields: {
        state: stateCodes[state],
        ...(utilisation === null ? {} : { utilisation, demand: demand!, capacity: capacity! }),
      },
      timeMs,
    });
  }
}
