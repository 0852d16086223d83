import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, runCliJson } from '@test/cli';
import { readPath, valuesOf } from '@test/logger-files';
import { tempDir } from '@test/services';
import { describeWithShared, sharedPath } from '@test/shared';
import { platformSettings, writeFile } from '@test/system';
import { loadPlatform, spectrumIn } from '@plimsoll/platform';
import { expect, test } from 'vitest';

describeWithShared('real files of the trade', () => {
  /** The series whose values the list gives, where it describes one and does not name it. */
  const names = {
    'lvm_with_comments.lvm': 'Pressão ABS.',
    'ndbc_41010w2019part.txt.gz': '.1000',
    'ndbc_42a01c2003_cwind.txt': 'SPD',
    'datawell_2024-09-09T01h15Z.spt': 'relative density',
    'nptdms_raw1.tdms': 'First  Channel',
    'catman_example.bin': 'TE037',
  };
  const listed = readFileSync(sharedPath('formats/README.md'), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) => line.split(/ ?\| ?/))
    .map(([, file, , , channel, figures]) => [file.slice(1, -1), channel, figures.split(', ').map(Number)]);

  test('are all listed', () => {
    expect(
      listed
        .map(([file]) => file)
        .concat('README.md')
        .sort(),
    ).toEqual(readdirSync(sharedPath('formats')).sort());
  });

  test.each(listed)('%s gives its reference values', async (file, channel, wanted) => {
    const { series, blocks } = await readPath(sharedPath(`formats/${file}`));
    const name = names[file] ?? channel;
    const spectra = blocks.filter((block) => block.channel === name && block.kind === 'wave-spectrum');
    const values =
      spectra.length > 0
        ? spectra.flatMap((block) => spectrumIn(block.values).densitiesM2PerHz)
        : valuesOf(series[name]).filter(Number.isFinite);
    const found = [
      values.length,
      Math.min(...values),
      values.reduce((sum, value) => sum + value) / values.length,
      Math.max(...values),
    ];
    expect(found).toEqual(
      wanted.map((value) =>
        expect.toSatisfy((own) => Math.abs(own - value) <= 1e-6 * Math.abs(value), `${value}`),
      ),
    );
  });

  test("a Waverider's spectrum gives the height and period that the buoy itself worked out", async () => {
    const file = sharedPath('formats/datawell_2024-09-09T01h15Z.spt');
    const [, hm0Cm, tzS] = readFileSync(file, 'utf8').split('\n').map(Number);
    const settings = platformSettings({
      points: {},
      channels: { buoy: { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 1800 } },
    });
    const { seaStates, channels } = await runCliJson([
      'analyze',
      file,
      '--platform',
      writeFile('a.yaml', settings),
    ]);
    expect(channels).toMatchObject([{ samples: 64, repeated: 0 }]);
    expect(seaStates).toMatchObject([
      {
        start: '2024-09-09T01:00:00.000Z',
        source: 'spectrum',
        hm0M: expect.closeTo(hm0Cm / 100, 1.8),
        tzS: expect.closeTo(tzS, 1),
        directionDeg: expect.any(Number),
      },
    ]);
  });

  test('TOB1 has the times of its twin in TOA5, which are those of its first column', async () => {
    const [binary, text] = await Promise.all(
      ['TOB1', 'TOA5'].map((kind) => readPath(sharedPath(`formats/${kind}_Station_Daily.dat`))),
    );
    expect(binary.series.RECORD).toEqual(text.series.RECORD);
    expect(text.series.RECORD[0]).toEqual([Date.UTC(2014, 3, 11), 0]);
  });
});

describeWithShared('small files that are easy to misread', () => {
  const filesOf = (name) => {
    const folder = sharedPath(`cases/files/${name}`);
    return [
      join(
        folder,
        readdirSync(folder).find((file) => file.startsWith('r.')),
      ),
      join(folder, 'platform.yaml'),
    ];
  };
  const on15th = (time) => Date.parse(`2026-01-15T${time}Z`);

  // prettier-ignore
  test.each([
    ['leading-rows-dropped', 'sg1', 12, on15th('10:00'), 1000, 1500],
    ['header-changes-mid-file', 'sg1', 8, on15th('10:00'), 1000, 10],
    ['labview-lvm', 'sg1', 40, on15th('10:00'), 100, 100],
    ['long-format', 'sg1', 10, on15th('10:00'), 1000, 1],
    ['long-format', 'sg2', 10, on15th('10:00'), 1000, 901],
    ['own-time-column-each', 'sg1', 20, 0, 100, 0],
    ['own-time-column-each', 'sg2', 5, 0, 1000, 1500],
    ['catman-ascii', 'sg1', 20, on15th('10:00'), 100, 100.5],
    ['compact-timestamp', 'sg1', 8, on15th('10:20'), 600_000, 100],
    ['excel-serial-time', 'sg1', 5, on15th('12:00'), 60_000, 100],
    ['midnight-of-previous-day', 'sg1', 6, on15th('23:57'), 60_000, 100],
    ['nmea-one-digit-checksum', 'roll', 3, 0, 1000, 3],
  ])('%s gives %s', async (name, id, count, firstMs, periodMs, greatest) => {
    const [file, platform] = filesOf(name);
    const samples = (await readPath(file, { platform: loadPlatform(platform) })).series[id];
    expect(samples.map(([timeMs]) => Math.round(timeMs / 10))).toEqual(Array.from({ length: count }, (_, i) => expect.closeTo((firstMs + i * periodMs) / 10, -1)));
    expect(Math.max(...valuesOf(samples))).toBe(greatest);
  });

  const analyze = (name) => runCliJson(['analyze', filesOf(name)[0], '--platform', filesOf(name)[1]]);

  test('an overload in the first rows is an exceeded check, and every row is accounted for', async () => {
    const { checks, files } = await analyze('leading-rows-dropped');
    expect(checks.filter(({ state }) => state === 'exceeded')).not.toEqual([]);
    expect(files).toMatchObject([
      {
        rowsUsed: 12,
        skipped: [{ rows: 1 }],
        columns: [{ use: 'time' }, { channel: 'sg1' }, { name: 'status', use: 'skipped' }],
      },
    ]);
  });

  test('directions either side of north have a mean of north', async () => {
    expect((await analyze('direction-mean')).channels).toMatchObject([{ id: 'wdir', mean: 0 }]);
  });
});

test('analyze gives a range-mean matrix of each joint, on the screen and as CSV', async () => {
  const csv = join(tempDir(), 'matrix.csv');
  const record = writeFile('a.csv', 'g1\n0\n100\n40\n60\n0\n');
  const { stdout } = await runCli([
    'analyze',
    record,
    '--platform',
    writeFile('a.yaml', platformSettings()),
    '--bin',
    10,
    '--matrix-csv',
    csv,
  ]);
  expect(stdout).toMatch(/by mean, in bins of 10 MPa\n.* 50\n +20 +1\n +100 +1\n/);
  expect(readFileSync(csv, 'utf8')).toMatch(/,MPa,20,30,50,60,1\r\n.*,MPa,100,110,50,60,1\r\n$/);
});
