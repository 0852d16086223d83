import { writeFile } from '@test/system';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { readJointRecords } from './joint-records';

const read = (text, dateOrder) => readJointRecords(writeFile('records.csv', text), dateOrder);

test("a contractor's sheet is read with its own headings, dates and decimal commas", () => {
  const { records, unusedColumns } = read(
    [
      'Campaign 2021;;;',
      'Joint;Inspection date;Technique;Result;Crack depth (mm);Thickness (mm);Depth;Remarks',
      'a;03/06/2021;MPI;No indications;0;24,5;-31;"cleaned; ""bright""\nmetal"',
      'b;14/06/2021;ACFM;Crack;2,5;;-12;',
      'c;44361;UT;;;11;;',
    ].join('\r\n'),
  );
  expect(records.map(({ record }) => record)).toEqual([
    {
      point: 'a',
      time: '2021-06-03T00:00:00.000Z',
      kind: 'inspection',
      method: 'MPI',
      finding: 'sound',
      comment: 'cleaned; "bright" metal',
    },
    {
      point: 'a',
      time: '2021-06-03T00:00:00.000Z',
      kind: 'gauging',
      method: 'MPI',
      thicknessMm: 24.5,
      comment: 'cleaned; "bright" metal',
    },
    {
      point: 'b',
      time: '2021-06-14T00:00:00.000Z',
      kind: 'inspection',
      method: 'ACFM',
      finding: 'cracked',
      depthMm: 2.5,
    },
    { point: 'c', time: '2021-06-14T00:00:00.000Z', kind: 'gauging', method: 'UT', thicknessMm: 11 },
  ]);
  expect([records[2].place, unusedColumns]).toEqual([expect.stringMatching(/records.csv:5$/), ['depth']]);
});

test.each([
  ['a,03/06/2021,sound,', /:2: "03\/06\/2021" may have the day or the month first/],
  ['a,,sound,', /:2: "" is not a date/],
  ['a,2021-06-03,pitted,', /:2: the finding "pitted"/],
  ['a,2021-06-03,sound,3', /:2: depthMm is the size of a crack/],
  ['a,2021-06-03,cracked,deep', /:2: "deep" is not a number/],
  ['a,2021-06-03,cracked,#REF!', /:2: "#REF!" is not a number/],
  ['a,2021-06-03,,', /:2: finding is missing/],
])('%s is refused with its line', (row, message) => {
  expect(() => read(`point,date,finding,depthMm\n${row}`)).toThrow(message);
});

test('a crack whose size is in another unit does not pass for a sound joint', () => {
  expect(() => read('point,date,finding,Crack depth (in)\na,2021-06-03,ok,0\nb,2021-06-03,ok,0.1')).toThrow(
    /imported.\n[^\n]*:3: "crackdepthin" gives a crack's size/,
  );
});

test('a date that reads both ways follows the order that is given', () => {
  expect(
    ['dmy', 'mdy'].map((order) =>
      read('point,date,kind\na,03/06/2021,Repair', order).records[0].record.time.slice(0, 10),
    ),
  ).toEqual(['2021-06-03', '2021-03-06']);
});

test('a workbook is read from every sheet with records, and names those that it passes over', async () => {
  const day = (text) => ({ value: new Date(text), format: 'dd/mm/yyyy' });
  const sheets = Object.entries({
    Notes: [['Dive reports']],
    2025: [['Joint', 'Date', 'Result']],
    2021: [
      ['Joint', 'Date', 'Thickness (mm)'],
      ['a', day('2021-06-03'), 24.5],
    ],
    Latest: [
      ['Date', 'Weld', 'Result'],
      [day('2023-07-04'), 'b', 'cracked'],
    ],
  }).map(([sheet, data]) => ({ sheet, data }));
  const file = writeFile('campaigns.xlsx', await writeXlsx(sheets).toBuffer());
  expect(readJointRecords(file)).toMatchObject({
    records: [
      { record: { point: 'a', time: '2021-06-03T00:00:00.000Z', kind: 'gauging', thicknessMm: 24.5 } },
      {
        place: `${file}#Latest:2`,
        record: { point: 'b', time: '2023-07-04T00:00:00.000Z', finding: 'cracked' },
      },
    ],
    unusedSheets: [`${file}#Notes`],
  });
  expect(readJointRecords(`${file}#Latest`).records).toHaveLength(1);
  expect(() => readJointRecords(`${file}#2025`)).toThrow('no rows under its header');
});
