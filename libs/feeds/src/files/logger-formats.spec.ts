import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { damaged, packed, readContent, readPath, tdmsSegment, tdmsTime, valuesOf } from '@test/logger-files';
import { spectrumIn } from '@plimsoll/platform';
import { tempDir } from '@test/services';
import { writeFile } from '@test/system';
import { describeWithShared, sharedPath } from '@test/shared';
import { platformWith, startMs } from '@test/platform';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const gauge = { kind: 'strain', unit: 'microstrain', rateHz: 2 };
const platform = platformWith({ points: {}, channels: { sg1: gauge, sg2: gauge } });
const at = (periodMs, values, fromMs = startMs) =>
  values.map((value, i) => [fromMs + periodMs * i, Number.isNaN(value) ? NaN : expect.closeTo(value, 6)]);
const text = (...lines) => `${lines.join('\r\n')}\r\n`;

const waveform = { wf_start_time: new Date(startMs), wf_increment: 0.5 };
const [sg1, sg2] = ["/'hull'/'sg1'", "/'hull'/'sg2'"];
const tdms = Buffer.concat([
  tdmsSegment({
    objects: [
      ['/'],
      [sg1, [10, 2], { ...waveform, unit_string: 'Strain' }],
      [
        sg2,
        [2, 1],
        {
          ...waveform,
          wf_increment: 1,
          'NI_Scale[0]_Scale_Type': 'Linear',
          'NI_Scale[0]_Linear_Slope': 2,
          'NI_Scale[0]_Linear_Y_Intercept': 1,
        },
      ],
    ],
    data: Buffer.concat([
      packed('Float64', [1e-6, 2e-6]),
      packed('Int16', [-5]),
      packed('Float64', [3e-6, 4e-6]),
      packed('Int16', [6]),
    ]),
  }),
  tdmsSegment({ data: Buffer.concat([packed('Float64', [5e-6, 6e-6]), packed('Int16', [7])]) }),
  tdmsSegment({
    objects: [[sg1, [10, 1], { wf_start_time: new Date(startMs + 60_250) }], [sg2]],
    newList: false,
    data: packed('Float64', [7e-6]),
  }),
]);

describe('TDMS', () => {
  test.each([
    ['as it is', tdms],
    ['gzipped', gzipSync(tdms)],
  ])('%s gives each channel its own times, unit and scale', async (_, bytes) => {
    const { series } = await readContent(bytes, { platform });
    expect(series.sg1).toEqual([...at(500, [1, 2, 3, 4, 5, 6]), ...at(500, [7], startMs + 60_250)]);
    expect(series.sg2).toEqual(at(1000, [-9, 13, 15]));
  });

  test('interleaved, high byte first, with a channel of times, and never closed', async () => {
    const rows = [0, 1, 2].flatMap((i) => [
      tdmsTime(startMs + 250 * i, true),
      packed('Float32', [i + 0.5], false),
    ]);
    const objects = [
      ["/'hull'/'stamp'", [0x44, 2]],
      [sg1, [9, 2]],
    ];
    const data = Buffer.concat([...rows, Buffer.alloc(7, 1)]);
    const { series, notes } = await readContent(
      tdmsSegment({ objects, data, interleaved: true, bigEndian: true, unclosed: true }),
    );
    expect([series.sg1, notes]).toEqual([
      at(250, [0.5, 1.5, 2.5]),
      expect.stringMatching(/not closed properly/),
    ]);
  });

  test('a group for each write is one series', async () => {
    const write = (i) =>
      tdmsSegment({
        objects: [
          [`/'Untitled ${i}'/'sg1'`, [9, 2], { ...waveform, wf_start_time: new Date(startMs + 1000 * i) }],
        ],
        data: packed('Float32', [2 * i, 2 * i + 1]),
      });
    expect((await readContent(Buffer.concat([0, 1, 2].map(write)), { platform })).series.sg1).toEqual(
      at(500, [0, 1, 2, 3, 4, 5]),
    );
  });

  // Each bridge's four arms at a strain, as NI draws them. The voltage follows from Kirchhoff's laws.
  const [strain, g, nu] = [800e-6, 2.1, 0.3];
  const [up, down, acrossUp, acrossDown] = [1, -1, nu, -nu].map((share) => 1 + share * g * strain);
  test.each([
    [10_271, [1, 1, 1, up]],
    [10_188, [1, 1, acrossDown, up]],
    [10_189, [1, 1, down, up]],
    [10_183, [down, up, down, up]],
    [10_184, [acrossDown, acrossUp, down, up]],
    [10_185, [acrossDown, up, acrossDown, up]],
  ])('the strain bridge %i, after a polynomial', async (Configuration, [r1, r2, r3, r4]) => {
    const volts = 2.5 * (r3 / (r3 + r4) - r2 / (r1 + r2)) + 0.001;
    const scale = (number, type, settings) => [
      [`NI_Scale[${number}]_Scale_Type`, type],
      ...Object.entries(settings).map(([key, value]) => [`NI_Scale[${number}]_${type}_${key}`, value]),
    ];
    const properties = Object.fromEntries([
      ['unit_string', 'Strain'],
      ...scale(0, 'Polynomial', { Coefficients_Size: 2, 'Coefficients[0]': 0.5, 'Coefficients[1]': 4 }),
      ...scale(1, 'Strain', {
        Input_Source: 0,
        Configuration,
        Poisson_Ratio: nu,
        Gage_Factor: g,
        Voltage_Excitation: 2.5,
        Initial_Bridge_Voltage: 0.001,
      }),
    ]);
    const { series } = await readContent(
      tdmsSegment({ objects: [[sg1, [10, 1], properties]], data: packed('Float64', [(volts - 0.5) / 4]) }),
      { platform },
    );
    expect(series.sg1[0][1]).toBeCloseTo(800, 6);
  });

  test('a channel with a scale that is not worked out is left out, and named', async () => {
    const objects = [
      [sg1, [9, 1], waveform],
      [sg2, [9, 1], { 'NI_Scale[0]_Scale_Type': 'Thermocouple' }],
    ];
    const { series, notes } = await readContent(tdmsSegment({ objects, data: packed('Float32', [1, 2]) }));
    expect([Object.keys(series), notes]).toEqual([
      ['sg1'],
      expect.stringMatching(/of the type Thermocouple.*: sg2/),
    ]);
  });
});

const tob1 = Buffer.concat([
  Buffer.from(
    text(
      '"TOB1","rig","CR6"',
      '"SECONDS","NANOSECONDS","sg1","name","sg2"',
      '"SECONDS","NANOSECONDS","","",""',
      '"","","Smp","Smp","Smp"',
      '"ULONG","ULONG","FP2","ASCII(3)","IEEE4"',
    ),
  ),
  // 12.34, -0.005, no number and 7999, in Campbell's two bytes.
  ...[0x44d2, 0xe005, 0x9ffe, 0x1f3f].flatMap((bits, i) => [
    packed('Uint32', [(startMs - Date.UTC(1990, 0, 1)) / 1000 + 3600 + (i >> 1), 5e8 * (i % 2)]),
    packed('Uint16', [bits], false),
    Buffer.from('ab\0'),
    packed('Float32', [i]),
  ]),
]);

test('TOB1 gives its records in its zone, and accounts for one that is cut short', async () => {
  const { series, notes } = await readContent(Buffer.concat([tob1, Buffer.of(1, 2, 3)]), {
    platform,
    timezone: 'Europe/Oslo',
  });
  expect({ ...series }).toEqual({ sg1: at(500, [12.34, -0.005, NaN, NaN]), sg2: at(500, [0, 1, 2, 3]) });
  expect(notes).toMatch(/Skipped 1 row: cut short/);
  await expect(readContent(Buffer.concat([tob1, tob1]))).rejects.toThrow(
    /record 5.*several files were joined/,
  );
});

function catman(channels) {
  const counted = (value) => Buffer.concat([packed('Int16', [value.length]), Buffer.from(value, 'latin1')]);
  const headers = channels.flatMap(([name, unit, count, periodMs, storedAs]) => {
    const extended = Buffer.alloc(148);
    packed('Float64', [46_027 + 10 / 24, periodMs]).copy(extended);
    extended[140] = storedAs;
    return [
      packed('Int16', [1]),
      packed('Int32', [count]),
      ...[name, unit, ''].map(counted),
      packed('Int16', [0, 8]),
      Buffer.alloc(8),
      packed('Int32', [148]),
      extended,
      Buffer.alloc(11),
    ];
  });
  const header = Buffer.concat([
    Buffer.alloc(66),
    packed('Int16', [channels.length]),
    Buffer.alloc(8 + 4 * channels.length),
    ...headers,
  ]);
  return Buffer.concat([
    packed('Int16', [5012]),
    packed('Int32', [6 + header.length]),
    header,
    ...channels.map((channel) => channel[5]),
  ]);
}
const catmanBin = catman([
  ['Time  1 - default sample rate', 's', 3, 500, 0, packed('Float64', [0, 0.5, 1])],
  ['sg1', 'µm/m', 3, 500, 1, packed('Float32', [1.5, -1e6, 3])],
  ['sg2', 'mm/m', 2, 2000, 2, Buffer.concat([packed('Float64', [-1, 1]), packed('Uint16', [0, 32_767])])],
]);
const catmanAscii = text(
  'HBM_CATMAN_DATAFILE_40',
  '',
  '05.01.2026',
  '10:07',
  'CHANNELS: 4',
  'SEPARATOR: 9',
  'MAXLINES: 3',
  '',
  'Time  1 - default sample rate\tsg1\tTime  1 - slow sample rate\tsg2',
  's\tµm/m\ts\tmm/m',
  Array(4).fill('T0 =05.01.2026 10:00:00').join('\t'),
  'dt =500 ms\tdt =500 ms\tdt =2 s\tdt =2 s',
  '',
  '0,0\t1,5\t0\t-1,0\t',
  '0,5\t-1000000\t2\t1,0\t',
  '1,0\t3,0\t\t\t',
);

test.each([
  ['BIN', catmanBin],
  ['ASCII', catmanAscii],
  ['ASCII that was saved with semicolons', catmanAscii.replaceAll('\t', ';')],
])('catman %s gives each rate its own times', async (_, content) => {
  const { series } = await readContent(content, { platform });
  expect({ ...series }).toEqual({ sg1: at(500, [1.5, NaN, 3]), sg2: at(2000, [-1000, 1000]) });
});

const lvmSegment = (time, x0, ...rows) => [
  'Channels\t2\t\t',
  'Samples\t2\t1\t',
  'Date\t2026/01/05\t2026/01/05\t',
  `Time\t${time}\t${time}\t`,
  'Y_Unit_Label\tmicrostrain\tStrain\t',
  `X0\t${x0}\t${x0}\t`,
  'Delta_X\t0,5\t1,0\t',
  '***End_of_Header***',
  'X_Value\tsg1\tsg2\tComment',
  ...rows,
  '\t',
];
const lvm = (xColumns, ...segments) =>
  text(
    'LabVIEW Measurement\t',
    'Writer_Version\t2',
    'Separator\tTab',
    'Decimal_Separator\t,',
    `X_Columns\t${xColumns}`,
    '***End_of_Header***',
    '***Start_Special***',
    '1\t2\t3',
    '***End_Special***',
    ...segments.flat(),
  );

test.each([
  [
    'no X column',
    lvm('No', lvmSegment('10:00:00', 0, '\t1,5\t1E-6', '\t2'), lvmSegment('10:00:01', 0, '\t3\t2E-6', '\t4')),
  ],
  [
    'X that runs on with the start',
    lvm(
      'One',
      lvmSegment('10:00:00', 0, '0\t1,5\t1E-6', '0,5\t2'),
      lvmSegment('10:00:01', 1, '1\t3\t2E-6\tok', '1,5\t4'),
    ),
  ],
  [
    'X that runs on from one start',
    lvm(
      'One',
      lvmSegment('10:00:00', 0, '0\t1,5\t1E-6', '0,5\t2'),
      lvmSegment('10:00:00', 1, '1\t3\t2E-6', '1,5\t4'),
    ),
  ],
])('a LabVIEW file with %s gives each segment its time', async (_, content) => {
  const { series } = await readContent(content, { platform });
  expect({ ...series }).toEqual({ sg1: at(500, [1.5, 2, 3, 4]), sg2: at(1000, [1, 2]) });
});

const netcdf = (name) => readFileSync(new URL(`netcdf/samples/${name}.nc`, import.meta.url));

test.each(['classic', 'offset64', 'v4'])('NetCDF, %s, gives what its own library wrote', async (name) => {
  const { series, notes } = await readContent(netcdf(name));
  expect({ ...series }).toEqual({
    sg1: at(500, [0.1, -0.25, NaN, 1.5, 0]),
    'load[0]': at(500, [0, 1, 2, 3, 4]),
    'load[1]': at(500, [10, 11, 12, 13, NaN]),
    air: at(600_000, [-3, 4]),
  });
  expect(notes).toMatch(/do not change with time: bearing[^]*"load" is outside its own valid range in 1 row/);
  expect((await readContent(netcdf(name), { platform })).series.sg1).toEqual(
    at(500, [100, -250, NaN, 1500, 0]),
  );
});

const spotter = text(
  'millis,GPS_Epoch_Time(s),outx(mm),outy(mm),outz(mm)',
  ...[0, 1, 2].map(
    (i) => `${400 * i},${(startMs / 1000 + 0.4 * i).toFixed(2)},1,2,${500 * i},${i ? '' : 'I'}`,
  ),
);

test("a Spotter's heave feeds the wave gauge, in its unit", async () => {
  const sea = platformWith({
    points: {},
    channels: { eta: { kind: 'wave-elevation', unit: 'm', rateHz: 2.5 } },
  });
  const { series, notes } = await readContent(spotter, { platform: sea });
  expect([series.eta, notes]).toEqual([at(400, [0, 0.5, 1]), expect.stringMatching(/flags 1 row "I"/)]);
});

test('what a motion unit calls invalid is missing, and only that', async () => {
  const log = ['0,0,0,0', '2,1,0,2', '0,2,0,0'].flatMap((flags) => [
    `$PSXN,20,${flags}`,
    '$PSXN,23,1.5,2.5,90,0.5',
  ]);
  const { series } = await readContent(text(...log));
  expect(['roll', 'heave', 'heading'].map((name) => valuesOf(series[`PSXN.${name}`]))).toEqual([
    [1.5, NaN, 1.5],
    [0.5, 0.5, NaN],
    [90, 90, 90],
  ]);
});

const ndbcArchive = (...rows) =>
  text('#YY  MM DD hh mm  .0500  .1000  .1500', ...rows.map((row, i) => `2026 01 05 ${10 + i} 00  ${row}`));
const ndbcRecent = (name, lead, ...values) =>
  text(
    `#YY  MM DD hh mm ${name}_1 (freq_1) ${name}_2 (freq_2) ... >`,
    `2026 01 05 10 00 ${lead} ${values.map((value, i) => `${value} (0.${['050', '100', '150'][i]})`).join(' ')}`,
  );
const spt = text(
  10,
  85,
  4.5,
  '2.0E+0',
  25,
  19,
  7,
  0,
  0,
  0,
  213.8,
  68.2,
  ...Array.from(
    { length: 64 },
    (_, i) => `${(0.025 + 0.005 * i).toFixed(3)},${i === 9 ? 1 : 0.25},270.0,30.5,1.49,2.34`,
  ),
);

test.each([
  [
    'an archive',
    {
      '41010w2026.txt': ndbcArchive('0.50 8.00 2.00', '999.00 999.00 999.00'),
      '41010d2026.txt.gz': gzipSync(ndbcArchive('999 99 270')),
      '41010j2026.txt': ndbcArchive('999 50 100'),
    },
  ],
  [
    'the last 45 days',
    {
      '41010.data_spec': ndbcRecent('Sep_Freq < spec', '9.999', '0.500', '8.000', '2.000'),
      '41010.swdir': ndbcRecent('alpha1', '', '999.0', '99.0', '270.0'),
      '41010.swr1': ndbcRecent('r1', '', '999.00', '0.50', '1.00'),
    },
  ],
])("NDBC's spectra of %s take their directions from the files beside them", async (_, files) => {
  const dir = tempDir();
  const paths = Object.entries(files).map(([name, content]) => writeFile(name, content, dir));
  const sea = platformWith({
    points: {},
    channels: { buoy: { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 3600 } },
  });
  const { blocks } = await readPath(paths[0], { platform: sea });
  expect(blocks.map((block) => [block.channel, block.startMs, spectrumIn(block.values)])).toEqual([
    // An r1 of one half is a spread of one radian.
    [
      'buoy',
      startMs,
      {
        frequenciesHz: [0.05, 0.1, 0.15],
        densitiesM2PerHz: [0.5, 8, 2],
        directionsDeg: [NaN, 99, 270],
        spreadsDeg: [NaN, expect.closeTo(57.296, 3), 0],
      },
    ],
  ]);
  expect(await readPath(paths[1], { platform: sea })).toMatchObject({
    blocks: [],
    notes: expect.stringMatching(/alpha1, which is read with/),
  });
  await expect(readPath(paths[0], { platform })).rejects.toThrow(/kind: wave-spectrum/);
});

async function expectSamplesOrRefusal(content, numRuns, name = 'a.dat') {
  const property = fc.asyncProperty(damaged(content), fc.boolean(), async (bytes, hasPlatform) => {
    const before = process.memoryUsage.rss();
    const outcome = await readContent(bytes, hasPlatform ? { platform } : {}, name).then(
      ({ blocks }) => blocks.every((block) => Number.isFinite(block.startMs) && block.periodMs > 0),
      // Only a refusal names the file.
      (error) => error.message.includes(name) || error,
    );
    expect(outcome).toBe(true);
    expect(process.memoryUsage.rss() - before).toBeLessThan(200e6);
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 18),
    numRuns: numRuns * Number(process.env.RUNS ?? 1),
    endOnFailure: true,
  });
}

test.each([
  ['TDMS', tdms, 250],
  ['TOB1', tob1, 100],
  ['catman BIN', catmanBin, 200],
  ['catman ASCII', catmanAscii, 100],
  ['LabVIEW', lvm('One', lvmSegment('10:00:00', 0, '0\t1,5\t1E-6', '0,5\t2')), 120],
  ['Spotter', spotter, 100],
  ['NDBC spectra', ndbcArchive('0.50 8.00 2.00', '0.10 7.00 3.00'), 100],
  ['a Datawell spectrum', spt, 100, 'a.spt'],
  ['classic NetCDF', netcdf('classic'), 200],
  ['NetCDF 4', netcdf('v4'), 50],
  [
    'long form',
    text(
      'tag,time,value,unit',
      ...[0, 1, 2, 3].map((i) => `sg${1 + (i % 2)},2026010510000${i},${i} um/m,um/m`),
    ),
    150,
  ],
  [
    'several headers and clocks',
    text(
      'time,sg1,time,sg2',
      '46027.41666667,1,46027.41666667,2',
      '46027.41667824,3,,',
      'time,sg2',
      '46027.41668981,4',
    ),
    150,
  ],
])('%s that is cut or altered gives samples or a refusal', (_, content, runs, name = 'a.dat') =>
  expectSamplesOrRefusal(content, runs, name),
);

describeWithShared('a real TDMS file of raw DAQmx data', () => {
  test('that is cut or altered gives samples or a refusal', () =>
    expectSamplesOrRefusal(readFileSync(sharedPath('formats/nptdms_raw1.tdms')).subarray(0, 5000), 100));
});
