import { statSync } from 'node:fs';
import { join } from 'node:path';
import { loadPlatforms } from '@plimsoll/platform';
import { Twin } from '@plimsoll/twin';
import type { AssessOptions } from '@plimsoll/assess';
import { AssessState } from '../apps/assess/src/fleet/state';
import { seededNormal } from '../apps/cli/src/demo/random';
import { nameOf, platformOf } from './load';
import { quantile, report, type Rig, until, untilReady } from './rig';

const [years, joints, dayMs, rateHz] = [30, 100, 86_400_000, 0.25];
const days = Math.round(365.25 * years);
const buoy = {
  hs: { kind: 'wave-height', unit: 'm', rateHz: 1 / 1800 },
  tz: { kind: 'wave-period', unit: 's', rateHz: 1 / 1800 },
};

const requests = {
  fatigue: 11,
  life: 11,
  'fatigue/j0050/history?step=day': 11,
  'fatigue/j0050/histogram': 11,
  storms: 11,
  report: 1,
  'ledger.csv': 1,
  'histograms.csv': 1,
};

async function timeOf(url: string): Promise<number> {
  const askedMs = performance.now();
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${await response.text()}`);
  await response.body!.pipeTo(new WritableStream());
  return performance.now() - askedMs;
}

/** One joint lives through every day, with its sea states. The other joints get copies of its rows. */
function writeLedger(rig: Rig, state: AssessState): void {
  const [platform] = loadPlatforms([rig.write('one.yaml', platformOf(1, 1, rateHz, buoy))]);
  const firstMs = (Math.floor(Date.now() / dayMs) - days) * dayMs;
  const twin = new Twin(platform!, state.scope('bench'), firstMs);
  const normal = seededNormal(1);
  const noise = Float64Array.from({ length: 1e6 }, normal);
  for (let day = 0; day < days; day++) {
    const startMs = firstMs + day * dayMs;
    const hs = Float64Array.from(
      { length: 48 },
      (_, i) => 2 * Math.exp(0.6 * Math.sin((48 * day + i) / 37) + 0.4 * Math.cos(day / 58.13)),
    );
    const strain = new Float64Array(86_400 * rateHz).map(
      (_, i, { length }) => 8 * hs[Math.floor((48 * i) / length)]! * noise[(7919 * day + i) % noise.length]!,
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
}

export async function ledger(rig: Rig): Promise<void> {
  const dataDir = join(rig.dir, 'data/assess');
  const state = new AssessState({ dataDir } as AssessOptions);
  writeLedger(rig, state);
  state.close();
  const bytes = statSync(join(dataDir, 'state.db')).size;
  report(
    `${years} years of ${joints} joints`,
    `${(bytes / 1e9).toFixed(1)} GB, or ${(bytes / 1e6 / years / joints).toFixed(2)} MB a joint and year`,
  );

  const file = rig.write('platform.yaml', platformOf(joints, joints, rateHz, buoy));
  const beganMs = performance.now();
  const { url } = await rig.plimsoll('up', file, ['--no-influx', '--mqtt-port', '0']);
  await untilReady({ url });
  report('from the command to ready', `${((performance.now() - beganMs) / 1000).toFixed(1)} s`);
  const api = `${url}/api/v1/platforms/bench`;
  const { points } = (await (await fetch(`${api}/fatigue`)).json()) as { points: { samples: number }[] };
  if (points.some(({ samples }) => samples !== days * 86_400 * rateHz))
    throw new Error('The ledger lacks samples.');
  for (const [route, count] of Object.entries(requests)) {
    const timesMs: number[] = [];
    const waitsMs: number[] = [];
    const probing = until(
      async () => {
        waitsMs.push(await timeOf(`${url}/health/live`));
        return timesMs.length === count;
      },
      5,
      900_000,
    );
    while (timesMs.length < count) timesMs.push(await timeOf(`${api}/${route}`));
    await probing;
    const [median, most, wait] = [quantile(timesMs, 0.5), quantile(timesMs, 1), quantile(waitsMs, 1)].map(
      Math.round,
    );
    report(route, `median ${median} ms, most ${most} ms; other work waits at most ${wait} ms`);
  }
}
