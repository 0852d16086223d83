import { settingsForCheck } from '@plimsoll/platform';
import type { CheckObserver, CheckReading, TwinContext } from '../core';
import { type Priority, urgencyOf } from './alarm';
import { AlarmBoard } from './alarm-board';

/**
 * Waves come in groups, so a lull just under the limit proves little, while a deep one proves more.
 * Each is a share of the level, and the share of the off-delay to stay under it.
 */
const deepLulls = [
  [0.5, 1 / 6],
  [0.25, 1 / 15],
] as const;

/** An alarm from samples older than this, as in a backlog that is sent in order, gives their time. */
const oldAfterMs = 120_000;

/** Times, in sample time, how long a check has stayed under a level. */
class Lull {
  private sinceMs: (number | undefined)[] = [];

  interrupt(): void {
    this.sinceMs = [];
  }

  /** Whether the check has now been calm for long enough. */
  observe(
    { result, asOfMs, span }: CheckReading,
    level: number,
    deadband: number,
    offDelayMs: number,
  ): boolean {
    const [fromMs, toMs] = span ?? [asOfMs, asOfMs];
    const ceiling = Math.max(level - deadband, level / 2);
    const tests = [[ceiling, 1], ...deepLulls.map(([share, wait]) => [share * level, wait])] as [
      number,
      number,
    ][];
    let calm = false;
    tests.forEach(([under, wait], i) => {
      const isUnder = result.utilisation! < under;
      // After a clock has gone back the wait starts again.
      const sinceMs = (this.sinceMs[i] = isUnder ? Math.min(this.sinceMs[i] ?? fromMs, toMs) : toMs);
      calm ||= isUnder && toMs - sinceMs >= wait * offDelayMs;
    });
    return calm;
  }
}

interface Watch {
  readonly underWarning: Lull;
  readonly underLimit: Lull;
  /** By the wall clock and by sample time. */
  readonly passedAt: { warning?: [number, number]; exceeded?: [number, number] };
}

const figure = (value: number | null, unit: string): string =>
  `${Number(value!.toPrecision(4))}${unit && ` ${unit}`}`;

/** Turns the checks' readings into alarms, with deadband and delays. */
export class CheckAlarms implements CheckObserver {
  private readonly board: AlarmBoard;
  private readonly watches = new Map<string, Watch>();

  constructor(private readonly twin: TwinContext) {
    this.board = twin.part(AlarmBoard);
    twin.checks.addObserver(this);
  }

  observe(reading: CheckReading): void {
    const { id, state, limitState } = reading.result;
    // What is known may be enough to raise a warning, though never to clear one.
    if (reading.bound)
      this.board.raise(id, this.conditionOf({ ...reading, result: reading.bound }, 'warning'));
    const alarm = this.board.find(id);
    if (!alarm?.active && (state === 'ok' || state === 'unknown')) return void this.watches.delete(id);
    const watch = this.watches.get(id) ?? { underWarning: new Lull(), underLimit: new Lull(), passedAt: {} };
    this.watches.set(id, watch);
    if (state === 'unknown') {
      // Bad data never clears an alarm, nor counts towards clearing it.
      watch.underWarning.interrupt();
      watch.underLimit.interrupt();
      return;
    }
    const { alarms } = this.twin.platform;
    const { deadband, onDelayS, offDelayS } = { ...alarms, ...settingsForCheck(alarms, id) };
    const now: [number, number] = [this.twin.nowMs, reading.asOfMs];
    const { passedAt } = watch;
    passedAt.warning = state === 'ok' ? undefined : (passedAt.warning ?? now);
    passedAt.exceeded = state === 'exceeded' ? (passedAt.exceeded ?? now) : undefined;
    const lasted = (since?: [number, number]): boolean =>
      since?.some((timeMs, i) => now[i]! - timeMs >= onDelayS * 1000) ?? false;
    const atOnce = state === 'exceeded' && (limitState === 'ultimate' || limitState === 'accidental');
    if (atOnce || lasted(passedAt.exceeded)) this.board.raise(id, this.conditionOf(reading, 'exceeded'));
    else if (lasted(passedAt.warning)) this.board.raise(id, this.conditionOf(reading, 'warning'));
    // Of a peak inside a long block there is no second reading, so its delay would never run out.
    if (reading.span && !atOnce && !lasted(passedAt.exceeded)) this.observeLate(reading);

    const offDelayMs = limitState === 'fatigue' ? 0 : offDelayS * 1000;
    const underLimit = watch.underLimit.observe(reading, reading.exceededAt, deadband, offDelayMs);
    if (watch.underWarning.observe(reading, reading.warningAt, deadband, offDelayMs)) this.board.clear(id);
    else if (
      underLimit &&
      alarm?.acknowledged &&
      urgencyOf(alarm.priority) > urgencyOf(priorityOf(reading, 'warning'))
    )
      this.board.ease(id, this.conditionOf(reading, 'warning'));
  }

  observeLate(reading: CheckReading): void {
    const { id, state, time } = reading.result;
    if (state !== 'exceeded') return;
    const condition = this.conditionOf(reading, 'exceeded', false);
    this.board.raiseLate(
      id,
      { ...condition, message: `In late data, at ${time}: ${condition.message}` },
      time!,
    );
  }

  observeNotApplicable(checkId: string): void {
    this.watches.delete(checkId);
    this.board.clear(checkId);
  }

  private conditionOf(reading: CheckReading, level: 'warning' | 'exceeded', saysAge = true) {
    const { id, subject, title, demand, capacity, unit, clause, utilisation, provenance, time, limitState } =
      reading.result;
    const { platform } = this.twin;
    const name = platform.points.get(subject)?.name ?? platform.channels.get(subject)?.name;
    const prescribed = settingsForCheck(platform.alarms, id).action;
    const action = prescribed ?? (level === 'exceeded' ? reading.definition.action : undefined);
    const what = `${title} ${level === 'exceeded' ? 'exceeded' : 'near its limit'} at ${subject}${name ? ` (${name})` : ''}`;
    const value = `${reading.result.atLeast === undefined ? '' : 'at least '}${figure(demand, unit)} ${provenance}, against ${figure(capacity, unit)} (${Math.round(100 * utilisation!)}%, ${clause})`;
    const isOld = saysAge && limitState !== 'fatigue' && this.twin.nowMs - Date.parse(time!) > oldAfterMs;
    return {
      subject,
      priority: priorityOf(reading, level),
      message: `${what}: ${value}${isOld ? `, in samples of ${time}` : ''}.${action ? ` ${action}` : ''}`,
    };
  }
}

export function priorityOf({ result, definition }: CheckReading, level: 'warning' | 'exceeded'): Priority {
  if (definition.priority) return definition.priority;
  const grave = result.limitState === 'ultimate' || result.limitState === 'accidental';
  if (level === 'exceeded') return grave ? 'critical' : 'high';
  return grave ? 'high' : 'low';
}
