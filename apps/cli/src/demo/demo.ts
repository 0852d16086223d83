import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadPlatforms } from '@plimsoll/platform';
import { packageFile } from '../package-files';
import { platformFilesAt } from '../platform-files';
import { SensorPublisher } from '../sensor-publisher';
import { describeServices } from '../services/banner';
import type { ServiceFlags } from '../services/flags';
import { runUntilStopped } from '../services/lifetime';
import { listenFault } from '../services/ports';
import { startServices } from '../services/start-services';
import { Simulator } from './simulator';

export interface DemoFlags extends Omit<ServiceFlags, 'data'> {
  readonly data?: string;
  readonly historyHours: number;
  readonly seed: number;
}

const historyStepS = 120;
const peakAfterMs = 1_200_000;

async function simulate(
  simulators: readonly Simulator[],
  publisher: SensorPublisher,
  fromS: number,
  stopping: AbortSignal,
): Promise<void> {
  for (let second = fromS; !stopping.aborted;) {
    const seconds = Math.min(historyStepS, Math.floor(Date.now() / 1000) - second);
    if (seconds <= 0) {
      await sleep(1000 - (Date.now() % 1000));
      continue;
    }
    for (const simulator of simulators)
      await publisher.publish(simulator.platform.id, simulator.blocks(second, seconds));
    await publisher.confirmed();
    second += seconds;
  }
}

export function runDemo(flags: DemoFlags, isDefault: (flag: string) => boolean): Promise<never> {
  const fleet = packageFile('examples', 'fleet');
  const platforms = loadPlatforms(platformFilesAt([join(fleet, 'jacket.yaml'), fleet]));
  return runUntilStopped(async (lifetime) => {
    const data = flags.data ?? mkdtempSync(join(tmpdir(), 'plimsoll-demo-'));
    if (flags.data === undefined) lifetime.defer(() => rmSync(data, { recursive: true, force: true }));
    // A first look should not fail because something else has the usual port.
    const portOf = async (name: 'httpPort' | 'mqttPort'): Promise<number> =>
      isDefault(name) && (await listenFault(flags.host, flags[name])) ? 0 : flags[name];
    const running = await startServices(
      ['ingest', 'assess'],
      platforms,
      { ...flags, data, httpPort: await portOf('httpPort'), mqttPort: await portOf('mqttPort') },
      lifetime,
    );
    console.log(
      `${describeServices(running)}\n\nThe platforms and their storm are simulated. Open ${running.assessUrl} to watch.`,
    );
    const publisher = new SensorPublisher(running.mqtt, 'simulator');
    lifetime.defer(() => publisher.close());
    const simulators = platforms.map(
      (platform, i) => new Simulator(platform, Date.now() + peakAfterMs, 10 * flags.seed + i),
    );
    simulate(
      simulators,
      publisher,
      Math.floor(Date.now() / 1000 - 3600 * flags.historyHours),
      lifetime.stopping,
    ).catch((error: Error) => {
      if (!lifetime.stopping.aborted) console.error(`The simulator has stopped: ${error.message}`);
    });
  });
}
