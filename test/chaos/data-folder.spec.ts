import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isLong, patience, service, startScenario } from '@test/chaos';
import { runCliJson } from '@test/cli';
import { tempDir, waitFor } from '@test/services';
import { expect, test } from 'vitest';

const pageBytes = 4096;
const overwrite = (file, from) => writeFileSync(file, readFileSync(file).fill(0x5a, from, from + pageBytes));

const damages = {
  'cut short': (file, random) => truncateSync(file, 1 + Math.floor(random() * (statSync(file).size - 1))),
  emptied: (file) => truncateSync(file, 0),
  'written over at its head': (file) => overwrite(file, 0),
  'written over inside': (file) => overwrite(file, pageBytes),
};

test.each(Object.keys(damages).slice(0, isLong ? undefined : 1))(
  'a state file that is %s is refused, and a backup brings everything back',
  { timeout: 600_000 },
  async (damage) => {
    const { data, random, influx, assess, joint, overload, delivery, expectNothingLost } =
      await startScenario();
    const backup = join(tempDir(), 'backup');
    await waitFor(async () => (await joint()).samples > 100, patience);
    await runCliJson(['backup', backup, '--data', data]);
    await delivery(overload());
    await sleep(1000 + 2000 * random());
    await assess.stop('SIGTERM');

    damages[damage](join(data, 'assess/state.db'), random);
    assess.start();
    expect(await assess.exited()).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/state\.db is damaged.*plimsoll restore --only state/),
    });
    // With InfluxDB down as well, the journal alone has this overload.
    await influx.stop();
    const condition = overload();
    await sleep(500);
    await runCliJson(['restore', backup, '--data', data, '--only', 'state']);
    assess.start();
    await delivery(condition);
    await influx.start();
    await expectNothingLost();
  },
);

test('a second ingest or assess on the data folder is refused, and the first goes on', async () => {
  const { flags, overload, expectNothingLost } = await startScenario();
  for (const name of ['ingest', 'assess']) {
    const second = await service(name, flags);
    overload();
    expect(await second.exited()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('in use by another running instance'),
    });
  }
  await expectNothingLost();
});
