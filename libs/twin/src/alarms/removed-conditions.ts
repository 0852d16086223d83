import type { Part, TwinContext } from '../core';
import { type Alarm, format1Reading } from './alarm';
import { AlarmBoard } from './alarm-board';

/** Closes the alarms of what has left the platform file, since nothing would ever clear them. */
export class RemovedConditions implements Part {
  private isDone = false;

  constructor(private readonly twin: TwinContext) {}

  /** At the first tick, when every part has added its checks. */
  tick(): void {
    if (this.isDone || !this.twin.faults.hasAllParts) return;
    this.isDone = true;
    const board = this.twin.part(AlarmBoard);
    const all = this.twin.checks.all();
    // A part that could not be started has not added its checks, and their alarms must stand.
    if (all.some(({ definition }) => definition.kind === 'part')) return;
    const checks = new Set(all.map(({ id }) => id));
    for (const alarm of board.list()) {
      const missing = this.missingFor(alarm, checks);
      if (missing === undefined) continue;
      const reason = `The alarm was closed because the platform file has no ${missing} any more.`;
      board.clear(alarm.condition, { message: `${reason} It said: ${alarm.message}`, reason });
    }
  }

  private missingFor({ condition, worst, message }: Alarm, checks: ReadonlySet<string>): string | undefined {
    const { points, channels } = this.twin.platform;
    const [kind, ...rest] = condition.split(':');
    const subject = rest.join(':');
    if (kind === 'sensor')
      return [...channels.values()].some(({ logger }) => logger === subject)
        ? undefined
        : `logger or channel "${subject}"`;
    if (kind === 'gauge') return channels.has(subject) ? undefined : `channel "${subject}"`;
    if (kind === 'cracked') return points.has(subject) ? undefined : `point "${subject}"`;
    const isOfCheck = worst !== undefined || format1Reading.test(message);
    return isOfCheck && !checks.has(condition) ? `check "${condition}"` : undefined;
  }
}
