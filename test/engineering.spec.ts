import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, runCliJson } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { seededNormal } from '@test/random';
import { astmCycles, damageOnCurveD } from '@test/records';
import { startInfluxd, tempDir, waitFor } from '@test/services';
import { fatigue, platformSettings, startSystem } from '@test/system';
import { steel } from '@test/twin';
import { beforeAll, expect, test } from 'vitest';
import { stringify } from 'yaml';

const noise = seededNormal(3);
const record = Array.from(
  { length: 20_000 },
  (_, i) => Math.round(3000 * Math.sin(i / 9) + 2000 * Math.sin(i / 700) + 900 * noise()) / 100,
);
const cycles = astmCycles(record);
const startMs = Math.floor(Date.now() / 86_400_000 - 1) * 86_400_000 - 1_000_000;
const joint = { name: '=HYPERLINK("x") <b>', stress: { g1: 1 }, element: 'primary', steel, fatigue };
const settings = (gain, more) => ({
  channels: {
    g1: { kind: 'stress', unit: 'MPa', rateHz: 10, calibration: [{ gain, zero: 0 }] },
    hs: { kind: 'wave-height', unit: 'm', rateHz: 0.001 },
  },
  points: { joint, ...more },
  limits: { sea: { of: 'sea.hm0', max: { operating: 6, survival: 12 } } },
});
let system, influx, sensors;

const reassess = (...flags) => runCliJson(['reassess', '--url', system.url, ...flags]);
const publish = async (from, to) => {
  for (let i = from; i < to; i += 500)
    await sensors.send('sensors/alpha/a', {
      time: startMs + 100 * i,
      channels: { g1: record.slice(i, i + 500) },
    });
  await waitFor(async () => (await influx.query('SELECT count(value) FROM sample'))[0].count === to);
};

beforeAll(async () => {
  influx = await startInfluxd();
  system = await startSystem({ flags: ['--influx-url', influx.url], settings: settings(1) });
  sensors = await mqttClient(system.mqttUrl);
});

test('a damaged state file is refused; a backup of the running system brings it back, and InfluxDB fills in the rest', async () => {
  await publish(0, 8000);
  await waitFor(async () => (await system.joint()).samples === 8000);
  const backup = join(tempDir(), 'backup');
  expect((await runCliJson(['backup', backup, '--data', system.data])).files).toEqual([
    'ingest/journal.db',
    'assess/state.db',
  ]);
  await publish(8000, 15_000);
  expect((await runCli(['restore', backup, '--data', system.data])).stderr).toContain(
    'in use by another running instance',
  );
  await system.stop();
  truncateSync(join(system.data, 'assess/state.db'), 10_000);
  await expect(system.start()).rejects.toThrow(/state.db is damaged.*plimsoll restore/);

  expect(await runCli(['restore', backup, '--data', system.data, '--only', 'accounts'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has no accounts.json'),
  });
  expect(await runCli(['restore', backup, '--data', system.data])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('The replaced journal may hold samples'),
  });
  await system.start();
  await publish(15_000, 20_000);
  await waitFor(async () => (await system.joint()).samples === 20_000);
  expect((await system.joint()).damage / damageOnCurveD(cycles)).toBeCloseTo(1, 9);
});

test('a reassessment of unchanged data equals the live ledger', async () => {
  const { points, state } = await reassess('--apply');
  expect(state).toBe('applied');
  expect(points[0].after.damage / points[0].before.damage).toBeCloseTo(1, 9);
  expect((await system.joint()).damage / damageOnCurveD(cycles)).toBeCloseTo(1, 9);
});

test('a corrected calibration and a new joint are recounted, and replace the old figures only when told', async () => {
  writeFileSync(
    system.file,
    stringify(platformSettings(settings(1.5, { added: { ...joint, fatigue: { ...fatigue, scf: 2 } } }))),
  );
  await system.restart('SIGTERM');
  const { points } = await reassess();
  expect(points.map(({ after }) => after.damage)).toEqual(
    [1.5, 3].map((factor) => expect.closeTo(damageOnCurveD(cycles, factor), 12)),
  );
  expect((await system.joint()).damage / damageOnCurveD(cycles)).toBeCloseTo(1, 9);
  await reassess('--apply');
  await system.restart('SIGKILL');
  expect((await system.get('/api/v1/platforms/alpha/fatigue')).points.map(({ damage }) => damage)).toEqual(
    points.map(({ after }) => expect.closeTo(after.damage, 12)),
  );

  await influx.query(`DELETE FROM sample, reading WHERE time < ${startMs + 500_000}ms`);
  expect((await runCli(['reassess', '--url', system.url, '--apply'])).stderr).toContain(
    'damage would be lost',
  );
});

test('a what-if brackets the exact damage', async () => {
  const { atLeast, atMost, binningError } = await system.get(
    '/api/v1/platforms/alpha/fatigue/joint/what-if?scf=1.3',
  );
  expect([atLeast, damageOnCurveD(cycles, 1.5 * 1.3), atMost]).toSatisfy(
    ([low, exact, high]) => low < exact && exact < high,
  );
  expect(binningError).toBeLessThan(0.06);
});

test('a forecast on MQTT gives the time until an operating limit is passed', async () => {
  const steps = [4, 5.5, 7].map((hsM, i) => ({
    time: new Date(Date.now() + 3 * i * 3_600_000).toISOString(),
    hsM,
    tzS: 8,
  }));
  await (await mqttClient(system.mqttUrl)).send('plimsoll/forecast/alpha', { steps }, { retain: true });
  expect(await waitFor(() => system.alarm('forecast:limits'))).toMatchObject({
    priority: 'low',
    message: expect.stringContaining('in 6.0 hours'),
  });
  const outlook = await system.get('/api/v1/platforms/alpha/forecast');
  expect(outlook.steps.map(({ checks }) => checks[0].utilisation)).toEqual([4 / 6, 5.5 / 6, 7 / 6]);
  await system.post('/api/v1/platforms/alpha/mode', { mode: 'survival' });
  expect((await system.alarm('forecast:limits')).active).toBe(false);
});

test("users' text stays text in the report and in spreadsheets", async () => {
  const written = async (...flags) =>
    readFileSync(
      (await runCliJson(['report', '--url', system.url, '--out', join(tempDir(), 'out'), ...flags])).file,
      'utf8',
    );
  const report = await written();
  expect(report).toContain('=HYPERLINK(&#34;x&#34;) &#60;b&#62;');
  expect(report).not.toMatch(/<script|https?:/);
  const rows = (await written('--csv', 'ledger')).trim().split('\r\n');
  expect(rows).toHaveLength(5);
  expect(rows[1]).toMatch(/^joint,"'=HYPERLINK\(""x""\) <b>",measured,/);
  const counted = (await written('--csv', 'histograms'))
    .split('\r\n')
    .filter((row) => row.startsWith('joint,'))
    .reduce((sum, row) => sum + Number(row.split(',').at(-1)), 0);
  expect(counted).toBe(cycles.reduce((sum, [, count]) => sum + count, 0));
});

test("a repair restarts a joint's damage and keeps its history", async () => {
  const before = await system.joint();
  expect(
    await system.post('/api/v1/platforms/alpha/records', {
      point: 'joint',
      kind: 'repair',
      comment: 'rewelded',
    }),
  ).toMatchObject({ by: 'local', damage: before.totalDamage });
  await system.restart('SIGKILL');
  expect(await system.joint()).toMatchObject({
    damage: 0,
    totalDamage: 0,
    ledgers: [{ status: 'before-repair', damage: before.damage }],
  });
  expect((await system.get('/api/v1/platforms/alpha/records')).records).toMatchObject([
    { kind: 'repair', comment: 'rewelded' },
  ]);
});
