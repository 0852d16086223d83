import { readFileSync, writeFileSync } from 'node:fs';
import { stressAt } from '@test/chaos';
import { runCli, runCliJson } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { astmCycles, damageOnCurveD } from '@test/records';
import { startInfluxd, waitFor } from '@test/services';
import { startSystem } from '@test/system';
import { expect, test } from 'vitest';

test('an engineer strikes out a spike by command, reads it in a report, and tries a rename on the running record', async () => {
  const influx = await startInfluxd();
  const system = await startSystem({ flags: ['--influx-url', influx.url, '--no-influx-samples'] });
  const [record, time] = [
    Array.from({ length: 1000 }, (_, i) => (i === 450 ? 900 : stressAt(i))),
    Date.now() - 11_000,
  ];
  await (await mqttClient(system.mqttUrl)).send('sensors/alpha/a', { time, channels: { g1: record } });
  await waitFor(async () => (await system.joint()).samples === 1000);

  const [from, to] = [4000, 5000].map((ms) => new Date(time + ms).toISOString());
  const path = '/api/v1/platforms/alpha/corrections';
  const good = { kind: 'exclude', channel: 'g1', from, to, reason: 'Struck' };
  for (const wrong of [{ reason: ' ' }, { to: from }, { channel: 'g9' }, { kind: 'shift' }])
    expect((await system.request('POST', path, { ...good, ...wrong })).status).toBe(400);
  expect(await system.get(path)).toEqual({ corrections: [] });

  const at = ['--url', system.url];
  await runCliJson([
    'corrections',
    'exclude',
    'g1',
    '--from',
    from,
    '--to',
    to,
    '--reason',
    'A <hammer>',
    ...at,
  ]);
  expect(await runCliJson(['reassess', '--corrections-only', '--apply', ...at])).toMatchObject({
    state: 'applied',
    corrections: [1],
  });
  const { damage, missingS } = await system.joint();
  expect([damage / damageOnCurveD(astmCycles(record.toSpliced(400, 100))), missingS]).toEqual([
    expect.closeTo(1, 9),
    1,
  ]);
  expect((await runCli(['corrections', ...at])).stdout).toMatch(/1 +exclude +g1 .* applied .* A <hammer>/);
  expect(await (await system.request('GET', '/api/v1/platforms/alpha/report')).text()).toMatch(
    /Corrections to the record.*Correction 1 excludes g1.*A &\S+hammer.*Alarms and actions/s,
  );

  const text = readFileSync(system.file, 'utf8');
  expect((await system.get('/api/v1/platforms/alpha/versions')).versions).toMatchObject([
    { number: 1, text },
  ]);
  writeFileSync(system.file, text.replace('  joint:', '  brace:'));
  expect((await runCli(['check', system.file, '--data', system.data])).stdout).toContain(
    'Warning: Stored fatigue damage of joint is counted by no point',
  );
});
