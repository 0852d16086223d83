import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { isLong, patience, startScenario } from '@test/chaos';
import { waitFor } from '@test/services';
import { expect, test } from 'vitest';

const refusing = (status, error, headers) => Response.json({ error }, { status, headers });
const linesOf = (body) => String(body).trimEnd().split('\n');

const faults = {
  401: () => refusing(401, 'authorization failed'),
  413: (body) => linesOf(body).length > 8 && refusing(413, 'Request Entity Too Large'),
  429: () => refusing(429, 'too many requests', { 'retry-after': '1' }),
  503: () => refusing(503, 'service unavailable'),
  slow: () => sleep(isLong ? 35_000 : 1500),
  'half stored, then an error': async (body, pass) =>
    (await pass(linesOf(body).slice(0, 5).join('\n'))) && refusing(500, 'timeout'),
  'stored, and the answer lost': async (_, pass) => Promise.reject(await pass()),
};

test('InfluxDB is down, slow, or answers with errors', { timeout: 900_000 }, async () => {
  const { influx, front, overload, delivery, expectNothingLost } = await startScenario();
  for (const fault of Object.values(faults)) {
    let met = 0;
    front.fault = (body, pass) => {
      met += /^(sample|summary),/.test(body);
      return fault(body, pass);
    };
    await delivery(overload());
    await waitFor(() => met > 0, patience);
    if (isLong) await sleep(10_000);
  }
  front.fault = undefined;
  await influx.stop('SIGKILL');
  await delivery(overload());
  await delivery('system:influxdb');
  await influx.start();
  await expectNothingLost();
});

test('InfluxDB refuses part of a batch: those lines are dead letters, and the rest is stored', async () => {
  const { influx, logger, ingestStatus, expectNothingLost } = await startScenario();
  const longAgoMs = Date.UTC(2020, 0, 1);
  // A real conflict of field types, in a shard of its own.
  await waitFor(
    async () =>
      (
        await fetch(`${influx.url}/write?db=plimsoll_raw`, {
          method: 'POST',
          body: `sample,channel=x value="text" ${longAgoMs}000000`,
        })
      ).ok,
  );
  logger.publish(longAgoMs, { o0: [1, 2, 3] });
  await waitFor(async () => (await ingestStatus()).refusals === 1);
  await expectNothingLost();
});

test('ingest is killed when InfluxDB has taken a later batch and not an earlier one', async () => {
  const { ingest, front, logger, joint, stored, expectNothingLost } = await startScenario();
  await waitFor(stored);
  front.fault = faults[503];
  for (let from = -600_000; from < 0; from += 10_000) await logger.send(from, from + 10_000);
  await waitFor(async () => (await joint()).samples > 600_000, patience);
  await ingest.stop();
  front.fault = (body) => body.includes(` ${logger.startMs - 10 * 600_000}\n`) && faults[503]();
  ingest.start();
  // A batch holds at most 3 MiB, which is under 300,000 of these samples with their readings.
  await waitFor(async () => (await stored()) > 300_000, patience);
  await ingest.stop();
  front.fault = undefined;
  ingest.start();
  await expectNothingLost();
});

test('a full journal sheds its oldest, counts that and alarms it; live alarms and fatigue go on', async () => {
  const scenario = await startScenario({ ingestFlags: ['--journal-size', '1MB'] });
  const { influx, logger, joint, stored, ingestStatus, overload, delivery } = scenario;
  await influx.stop();
  for (let from = -200_000; from < 0; from += 10_000) {
    await logger.send(from, from + 10_000);
    await waitFor(async () => (await joint()).samples >= from + 210_000);
    await sleep(150);
  }
  await Promise.all([overload(), 'system:journal', 'system:shed'].map(delivery));
  await influx.start();
  await logger.stop();
  const sent = logger.next - logger.first;
  await expect
    .poll(
      async () => [(await stored()) + (await ingestStatus()).journal.shedSamples, (await joint()).samples],
      { timeout: 60_000 },
    )
    .toEqual([sent, sent]);
});

test.runIf(process.platform === 'linux')(
  'a full disk stops no alarm, and what it cost is counted',
  async () => {
    const { ingest, assess, logger, joint, stored, ingestStatus, overload, delivery } = await startScenario();
    // With no file allowed to hold a byte, every write fails as it does on a full disk.
    const limitFiles = (size) =>
      [ingest, assess].forEach(({ pid }) =>
        execFileSync('prlimit', ['--pid', String(pid()), `--fsize=${size}:`]),
      );
    await waitFor(stored);
    const recount = '/api/v1/platforms/alpha/reassessment';
    await fetch(assess.url + recount, { method: 'POST' });
    await waitFor(async () => (await assess.get(recount)).state === 'complete');
    limitFiles(0);
    await sleep(500);
    await waitFor(async () => (await assess.get(recount)).state !== 'complete');
    expect(await assess.get(recount)).toMatchObject({
      state: 'failed',
      fault: expect.stringMatching(/disk/),
    });
    await delivery('system:reassessment');
    await Promise.all([overload(), 'system:journal', 'system:state', 'system:shed'].map(delivery));
    limitFiles('unlimited');
    await waitFor(async () => (await ingestStatus()).journal.fault === undefined);
    await logger.stop();
    // The overloaded sample was shed too.
    await expect
      .poll(async () => (await stored()) + (await ingestStatus()).journal.shedSamples, { timeout: 60_000 })
      .toBe(logger.next + 1);
    // The shed samples are in assess's memory alone until it has written again.
    const stateAlarm = async () =>
      (await assess.get('/api/v1/alarms')).alarms.find(({ condition }) => condition === 'system:state');
    await waitFor(async () => !(await stateAlarm()).active);
    await assess.stop();
    assess.start();
    await assess.ready();
    await waitFor(async () => (await joint()).samples === logger.next);
  },
);

test("a write that is over one of InfluxDB's own limits is kept, with an alarm that quotes it", async () => {
  const { front, ingestStatus, delivery, expectNothingLost } = await startScenario();
  front.fault = () => refusing(422, 'Adding a new database would exceed limit of 5 databases');
  expect((await delivery('system:influxdb')).message).toContain('would exceed limit');
  front.fault = undefined;
  await expectNothingLost();
  expect((await ingestStatus()).refusals).toBe(0);
});
