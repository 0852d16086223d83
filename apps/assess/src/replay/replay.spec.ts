import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CommitError, SqliteStore } from '@plimsoll/storage';
import { JointRecords } from '@plimsoll/twin';
import { AssessRig, useFakeTime } from '@test/assess';
import { stressAt } from '@test/chaos';
import { astmCycles, damageOnCurveD } from '@test/records';
import { startMs } from '@test/twin';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

useFakeTime(startMs + 3_600_000);

/** The gauge's samples of those seconds, at 1 Hz. */
const block = (fromS, toS) => ({
  channel: 'g1',
  startMs: startMs + 1000 * fromS,
  periodMs: 1000,
  values: Float64Array.from({ length: toS - fromS }, (_, i) => stressAt(fromS + i)),
});
const onePass = (toS) => damageOnCurveD(astmCycles(block(0, toS).values));

/** An hour that InfluxDB has whole, and the live twin but for `lost` of its ten-minute blocks. */
function afterAnHour(...lost) {
  const rig = new AssessRig();
  for (let i = 0; i < 6; i++) {
    rig.influx.blocks.push(block(600 * i, 600 * (i + 1)));
    if (!lost.includes(i)) rig.send(rig.influx.blocks.at(-1));
  }
  return rig;
}

const scratchOf = ({ options }) => {
  const folder = join(options.dataDir, 'scratch');
  return existsSync(folder) ? readdirSync(folder) : [];
};

async function recounted(rig) {
  rig.reassessments.start('alpha');
  let status;
  while ((status = await rig.during(rig.reassessments.status('alpha'))).state === 'running')
    await rig.pass(1);
  return status;
}

describe('a fill', () => {
  test('of a hole that always fails holds up no other, and goes through in the end', async () => {
    const rig = afterAnHour(1, 2, 4);
    rig.influx.failsAt = ({ startMs: atMs }) => atMs === startMs + 600_000;
    await rig.pass(20);
    expect(rig.joint().samples).toBe(2400);
    rig.influx.failsAt = () => false;
    await rig.pass(30);
    expect([rig.joint().samples, rig.joint().damage / onePass(3600)]).toEqual([3600, expect.closeTo(1, 9)]);
  });

  test('waits while ingest cannot write to InfluxDB', async () => {
    const rig = afterAnHour(2);
    rig.ingest.influx.fault = 'InfluxDB is down';
    await rig.pass(20);
    expect(rig.influx.requests).toEqual([]);
    rig.ingest.influx.fault = undefined;
    await rig.pass(6);
    expect(rig.joint().samples).toBe(3600);
  });
});

describe('a recount', () => {
  test('follows the live samples, compares like with like, and applies them all', async () => {
    const rig = afterAnHour();
    expect((await recounted(rig)).state).toBe('complete');
    let toS = 3600;
    const flow = setInterval(() => {
      rig.send(block(toS, ++toS));
      if (toS % 3 === 0) rig.fleet.commit();
    }, 20);
    for (let i = 0; i < 3; i++) {
      await rig.pass(1);
      const [{ before, after }] = (await rig.during(rig.reassessments.status('alpha'))).points;
      expect(before.samples).toBeGreaterThan(3600);
      expect(after).toEqual({ samples: before.samples, damage: expect.closeTo(before.damage, 15) });
    }
    expect((await rig.during(rig.reassessments.apply('alpha', 'ann', false))).state).toBe('applied');
    clearInterval(flow);
    expect([rig.joint().samples, rig.joint().damage / onePass(toS)]).toEqual([toS, expect.closeTo(1, 9)]);
    expect([scratchOf(rig), rig.fleet.taken.observed]).toEqual([[], false]);
  });

  test('goes on where it was when InfluxDB fails for a moment', async () => {
    const rig = afterAnHour();
    let failures = 0;
    rig.influx.failsAt = ({ startMs: atMs }) => atMs === startMs + 1_800_000 && ++failures <= 3;
    const [{ after }] = (await recounted(rig)).points;
    expect([after.samples, after.damage / onePass(3600)]).toEqual([3600, expect.closeTo(1, 9)]);
    expect(rig.influx.requests.filter(({ fromMs }) => fromMs < startMs)).toHaveLength(1);
  });

  test('that InfluxDB fails in its last phase keeps no live sample and no file', async () => {
    const rig = afterAnHour();
    rig.influx.failsAt = () => rig.fleet.taken.observed;
    const damage = rig.joint().damage;
    expect(await recounted(rig)).toMatchObject({ state: 'failed', fault: 'InfluxDB cannot be reached' });
    expect([scratchOf(rig), rig.fleet.taken.observed, rig.influx.open]).toEqual([[], false, 0]);
    await expect(rig.reassessments.apply('alpha', 'ann', true)).rejects.toThrow('is failed');
    expect(rig.joint().damage).toBe(damage);
  });

  test('that waits when the disk fills fails alone, with a diagnostic alarm', async () => {
    const rig = afterAnHour();
    await recounted(rig);
    const fullDisk = vi.spyOn(SqliteStore.prototype, 'commit').mockImplementation(() => {
      throw new CommitError('The disk is full.', true, undefined);
    });
    onTestFinished(() => fullDisk.mockRestore());
    rig.send(block(3600, 3601));
    await rig.pass(3);
    rig.send({ ...block(0, 1), startMs: Date.now(), values: Float64Array.of(400) });
    expect(rig.active()).toEqual(
      expect.arrayContaining(['alpha:strength:joint', 'alpha:system:reassessment']),
    );
    expect(await rig.reassessments.status('alpha')).toMatchObject({
      state: 'failed',
      fault: 'The disk is full.',
    });
    expect([scratchOf(rig), rig.fleet.taken.observed, rig.fatal]).toEqual([[], false, []]);
  });

  test('of many days is applied in turns, and keeps the samples that come between them', async () => {
    const rig = new AssessRig();
    const dayS = 86_400;
    const take = (one, isLive = true) => (rig.influx.blocks.push(one), isLive && rig.send(one));
    // The live twin has every other day's first minute.
    for (let day = -12; day <= 0; day++) take(block(day * dayS, day * dayS + 60), day % 2 === 0);
    const paced = rig.runner.paced.bind(rig.runner);
    expect((await recounted(rig)).state).toBe('complete');
    let turns = 0;
    vi.spyOn(rig.runner, 'paced').mockImplementation(async (work) => {
      const result = await paced(work);
      if (result !== 'more') return result;
      turns++;
      for (const day of [-12, -6, 0]) take(block(day * dayS + 60 * turns, day * dayS + 60 * (turns + 1)));
      return result;
    });
    await rig.during(rig.reassessments.apply('alpha', 'ann', false));
    expect(turns).toBeGreaterThan(1);
    const values = rig.influx.blocks
      .toSorted((a, b) => a.startMs - b.startMs)
      .flatMap((one) => [...one.values]);
    expect(rig.joint().samples).toBe(values.length);
    expect(rig.joint().damage / damageOnCurveD(astmCycles(values))).toBeCloseTo(1, 9);
  });

  test('that is discarded leaves nothing', async () => {
    const rig = afterAnHour();
    await recounted(rig);
    expect(scratchOf(rig)).toHaveLength(1);
    await rig.during(rig.reassessments.discard('alpha'));
    expect([scratchOf(rig), rig.fleet.taken.observed, rig.influx.open]).toEqual([[], false, 0]);
  });

  test('is not applied to a joint that has been repaired since it began', async () => {
    const rig = afterAnHour();
    await recounted(rig);
    rig.fleet.act('alpha', (twin) =>
      twin.part(JointRecords).add({ point: 'joint', kind: 'repair', by: 'ann' }),
    );
    await expect(rig.during(rig.reassessments.apply('alpha', 'ann', true))).rejects.toThrow(
      'A repair of joint',
    );
    expect(rig.joint().damage).toBe(0);
  });
});
