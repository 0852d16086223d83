import { once } from 'node:events';
import { createServer } from 'node:http';
import { Clock } from '@plimsoll/jobs';
import { MemoryStore } from '@plimsoll/platform';
import { startAlertmanager, waitFor } from '@test/services';
import { SMTPServer } from 'smtp-server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { kindOf } from './delivery-file';
import { Route } from './route';

const secret = Buffer.from('a secret of more than 24 bytes').toString('base64');

/** One route on a history in memory. */
function routeTo(settings, aheadMs = 0) {
  const [log, alarms, store] = [[], new Map(), new MemoryStore()];
  const clock = new Clock();
  const rig = { log, skippedMs: 0 };
  clock.nowMs = () => Date.now() + aheadMs;
  clock.steadyMs = () => performance.now() + rig.skippedMs;
  const events = {
    get releasedId() {
      return log.length;
    },
    add: (event) => log.push({ id: log.length + 1, ...event }),
    after: (id, limit = 200) => log.slice(id, id + limit),
  };
  const routing = { id: 'r', groupSeconds: 10, ...settings };
  const context = { routeId: 'r', secret, clock, store, alarm: (id) => alarms.get(id) };
  const around = {
    events,
    store,
    clock,
    instance: 'i',
    logger: { warn() {} },
    alarms: () => [],
    commit() {},
  };
  rig.restart = async () => {
    if (rig.route) await rig.route.stop();
    rig.route = new Route(
      routing,
      (heardOf) => kindOf(routing).create(routing, { ...context, heardOf }),
      around,
    );
    rig.route.start();
  };
  rig.tell = (condition, change = 'raised', more = {}) => {
    const time = new Date(clock.nowMs()).toISOString();
    const active = change !== 'cleared';
    const state = active ? 'unacknowledged' : 'normal';
    const usual = {
      platform: 'a',
      priority: 'high',
      raisedAt: time,
      annunciatedAt: time,
      message: condition,
    };
    const alarm = { id: `a:${condition}`, condition, active, state, ...usual, ...more };
    alarms.set(alarm.id, alarm);
    events.add({ platform: 'a', time, change, alarm });
    rig.route.nudge();
  };
  rig.idle = () => waitFor(() => rig.route.waiting === 0);
  void rig.restart();
  onTestFinished(() => rig.route.stop());
  return rig;
}

async function receiver(answer = () => 200) {
  const got = [];
  const server = createServer(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()));
    response.statusCode = await answer(body);
    got.push({ status: response.statusCode, id: request.headers['webhook-id'], body });
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return { got, url: `http://127.0.0.1:${server.address().port}` };
}

const heard = (got) => got.map(({ status, body }) => `${status} ${body.data.condition}`);

describe('a webhook', () => {
  test('that rejects one notice gets the rest, and that one when it is sent again after a restart', async () => {
    let refuses = true;
    const { got, url } = await receiver(({ data }) => (refuses && data.condition === 'x:1' ? 400 : 200));
    const rig = routeTo({ type: 'webhook', url });
    for (const condition of ['x:1', 'y:1']) rig.tell(condition);
    await rig.idle();
    await rig.restart();
    const [notice] = rig.route.setAside.all();
    expect(notice).toMatchObject({ events: [1], reason: expect.stringContaining('answered 400') });
    expect(rig.log.at(-1)).toMatchObject({ change: 'rejected', route: 'r' });
    refuses = false;
    rig.route.setAside.put({ ...notice, queued: true });
    rig.route.nudge();
    await waitFor(() => rig.route.setAside.all().length === 0);
    expect(heard(got)).toEqual(['400 x:1', '200 y:1', '200 x:1']);
    expect([got[2].id, got[2].body.resent]).toEqual([got[0].id, { presentState: 'unacknowledged' }]);
  });

  test.each([401, 429, 503])('that answers %i has its notices kept, in order', async (status) => {
    const answers = [status];
    const { got, url } = await receiver(() => answers.shift() ?? 200);
    const rig = routeTo({ type: 'webhook', url });
    for (const condition of ['x:1', 'y:1']) rig.tell(condition);
    await rig.idle();
    expect([heard(got), rig.route.setAside.all()]).toEqual([[`${status} x:1`, '200 x:1', '200 y:1'], []]);
  });

  test('that fails on one notice for a minute, but takes others, has that one set aside', async () => {
    const { got, url } = await receiver(({ data }) => (data.condition === 'x:1' ? 500 : 200));
    const rig = routeTo({ type: 'webhook', url });
    for (const condition of ['x:1', 'y:1']) rig.tell(condition);
    await waitFor(() => rig.route.fault);
    rig.skippedMs = 60_000;
    await rig.idle();
    expect(heard(got)).toContain('200 y:1');
    expect(rig.route.setAside.all()).toMatchObject([{ events: [1] }]);
  });

  test('hears nothing twice when it is restarted after one alarm has overtaken a flood', async () => {
    const { got, url } = await receiver();
    const rig = routeTo({ type: 'webhook', url });
    for (let i = 0; i < 6; i++) rig.tell(`x:${i}`);
    await rig.idle();
    rig.tell('x:6');
    rig.tell('y:1');
    await waitFor(() => got.length === 2);
    await rig.restart();
    await rig.idle();
    expect(got.map(({ body }) => body.group?.count ?? body.data.condition)).toEqual([6, 'y:1', 'x:6']);
  });
});

test('a mail server that refuses one mail for good gets the next, and a flood is one mail', async () => {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    async onData(stream, _session, done) {
      const text = String(Buffer.concat(await stream.toArray()));
      if (text.includes('bad:1')) return done(Object.assign(new Error('Spam'), { responseCode: 554 }));
      mails.push(text.replace(/\r\n /g, ' '));
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const { port } = server.server.address();
  const rig = routeTo({
    type: 'email',
    host: '127.0.0.1',
    port,
    tls: 'none',
    from: 'a@b.example',
    to: ['c@b.example'],
  });
  rig.tell('bad:1');
  [1.2, 1.1, 3, 1.4, 1.3].forEach((utilisation, i) =>
    rig.tell(`x:${i}`, 'raised', { worst: { utilisation } }),
  );
  await rig.idle();
  expect(rig.route.setAside.all()).toMatchObject([{ reason: expect.stringContaining('554') }]);
  expect(mails).toEqual([expect.stringContaining('Subject: [high] a x: 5 alarms raised, the worst at 300%')]);
  expect(mails[0].match(/(?<=\[high\] x:)\d/g)).toEqual(['2', '3', '4', '0', '1']);
});

describe('Alertmanager', () => {
  test('is told of no severity that an alarm has not had, and a worse alarm is a new alert', async () => {
    const { got, url } = await receiver();
    const rig = routeTo({ type: 'alertmanager', url });
    const posted = async (...told) => {
      got.length = 0;
      rig.tell(...told);
      await rig.idle();
      return got
        .at(-1)
        .body.map(({ labels, endsAt }) => [labels.severity, labels.call, Date.parse(endsAt) > Date.now()]);
    };
    expect(await posted('x:1', 'raised', { priority: 'low' })).toEqual([['low', undefined, true]]);
    expect(await posted('x:1', 'escalated')).toEqual([
      ['high', undefined, true],
      ['low', undefined, false],
    ]);
    await rig.restart();
    expect(await posted('x:1', 'escalated')).toEqual([
      ['high', '2', true],
      ['high', undefined, false],
    ]);
    expect(await posted('x:1', 'cleared')).toEqual([['high', '2', false]]);
  });

  test('whose clock is 2 s behind has a low alarm as low, and a flood as one alert until its last alarm ends', async () => {
    const url = `http://127.0.0.1:${(await startAlertmanager()).port}`;
    const rig = routeTo({ type: 'alertmanager', url, groupSeconds: 0.1 }, 2000);
    const firing = async () => {
      await rig.idle();
      const alerts = await (await fetch(`${url}/api/v2/alerts`)).json();
      return alerts
        .map(({ labels, annotations }) => `${labels.severity} ${labels.alarm} ${annotations.summary}`)
        .sort();
    };
    rig.tell('y:1', 'raised', { priority: 'low' });
    for (let i = 0; i < 6; i++) rig.tell(`x:${i}`, 'raised', { worst: { utilisation: i } });
    expect(await firing()).toEqual(['high a:x 6 x alarms. The worst: x:5', 'low a:y:1 y:1']);
    for (let i = 1; i < 6; i++) rig.tell(`x:${i}`, 'cleared');
    expect(await firing()).toEqual(['high a:x x:0', 'low a:y:1 y:1']);
    rig.tell('x:0', 'cleared');
    expect(await firing()).toEqual(['low a:y:1 y:1']);
  });
});
