import type { Alarm } from '@plimsoll/twin';

const tenMinutesMs = 600_000;
/** ISA-18.2: more than ten alarms in ten minutes is a flood, and one that stands for a day is stale. */
const floodAlarms = 10;
const staleMs = 86_400_000;

/** The load on a control room between two times. The calls are oldest first. */
export function alarmLoad(
  calls: readonly (readonly [timeMs: number, alarmId: string])[],
  listed: readonly Alarm[],
  fromMs: number,
  toMs: number,
) {
  const timesMs = calls.map(([timeMs]) => timeMs);
  const periods = new Map<number, number>();
  let [peak, first] = [0, 0];
  timesMs.forEach((timeMs, i) => {
    while (timeMs - timesMs[first]! >= tenMinutesMs) first++;
    peak = Math.max(peak, i - first + 1);
    const startMs = timeMs - (timeMs % tenMinutesMs);
    periods.set(startMs, (periods.get(startMs) ?? 0) + 1);
  });
  const counts = new Map<string, number>();
  for (const [, id] of calls) counts.set(id, (counts.get(id) ?? 0) + 1);
  const standing = listed.filter((alarm) => alarm.active);
  return {
    from: new Date(fromMs).toISOString(),
    to: new Date(toMs).toISOString(),
    alarms: calls.length,
    meanPerTenMinutes: calls.length / Math.max(1, (toMs - fromMs) / tenMinutesMs),
    peakPerTenMinutes: peak,
    floods: [...periods.values()].filter((count) => count > floodAlarms).length,
    perTenMinutes: [...periods].map(([startMs, alarms]) => ({
      start: new Date(startMs).toISOString(),
      alarms,
    })),
    standing: standing.map(({ id, raisedAt }) => ({
      id,
      raisedAt,
      stale: toMs - Date.parse(raisedAt) > staleMs,
    })),
    worstOffenders: [...counts]
      .sort((a, b) => b[1] - a[1])
      .slice(0, 10)
      .map(([id, alarms]) => ({ id, alarms })),
  };
}
