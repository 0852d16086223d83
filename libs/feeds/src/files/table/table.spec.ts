import { readContent, valuesOf } from '@test/logger-files';
import { platformWith, startMs } from '@test/platform';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const gauge = { kind: 'strain', unit: 'microstrain', rateHz: 1 };
const platform = platformWith({ points: {}, channels: { sg1: gauge, sg2: gauge } });
const read = (lines, options) => readContent(`${lines.flat().join('\n')}\n`, { platform, ...options });

const [a, b] = [
  [1.5, -2, 3, 40],
  [900, 901, 902.25, 903],
];
const both = {
  sg1: a.map((value, i) => [startMs + 1000 * i, value]),
  sg2: b.map((value, i) => [startMs + 1000 * i, value]),
};
const iso = (i) => new Date(startMs + 1000 * i).toISOString();
const rows = (row) => a.flatMap((_, i) => row(i));
const influx = (table, values, id) =>
  rows((i) => `,,${table},${iso(0)},${iso(9)},${iso(i)},${values[i]},value,sample,${id},alpha`);
const influxHeader = [
  '#group,false,false,true,true,false,false,true,true,true,true',
  '#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string,string',
  '#default,_result,,,,,,,,,',
  ',result,table,_start,_stop,_time,_value,_field,_measurement,channel,platform',
];

// prettier-ignore
test.each([
  ['long form', ['tag,time,value', rows((i) => [`sg1,${iso(i)},${a[i]}`, `sg2,${iso(i)},${b[i]}`])]],
  ['long form by tag, newest first, with units and quality', ['TagName;Timestamp;Value;Units;Quality', rows((i) => `sg2;${iso(3 - i)};${b[3 - i]};um/m;Good`), rows((i) => `sg1;${iso(3 - i)};${a[3 - i]};um/m;Good`)]],
  ['long form without a header', [rows((i) => [`${iso(i)},sg1,${a[i]}`, `${iso(i)},sg2,${b[i]}`])]],
  ['long form beside a tag of words', ['time,point,reading', rows((i) => [`${iso(i)},sg1,${a[i]}`, `${iso(i)},pump,RUNNING`, `${iso(i)},sg2,${b[i]}`])]],
  ["InfluxDB's annotated CSV", [influxHeader, influx(0, a, 'sg1'), '', influxHeader, influx(1, b, 'sg2')]],
  ["InfluxDB 1's CSV", ['name,time,channel,value', rows((i) => [`sample,${startMs + 1000 * i}000000,sg1,${a[i]}`, `sample,${startMs + 1000 * i}000000,sg2,${b[i]}`])]],
  ["Grafana's CSV", ['sep=,', '"Time","sample.mean {channel: sg1}","sample.mean {channel: sg2}"', rows((i) => `2026-01-05 10:00:0${i},${a[i]} µε,${b[i]} µε`)]],
  ['units in the cells that change their prefix', ['time,sg1,sg2', rows((i) => `${iso(i)},${a[i]} um/m,${i === 3 ? '0.903 mm/m' : `${b[i]}um/m`}`)]],
  ['a header that changes', ['time,sg1,sg2', rows((i) => (i < 2 ? `${iso(i)},${a[i]},${b[i]}` : [])), 'sg2,extra,time,sg1', rows((i) => (i < 2 ? [] : `${b[i]},7,${iso(i)},${a[i]}`))]],
  ['a header in a comment that changes', ['# time sg1 sg2', rows((i) => [...(i === 1 ? ['# time of the check on sg1 follows', '# time sg2 sg1'] : []), i < 1 ? `${iso(i)} ${a[i]} ${b[i]}` : `${iso(i)} ${b[i]} ${a[i]}`])]],
  ['units that change', ['time,sg1,sg2', 'UTC,um/m,um/m', rows((i) => (i < 3 ? `${iso(i)},${a[i]},${b[i]}` : ['time,sg1,sg2', 'UTC,mm/m,um/m', `${iso(i)},0.04,903`]))], { units: 'file' }],
  ['a summary under the table', ['time,sg1,sg2', rows((i) => `${iso(i)},${a[i]},${b[i]}`), 'Statistics,sg1,sg2', 'min,-2,900', 'max,40,903']],
  ['settings above the header', ['Rate,Gain', '1,2.1', '05.01.2026', 'time,sg1,sg2', rows((i) => `${iso(i)},${a[i]},${b[i]}`)]],
  ['gains above the header', ['Channel,sg1,sg2', 'Gain,2.1,2.1', 'time,sg1,sg2', rows((i) => `${iso(i)},${a[i]},${b[i]}`)]],
  ['words in the first rows', ['time,sg1,sg2,status', rows((i) => `${startMs / 1000 + i},${a[i]},${b[i]},${i < 1 ? 'INIT' : ''}`)]],
  ...[
    ['compact digits', 'timestamp', (i) => `2026010510000${i}`],
    ['compact digits with milliseconds', 'time', (i) => `2026010510000${i}000`],
    ['compact digits that were saved as a number', 'time', (i) => `2.026010510000${i}E+13`],
    ['compact digits in two parts', 'time', (i) => `20260105_10000${i}`],
    ['compact digits in two columns', 'date,time', (i) => `20260105,10000${i}`],
    ['spreadsheet serials', 'time', (i) => (46_027 + (36_000 + i) / 86_400).toFixed(8)],
    ['seconds since 1904', 'time', (i) => startMs / 1000 + 2_082_844_800 + i],
    ['a time column by another name', 'logged', (i) => startMs / 1000 + i],
  ].map(([title, name, time]) => [title, [`${name},sg1,sg2`, rows((i) => `${time(i)},${a[i]},${b[i]}`)]]),
])('%s gives both gauges at their times', async (_, lines, options = {}) => {
  const { series, account } = await read(lines, options);
  expect({ ...series }).toEqual(both);
  expect(account.skipped.reduce((sum, { rows: count }) => sum + count, account.rowsUsed)).toBe(lines.flat().length);
});

test('each channel keeps to the time column before it', async () => {
  const { series } = await read(
    ['Time 1 (s),sg1,Time 2 (s),sg2', '5,1,6,10', '5.5,2,8,20', '6,3,,', '6.5,4,,'],
    { start: startMs },
  );
  expect(series.sg1).toEqual([1, 2, 3, 4].map((value, i) => [startMs + 500 * i, value]));
  expect(series.sg2).toEqual([
    [startMs + 1000, 10],
    [startMs + 3000, 20],
  ]);
});

test('a first row whose time cannot be read gets a note, and does not pass for a header', async () => {
  const { notes } = await read(['time,sg1', 'ca. 0,1500', '1,2', '2,3', '3,4']);
  expect(notes).toMatch(/Skipped 1 row: numbers above the table.*See line 2: ca. 0 1500/);
});

test('seconds since midnight are no spreadsheet serials', async () => {
  const { series } = await read(['time,sg1', '46037,1', '46038,2', '46039,3']);
  expect(series.sg1.map(([timeMs]) => timeMs)).toEqual([46_037_000, 46_038_000, 46_039_000]);
});

test('a large file by tag comes out side by side, and whole', async () => {
  const count = 270_000;
  const of = (id) => Array.from({ length: count }, (_, i) => `${id},${startMs + 1000 * i},${i % 7}`);
  const { blocks, series } = await read(['tag,time,value', of('sg1'), of('sg2')]);
  expect(blocks.every(({ startMs: ms }, i) => i === 0 || ms >= blocks[i - 1].startMs)).toBe(true);
  for (const samples of [series.sg1, series.sg2])
    expect([
      samples.length,
      samples.every(([ms, value], i) => ms === startMs + 1000 * i && value === i % 7),
    ]).toEqual([count, true]);
});

test('in long form, bad quality is missing, and the rows of other tags are accounted for', async () => {
  const { series, notes } = await read([
    'tag,time,value,quality',
    `sg1,${iso(0)},1,192`,
    `sg1,${iso(1)},0,24`,
    `sg9,${iso(1)},5,192`,
    `sg1,${iso(2)},I/O Timeout,192`,
  ]);
  expect(valuesOf(series.sg1)).toEqual([1, NaN, NaN]);
  expect(notes).toMatch(
    /Skipped 1 row: of a tag that feeds no channel. See line 4: sg9[^]*"I\/O Timeout"[^]*bad quality in 1 row/,
  );
});

test('midnight with the date of the day that it ends is 24:00, but not in a file that runs backwards', async () => {
  const times = async (...stamps) =>
    (await read(['time,sg1', stamps.map((stamp) => `2026-01-0${stamp},1`)])).series.sg1.map(
      ([ms]) => (ms - Date.UTC(2026, 0, 6)) / 60_000,
    );
  expect(await times('5 23:50', '5 00:00', '6 00:10')).toEqual([-10, 0, 10]);
  expect(await times('6 00:10', '6 00:00', '5 23:50')).toEqual([-10, 0, 10]);
});

test.each([
  [[5, -9999, 6], {}, [5, NaN, 6], /jumps to -9999 in 1 row.*taken as missing/],
  [[-9999, -9999, 6], {}, [NaN, NaN, 6], /in 2 rows/],
  [[5, 9.9e37, 6], {}, [5, NaN, 6], /beyond 1e30/],
  [[5, -999, 6], {}, [5, -999, 6], /kept as a reading. Give --missing -999/],
  [[-9990, -9999, -10_004], {}, [-9990, -9999, -10_004], /^$/],
  [[5, -9999, 6], { missing: ['none'] }, [5, -9999, 6], /^$/],
])('the sentinel in %j', async (values, options, wanted, note) => {
  const { series, notes } = await read(['time,sg1', values.map((value, i) => `${iso(i)},${value}`)], options);
  expect([valuesOf(series.sg1), notes]).toEqual([wanted, expect.stringMatching(note)]);
});

test("Campbell's and NDBC's marks are missing, and a direction of 99 is not", async () => {
  const toa5 = await read([
    '"TOA5","rig"',
    '"TIMESTAMP","sg1"',
    '"TS",""',
    '"","Smp"',
    [1, 7999, -7999].map((value, i) => `"2026-01-05 10:00:0${i}",${value}`),
  ]);
  expect(valuesOf(toa5.series.sg1)).toEqual([1, NaN, NaN]);
  const { series } = await read(
    ['#YY MM DD hh mm WDIR WSPD GDR GST GTIME', '2026 01 05 10 00 99 99.0 999 99.0 9999'],
    { platform: undefined },
  );
  expect(Object.values(series).map(([[, value]]) => value)).toEqual([99, NaN, NaN, NaN, NaN]);
});

test.each([
  [['1976-05-01T00:00:00Z,1'], /dated 1976-05-01, which is not plausible/],
  [[`${iso(0)},1`, `${iso(1)},1`, `${iso(2)},1`, '2092-01-05T00:00:00Z,1'], /dated 2092-01-05/],
  [
    [`${iso(0)},1`, `${iso(1)},1`, `${iso(2)},1`, '2000-01-01T00:00:00Z,1'],
    /leap from 2026-01-05 to 2000-01-01/,
  ],
])('an implausible year gets a note: %#', async (lines, note) => {
  expect((await read(['time,sg1', lines])).notes).toMatch(note);
});

test.each([
  [`time,sg1\n${'7'.repeat(3e6)}\n`, /a.dat:2: the line is longer than 1048576 bytes/],
  [`time,sg1\n${iso(0)},1.2 K\n${iso(1)},950\n${iso(2)},1.3 K\n`, /is in K, but the channel sg1/],
  [`tag,rig,time,value\nsg1,a,${iso(0)},1\nsg1,b,${iso(0)},2\n`, /2 series that could feed sg1: a, b/],
  ['MATLAB 5.0 MAT-file, Platform: GLNXA64', /is a MATLAB MAT file.*Export it as CSV/],
  ['"TOB3","rig"\r\n', /is a Campbell TOB2 or TOB3 card file.*CardConvert/],
  ['\x01\0\0\0\x02\x03\x04\0', /is not a text file/],
])('is refused with its cause: %#', async (content, message) => {
  await expect(readContent(content, { platform })).rejects.toThrow(message);
});

test('whatever stands between the rows, each line is used or skipped, and each sample is read', async () => {
  const other = fc.constantFrom('', ',,', '# note', 'Logger restarted', 'time,sg1,sg2', 'swap');
  const property = fc.asyncProperty(
    fc.array(fc.array(other, { maxLength: 3 }), { minLength: 2, maxLength: 8 }),
    async (between) => {
      let isSwapped = false;
      const lines = ['time,sg1,sg2'];
      for (const [i, others] of between.entries()) {
        lines.push(isSwapped ? `${iso(i)},${-i - 1},${i}` : `${iso(i)},${i},${-i - 1}`);
        for (const line of others) {
          if (/^(swap|time)/.test(line)) isSwapped = line === 'swap';
          lines.push(line === 'swap' ? 'time,sg2,sg1' : line);
        }
      }
      const { series, account } = await read(lines);
      expect(valuesOf(series.sg1)).toEqual(between.map((_, i) => i));
      expect([account.rowsUsed, account.skipped.reduce((sum, { rows: count }) => sum + count, 0)]).toEqual([
        between.length,
        lines.length - between.length,
      ]);
    },
  );
  await fc.assert(property, { seed: 18, numRuns: 150 });
});
