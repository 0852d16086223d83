import { join } from 'node:path';
import { service, stressAt } from '@test/chaos';
import { runCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { astmCycles, damageOnCurveD } from '@test/records';
import { startMosquitto, tempDir, waitFor } from '@test/services';
import { platformSettings, writeFile } from '@test/system';
import { expect, test } from 'vitest';

test('a platform moves to a new pair by the steps of the manual, and loses nothing', async () => {
  const broker = await startMosquitto();
  const [file, oldData, newData, backup] = [
    writeFile('alpha.yaml', platformSettings()),
    tempDir(),
    tempDir(),
    join(tempDir(), 'backup'),
  ];
  const start = (name, data) =>
    service(name, ['--platform', file, '--data', data, '--mqtt-url', broker.url, '--no-influx']);
  const jointOf = async (assess) => (await assess.get('/api/v1/platforms/alpha/fatigue')).points[0];
  const { send } = await mqttClient(broker.url);
  const [record, startMs] = [Array.from({ length: 4000 }, (_, i) => stressAt(i)), Date.now() - 40_000];
  const sendPart = (part) =>
    send('sensors/alpha/a', {
      time: startMs + 10_000 * part,
      channels: { g1: record.slice(1000 * part, 1000 * part + 1000) },
    });

  const [oldIngest, oldAssess] = [await start('ingest', oldData), await start('assess', oldData)];
  await oldAssess.ready();
  await sendPart(0);
  await (await start('ingest', newData)).ready();
  await sendPart(1);
  await waitFor(async () => (await jointOf(oldAssess)).samples === 2000);
  await oldIngest.stop('SIGTERM');
  await oldAssess.stop('SIGTERM');
  await sendPart(2);
  await runCli(['backup', backup, '--data', oldData]);
  expect((await runCli(['restore', backup, '--data', newData, '--only', 'state'])).stderr).toBe('');
  const assess = await start('assess', newData);
  await sendPart(3);
  await waitFor(async () => (await jointOf(assess)).samples === 4000);
  expect((await jointOf(assess)).damage / damageOnCurveD(astmCycles(record))).toBeCloseTo(1, 9);
});
