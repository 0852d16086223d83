import { statSync } from 'node:fs';
import { platformOf } from './load';
import { buoyOf, days, writeLongRecord, years } from './long-record';
import { isFull, quantile, report, type Rig, until, untilReady } from './rig';

const record = { joints: isFull ? 100 : 10, samplesADay: 21_600, seasADay: 48 };
const { joints, samplesADay } = record;

const requests = {
  fatigue: 11,
  life: 11,
  'fatigue/j0005/history?step=day': 11,
  'fatigue/j0005/histogram': 11,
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

export async function ledger(rig: Rig): Promise<void> {
  const bytes = statSync(writeLongRecord(rig, record)).size;
  report(
    `${years} years of ${joints} joints`,
    `${(bytes / 1e9).toFixed(1)} GB, or ${(bytes / 1e6 / years / joints).toFixed(2)} MB a joint and year`,
  );

  const file = rig.write('platform.yaml', platformOf(joints, joints, samplesADay / 86_400, buoyOf(record)));
  const beganMs = performance.now();
  const { url } = await rig.plimsoll('up', file, ['--no-influx', '--mqtt-port', '0']);
  await untilReady({ url });
  report('from the command to ready', `${((performance.now() - beganMs) / 1000).toFixed(1)} s`);
  const api = `${url}/api/v1/platforms/bench`;
  const { points } = (await (await fetch(`${api}/fatigue`)).json()) as { points: { samples: number }[] };
  if (points.some(({ samples }) => samples !== days * samplesADay))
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
