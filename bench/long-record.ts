import { join } from 'node:path';
import { loadPlatforms } from '@plimsoll/platform';
import { Twin } from '@plimsoll/twin';
import type { AssessOptions } from '@plimsoll/assess';
import { AssessState } from '../apps/assess/src/fleet/state';
import { seededNormal } from '@plimsoll/random';
import { nameOf, platformOf } from './load';
import type { Rig } from './rig';

export const years = 30;
export const days = Math.round(365.25 * years);
const dayMs = 86_400_000;

export interface LongRecord {
  readonly joints: number;
  readonly samplesADay: number;
  readonly seasADay: number;
}

export const buoyOf = ({ seasADay }: LongRecord): object => ({
  hs: { kind: 'wave-height', unit: 'm', rateHz: seasADay / 86_400 },
  tz: { kind: 'wave-period', unit: 's', rateHz: seasADay / 86_400 },
});

/** One joint lives through every day, with its sea states. The other joints get copies of its rows. Gives the state file. */
export function writeLongRecord(rig: Rig, record: LongRecord): string {
  const { joints, samplesADay, seasADay } = record;
  const state = new AssessState({ dataDir: join(rig.dir, 'data/assess') } as AssessOptions);
  const [platform] = loadPlatforms([
    rig.write('one.yaml', platformOf(1, 1, samplesADay / 86_400, buoyOf(record))),
  ]);
  const firstMs = (Math.floor(Date.now() / dayMs) - days) * dayMs;
  const twin = new Twin(platform!, state.scope('bench'), firstMs);
  const normal = seededNormal(1);
  const noise = Float64Array.from({ length: 1e6 }, normal);
  for (let day = 0; day < days; day++) {
    const startMs = firstMs + day * dayMs;
    const hs = Float64Array.from(
      { length: seasADay },
      (_, i) => 2 * Math.exp(0.6 * Math.sin((48 * (day + i / seasADay)) / 37) + 0.4 * Math.cos(day / 58.13)),
    );
    const strain = new Float64Array(samplesADay).map(
      (_, i, { length }) =>
        8 * hs[Math.floor((seasADay * i) / length)]! * noise[(7919 * day + i) % noise.length]!,
    );
    for (const [channel, values] of Object.entries({
      hs,
      tz: hs.map((m) => 3.5 * Math.sqrt(m) + 2),
      g0000: strain,
    }))
      twin.accept({ channel, startMs, periodMs: dayMs / values.length, values }, startMs + dayMs);
    twin.tick(startMs + dayMs);
    twin.flush();
    if (day % 50 === 0) state.commit();
  }
  const copy = state.writer(
    `INSERT INTO record SELECT scope, name, replace(key, 'j0000', ?1), time, replace(replace(value, 'j0000', ?1), 'g0000', ?2)
     FROM record WHERE scope = 'bench' AND name = ?3 AND key >= 'j0000' AND key < 'j0001'`,
  );
  for (const [table] of state
    .reader<[string]>("SELECT DISTINCT name FROM record WHERE key LIKE 'j0000%'")
    .all()) {
    for (let i = 1; i < joints; i++) {
      copy(nameOf('j', i), nameOf('g', i), table);
      state.commit();
    }
  }
  state.commit();
  state.close();
  return state.file;
}
