import { runCli, runCliJson } from '@test/cli';
import { describeWithShared, readSharedJson, sharedPath } from '@test/shared';
import { fatigue, platformSettings, writeFile } from '@test/system';
import { steel } from '@test/twin';
import { expect, test } from 'vitest';

const near = (value, share) =>
  expect.toSatisfy(
    (found) => Math.abs(found - value) <= share * Math.abs(value) + 1e-12,
    `within ${share} of ${value}`,
  );
const statistics = ({ valid, samples = valid, missing, min, mean, max }, factor = 1) =>
  samples === 0
    ? { samples, missing }
    : {
        samples,
        missing,
        rejected: 0,
        min: near(min * factor, 1e-9),
        mean: near(mean * factor, 1e-8),
        max: near(max * factor, 1e-9),
      };

describeWithShared('every reference file is read as it is', () => {
  const { files } = readSharedJson('data/expected.json');
  const analyze = (file, ...flags) => runCliJson(['analyze', sharedPath(`data/${file}`), ...flags]);
  const ndbc = (e) => ({ WSPD: e.wind_speed_ms, GST: e.gust_ms, WVHT: e.wave_height_m });
  const nmeaNames = {
    PSXN23_roll_deg: 'PSXN.roll',
    PSXN23_pitch_deg: 'PSXN.pitch',
    PSXN23_heave_m: 'PSXN.heave',
    MWD_speed_ms_field: 'MWD.speed',
    MWD_direction_true_deg: 'MWD.direction',
    MWV_R_speed_ms: 'MWV.relativeSpeed',
    MWV_T_speed_ms: 'MWV.trueSpeed',
    IIXDR_HEEL_deg: 'XDR.HEEL',
    IIXDR_TRIM_deg: 'XDR.TRIM',
  };
  const columnsOf = (file, e) => {
    if (file.startsWith('wind')) return ndbc(e);
    if (file.startsWith('ice')) return { latitude: e.latitude, longitude: e.longitude };
    if (e.rainflow)
      return { [file.includes('owi') ? 'column1' : file.endsWith('dat') ? 'column2' : 'heave']: e };
    const named = Object.entries({
      ...e.values,
      ...e.temperature,
      ...e.series,
      ...(typeof e.columns === 'object' && e.columns),
    });
    return Object.fromEntries(
      named.map(([name, values]) => [nmeaNames[name] ?? name.replace(/ [[(].*/, ''), values]),
    );
  };

  test.each(Object.keys(files))('%s', async (file) => {
    const { channels } = await analyze(file);
    const wanted = Object.entries(columnsOf(file, files[file]));
    expect(wanted.length).toBeGreaterThan(0);
    for (const [id, values] of wanted)
      expect(
        channels.find((channel) => channel.id === id),
        id,
      ).toMatchObject(statistics(values, id === 'heave' ? 100 : 1));
  });

  test.each([
    ['wave/sea.dat', ['--columns', 'time,eta']],
    ['wave/waverider_2005-07-01T01h00Z.raw', []],
  ])('%s gives its sea state, with no sample rejected', async (file, flags) => {
    const { channels, seaStates } = await analyze(
      file,
      '--platform',
      sharedPath('minimal-platform.yaml'),
      ...flags,
    );
    const { Hm0, Tz_upcrossing, Hmax } = files[file].waves;
    expect(channels).toMatchObject([
      { id: 'eta', ...statistics({ ...files[file], mean: channels[0].mean }) },
    ]);
    expect(seaStates[0]).toMatchObject({
      hm0M: near(Hm0, 0.03),
      tzS: near(Tz_upcrossing, 0.03),
      hmaxM: near(Hmax, 0.03),
    });
  });

  test.each([
    ['strain/unibw_load_test_all_sensors.csv', 'dms_as', 'DMS_AS [um/m]', 100, 'microstrain'],
    ['strain/almere_fbg_20220901-1030.txt.gz', 'W-N-02', 'W-N-02', 20, 'microstrain'],
    ['strain/owi_strain_signal.txt', 'column1', undefined, 25, 'm/m'],
  ])('%s gives its damage through a platform file', async (file, column, series, rateHz, unit) => {
    const wanted = series ? files[file].series[series] : files[file];
    const weight = wanted.scale_mpa_per_unit / (unit === 'm/m' ? 206_000 : 0.206);
    const settings = {
      channels: { g1: { kind: 'strain', unit, rateHz, column } },
      points: { joint: { stress: { g1: weight }, element: 'primary', steel, fatigue } },
    };
    const { points } = await analyze(file, '--platform', writeFile('a.yaml', platformSettings(settings)));
    expect(points[0]).toMatchObject({
      samples: wanted.samples,
      cycles: wanted.rainflow.total_count,
      damage: near(wanted.miner.D_air.damage, 1e-9),
      estimatedDamage: 0,
    });
  });

  test('without a platform file, --curve gives cycles and damage', async () => {
    const { points } = await analyze('wave/sea.dat', '--curve', 'dnv-c203/F3/seawater-cp', '--scale', '50');
    expect(points[0]).toMatchObject({
      cycles: files['wave/sea.dat'].rainflow.total_count,
      damage: near(files['wave/sea.dat'].miner.F3_seawater_cp.damage, 1e-9),
    });
  });

  test.each([
    ['wind/ndbc_46097_realtime.txt', 'wind_speed_ms'],
    ['nmea/n2kd-183-merrimac.log', 'MWV_R_speed_ms'],
  ])('%s feeds a wind channel in knots without being taken for knots', async (file, name) => {
    const { channels } = await analyze(file, '--platform', sharedPath('minimal-platform.yaml'));
    expect(channels).toMatchObject([
      { id: 'wind', ...statistics(files[file][name] ?? files[file].values[name]) },
    ]);
  });

  test('calc runs the worked examples, in order', async () => {
    const cases = readSharedJson('rules/worked-examples.json');
    const expected = cases.map(({ rule, expected: outputs }) => ({
      rule,
      outputs: Object.fromEntries(
        Object.entries(outputs).map(([name, value]) => [
          name,
          typeof value === 'number' ? near(value, 1e-6) : value,
        ]),
      ),
    }));
    expect(await runCliJson(['calc', '--cases', sharedPath('rules/worked-examples.json')])).toMatchObject(
      expected,
    );
  });
});

test('a long file is counted whole, and a fault far into it ends the run with its line', async () => {
  const rows = Array.from({ length: 1_000_001 }, (_, i) => `${i % 2 ? 100 : 0}\n`).join('');
  const flags = ['--platform', writeFile('alpha.yaml', platformSettings())];
  const { points, notes } = await runCliJson(['analyze', writeFile('long.csv', `g1\n${rows}`), ...flags]);
  expect(points).toMatchObject([
    { samples: 1_000_001, cycles: 500_000, damage: near((500_000 * 100 ** 3) / 10 ** 12.164, 1e-9) },
  ]);
  expect(notes).toContainEqual(expect.stringMatching(/long.csv: There is no time column/));
  expect(await runCli(['analyze', writeFile('bad.csv', `g1\n${rows}12x\n`), ...flags])).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^\S*bad.csv:1000003: .*\n$/),
  });
});

test.each([
  [['calc', 'rs.clearance-jack-up', 'waveHeightM=13', 'tideM=1.8'], 0, /RS 3.1.1.2[^]*requiredM = 11.1 m/],
  [['calc', 'rs.wind-lod'], 1, /Did you mean "rs.wind-load"/],
  [['calc', 'bv.overturning', 'rightingKNm=1'], 1, /also needs: overturningKNm/],
  [['check', 'examples/first-sensor.yaml'], 0, /Checks not turned on[^]*Base shear +windage; /],
  [['analyze', 'no-such.csv'], 1, /no-such.csv: cannot be read: there is no such file/],
])('plimsoll %j', async (args, code, said) => {
  const result = await runCli(args);
  expect([result.code, code === 0 ? result.stdout : result.stderr]).toEqual([
    code,
    expect.stringMatching(said),
  ]);
});
