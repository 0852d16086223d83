import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { tempDir } from '@test/services';
import { writeFile } from '@test/system';
import { platformWith, startMs } from '@test/platform';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { readFile } from './read-file';

const platform = platformWith({
  points: {},
  channels: { sg1: { kind: 'strain', unit: 'microstrain', rateHz: 2, column: 'Датчик' } },
});
const values = [12.5, -1034.25, NaN, 7, 0.125, 3.5];
const clean = values.map((value, i) => [startMs + 500 * i, value]);
const dir = tempDir();

async function samplesOf(file, options = {}) {
  const samples = [];
  for await (const blocks of readFile(file, { platform, note() {}, ...options }))
    for (const block of blocks)
      block.values.forEach((value, i) => samples.push([block.startMs + i * block.periodMs, value]));
  return samples;
}
const read = (content, options) => samplesOf(writeFile('a.csv', content, dir), options);

const iso = (i) => new Date(clean[i][0]).toISOString();
const shown = (i, missing = '') => (Number.isNaN(values[i]) ? missing : String(values[i]));
const table = (header, row, end = '\n') =>
  [header, ...values.map((_, i) => row(i))].filter((line) => line !== null).join(end) + end;
const plain = table('time,sg1', (i) => `${iso(i)},${shown(i)}`);
const clock = (i) => iso(i).slice(11, 23);
const windows1251 = (text) =>
  Buffer.from(
    [...text].map((letter) => (letter > '~' ? letter.charCodeAt(0) - 0x350 : letter.charCodeAt(0))),
  );

const near = (value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 9));

test.each([
  ['plain', plain],
  ['a byte-order mark, and no last line end', `\uFEFF${plain.trim()}`],
  ['gzip', gzipSync(plain)],
  ['UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
  ['UTF-16 without a mark, high byte first', Buffer.from(plain, 'utf16le').swap16()],
  [
    'Windows-1251 with semicolons and decimal commas',
    windows1251(
      table(
        'Время;Датчик',
        (i) => `05.01.2026 ${clock(i).replace('.', ',')};${shown(i).replace('.', ',')}`,
        '\r\n',
      ),
    ),
  ],
  ['Windows-1252 with the unit in the header', Buffer.from(plain.replace('sg1', 'SG1 [µm/m]'), 'latin1')],
  [
    'titles, comments, a units row and empty rows',
    `Leg A, north\nRate,2\n\n# made by logger 7\n${plain.replace('\n', '\nUTC,um/m\n,\n').replace(',7\n', ',7\n\n# pause\n')}End of record\n`,
  ],
  [
    'quotes, and grouped thousands',
    table(
      '"note","time","sg1"',
      (i) =>
        `"a, ""b""\nc","${iso(i)}","${Number.isNaN(values[i]) ? 'NaN' : values[i].toLocaleString('en')}"`,
    ),
  ],
  [
    'newest first, time last, old line ends',
    table('sg1\ttime', (i) => `${shown(5 - i, 'NA')}\t${iso(5 - i)}`, '\r'),
  ],
  [
    'blanks, with date and time under one name',
    table('time   sg1 [um/m]', (i) => `  2026-01-05 ${clock(i)}  ${shown(i, 'nan')}`),
  ],
  [
    'time in several columns',
    table('year,month,day,hour,minute,second,sg1', (i) => `2026,1,5,10,0,${i / 2},${shown(i)}`),
  ],
  [
    'date and time apart, with a month name',
    table('Date,Time,sg1', (i) => `05-Jan-2026,${clock(i)} AM,${shown(i)}`),
  ],
  ['Unix seconds', table('timestamp,sg1', (i) => `${clean[i][0] / 1000},${shown(i)}`)],
  ['whole-second stamps', table('time,sg1', (i) => `${iso(i).slice(0, 19)},${shown(i)}`)],
  ['two files joined, each with its header', plain.replace(',7\n', ',7\ntime,sg1\n')],
  ['seconds from zero', table('t [ms],sg1', (i) => `${500 * i},${shown(i)}`), { start: startMs }],
  [
    'no time and no header',
    table(null, (i) => `1,${shown(i, '-9999')}`),
    { start: startMs, columns: ['-', 'sg1'], missing: ['sg1=-9999'] },
  ],
  ['month first', table('time,sg1', (i) => `1/5/2026 ${clock(i)},${shown(i)}`), { dateOrder: 'mdy' }],
  [
    'local time',
    table('time,sg1', (i) => `2026-01-05 11${clock(i).slice(2)},${shown(i)}`),
    { timezone: 'Europe/Oslo' },
  ],
  [
    "another unit than the channel's",
    table('time,sg1 (mm/m)', (i) => `${iso(i)},${values[i] / 1000}`),
    { units: 'file' },
  ],
])('%s gives the clean result', async (_, content, options = {}) => {
  expect(await read(content, options)).toEqual(clean.map(([timeMs, value]) => [timeMs, near(value)]));
});

test('a workbook gives the clean result', async () => {
  const rows = clean.map(([timeMs, value]) => [
    { value: new Date(timeMs), type: Date, format: 'yyyy-mm-dd hh:mm:ss.000' },
    Number.isNaN(value) ? null : { value, type: Number },
  ]);
  await writeXlsx([[{ value: 'Strain & more' }], [{ value: 'time' }, { value: 'sg1' }], ...rows]).toFile(
    join(dir, 'a.xlsx'),
  );
  expect(await samplesOf(join(dir, 'a.xlsx'))).toEqual(clean);
});

test('rows that run through the repeated hour keep their order', async () => {
  const rows = ['01:30', '02:00', '02:30', '02:00', '02:30', '03:00'].map((time) => `2025-10-26 ${time},1`);
  const samples = await read(['time,sg1', ...rows].join('\n'), { timezone: 'Europe/Oslo' });
  expect(samples.map(([timeMs]) => timeMs)).toEqual(
    rows.map((_, i) => Date.UTC(2025, 9, 25, 23, 30 + 30 * i)),
  );
});

test('a long file is the same newest first, whatever falls on the edge of a chunk', async () => {
  const rows = Array.from(
    { length: 150_000 },
    (_, i) => `${new Date(startMs + 500 * i).toISOString()},"${i / 8}"`,
  );
  const samples = await read(['time,sg1', ...rows.toReversed()].join('\r\n'));
  expect([
    samples.length,
    samples.every(([timeMs, value], i) => timeMs === startMs + 500 * i && value === i / 8),
  ]).toEqual([150_000, true]);
});

test.each([
  [
    'time,sg1\n03/04/2026 10:00,1\n03/04/2026 10:01,2\n',
    {},
    /day or the month comes first. Give --date-order/,
  ],
  [
    'time,sg1\n2025-10-26 02:30,1\n',
    { timezone: 'Europe/Oslo' },
    /a.csv:2: 2025-10-26 02:30:00 comes twice.*--repeated-hour/,
  ],
  [plain.replace('sg1', 'sg1 [m/m]'), {}, /is in m\/m, but the channel sg1 is in microstrain.*--units file/],
  [plain.replace(',7\n', ',7x\n'), {}, /a.csv:5: "7x" in the column "sg1" is not a number/],
  [plain.replace(',7\n', ',7,5\n'), {}, /a.csv:5: the row has 3 columns/],
  [plain.replace(iso(3), '2026-13-45T10:00:00Z'), {}, /a.csv:5: .* is not a time/],
  [plain.replace('sg1', 'other'), {}, /none of its columns \(other\) is a channel.*--columns/],
  [plain, { columns: ['sg1'] }, /has 2 columns, but --columns names 1/],
  ['', {}, /is empty/],
  [gzipSync(plain).subarray(0, 60), {}, /damaged or cut short/],
])('what cannot be read is refused with its cause: %#', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test('any bytes give samples or an error that names the file', async () => {
  const damaged = fc
    .array(fc.tuple(fc.nat(plain.length - 1), fc.constantFrom(...'",; \t\n#-.:0\0é')), { maxLength: 6 })
    .map((changes) =>
      changes.reduce((text, [at, letter]) => text.slice(0, at) + letter + text.slice(at + 1), plain),
    );
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.uint8Array(), damaged), async (content) => {
      expect(
        await read(content).then(
          (samples) => samples.every(([timeMs]) => Number.isFinite(timeMs)),
          (error) => error.message.includes('a.csv') || error,
        ),
      ).toBe(true);
    }),
    { seed: 1, numRuns: 600 },
  );
});
