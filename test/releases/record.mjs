// Writes down what a release offers: node test/releases/record.mjs FOLDER, where that release is built.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  commandLines,
  exportLines,
  refusalLines,
  refusingPlatform,
  routeLines,
  ruleLines,
} from './surface.mjs';

const root = resolve(process.argv[2]);
const bin = join(root, 'bin/plimsoll.js');
const run = (...words) => execFileSync(process.execPath, [bin, ...words], { encoding: 'utf8' });
const scratch = mkdtempSync(join(tmpdir(), 'plimsoll-release-'));

async function whileRunning(words, use) {
  const flags = ['--data', join(scratch, words[0]), '--http-port', '0', '--mqtt-port', '0'];
  const child = spawn(process.execPath, [bin, ...words, ...flags], { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    let printed = '';
    child.stdout.on('data', (text) => (printed += text));
    while (!/^ {2}Data/m.test(printed) && child.exitCode === null) await sleep(200);
    const url = /^ {2}HTTP +([^\s,]+)/m.exec(printed)[1];
    while (!(await fetch(`${url}/health/ready`)).ok) await sleep(200);
    return await use(url);
  } finally {
    if (child.kill()) await once(child, 'exit');
  }
}

function fieldsOf(value, path) {
  if (value === null) return [`${path} any`];
  if (Array.isArray(value)) return [`${path} array`, ...value.flatMap((item) => fieldsOf(item, `${path}/*`))];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return [
    `${path} object`,
    ...Object.entries(value).flatMap(([key, one]) => fieldsOf(one, `${path}/${key}`)),
  ];
}

/** Uses every route of the demo that answers in JSON, and notes the fields. */
async function answerLines(url) {
  const lines = routeLines(await (await fetch(`${url}/api/v1/openapi.json`)).json());
  async function ask(route, parts = {}, body, query = '') {
    const [method, pattern] = route.split(' ');
    const path = pattern.replace(/\{(\w+)\}/g, (_, name) => parts[name]);
    const response = await fetch(url + path + query, { method, body: body && JSON.stringify(body) });
    const answer = await response.json();
    if (response.ok) lines.push(...fieldsOf(answer, '').map((field) => `answer ${route} .${field}`));
    return answer;
  }
  const at = '/api/v1/platforms/{id}';
  while (!(await ask(`GET ${at}/sea-states`, { id: 'tlp' })).seaStates[2]) await sleep(1000);
  await sleep(60_000);
  for (const { id } of (await ask('GET /api/v1/platforms')).platforms) {
    const [{ id: point }] = (await ask(`GET ${at}/fatigue`, { id })).points;
    const [{ id: channel }] = (await ask(`GET ${at}/channels`, { id })).channels;
    const [{ start } = {}] = (await ask(`GET ${at}/sea-states`, { id })).seaStates;
    const steps = [1, 6].map((hours) => ({
      time: new Date(Date.now() + hours * 3_600_000),
      hsM: 4 + 2 * hours,
      tzS: 10,
      windMs: 30,
    }));
    await ask(`GET ${at}/forecast`, { id });
    await ask(`POST ${at}/forecast`, { id }, { steps });
    await ask(
      `POST ${at}/records`,
      { id },
      { point, kind: 'inspection', finding: 'sound', method: 'visual', comment: 'None.' },
    );
    await ask(`POST ${at}/mode`, { id }, { mode: 'survival', comment: 'A storm.' });
    await ask(`GET ${at}/trends`, { id }, undefined, `?signals=${channel}`);
    const reads = 'checks values mode life models forecast records storms sea-states/{start}/spectrum'.split(
      ' ',
    );
    const ofPoint = ['history', 'histogram', 'what-if'].map((name) => `fatigue/{point}/${name}`);
    for (const path of ['', ...[...reads, ...ofPoint].map((read) => `/${read}`)])
      await ask(`GET ${at}${path}`, { id, point, start });
    await ask(`POST ${at}/models/relearn`, { id });
  }
  await ask(`POST ${at}/reassessment`, { id: 'tlp' });
  while ((await ask(`GET ${at}/reassessment`, { id: 'tlp' })).state === 'running') await sleep(1000);
  await ask(`POST ${at}/reassessment/apply`, { id: 'tlp' }, { force: true });
  const [{ id }] = (await ask('GET /api/v1/alarms')).alarms;
  const [comment, reason] = ['Seen.', 'Under repair.'];
  for (const [action, body] of Object.entries({
    acknowledge: { comment },
    unacknowledge: {},
    shelve: { reason, minutes: 5 },
    unshelve: {},
    'out-of-service': { reason },
    'return-to-service': {},
  }))
    await ask(`POST /api/v1/alarms/{id}/${action}`, { id }, body);
  await ask('POST /api/v1/routes/{id}/test', { id: 'mqtt' });
  await ask('POST /api/v1/logout');
  for (const path of ['alarms/history', 'alarms/load', 'routes', 'dead-letters', 'session'])
    await ask(`GET /api/v1/${path}`);
  for (const path of ['live', 'ready']) await ask(`GET /health/${path}`);
  return lines;
}

const packageJson = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
writeFileSync(join(scratch, 'alpha.yaml'), refusingPlatform);
const lines = [
  ...commandLines((words) => run(...words, '--help')),
  ...exportLines(packageJson, await import(pathToFileURL(join(root, 'dist/rules.js')))),
  ...ruleLines(JSON.parse(run('calc', '--json'))),
  ...(await whileRunning(['up', '--platform', join(scratch, 'alpha.yaml'), '--no-influx'], refusalLines)),
  ...(await whileRunning(['demo', '--history-hours', '2'], answerLines)),
];
rmSync(scratch, { recursive: true });
writeFileSync(
  new URL(`${packageJson.version}.txt`, import.meta.url),
  `${[...new Set(lines)].toSorted().join('\n')}\n`,
);
