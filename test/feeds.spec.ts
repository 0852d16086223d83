import { createSocket } from 'node:dgram';
import { createServer } from 'node:net';
import { runCli, runCliJson } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { astmCycles, damageOnCurveD, readRecord } from '@test/records';
import { freePort, waitFor } from '@test/services';
import { describeWithShared, sharedPath } from '@test/shared';
import { fatigue, startSystem, writeFile } from '@test/system';
import { steel } from '@test/twin';
import sparkplug from 'sparkplug-payload';
import { expect, test } from 'vitest';

test('each kind of feed reaches its channel in a running system', async () => {
  const [tcpPort, udpPort] = [await freePort(), await freePort()];
  const server = createServer((socket) => {
    socket.on('error', () => {}).write('$PSXN,23,0.58,-1.');
    setTimeout(() => socket.write('09,218.83,0.78*1F\r\n'), 50);
  })
    .listen(tcpPort, '127.0.0.1')
    .unref();
  const channel = (kind, unit) => ({ kind, unit, rateHz: 1 });
  const system = await startSystem({
    settings: {
      points: {},
      channels: {
        roll: channel('roll', 'deg'),
        wind: channel('wind-speed', 'kn'),
        ice: channel('ice-thickness', 'cm'),
        eta: channel('wave-elevation', 'm'),
        g1: channel('stress', 'MPa'),
        level: channel('water-level', 'm'),
        buoy: { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 1800 },
      },
      seaState: { channel: 'buoy' },
      feeds: {
        telegraf: { format: 'influx', topic: 'telegraf/rig', channels: { level: 'depth' } },
        buoy: {
          format: 'spectrum',
          topic: 'buoy/1',
          channel: 'buoy',
          time: 'at',
          frequencies: 'f',
          densities: 's',
        },
        mru: { format: 'nmea', tcp: `127.0.0.1:${tcpPort}`, channels: { roll: 'PSXN.roll' } },
        mast: { format: 'nmea', udp: `127.0.0.1:${udpPort}`, channels: { wind: 'MWD.speed' } },
        sonar: { format: 'number', topic: 'sensors/alpha/ice', channel: 'ice' },
        radar: {
          format: 'json',
          topic: 'radar/+/data',
          time: 'meta.ts',
          channels: { eta: 'readings[0].level' },
        },
        plc: {
          format: 'sparkplug',
          topic: 'spBv1.0/rig/+/plc/#',
          hostId: 'scada',
          channels: { g1: 'Stress' },
        },
      },
    },
  });
  const { send, heard } = await mqttClient(system.mqttUrl, ['spBv1.0/rig/NCMD/#']);
  const host = await mqttClient(system.mqttUrl, ['spBv1.0/STATE/scada']);
  await waitFor(() => host.heard.at(-1)?.body.online);
  const codec = sparkplug.get('spBv1.0');
  await send('telegraf/rig', `opcua,id=ns\\=2 depth=12.5,Quality="OK (0x0)" ${Date.now()}000000`);
  await send('buoy/1', { at: Date.now(), f: [0.1, 0.2], s: [5, 2.5] });
  const udp = createSocket('udp4');
  udp.send('$WIMWD,125.3,T,124.6,M,5.6,N,2.9,M*56\r\n', udpPort, '127.0.0.1', () => udp.close());
  await send('sensors/alpha/ice', '120');
  await send('radar/1/data', { meta: { ts: Date.now() / 1000 }, readings: [{ level: '1.5' }] });
  await send(
    'spBv1.0/rig/NDATA/plc',
    codec.encodePayload({ seq: 4, timestamp: Date.now(), metrics: [{ alias: 1, type: 'Int8', value: 3 }] }),
  );
  expect(codec.decodePayload((await waitFor(() => heard[0])).payload).metrics).toMatchObject([
    { name: 'Node Control/Rebirth', value: true },
  ]);
  await send(
    'spBv1.0/rig/NBIRTH/plc',
    codec.encodePayload({
      seq: 0,
      timestamp: Date.now(),
      metrics: [{ name: 'Stress', alias: 1, type: 'Int8', value: -1 }],
    }),
  );

  const values = async () =>
    (await system.get('/api/v1/platforms/alpha/channels')).channels.map(({ value }) => value);
  await waitFor(async () => !(await values()).includes(null));
  expect(await values()).toEqual([0.58, expect.closeTo(2.9, 9), 1.2, 1.5, -1, 12.5, 5]);
  const hm0 = async () =>
    (await system.get('/api/v1/platforms/alpha/values')).values.find(({ id }) => id === 'sea.hm0').value;
  expect(await waitFor(hm0)).toBeCloseTo(4 * Math.sqrt(0.75), 9);
  server.close();
});

describeWithShared('replay', () => {
  test('gives the damage that the file holds, however often it is run', async () => {
    const file = 'strain/almere_fbg_20220901-1030.txt.gz';
    const channels = { g1: { kind: 'stress', unit: 'MPa', rateHz: 20, column: 'W-N-01' } };
    const system = await startSystem({
      settings: { channels, points: { joint: { stress: { g1: 20 }, element: 'primary', steel, fatigue } } },
    });
    const replay = (...args) => ['replay', ...args, '--platform', system.file, '--mqtt-url', system.mqttUrl];
    for (const speed of ['max', 'max', '600'])
      expect(await runCliJson(replay(sharedPath(`data/${file}`), '--speed', speed))).toMatchObject({
        samples: 11_999,
        from: '2022-09-01T08:30:00.000Z',
      });
    await waitFor(async () => (await system.joint()).samples >= 11_999);
    const joint = await system.joint();
    expect(joint.samples).toBe(11_999);
    expect(joint.damage / damageOnCurveD(astmCycles(readRecord(file, 'W-N-01')), 20)).toBeCloseTo(1, 9);
    expect(await runCli(replay(writeFile('untimed.csv', 'g1\n1\n2\n')))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--start'),
    });
  });
});
