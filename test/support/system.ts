import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { startCli } from './cli';
import { freePort, tempDir } from './services';
import { steel } from './platform';

export const fatigue = { curve: 'dnv-c203/D/air', scf: 1, access: 'good', jointCategory: 'II' };

export function writeFile(name, content, dir = tempDir()) {
  writeFileSync(
    join(dir, name),
    typeof content === 'string' || content instanceof Uint8Array ? content : stringify(content),
  );
  return join(dir, name);
}

/** The platform `alpha`: one stress gauge on one joint, whose limit is 241.4 MPa. */
export function platformSettings(settings = {}) {
  const channels = { g1: { kind: 'stress', unit: 'MPa', rateHz: 100 } };
  const points = { joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue } };
  return {
    platform: 'alpha',
    type: 'fixed',
    rules: 'rs-2022',
    mode: 'operating',
    serviceLifeYears: 25,
    channels,
    points,
    ...settings,
  };
}

/** `plimsoll up` on fixed ports and one data folder, so that it can be killed and started again. */
export async function startSystem({ settings, flags = ['--no-influx'], data = tempDir(), ...options } = {}) {
  const file = writeFile('alpha.yaml', platformSettings(settings));
  const args = [
    'up',
    '--platform',
    file,
    '--data',
    data,
    '--http-port',
    await freePort(),
    '--mqtt-port',
    await freePort(),
    ...flags,
  ];
  const system = {
    file,
    data,
    async start() {
      return Object.assign(system, await startCli(args, options));
    },
    async restart(signal = 'SIGKILL') {
      await system.stop(signal);
      return system.start();
    },
    request: (method, path, body, headers = {}) =>
      fetch(system.url + path, {
        method,
        body: body && JSON.stringify(body),
        headers: { 'content-type': 'application/json', ...headers },
      }),
    async post(path, body = {}) {
      const response = await system.request('POST', path, body);
      if (!response.ok) throw new Error(`POST ${path} answered ${response.status}: ${await response.text()}`);
      return response.json();
    },
    joint: async () => (await system.get('/api/v1/platforms/alpha/fatigue')).points[0],
    alarm: async (condition) =>
      (await system.get('/api/v1/alarms')).alarms.find((alarm) => alarm.condition === condition),
  };
  return system.start();
}
