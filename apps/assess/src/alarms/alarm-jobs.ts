import type { Alarm } from '@plimsoll/twin';
import type { JobContext } from '../jobs/job';
import { alarmLoad } from './alarm-load';

interface LoadQuery {
  readonly platform?: string;
  readonly fromMs: number;
  readonly toMs: number;
  readonly listed: readonly Alarm[];
}

/** An alarm counts each time that it asks for attention. */
const calls = `SELECT time, json_extract(body, '$.alarm.id') FROM event
  WHERE time >= ?1 AND time < ?2 AND (?3 IS NULL OR platform = ?3)
    AND json_extract(body, '$.change') IN ('raised', 'escalated')
    AND json_extract(body, '$.alarm.state') NOT IN ('shelved', 'suppressed', 'out-of-service')
  ORDER BY time`;

export const alarmJobs = {
  alarmLoad: ({ platform, fromMs, toMs, listed }: LoadQuery, context: JobContext) =>
    context.stored(({ sql }) =>
      alarmLoad(
        sql.reader<[number, string]>(calls).all(fromMs, toMs, platform ?? null),
        listed,
        fromMs,
        toMs,
      ),
    ),
};
