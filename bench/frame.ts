import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AssessOptions } from '@plimsoll/assess';
import { loadPlatform, type Platform } from '@plimsoll/platform';
import { seededNormal } from '@plimsoll/random';
import { FrameModel, gaugeInPatterns, innerProduct, naturalModes } from '@plimsoll/structure';
import { type FrameResults, PlatformFrame, Twin } from '@plimsoll/twin';
import type { MqttClient } from 'mqtt';
import { AssessState } from '../apps/assess/src/fleet/state';
import { useFrameCaches } from '../apps/assess/src/structure/frame-cache';
import { bigJacketTables, depthM, frameGauges, structure } from './big-jacket';
import { alarmDelaysMs, hearAlarms, Loggers, platformOf } from './load';
import { cpuSecondsOf, isFull, megabytesOf, quantile, report, type Rig, type Server, until } from './rig';

const plainJoints = 100;
const dayMs = 86_400_000;

/** One second of every gauge: each pattern of stress swings at a wave's frequency, and the gauges add noise. */
function gaugeSeconds(platform: Platform): (second: number) => Record<string, number[]> {
  const { layout, solution } = PlatformFrame.of(platform)!;
  const rows = layout.gauges.map((gauge) => gaugeInPatterns(solution!.basis, gauge));
  const noise = seededNormal(1);
  return (second) => {
    const states = Array.from({ length: 10 }, (_, i) =>
      rows[0]!.map((__, k) => Math.SQRT2 * Math.sin((second + i / 10) * (0.5 + 0.0371 * k) + k)),
    );
    return Object.fromEntries(
      layout.gauges.map(({ id }, gauge) => [
        id,
        states.map((state) => innerProduct(rows[gauge]!, state) + 0.02 * noise()),
      ]),
    );
  };
}

async function publishGauges(
  client: MqttClient,
  secondOf: ReturnType<typeof gaugeSeconds>,
  stop: AbortSignal,
): Promise<void> {
  for (let second = Math.floor(Date.now() / 1000); !stop.aborted; second++) {
    const text = JSON.stringify({ time: 1000 * second, channels: secondOf(second % 1e6) });
    await sleep(Math.max(0, 1000 * (second + 1) + 1000 * Math.random() - Date.now()));
    await client.publishAsync('sensors/bench/frame', text, { qos: 1 });
  }
}

const resultsOf = async ({ url }: Server): Promise<FrameResults> =>
  (await fetch(`${url}/api/v1/platforms/bench/structure/results`)).json() as Promise<FrameResults>;

/** Ten seconds of samples on each of many days. A closed day's row is as long however many samples it had. */
function growth(rig: Rig, platform: Platform, secondOf: ReturnType<typeof gaugeSeconds>): void {
  const state = new AssessState({ dataDir: join(rig.dir, 'days') } as AssessOptions);
  const firstMs = Date.UTC(2026, 0, 1, 12);
  const twin = new Twin(platform, state.scope('bench'), firstMs);
  const [settling, days] = [4, isFull ? 30 : 10];
  const bytes = Array.from({ length: settling + days }, (_, day) => {
    const startMs = firstMs + day * dayMs;
    for (let second = 0; second < 10; second++)
      for (const [channel, values] of Object.entries(secondOf(second)))
        twin.accept(
          { channel, startMs: startMs + 1000 * second, periodMs: 100, values: Float64Array.from(values) },
          startMs + 10_000,
        );
    twin.tick(startMs + 10_000);
    twin.flush();
    state.commit();
    const [bytesInUse] = state
      .reader(
        'SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size',
      )
      .all()[0]!;
    return Number(bytesInUse);
  });
  const yearBytes = ((bytes.at(-1)! - bytes[settling - 1]!) / days) * 365.25;
  report(
    "the state's growth",
    `${Math.round(yearBytes / 1e6)} MB a year, or ${Math.round(yearBytes / 1e3 / platform.points.size)} kB a joint`,
  );
}

/** A frame of 2,000 members in the running service, beside 100 gauged joints whose alarms are timed. */
export async function frame(rig: Rig): Promise<void> {
  for (const [name, text] of Object.entries(bigJacketTables())) rig.write(`${name}.csv`, text);
  const settings = {
    ...platformOf(plainJoints, plainJoints, 50, frameGauges),
    site: { waterDepthM: depthM },
    structure,
  };
  const platform = loadPlatform(rig.write('platform.yaml', settings));
  const { problem, points } = PlatformFrame.of(platform)!.layout;
  console.log(
    `    ${problem.frame.members.length} members, ${points.length} joints, ${Object.keys(frameGauges).length} gauges`,
  );
  let beganMs = performance.now();
  const seconds = (): string => `${((performance.now() - beganMs) / 1000).toFixed(1)} s`;
  const modes = naturalModes(new FrameModel(problem.frame, problem.water), 20);
  report(`${modes.length} natural modes, from ${modes[0]!.hz.toFixed(3)} Hz`, seconds());

  const [broker, influx] = await Promise.all([rig.mosquitto(), rig.influx()]);
  const { assess } = await rig.services(settings, broker, influx);
  beganMs = performance.now();
  await until(
    async () => (await fetch(`${assess.url}/api/v1/platforms/bench/structure/modes`)).ok,
    500,
    600_000,
  );
  report(
    'all that the twin solves, in assess',
    `${seconds()}, ${cpuSecondsOf(assess).toFixed(0)} s of processor; at most ${megabytesOf(assess, 'VmHWM')} MB`,
  );

  const stateFile = join(rig.dir, 'data/assess/state.db');
  useFrameCaches(stateFile, [platform]);
  const secondOf = gaugeSeconds(platform);
  const [publisher, listener] = await Promise.all([rig.client(broker), rig.client(broker)]);
  const stopping = new AbortController();
  const publishing = publishGauges(publisher, secondOf, stopping.signal);
  await sleep(70_000);
  const cpuBeforeS = cpuSecondsOf(assess);
  beganMs = performance.now();
  await sleep(isFull ? 300_000 : 62_000);
  const cores = (1000 * (cpuSecondsOf(assess) - cpuBeforeS)) / (performance.now() - beganMs);
  const { joints, members } = await resultsOf(assess);
  const isOk = ({ state }: { state: string }): boolean => state === 'ok';
  report(
    'following them at 10 Hz',
    `${cores.toFixed(2)} of a core, ${megabytesOf(assess)} MB; ${joints.filter(isOk).length} joints and ${members.filter(isOk).length} members are ok`,
  );

  const loggers = new Loggers(publisher, plainJoints);
  const heard = await hearAlarms(listener, loggers);
  await sleep(15_000);
  const delays = await alarmDelaysMs(loggers, heard, plainJoints, isFull ? 1 : 2);
  const [median, p99, most] = [0.5, 0.99, 1].map((share) => quantile(delays, share).toFixed(0));
  report('alarms meanwhile', `median ${median} ms, p99 ${p99} ms, most ${most} ms, of ${delays.length}`);
  stopping.abort();
  await Promise.all([publishing, loggers.stop()]);
  await assess.stop();
  growth(rig, platform, secondOf);
}
