import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import { seededNormal, seededRandom } from '@plimsoll/random';
import { type Server, until } from './rig';

export const nameOf = (prefix: string, i: number): string => prefix + String(i).padStart(4, '0');

/** Strain gauges, of which the first `joints` each have a joint with a strength check and a fatigue ledger. */
export function platformOf(channels: number, joints: number, rateHz: number, more: object = {}): object {
  const each = (prefix: string, length: number, settings: (i: number) => object): object =>
    Object.fromEntries(Array.from({ length }, (_, i) => [nameOf(prefix, i), settings(i)]));
  return {
    platform: 'bench',
    type: 'fixed',
    rules: 'rs-2022',
    mode: 'operating',
    serviceLifeYears: 40,
    channels: { ...each('g', channels, () => ({ kind: 'strain', unit: 'microstrain', rateHz })), ...more },
    points: each('j', joints, (i) => ({
      stress: { [nameOf('g', i)]: 1 },
      element: 'primary',
      steel: { yieldMPa: 355, thicknessMm: 25, youngsModulusMPa: 206_000 },
      fatigue: { curve: 'dnv-c203/D/air', scf: 1, access: 'good', jointCategory: 'II' },
    })),
  };
}

const [normal, uniform] = [seededNormal(1), seededRandom(2)];
const record = Array.from(
  { length: 100_003 },
  (_, i) => Math.round(100 * (80 * Math.sin(i / 60) + 10 * normal())) / 100,
);

/** Waves with noise on them, in microstrain to two decimals. */
export const strainAt = (channel: number, sample: number): number =>
  record[(sample + 997 * channel) % record.length]!;

export function channelsOf(
  firstChannel: number,
  channels: number,
  firstSample: number,
  length: number,
): Record<string, number[]> {
  return Object.fromEntries(
    Array.from({ length: channels }, (_, c) => [
      nameOf('g', firstChannel + c),
      Array.from({ length }, (_, i) => strainAt(firstChannel + c, firstSample + i)),
    ]),
  );
}

export async function countedSamples(assess: Server): Promise<number> {
  const { points } = (await (await fetch(`${assess.url}/api/v1/platforms/bench/fatigue`)).json()) as {
    points: { samples: number }[];
  };
  return points.reduce((sum, { samples }) => sum + samples, 0);
}

/** Loggers of 20 channels at 50 Hz. Each sends a block every second, at a moment of its own choosing. */
export class Loggers {
  /** For each of the coming seconds, the channels whose block is to end in an overloaded sample. */
  overloads: number[][] = [];
  readonly overloadedAtMs = new Map<string, number>();
  seconds = 0;
  private isRunning = true;
  private readonly running: Promise<void>;

  constructor(
    private readonly client: MqttClient,
    private readonly channels: number,
    /** So much of the past is sent first, as fast as it is taken. */
    historyS = 0,
  ) {
    this.running = this.run(Math.floor(Date.now() / 1000 - historyS) * 1000);
  }

  async stop(): Promise<void> {
    this.isRunning = false;
    await this.running;
  }

  private async run(startMs: number): Promise<void> {
    while (this.isRunning) {
      const time = startMs + 1000 * this.seconds;
      const overloads = this.overloads.shift() ?? [];
      // At fixed moments, a logger would meet the services' own timers either always or never.
      const turns = Array.from({ length: this.channels / 20 }, (_, i) => ({
        first: 20 * i,
        atMs: time + 1000 * (1 + uniform()),
      }));
      for (const { first, atMs } of turns.toSorted((a, b) => a.atMs - b.atMs)) {
        const channels = channelsOf(first, 20, 50 * this.seconds, 50);
        const overloaded = overloads.filter((channel) => nameOf('g', channel) in channels);
        for (const channel of overloaded) channels[nameOf('g', channel)]![49] = 2000;
        const text = JSON.stringify({ time, channels });
        if (atMs > Date.now()) await sleep(atMs - Date.now());
        for (const channel of overloaded) this.overloadedAtMs.set(nameOf('j', channel), performance.now());
        await this.client.publishAsync(`sensors/bench/${first}`, text, { qos: 1 });
      }
      this.seconds++;
    }
  }
}

/** By joint, as its strength alarm is heard: the time since its overloaded sample was published. */
export async function hearAlarms(listener: MqttClient, loggers: Loggers): Promise<Map<string, number>> {
  const heard = new Map<string, number>();
  await listener.subscribeAsync('plimsoll/alarms/bench/strength/+', { qos: 1 });
  listener.on('message', (topic) => {
    const joint = topic.split('/').at(-1)!;
    if (!heard.has(joint)) heard.set(joint, performance.now() - loggers.overloadedAtMs.get(joint)!);
  });
  return heard;
}

/** Overloads each joint once. */
export async function alarmDelaysMs(
  loggers: Loggers,
  heard: Map<string, number>,
  joints: number,
  perSecond: number,
): Promise<number[]> {
  const seconds = joints / perSecond;
  loggers.overloads = Array.from({ length: seconds }, (_, second) =>
    Array.from({ length: perSecond }, (__, i) => second + i * seconds),
  );
  await until(() => heard.size === joints, 100, 1000 * (seconds + 40));
  return [...heard.values()];
}
