import { once } from 'node:events';
import { createServer } from 'node:http';
import { launchChromium } from '@test/browser';
import { mqttClient } from '@test/mqtt';
import { waitFor } from '@test/services';
import { startSystem, writeFile } from '@test/system';
import { steel } from '@test/twin';
import { beforeAll, expect, test } from 'vitest';

const limitMPa = 0.68 * 355;
const joints = Array.from({ length: 227 }, (_, i) => ({
  id: `j${i}`,
  utilisation: i === 150 ? 11.78 : 1.17 + i / 1000,
}));
const each = (valueOf) => Object.fromEntries(joints.map((joint) => [joint.id, valueOf(joint)]));
const hooks = [];
let system, page;
let isFussy = true;

const heardAt = (path) => hooks.filter((hook) => hook.path === path && hook.data.priority === 'critical');
const expectShown = (locator, text) =>
  expect.poll(() => locator.innerText(), { timeout: 20_000 }).toMatch(text);

beforeAll(async () => {
  const server = createServer(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()));
    if (request.url === '/fussy' && isFussy && body.type === 'alarm.raised') response.statusCode = 400;
    else hooks.push({ path: request.url, ...body });
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const hook = (path) => ({
    type: 'webhook',
    url: `http://127.0.0.1:${server.address().port}${path}`,
    secret: { env: 'SECRET' },
    priorities: ['critical'],
  });
  const delivery = writeFile('delivery.yaml', { routes: { room: hook('/room'), fussy: hook('/fussy') } });
  const launching = launchChromium();
  system = await startSystem({
    flags: ['--no-influx', '--delivery', delivery],
    env: { SECRET: 'A'.repeat(32) },
    settings: {
      channels: each(() => ({ kind: 'stress', unit: 'MPa', rateHz: 10, logger: 'a' })),
      points: each(({ id }) => ({ stress: { [id]: 1 }, element: 'primary', steel })),
    },
  });
  const browser = await launching;
  page = await browser.newPage();
  await page.goto(`${system.url}/#/alarms`);
  return () => Promise.all([browser.close(), server.close()]);
});

test('227 joints that exceed at once are one notice and one banner, worst first', async () => {
  const sensors = await mqttClient(system.mqttUrl);
  await sensors.send('sensors/alpha/a', {
    time: Date.now(),
    channels: each((joint) => joint.utilisation * limitMPa),
  });
  const worst = /227 strength alarms. The worst: Yield strength at j150 .*\(1178%/;
  await expectShown(page.getByRole('region', { name: 'Alarm banner' }), worst);
  const { type, data, group } = await waitFor(() => heardAt('/room')[0]);
  expect([type, data.id, data.message]).toEqual([
    'alarm.raised',
    'alpha:strength:j150',
    expect.stringMatching(worst),
  ]);
  expect(group.alarms.slice(0, 3).map(({ id }) => id)).toEqual(
    [150, 226, 225].map((i) => `alpha:strength:j${i}`),
  );
  expect(await page.getByRole('row', { name: /Yield strength/ }).count()).toBeLessThanOrEqual(2);
});

test('they are acknowledged as a group, each with its own history, but not those that were not seen', async () => {
  const unseen = { seenUpTo: new Date(Date.now() - 3_600_000).toISOString() };
  expect(await system.post('/api/v1/alarm-groups/alpha:strength/acknowledge', unseen)).toEqual({
    alarms: [],
  });
  await page
    .getByRole('region', { name: 'Alarm banner' })
    .getByRole('button', { name: 'Acknowledge 227' })
    .click();
  await waitFor(() => heardAt('/room').length === 2);
  expect(heardAt('/room').map(({ type, group }) => [type, group.count])).toEqual([
    ['alarm.raised', 227],
    ['alarm.acknowledged', 227],
  ]);
  const { events } = await system.get('/api/v1/alarms/history?limit=1000');
  expect(events.filter(({ alarm }) => alarm?.subject === 'j7').map(({ change }) => change)).toEqual([
    'acknowledged',
    'raised',
  ]);
  const list = page.getByRole('region', { name: 'Active or unacknowledged' });
  await list.getByRole('button', { name: 'Show all 227' }).click();
  await expectShown(list, /Yield strength at j7 /);
});

test('a rejected notice holds up nothing, is alarmed, and is sent again from the console', async () => {
  expect((await waitFor(() => heardAt('/fussy')[0])).type).toBe('alarm.acknowledged');
  expect((await waitFor(() => system.alarm('system:delivery'))).message).toMatch(
    /"fussy" has rejected a notice.*400/,
  );
  expect((await system.request('POST', '/api/v1/routes/fussy/resend', { notices: [99_999] })).status).toBe(
    404,
  );
  isFussy = false;
  await page.getByRole('button', { name: 'Send again' }).click();
  expect(await waitFor(() => heardAt('/fussy')[1])).toMatchObject({
    type: 'alarm.raised',
    group: { count: 227 },
    resent: { presentState: 'acknowledged' },
  });
  await waitFor(async () => (await system.get('/api/v1/routes/fussy/rejected')).notices.length === 0);
});
