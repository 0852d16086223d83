import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { isLong, patience, startScenario } from '../support/chaos';
import { platformSettings } from '../support/system';

const backlogS = isLong ? 86_400 : 1200;

test(`${backlogS} s of backlog arrive while live data and alarms go on`, { timeout: 1_200_000 }, async () => {
  const { logger, assess, overload, delivery, expectNothingLost } = await startScenario();
  const peakMs = async () => {
    const { checks } = await assess.get('/api/v1/platforms/alpha/checks');
    return Date.parse(checks.find(({ id }) => id === 'strength:joint').time);
  };
  await sleep(500);
  for (let second = -backlogS; second < 0; second += 10) {
    await logger.send(100 * second, 100 * second + 1000);
    if (second % (backlogS / 4) !== 0) continue;
    expect((await delivery(overload())).active).toBe(true);
    expect(await peakMs()).toBeGreaterThanOrEqual(logger.startMs);
  }
  // The check shows the worst of ten seconds, so the backlog's last ten may rightly hold its peak.
  expect(await peakMs()).toBeGreaterThanOrEqual(logger.startMs - 10_000);
  await expectNothingLost();
});

test(
  'a list deep in a backlog is alarmed, though InfluxDB was down and assess is killed',
  { timeout: 1_200_000 },
  async () => {
    const settings = platformSettings({ tilt: { limitDeg: 1 } });
    settings.channels.roll = { kind: 'roll', unit: 'deg', rateHz: 10 };
    const { logger, assess, influx, overload, delivery, expectNothingLost } = await startScenario({
      settings,
    });
    // Rolling by 3° with a period of 10 s, about a list of 1.5° for the five minutes from `listS`.
    const listS = -backlogS / 2;
    const sendRoll = (fromS) =>
      logger.publish(logger.startMs + 1000 * fromS, {
        roll: Array.from(
          { length: 600 },
          (_, i) => 3 * Math.sin((2 * Math.PI * i) / 100) + (fromS >= listS && fromS < listS + 300 ? 1.5 : 0),
        ),
      });
    const unreviewedS = async () =>
      Number(/^plimsoll_unreviewed_seconds\S* (.+)/m.exec(await assess.metrics())[1]);

    await influx.stop();
    await sendRoll(-60);
    for (let second = -backlogS; second < -60; second += 60) await sendRoll(second);
    await expect.poll(unreviewedS, { timeout: patience.timeoutMs }).toBeGreaterThan(backlogS - 5);
    await sleep(1500);
    await assess.stop();
    assess.start();
    await influx.start();
    await assess.ready();
    overload();

    const alarm = await delivery('tilt:platform');
    expect(alarm).toMatchObject({
      active: false,
      priority: 'high',
      message: expect.stringContaining('1.5 deg measured'),
    });
    const sinceListS = (Date.parse(alarm.raisedAt) - logger.startMs) / 1000 - listS;
    expect([sinceListS >= 59, sinceListS <= 300]).toEqual([true, true]);
    await expect.poll(unreviewedS, { timeout: patience.timeoutMs }).toBe(0);
    const { events } = await assess.get('/api/v1/alarms/history?limit=10000');
    expect(
      events.filter(
        ({ change, alarm: { condition } }) => change === 'late-exceedance' && condition === alarm.condition,
      ),
    ).toHaveLength(1);
    await expectNothingLost();
  },
);
