import { setTimeout as sleep } from 'node:timers/promises';
import { countedSamples, Loggers, platformOf } from './load';
import { quantile, report, Rig, type Server, until } from './rig';

async function waitingBytes(assess: Server): Promise<number> {
  const answer = await (await fetch(`${assess.url}/api/v1/platforms/bench`)).json();
  return (answer as { ingest: { influx: { waitingBytes: number } } }).ingest.influx.waitingBytes;
}

/** From publishing an overloaded sample to hearing its alarm, once for each of 100 joints. */
async function delaysMs(rig: Rig, perSecond: number, outageS: number): Promise<number[]> {
  const [broker, influx] = await Promise.all([rig.mosquitto(), rig.influx()]);
  const { assess } = await rig.services(platformOf(200, 100, 50), broker, influx);
  if (outageS > 0) await influx.stop();
  const [publisher, listener] = await Promise.all([rig.client(broker), rig.client(broker)]);
  const loggers = new Loggers(publisher, 200, outageS);
  const heard = new Map<string, number>();
  await listener.subscribeAsync('plimsoll/alarms/bench/strength/+', { qos: 1 });
  listener.on('message', (topic) => {
    const joint = topic.split('/').at(-1)!;
    if (!heard.has(joint)) heard.set(joint, performance.now() - loggers.overloadedAtMs.get(joint)!);
  });
  await sleep(20_000);
  await until(
    async () =>
      (await countedSamples(assess)) >= 5000 * (loggers.seconds - 1) && loggers.seconds > outageS + 15,
    500,
  );
  if (outageS > 0) {
    const fullBytes = await waitingBytes(assess);
    await rig.influx(influx.port);
    await until(async () => (await waitingBytes(assess)) < fullBytes, 200);
  }
  const seconds = 100 / perSecond;
  loggers.overloads = Array.from({ length: seconds }, (_, second) =>
    Array.from({ length: perSecond }, (__, i) => second + i * seconds),
  );
  await until(() => heard.size === 100, 100, 1000 * (seconds + 40));
  if (outageS > 0 && (await waitingBytes(assess)) < 1e6)
    throw new Error('The journal had drained before the last alarm.');
  await loggers.stop();
  return [...heard.values()];
}

export async function latency(): Promise<void> {
  for (const [name, perSecond, outageS, rounds] of [
    ['at the usual load, one alarm a second', 1, 0, 3],
    ['five alarms a second', 5, 0, 3],
    ['five, while an hour of journal drains', 5, 3600, 1],
  ] as const) {
    const all: number[] = [];
    for (let round = 0; round < rounds; round++)
      all.push(...(await Rig.use((rig) => delaysMs(rig, perSecond, outageS))));
    const [median, p99, most] = [0.5, 0.99, 1].map((share) => quantile(all, share).toFixed(0));
    report(name, `median ${median} ms, p99 ${p99} ms, most ${most} ms, of ${all.length}`);
  }
}
