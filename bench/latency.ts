import { setTimeout as sleep } from 'node:timers/promises';
import { alarmDelaysMs, countedSamples, hearAlarms, Loggers, platformOf } from './load';
import { buoyOf, days, writeLongRecord, years } from './long-record';
import { isFull, megabytesOf, quantile, report, Rig, type Server, until } from './rig';

const joints = 100;
const rounds = isFull ? 3 : 1;

/** The usual load, running. */
interface Load {
  readonly assess: Server;
  /** From publishing an overloaded sample to hearing its alarm, once for each joint. */
  delaysMs(perSecond: number): Promise<number[]>;
  stop(): Promise<void>;
}

/** Returns once assess has counted `historyS` of the past and is level with the present. */
async function usualLoad(
  rig: Rig,
  influx: Server,
  historyS: number,
  more = {},
  onReady = async () => {},
): Promise<Load> {
  const broker = await rig.mosquitto();
  const { assess } = await rig.services(platformOf(2 * joints, joints, 50, more), broker, influx);
  await onReady();
  const countedBefore = await countedSamples(assess);
  const [publisher, listener] = await Promise.all([rig.client(broker), rig.client(broker)]);
  const loggers = new Loggers(publisher, 2 * joints, historyS);
  const heard = await hearAlarms(listener, loggers);
  await sleep(20_000);
  await until(
    async () =>
      (await countedSamples(assess)) - countedBefore >= 50 * joints * (loggers.seconds - 1) &&
      loggers.seconds > historyS + 15,
    500,
  );
  return {
    assess,
    delaysMs: (perSecond) => alarmDelaysMs(loggers, heard, joints, perSecond),
    stop: () => loggers.stop(),
  };
}

async function ask(assess: Server, path: string, body?: object): Promise<Response> {
  const post = body && { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(`${assess.url}/api/v1/platforms/bench${path}`, post);
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  return response;
}

async function waitingBytes(assess: Server): Promise<number> {
  const answer = await (await ask(assess, '')).json();
  return (answer as { ingest: { influx: { waitingBytes: number } } }).ingest.influx.waitingBytes;
}

async function quietly(rig: Rig, perSecond: number): Promise<number[]> {
  const load = await usualLoad(rig, await rig.influx(), 0);
  return load.delaysMs(perSecond).finally(load.stop);
}

async function whileDraining(rig: Rig): Promise<number[]> {
  const influx = await rig.influx();
  const { assess, delaysMs, stop } = await usualLoad(
    rig,
    influx,
    3600,
    {},
    async () => void (await influx.stop()),
  );
  const fullBytes = await waitingBytes(assess);
  await rig.influx(influx.port);
  await until(async () => (await waitingBytes(assess)) < fullBytes, 200);
  const delays = await delaysMs(5).finally(stop);
  if ((await waitingBytes(assess)) < 1e6) throw new Error('The journal had drained before the last alarm.');
  return delays;
}

/** Ten of the joints have the long record. Each recount and each report is followed by the next. */
async function whileBusy(rig: Rig): Promise<number[]> {
  // A report reads a row for each day, however few samples made it.
  const record = { joints: 10, samplesADay: 12, seasADay: 4 };
  writeLongRecord(rig, record);
  const { assess, delaysMs, stop } = await usualLoad(rig, await rig.influx(), 900, buoyOf(record));
  await until(async () => (await waitingBytes(assess)) < 2 ** 18, 200);
  const daysAgo = (count: number): string => new Date(Date.now() - count * 86_400_000).toISOString();
  const stateOf = async (answer: Promise<Response>) =>
    (await (await answer).json()) as { state: string; fault?: string };
  async function recount(): Promise<void> {
    let status = await stateOf(ask(assess, '/reassessment', { from: daysAgo(1) }));
    for (; status.state === 'running'; status = await stateOf(ask(assess, '/reassessment'))) await sleep(300);
    if (status.state !== 'complete') throw new Error(`The recount failed: ${status.fault}`);
  }
  const longReport = async (): Promise<unknown> =>
    (await ask(assess, `/report?from=${daysAgo(days + 1)}`)).arrayBuffer();
  const timing = { isOver: false };
  const timesOf = async (work: () => Promise<unknown>): Promise<string> => {
    const beganMs = performance.now();
    let count = 0;
    for (; !timing.isOver; count++) await work();
    return `${count} of ${((performance.now() - beganMs) / 1000 / count).toFixed(1)} s each`;
  };
  const measuring = sleep(2000)
    .then(() => delaysMs(2))
    .finally(() => (timing.isOver = true));
  const [delays, recounts, reports] = await Promise.all([
    measuring,
    timesOf(recount),
    timesOf(longReport),
  ]).finally(stop);
  console.log(
    `    recounts: ${recounts}; reports: ${reports}; assess at most ${megabytesOf(assess, 'VmHWM')} MB`,
  );
  return delays;
}

async function measure(name: string, times: number, round: (rig: Rig) => Promise<number[]>): Promise<void> {
  const all: number[] = [];
  for (let i = 0; i < times; i++) all.push(...(await Rig.use(round)));
  const [median, p99, most] = [0.5, 0.99, 1].map((share) => quantile(all, share).toFixed(0));
  report(name, `median ${median} ms, p99 ${p99} ms, most ${most} ms, of ${all.length}`);
}

export async function latency(): Promise<void> {
  if (isFull) await measure('at the usual load, one alarm a second', rounds, (rig) => quietly(rig, 1));
  await measure('five alarms a second', rounds, (rig) => quietly(rig, 5));
  if (isFull) await measure('five, while an hour of journal drains', 1, whileDraining);
}

export const busy = (): Promise<void> =>
  measure(`two, with a recount and a ${years}-year report`, rounds, whileBusy);
