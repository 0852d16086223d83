import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, runCliJson } from '@test/cli';
import { tempDir, waitFor } from '@test/services';
import { fatigue, startSystem, writeFile } from '@test/system';
import { steel } from '@test/twin';
import { beforeAll, expect, test } from 'vitest';

const dayOf = (yearsAgo) => new Date(Date.now() - yearsAgo * 365.25 * 86_400_000).toISOString().slice(0, 10);
const joint = (priorDamage, name) => ({
  name,
  stress: { g1: 1 },
  element: 'primary',
  steel,
  fatigue: { ...fatigue, priorDamage },
});
const at = '/api/v1/platforms/alpha';
let system;

const importing = (rows) => [
  'records',
  'import',
  writeFile('done.csv', `Joint,Date,Method,Result,Crack depth (mm)\n${rows.join('\n')}`),
  '--url',
  system.url,
];
const alarms = async () =>
  (await system.get('/api/v1/alarms')).alarms.flatMap(({ condition, active }) => (active ? [condition] : []));

beforeAll(async () => {
  system = await startSystem({
    settings: { installedOn: dayOf(5), points: { a: joint(0.06, '=A1'), b: joint(0.02) } },
  });
});

test('an import with one bad row adds nothing, and names its line', async () => {
  const { code, stderr } = await runCli(importing([`a,${dayOf(1)},MPI,sound,`, `bb,${dayOf(1)},MPI,sound,`]));
  expect([code, stderr]).toEqual([1, expect.stringMatching(/done.csv:3: There is no point "bb"/)]);
  expect((await system.get(`${at}/records`)).records).toEqual([]);
});

test('imported findings raise their alarms and enter the plan, once', async () => {
  const rows = [`a,${dayOf(4)},diver,sound,`, `b,${dayOf(0.01)},ACFM,cracked,3`];
  expect(await runCliJson(importing(rows))).toMatchObject({
    added: 2,
    repeated: 0,
    uncreditedMethods: ['diver'],
  });
  expect(await alarms()).toEqual(expect.arrayContaining(['cracked:b', 'fatigue:b']));
  const { records } = await system.get(`${at}/records`);
  const again = records.map(({ point, kind, time, method, finding, depthMm }) => ({
    point,
    kind,
    time,
    method,
    finding,
    depthMm,
  }));
  expect(await system.post(`${at}/import/records`, { records: again })).toMatchObject({
    added: 0,
    repeated: 2,
  });
  await waitFor(async () => (await alarms()).includes('inspection-due:plan'));

  const { stdout } = await runCli(['plan', '--url', system.url]);
  expect(stdout).toMatch(/b +cracked[^]*a +due[^]*Campaigns[^]*The crack goes through in/);
  const file = join(tempDir(), 'plan.csv');
  await runCli([
    'plan',
    '--url',
    system.url,
    '--until',
    String(new Date().getUTCFullYear() + 30),
    '--csv',
    file,
  ]);
  expect(readFileSync(file, 'utf8')).toMatch(/^\uFEFFpoint,name,state[^]*\r\na,'=A1,due,medium,0.0001,/);
});

test('an inspection can be tried before it is done, and doing it ends the alarm', async () => {
  const tried = await system.get(`${at}/fatigue/a/reliability?inspectOn=${dayOf(-1)}&method=mpi-dry`);
  const after = tried.steps.find(({ time }) => time === tried.inspections.at(-1).time);
  expect(after.annualProbability).toBeLessThan(after.annualUninspected / 5);
  expect((await system.request('GET', `${at}/plan?until=1999`)).status).toBe(400);
  await system.post(`${at}/records`, { point: 'a', kind: 'inspection', finding: 'sound', method: 'mpi' });
  await system.post(`${at}/records`, {
    point: 'b',
    kind: 'withdrawal',
    supersedes: 1,
    reason: 'It was a weld overlap.',
  });
  await waitFor(
    async () => !(await alarms()).some((condition) => /^(cracked|inspection-due)/.test(condition)),
  );
});
