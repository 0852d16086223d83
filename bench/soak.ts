import { setTimeout as sleep } from 'node:timers/promises';
import { countedSamples, Loggers, platformOf } from './load';
import { cpuSecondsOf, isFull, megabytesOf, report, Rig, until } from './rig';

/** Runs `times` the usual load in real time, and reports on each service at the end of each lap. */
async function run(rig: Rig, times: number, laps: number, lapS: number): Promise<void> {
  const [broker, influx] = await Promise.all([rig.mosquitto(), rig.influx()]);
  const services = await rig.services(platformOf(200 * times, 100 * times, 50), broker, influx);
  const loggers = new Loggers(await rig.client(broker), 200 * times);
  const all = Object.entries({ ...services, InfluxDB: influx });
  await sleep(20_000);
  for (let lap = 1; lap <= laps; lap++) {
    const before = all.map(([, server]) => cpuSecondsOf(server));
    await sleep(1000 * lapS);
    const figures = all.map(
      ([name, server], i) =>
        `${name} ${megabytesOf(server)} MB, ${((100 * (cpuSecondsOf(server) - before[i]!)) / lapS).toFixed(1)}%`,
    );
    report(`${times} × the usual load, after ${(lap * lapS) / 60} min`, `${figures.join('; ')} of a core`);
  }
  await loggers.stop();
  await until(
    async () => (await countedSamples(services.assess)) === 5000 * times * loggers.seconds,
    500,
    10_000,
  );
  report('at most', all.map(([name, server]) => `${name} ${megabytesOf(server, 'VmHWM')} MB`).join('; '));
}

export async function scale(): Promise<void> {
  for (const times of isFull ? [1, 10] : [1]) await Rig.use((rig) => run(rig, times, 1, isFull ? 60 : 30));
}

export const soak = (rig: Rig): Promise<void> => run(rig, 1, 10, 120);
