import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { stressAt } from '@test/chaos';
import { repoPath, startCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { astmCycles, damageOnCurveD } from '@test/records';
import { startInfluxd, tempDir, waitFor } from '@test/services';
import { expect, test } from 'vitest';

/*
 * Each fixture is a data folder that a release wrote with no InfluxDB. It holds two hours of `stressAt`
 * at 1 Hz from 23:00 on 5 January 2026, without the samples 3000 to 3599, and with 300 MPa as its last.
 * That alarm was acknowledged, the joint inspected, and the mode changed.
 */
const startMs = Date.UTC(2026, 0, 5, 23);
const record = Array.from({ length: 7200 }, (_, i) => (i === 7199 ? 300 : stressAt(i)));

test.each(readdirSync(repoPath('test/fixtures')))(
  'the data folder %s opens whole, and goes on',
  async (name) => {
    const [fixture, data, influx] = [repoPath(`test/fixtures/${name}`), tempDir(), await startInfluxd()];
    for (const file of ['assess/state.db', 'ingest/journal.db', 'accounts.json']) {
      mkdirSync(dirname(join(data, file)), { recursive: true });
      writeFileSync(join(data, file), gunzipSync(readFileSync(join(fixture, `${file}.gz`))));
    }
    const system = await startCli([
      'up',
      '--platform',
      join(fixture, 'platform.yaml'),
      '--data',
      data,
      '--influx-url',
      influx.url,
    ]);
    const login = await fetch(`${system.url}/api/v1/login`, {
      method: 'POST',
      body: JSON.stringify({ name: 'engineer-1', password: 'only for this fixture' }),
    });
    const get = async (path) =>
      (
        await fetch(`${system.url}/api/v1/${path}`, {
          headers: { cookie: login.headers.get('set-cookie').split(';')[0] },
        })
      ).json();
    const joint = async () => (await get('platforms/alpha/fatigue')).points[0];

    expect(await joint()).toMatchObject({ samples: 6600, missingS: 600, ledgers: [{ status: 'current' }] });
    expect((await joint()).damage / damageOnCurveD(astmCycles(record.toSpliced(3000, 600)))).toBeCloseTo(
      1,
      9,
    );
    expect((await get('alarms')).alarms.find(({ subject }) => subject === 'joint')).toMatchObject({
      state: 'acknowledged',
      acknowledgement: { comment: 'Seen.' },
    });
    expect((await get('platforms/alpha/records')).records).toMatchObject([{ finding: 'sound' }]);
    expect((await get('platforms/alpha/mode')).mode).toBe('survival');
    expect((await get('platforms/alpha/sea-states')).seaStates[0]).toMatchObject({
      start: '2026-01-05T23:00:00.000Z',
      tzS: 7,
    });
    expect((await get('dead-letters')).total).toBe(1);

    await (
      await mqttClient(system.mqttUrl)
    ).send('sensors/alpha/a', { time: startMs + 3_000_000, channels: { g1: record.slice(3000, 3600) } });
    await waitFor(async () => (await joint()).samples === 7200);
    expect((await joint()).damage / damageOnCurveD(astmCycles(record))).toBeCloseTo(1, 9);
    await waitFor(
      async () =>
        (await influx.query("SELECT count(value) FROM sample WHERE channel = 'g1'"))[0].count === 7200,
    );

    const headers = {
      cookie: login.headers.get('set-cookie').split(';')[0],
      'content-type': 'application/json',
    };
    await fetch(`${system.url}/api/v1/platforms/alpha/reassessment`, { method: 'POST', headers, body: '{}' });
    await waitFor(async () => (await get('platforms/alpha/reassessment')).state !== 'running');
    const [{ after }] = (await get('platforms/alpha/reassessment')).points;
    expect([after.samples, after.damage / damageOnCurveD(astmCycles(record))]).toEqual([
      7200,
      expect.closeTo(1, 9),
    ]);
  },
);
