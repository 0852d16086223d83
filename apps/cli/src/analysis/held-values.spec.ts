import { readContent } from '@test/logger-files';
import { platformWith, startMs, steel } from '@test/twin';
import { expect, test } from 'vitest';
import { analyze } from './analysis';

const gauge = { kind: 'stress', unit: 'MPa', rateHz: 1 };
const platform = platformWith({
  channels: { steady: { ...gauge, onChange: true }, lively: gauge },
  points: { joint: { stress: { steady: 1, lively: 1 }, element: 'primary', steel } },
});

async function analysed(reports, livelyS) {
  const rows = [
    ...reports.map(([s, value]) => ['steady', s, value]),
    ...livelyS.map((s) => ['lively', s, s === 77 ? 200 : s % 2]),
  ];
  const lines = rows.map(([tag, s, value]) => `${tag},${startMs + 1000 * s},${value}\n`);
  return analyze([(await readContent(`tag,time,value\n${lines.join('')}`, { platform })).blocks], platform);
}
const seconds = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

test("a historian's tag holds its value, so an overload between its reports is seen", async () => {
  const { channels, checks } = await analysed(
    [
      [0, 10],
      [40, 190],
      [40.2, 180],
      [110, 10],
    ],
    seconds(0, 120),
  );
  expect(channels.find(({ id }) => id === 'steady')).toMatchObject({ samples: 121, repeated: 0, max: 190 });
  expect(checks.find(({ id }) => id === 'strength:joint').state).toBe('exceeded');
});

test('it holds nothing across a pause of the whole file', async () => {
  const { channels } = await analysed([[0, 10]], [...seconds(0, 30), ...seconds(300, 330)]);
  expect(channels.find(({ id }) => id === 'steady').samples).toBe(30);
});
