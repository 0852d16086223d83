import { join } from 'node:path';
import type { AssessOptions } from '@plimsoll/assess';
import { loadPlatforms } from '@plimsoll/platform';
import { seededNormal } from '@plimsoll/random';
import { type InspectionPlan, JointRecords, Twin } from '@plimsoll/twin';
import { AssessState } from '../apps/assess/src/fleet/state';
import { nameOf, platformOf } from './load';
import { report, type Rig, untilReady } from './rig';

const [joints, gauges, days, rateHz] = [1000, 10, 1, 0.02];
const dayMs = 86_400_000;
const buoy = {
  hs: { kind: 'wave-height', unit: 'm', rateHz: 1 / 1800 },
  tz: { kind: 'wave-period', unit: 's', rateHz: 1 / 1800 },
};

/** Twelve years old, with 28 to go. The joints range from those that need no inspection to those that need one each half year. */
function settingsAt(nowMs: number): object {
  const { points, ...platform } = platformOf(gauges, joints, rateHz, buoy) as {
    points: Record<string, { fatigue: object }>;
  };
  const varied = Object.entries(points).map(([id, point], i) => [
    id,
    {
      ...point,
      stress: { [nameOf('g', i % gauges)]: 0.5 + i / joints },
      fatigue: { ...point.fatigue, priorDamage: 0.005 * 40 ** (i / joints) },
    },
  ]);
  const installedOn = new Date(nowMs - 12 * 365 * dayMs).toISOString();
  return { ...platform, installedOn, site: { scatter: 'barents' }, points: Object.fromEntries(varied) };
}

/** A day of samples and sea states for every joint, and two past inspections. */
function writeRecord(rig: Rig, file: string, nowMs: number): void {
  const state = new AssessState({ dataDir: join(rig.dir, 'data/assess') } as AssessOptions);
  const firstMs = (Math.floor(nowMs / dayMs) - days) * dayMs;
  const twin = new Twin(loadPlatforms([file])[0]!, state.scope('bench'), firstMs);
  const normal = seededNormal(1);
  for (let day = 0; day < days; day++) {
    const startMs = firstMs + day * dayMs;
    const hs = Float64Array.from({ length: 48 }, (_, i) => 3 * Math.exp(0.9 * Math.sin((48 * day + i) / 7)));
    const strain = new Float64Array(86_400 * rateHz).map(
      (_, i, { length }) => 25 * hs[Math.floor((48 * i) / length)]! * normal(),
    );
    const feeds = {
      hs,
      tz: hs.map((m) => 3.5 * Math.sqrt(m) + 2),
      ...Object.fromEntries(Array.from({ length: gauges }, (_, i) => [nameOf('g', i), strain])),
    };
    for (const [channel, values] of Object.entries(feeds))
      twin.accept({ channel, startMs, periodMs: dayMs / values.length, values }, startMs + dayMs);
    twin.tick(startMs + dayMs);
    twin.flush();
    state.commit();
  }
  for (const point of twin.platform.points.keys())
    for (const daysAgo of [1800, 300])
      twin.part(JointRecords).add({
        point,
        kind: 'inspection',
        finding: 'sound',
        method: 'acfm',
        by: 'bench',
        timeMs: nowMs - daysAgo * dayMs,
      });
  state.commit();
  state.close();
}

export async function plan(rig: Rig): Promise<void> {
  const nowMs = Date.now();
  const file = rig.write('platform.yaml', settingsAt(nowMs));
  writeRecord(rig, file, nowMs);
  const { url } = await rig.plimsoll('up', file, ['--no-influx', '--mqtt-port', '0']);
  await untilReady({ url });
  const askedMs = performance.now();
  const response = await fetch(`${url}/api/v1/platforms/bench/plan`);
  if (!response.ok) throw new Error(await response.text());
  const { joints: planned, campaigns } = (await response.json()) as InspectionPlan;
  const seconds = (performance.now() - askedMs) / 1000;
  if (planned.filter(({ state }) => state !== 'unknown').length !== joints)
    throw new Error('Some joints have no plan.');
  const inspections = planned.reduce((sum, joint) => sum + joint.inspections.length, 0);
  report(
    `a plan for ${joints} joints`,
    `${seconds.toFixed(1)} s, with ${inspections} inspections in ${campaigns.length} campaigns`,
  );
}
