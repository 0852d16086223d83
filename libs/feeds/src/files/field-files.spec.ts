import { packed, readContent, tdmsSegment, valuesOf } from '@test/logger-files';
import { platformWith, startMs } from '@test/platform';
import { expect, test } from 'vitest';

const read = (lines, options) => readContent(`${lines.flat().join('\r\n')}\r\n`, options);
const stamp = (i) => new Date(startMs + 1000 * i).toISOString();
const timesOf = (samples) => samples.map(([timeMs]) => Math.round(10 * (timeMs - startMs)) / 10);
const upTo = (count, each) => Array.from({ length: count }, (_, i) => each(i));

test.each([
  [
    ',',
    ['10.5', '(12.5)', '"(1,212.5)"', '3.5-', '- 4.5', '+ 2'],
    [10.5, -12.5, -1212.5, -3.5, -4.5, 2],
    /^$/,
  ],
  [';', ['(12,5)', '(3)', '1'], [-12.5, -3, 1], /^$/],
  [',', ['"1,234"', '987', '"2,100"'], [1234, 987, 2100], /comma of 1,234 .* thousands/],
  [',', ['"1,234"', '"2,100"'], [1.234, 2.1], /comma of 1,234 .* decimals/],
  [';', [...upTo(700, () => '0'), '1,234', '1.234'], [...upTo(700, () => 0), 1.234, 1.234], /^$/],
])('numbers as spreadsheets and loggers write them: %#', async (delimiter, cells, values, note) => {
  const { series, notes } = await read([
    `time${delimiter}sg1`,
    cells.map((cell, i) => stamp(i) + delimiter + cell),
  ]);
  expect([valuesOf(series.sg1), notes]).toEqual([values, expect.stringMatching(note)]);
});

// prettier-ignore
test.each([
  ['an offset in the heading', '"Date Time, GMT+01:00",sg1', (i) => `2026-01-05 11:00:00.${250 * i},${i}`],
  ['an offset as the unit', 'Time (UTC-5),sg1', (i) => `2026-01-05 05:00:00.${250 * i},${i}`],
  ["Go's", 'time,sg1', (i) => `2026-01-05 11:00:00.${250 * i} +0100 CET,${i}`],
  ["JavaScript's", 'time,sg1', (i) => `Mon Jan 05 2026 11:00:00.${250 * i} GMT+0100 (Central European Standard Time),${i}`],
  ['a colon before the milliseconds', 'time,sg1', (i) => `2026-01-05 10:00:00:${250 * i},${i}`],
  ['milliseconds in the next column', 'Date&Time,ms,sg1', (i) => `2026/01/05 10:00:00,${250 * i},${i}`],
  ['.NET ticks', 'time,sg1', (i) => `${startMs + 250 * i + 719_162 * 864e5}0000,${i}`],
  ['Windows file times', 'time,sg1', (i) => `${startMs + 250 * i - Date.UTC(1601, 0)}0000,${i}`],
  ['a unit joined to the name', 'TimeMs,sg1', (i) => `${250 * i},${i}`],
  ["R's numbered rows", '"time" "sg1"', (i) => `"${i}" ${i / 4} ${i}`],
  ['numbered columns', 'time,sg1\n(1),(2)', (i) => `${i / 4},${i}`],
])('times: %s', async (_, header, row) => {
  const { series } = await read([header, [1, 2, 3].map(row)], { start: startMs + 250 });
  expect([timesOf(series.sg1), valuesOf(series.sg1)]).toEqual([[250, 500, 750], [1, 2, 3]]);
});

test('a date, a time and a whole number between commas are not cut at the blank', async () => {
  const { series } = await read([
    'time,sg1',
    ['1', 'OVER', '2', '3', 'OVER'].map((cell, i) => `2026-01-05 10:00:0${i},${cell}`),
  ]);
  expect(valuesOf(series.sg1)).toEqual([1, NaN, 2, 3, NaN]);
});

test.each([
  ['OPC UA', 'tag,time,value,StatusCode', ['0', '2156658688', '1083179008']],
  ['OPC UA in hexadecimal', 'tag,time,value,quality', ['0x00000000', '0x808C0000', '0x40900000']],
  ['Wonderware', 'TagName,DateTime,Value,vValue,Quality,OPCQuality', ['1,0,192', '2,1,24', '3,16,68']],
  ['Ignition', 'tagid,t_stamp,floatvalue,dataintegrity', ['192', '0', '68']],
])('qualities as %s gives them: bad is missing, and uncertain gets a note', async (_, header, codes) => {
  const rows = codes.flatMap((code, i) => [7, 8].map((tag) => `${tag},${stamp(i)},${i + 1},${code}`));
  const { series, notes } = await read([header, rows]);
  expect(Object.entries(series).map(([tag, samples]) => [tag, valuesOf(samples)])).toEqual([
    ['7', [1, NaN, 3]],
    ['8', [1, NaN, 3]],
  ]);
  expect(notes).toMatch(/"7" has a quality that is not known as good.* in 1 row/);
});

/** A channel is `[name, stepMs, count]`. Times are written to 0.01 s, and a gauge counts its rows. */
function catman(...channels) {
  const across = (cell) =>
    `${channels
      .map(cell)
      .join('\t')
      .replaceAll(/\.(?=\d+(\s|$))/g, ',')}\t`;
  const isTime = (name) => name.startsWith('Time');
  return [
    ['HBM_CATMAN_DATAFILE_40', '', `CHANNELS: ${channels.length}`, 'SEPARATOR: 9', 'MAXLINES: 600', ''],
    across(([name]) => name),
    across(([name]) => (isTime(name) ? 's' : 'mm')),
    across(() => 'T0 =2026-01-05 10:00:00'),
    across(([, stepMs]) => `dt =${stepMs} ms`),
    '',
    upTo(600, (i) =>
      across(([name, stepMs, count]) =>
        i >= count ? '' : isTime(name) ? ((i * stepMs) / 1000).toFixed(2) : i,
      ),
    ),
  ];
}

const [fast, slow] = [
  ['sg1', 5, 600],
  ['sg2', 100, 30],
];
const [fastTime, slowTime] = [
  ['Time  1 - default sample rate', 5, 600],
  ['Time  2 - slow sample rate', 100, 30],
];

test.each([
  ['after their channels', [fast, fastTime, slow, slowTime]],
  ['all first', [fastTime, slowTime, fast, slow]],
  ['for one rate only', [fastTime, fast, slow]],
  ['left out', [fast, slow]],
])('catman ASCII with rounded time channels %s', async (_, channels) => {
  const { series } = await read(catman(...channels));
  expect([timesOf(series.sg1), timesOf(series.sg2)]).toEqual([
    upTo(600, (i) => 5 * i),
    upTo(30, (i) => 100 * i),
  ]);
  expect(valuesOf(series.sg2)).toEqual(upTo(30, (i) => i));
});

async function scaled(type, settings, stored) {
  const properties = Object.fromEntries([
    ['NI_Scale[0]_Scale_Type', type],
    ...Object.entries(settings).map(([name, value]) => [`NI_Scale[0]_${type}_${name}`, value]),
  ]);
  const { series } = await readContent(
    tdmsSegment({ objects: [["/'g'/'sg1'", [10, 1], properties]], data: packed('Float64', [stored]) }),
    {
      platform: platformWith({
        points: {},
        channels: { sg1: { kind: 'strain', unit: 'microstrain', rateHz: 1 } },
      }),
    },
  );
  return series.sg1[0][1];
}

// The settings and strains are those of npTDMS's tests.
test.each([
  [10_183, -1183.471],
  [10_184, -1820.724],
  [10_185, -1818.557],
  [10_188, -3645.599],
  [10_189, -2375.287],
  [10_271, -4729.64],
  [10_272, -4729.64],
])(
  'TDMS bridge %i gives strain, also where the channel names no unit',
  async (Configuration, microstrain) => {
    const bridge = {
      Configuration,
      Poisson_Ratio: 0.3,
      Gage_Resistance: 350,
      Lead_Wire_Resistance: 1.234,
      Initial_Bridge_Voltage: 0.00135,
      Gage_Factor: 2.1,
      Bridge_Shunt_Calibration_Gain_Adjustment: 1.123,
      Voltage_Excitation: 2.5,
    };
    expect(await scaled('Strain', bridge, 0.0068827)).toBeCloseTo(microstrain, 2);
  },
);

test("numbers that TDMS's Advanced API wrote are readings", async () => {
  expect(await scaled('AdvancedAPI', {}, 12.5)).toBe(12.5);
});

const twoDigits = (hour) => String(hour).padStart(2, '0');

test.each([
  ['dates', (hour) => `2026-01-05 ${twoDigits(hour)}:00`],
  ['compact digits', (hour) => `20260105${twoDigits(hour)}00`],
  ['times of day', (hour) => `${twoDigits(hour)}:00:00`],
])("a day's export of one tag after another keeps them all on that day: %s", async (_, time) => {
  const dayMs = Date.UTC(2026, 0, 5);
  const rows = ['a', 'b', 'c'].flatMap((tag) => upTo(24, (hour) => `${tag},${time(hour)},${hour}`));
  const { series } = await read(['tag,time,value', rows], { start: dayMs });
  const day = upTo(24, (hour) => [dayMs + 3_600_000 * hour, hour]);
  expect({ ...series }).toEqual({ a: day, b: day, c: day });
});

test.each([
  ['by tag', (rows) => rows.toSorted((a, b) => a[0].localeCompare(b[0]))],
  ['by time', (rows) => rows],
])('long form %s runs through the hour that comes twice', async (_, order) => {
  const clocks = ['01:30', '02:00', '02:30', '02:00', '02:30', '03:00'];
  const rows = clocks.flatMap((clock, i) => ['a', 'b'].map((tag) => `${tag},2025-10-26 ${clock},${i}`));
  const { series } = await read(['tag,time,value', order(rows)], { timezone: 'Europe/Oslo' });
  const night = upTo(6, (i) => [Date.UTC(2025, 9, 25, 23, 30 + 30 * i), i]);
  expect({ ...series }).toEqual({ a: night, b: night });
});

test("in long form, a later header's unit is converted to the first's", async () => {
  const { series, units } = await read([
    ['tag,time,value [um/m]', `a,${stamp(0)},1`, `a,${stamp(1)},2`],
    ['tag,time,value [ε]', `a,${stamp(2)},0.5`, `a,${stamp(3)},0.25`],
  ]);
  expect([units.a, valuesOf(series.a)]).toEqual(['um/m', [1, 2, 500_000, 250_000]]);
});
