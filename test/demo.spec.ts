import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { repoPath, startCli } from '@test/cli';
import { waitFor } from '@test/services';
import { beforeAll, describe, expect, test } from 'vitest';
import { z } from 'zod';

const dashboards = readdirSync(repoPath('dashboards/json')).map((file) =>
  JSON.parse(readFileSync(repoPath(`dashboards/json/${file}`), 'utf8')),
);
const platforms = ['jacket', 'ice-fixed', 'jack-up', 'semi', 'tlp'];
let demo;

async function ask(q) {
  const response = await fetch(
    `${demo.influxUrl}/query?${new URLSearchParams({ q, db: 'plimsoll', epoch: 'ms' })}`,
  );
  const { error, results = [{ error }] } = await response.json();
  if (results[0].error) throw new Error(`${results[0].error}: ${q}`);
  expect(results).toHaveLength(1);
  return results[0].series ?? [];
}

/** As Grafana does it: several values become an alternation, and all are escaped for a regular expression. */
function expand(query, variables, interval = '1s') {
  const toMs = Date.now();
  const intervalS = Math.max(30, parseInt(interval) * (interval.endsWith('m') ? 60 : 1));
  const escaped = (value) => value.replace(/[\\^$*+?.()|[\]{}/]/g, '\\$&');
  const expanded = query
    .replaceAll('$timeFilter', `time >= ${toMs - 6 * 3_600_000}ms and time <= ${toMs}ms`)
    .replaceAll('$__interval', `${intervalS}s`)
    .replace(/\$(platform|point)\b/g, (_, name) =>
      variables[name] === 'all'
        ? '.*'
        : Array.isArray(variables[name])
          ? `(${variables[name].map(escaped).join('|')})`
          : escaped(variables[name]),
    );
  expect(expanded).not.toMatch(/\$\w/);
  return expanded;
}

beforeAll(async () => {
  demo = await startCli(['demo', '--history-hours', 2]);
  await waitFor(
    async () => (await ask('SELECT last("p50") FROM "life" GROUP BY "platform"')).length === platforms.length,
    {
      timeoutMs: 150_000,
      intervalMs: 500,
    },
  );
  await waitFor(
    async () =>
      (await ask('SELECT last("max") FROM "summary" WHERE time > now() - 10s GROUP BY "platform"')).length ===
      platforms.length,
    { intervalMs: 500 },
  );
});

test('the demo is labelled, has history, and raises an alarm on a structure', async () => {
  expect((await demo.get('/api/v1/platforms')).platforms).toMatchObject(
    platforms.map((id) => ({ id, simulated: true })),
  );
  expect((await demo.get('/api/v1/platforms/semi/sea-states')).seaStates.length).toBeGreaterThanOrEqual(3);
  const { alarms } = await demo.get('/api/v1/alarms');
  expect(alarms.filter(({ priority }) => priority !== 'diagnostic').length).toBeGreaterThan(0);
  expect(await (await fetch(demo.url)).text()).toContain('<title>Plimsoll</title>');
});

test('the answers of the API are as its OpenAPI document says', async () => {
  const { paths, components } = await demo.get('/api/v1/openapi.json');
  const shapeOf = (schema) =>
    z.fromJSONSchema(
      JSON.parse(
        JSON.stringify({ ...schema, $defs: components.schemas }).replaceAll(
          '#/components/schemas/',
          '#/$defs/',
        ),
      ),
    );
  let answers = 0;
  for (const [path, { get }] of Object.entries(paths)) {
    const schema = get?.responses[200].content['application/json']?.schema;
    if (schema === undefined) continue;
    const ids = path.includes('/structure') ? ['jacket'] : ['ice-fixed', 'semi'];
    for (const id of path.includes('{id}') ? ids : ['']) {
      const [{ id: point } = {}] = id ? (await demo.get(`/api/v1/platforms/${id}/fatigue`)).points : [];
      const response = await fetch(demo.url + path.replace('{id}', id).replace('{point}', point));
      const answer = await response.json();
      expect(response.status, path).toBeLessThan(500);
      if (!response.ok) continue;
      expect(shapeOf(schema).safeParse(answer).error?.issues, `${path} of ${id}`).toBeUndefined();
      answers++;
    }
  }
  expect(answers).toBeGreaterThan(35);
  await expect(demo.get('/api/v1/alarms/history?limit=0')).rejects.toThrow(
    'limit is 0, but must be at least 1.',
  );
});

describe.each(dashboards)('$title', ({ templating, annotations, panels }) => {
  const choices = templating.list[0].multi
    ? [{ platform: 'all' }, { platform: ['jack-up', 'tlp'] }]
    : platforms.map((platform) => ({ platform, point: 'all' }));

  test('its variables and annotations', async () => {
    for (const { name, query } of templating.list) {
      const [{ values }] = await ask(expand(query, { platform: 'jack-up' }));
      expect(values.map(([, value]) => value)).toEqual(
        { platform: platforms.toSorted(), point: ['aft-spudcan', 'bow-brace'] }[name],
      );
    }
    const [{ target }] = annotations.list;
    const [{ columns, values }] = await ask(expand(target.query, { platform: 'jack-up' }));
    expect([columns, values[0]]).toEqual([
      ['time', target.textColumn, target.tagsColumn],
      [expect.any(Number), expect.any(String), expect.any(String)],
    ]);
  });

  const faultsOfShape = {
    stat: (series) => [
      series.length !== 1 || series[0].values.length !== 1 || series[0].columns.length !== 2,
    ],
    timeseries: (series) =>
      series.map(
        ({ values }) =>
          values.length < 2 || values.flat().some((value) => value !== null && typeof value !== 'number'),
      ),
    'state-timeline': (series, { fieldConfig }) =>
      series.map(({ values }) =>
        values.some(([, state]) => state !== null && !(state in fieldConfig.defaults.mappings[0].options)),
      ),
    table: (series, { fieldConfig, options }) => {
      const names = ['Time', ...Object.keys(series[0].tags ?? {}), ...series[0].columns];
      return [
        options.sortBy[0].displayName,
        ...(fieldConfig.overrides ?? []).map(({ matcher }) => matcher.options),
      ].map((name) => !names.includes(name));
    },
  };

  test.each(panels)('$title', async (panel) => {
    for (const { query, alias = '', resultFormat } of panel.targets) {
      expect(resultFormat).toBe(panel.type === 'table' ? 'table' : 'time_series');
      // No value may be carried over a gap, and no peak averaged away.
      expect(query).not.toMatch(/fill\((previous|linear|0)|mean\(|plimsoll_raw/);
      expect(query).toMatch(/\$timeFilter|time > now\(\) - 1[mh]/);
      const answers = (
        await Promise.all(choices.map((variables) => ask(expand(query, variables, panel.interval))))
      ).filter((series) => series.length > 0);
      expect(answers.length, query).toBeGreaterThan(0);
      for (const series of answers) {
        expect(faultsOfShape[panel.type](series, panel), query).not.toContain(true);
        expect(Object.keys(series[0].tags ?? {})).toEqual(
          expect.arrayContaining([...alias.matchAll(/\$tag_(\w+)/g)].map(([, tag]) => tag)),
        );
      }
      const filledColumns = answers
        .flat()
        .flatMap(({ columns, values }) => columns.filter((_, i) => values.some((row) => row[i] !== null)));
      expect(new Set([...filledColumns, 'by']), query).toEqual(new Set([...answers[0][0].columns, 'by']));
    }
  });
});

test('Ctrl-C leaves nothing running, and no data folder', async () => {
  expect((await demo.stop('SIGINT')).code).toBe(0);
  await expect(fetch(`${demo.influxUrl}/ping`)).rejects.toThrow('fetch failed');
  expect(existsSync(demo.dataDir)).toBe(false);
});
