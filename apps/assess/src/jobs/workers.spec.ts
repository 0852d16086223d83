import { readdirSync } from 'node:fs';
import { loadPlatforms } from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import { CommitError } from '@plimsoll/storage';
import { FatigueHistory } from '@plimsoll/twin';
import { AssessRig, useFakeTime } from '@test/assess';
import { repoPath } from '@test/cli';
import { startMs } from '@test/twin';
import { expect, test, vi } from 'vitest';

useFakeTime(startMs + 60_000);

const samplesIn = (twin) => twin.part(FatigueHistory).periods('joint', 'day')[0].samples;

const moreJobs = {
  wait: (_input, _context, host) => host.wait(),
  readTwice: (_input, { stored }, host) =>
    stored(async ({ twin }) => {
      const first = samplesIn(twin);
      await host.wait();
      return [first, samplesIn(twin)];
    }),
  hang: () => new Promise(() => {}),
  refuse: () => {
    throw new OutOfRangeError('Too deep.');
  },
  giveFunction: () => () => {},
};

function rigWithSamples() {
  const rig = new AssessRig({ moreJobs });
  const send = (atS) =>
    rig.send({
      channel: 'g1',
      startMs: startMs + 1000 * atS,
      periodMs: 1000,
      values: Float64Array.of(1, 5, 2),
    });
  send(0);
  const read = (name, more = {}) => rig.during(rig.workers.read(name, { platform: 'alpha', ...more }));
  return Object.assign(rig, { sendAt: send, read });
}

test('a job reads all that was taken before it, and nothing that is committed while it runs', async () => {
  const rig = rigWithSamples();
  const wait = () => {
    rig.sendAt(3);
    rig.fleet.commit();
  };
  expect(await rig.read('readTwice', { host: { wait } })).toEqual([3, 3]);
  expect(await rig.read('readTwice', { host: { wait() {} } })).toEqual([6, 6]);
});

test('short jobs that are asked for together share one thread', async () => {
  const rig = rigWithSamples();
  const startThread = vi.spyOn(rig, 'startThread');
  const wait = () => new Promise((end) => setTimeout(end, 3000, 7));
  const jobs = [1, 2, 3].map(() => rig.workers.run('wait', { platform: 'alpha', host: { wait } }));
  expect(await rig.during(Promise.all(jobs))).toEqual([7, 7, 7]);
  expect(startThread).toHaveBeenCalledTimes(1);
});

test('a second job runs beside a long one, and one that waits for a thread can be cancelled', async () => {
  const rig = rigWithSamples();
  const [started, hangUp] = [[], new AbortController()];
  const run = (signal) =>
    rig.workers.run('wait', {
      platform: 'alpha',
      signal,
      host: { wait: () => new Promise((end) => started.push(end)) },
    });
  const all = Promise.allSettled([run(), run(), run(hangUp.signal), run()]);
  await rig.pass(6);
  hangUp.abort();
  expect(started).toHaveLength(2);
  started[0]('a');
  await rig.pass(1);
  expect(started).toHaveLength(3);
  started[1]('b');
  started[2]('c');
  expect((await rig.during(all)).map(({ value, reason }) => value ?? reason.name)).toEqual([
    'a',
    'b',
    'AbortError',
    'c',
  ]);
});

test('a job that ignores its cancelling loses its thread, and the next has a new one', async () => {
  const rig = rigWithSamples();
  const startThread = vi.spyOn(rig, 'startThread');
  const hangUp = new AbortController();
  setTimeout(() => hangUp.abort(), 500);
  await expect(rig.read('hang', { signal: hangUp.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect(await rig.read('wait', { host: { wait: () => 7 } })).toBe(7);
  expect(startThread).toHaveBeenCalledTimes(2);
});

test('a thread that dies fails its job, and no other', async () => {
  const rig = rigWithSamples();
  const startThread = vi.spyOn(rig, 'startThread');
  const wait = () =>
    new Promise(() => startThread.mock.results[0].value.emit('error', { message: 'out of memory' }));
  await expect(rig.read('wait', { host: { wait } })).rejects.toThrow("The job's thread ended");
  expect(await rig.read('wait', { host: { wait: () => 7 } })).toBe(7);
});

test("a job's failure reaches its caller as what it was", async () => {
  const rig = rigWithSamples();
  await expect(rig.read('refuse')).rejects.toMatchObject({ kind: 'invalid', message: 'Too deep.' });
  await expect(rig.read('giveFunction')).rejects.toThrow('could not be cloned');
});

test('the stored record is not read while it cannot be written', async () => {
  const rig = rigWithSamples();
  const fullDisk = vi.spyOn(rig.state, 'commit').mockImplementation(() => {
    throw new CommitError('The disk is full.', true, undefined);
  });
  await expect(rig.read('storms')).rejects.toMatchObject({ kind: 'unavailable' });
  fullDisk.mockRestore();
  expect((await rig.read('storms')).storms).toEqual([]);
});

test('every example platform reaches a thread as it is', () => {
  const files = readdirSync(repoPath('examples/fleet')).filter((name) => name.endsWith('.yaml'));
  const platforms = loadPlatforms(files.map((name) => repoPath(`examples/fleet/${name}`)));
  expect(platforms.length).toBeGreaterThan(3);
  expect(structuredClone(platforms)).toStrictEqual(platforms);
});
