import { mqttClient } from '@test/mqtt';
import { startMosquitto, waitFor } from '@test/services';
import { platformWith } from '@test/twin';
import { expect, test } from 'vitest';
import { mayHear, mayPublish } from './broker-rights';
import { SparkplugHost } from './sparkplug-host';

const topic = 'spBv1.0/STATE/plimsoll';

test("STATE follows the intake, answers a stale will, and is the connection's will", async () => {
  const { url } = await startMosquitto();
  const { heard, send } = await mqttClient(url, [topic]);
  const host = new SparkplugHost(topic, { urls: [url], clientId: 'host', reconnectMs: 20 }, Date.now);
  const next = async (act) => {
    const from = heard.length;
    await act();
    await waitFor(() => heard.slice(from).some(({ body }) => body.online));
    return heard.slice(from).map(({ body }) => body);
  };
  await waitFor(() => heard.length > 0);
  const { timestamp } = heard[0].body;
  const [offline, online] = [false, true].map((is) => ({ online: is, timestamp }));
  expect([heard[0].body, ...(await next(() => host.setOnline(true)))]).toEqual([offline, online]);
  expect((await next(() => send(topic, { online: false, timestamp: 1 }, { retain: true }))).at(-1)).toEqual(
    online,
  );

  const [will, birth] = await next(() => host.connection.reconnect('test'));
  expect([will, birth.online, birth.timestamp > timestamp]).toEqual([offline, true, true]);

  await host.close();
  const late = await mqttClient(url, [topic]);
  expect(await waitFor(() => late.heard[0])).toMatchObject({
    retain: true,
    body: { ...birth, online: false },
  });
});

test("a platform's edge nodes may hear its host's STATE, and not speak for it", () => {
  const feeds = {
    plc: { format: 'sparkplug', topic: 'spBv1.0/#', hostId: 'plimsoll', channels: { g1: 'Stress' } },
  };
  const platforms = [platformWith({ feeds })];
  const rights = (platform) => [mayHear, mayPublish].map((may) => may({ platform }, topic, platforms));
  expect([rights('test'), rights('other')]).toEqual([
    [true, false],
    [false, false],
  ]);
});
