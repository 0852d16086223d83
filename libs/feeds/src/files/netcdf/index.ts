import type { ChannelKind } from '@plimsoll/platform';
import { limits } from '../../limits';
import { BinaryFile } from '../binary-file';
import type { FileBlock, FileFormat } from '../file-format';
import { FileError, type FileReading } from '../read-options';
import { mapped, type SeriesGroup, storedBlocks, type StoredSeries } from '../stored-series';
import { sideBySide } from '../blocks';
import { noSpectrumChannel, spectrumBlocks, spectrumChannel } from '../spectra';
import { classicVariables } from './classic';
import { withHdf5Variables } from './hdf5';
import { spectraOf } from './spectra';
import { readingsOf, textOf, timeScaleOf, type Variable } from './variable';

/** By CF standard name. */
const kinds = new Map(
  Object.entries<ChannelKind>({
    wind_speed: 'wind-speed',
    wind_from_direction: 'wind-direction',
    sea_surface_wave_significant_height: 'wave-height',
    sea_surface_wave_zero_upcrossing_period: 'wave-period',
    sea_surface_wave_period_at_variance_spectral_density_maximum: 'wave-peak-period',
    sea_surface_wave_from_direction: 'wave-direction',
    sea_water_speed: 'current-speed',
    sea_ice_thickness: 'ice-thickness',
  }),
);

const sizeOf = (shape: readonly number[]): number => shape.reduce((product, length) => product * length, 1);

/** The variable that gives each dimension of time its times. */
function clocksOf(variables: readonly Variable[]): Map<string, Variable> {
  const isMain = (one: Variable): number =>
    +(
      one.dimensions.includes(one.name) ||
      textOf(one, 'standard_name') === 'time' ||
      textOf(one, 'axis') === 'T'
    );
  const clocks = new Map<string, Variable>();
  for (const variable of variables.toSorted((a, b) => isMain(b) - isMain(a))) {
    const { shape, dimensions, type } = variable;
    const axis = shape.indexOf(sizeOf(shape));
    if (type && axis >= 0 && !clocks.has(dimensions[axis]!) && timeScaleOf(variable))
      clocks.set(dimensions[axis]!, variable);
  }
  return clocks;
}

/** One series for each place on the variable's other dimensions: `strain[0]`, `strain[1]`, … */
function seriesOf(variable: Variable, axis: number, reading: FileReading): StoredSeries[] {
  const others = variable.shape.with(axis, 1);
  const count = sizeOf(others);
  const units = textOf(variable, 'units');
  return Array.from({ length: count }, (_, n) => {
    const place = others.map((length, i) => Math.floor(n / sizeOf(others.slice(i + 1))) % length);
    const name =
      count === 1 ? variable.name : `${variable.name}[${place.filter((_, i) => others[i]! > 1).join()}]`;
    return {
      name,
      heading: name,
      // To CF, a unit of 1 is a plain ratio, as strain is.
      unit:
        units === '1e-6' && /strain/i.test(name)
          ? 'microstrain'
          : units === '1' && /strain/i.test(name)
            ? 'm/m'
            : units || undefined,
      isUnitSure: true,
      kind: count === 1 ? kinds.get(textOf(variable, 'standard_name') ?? '') : undefined,
      read: readingsOf(variable, axis, place, reading),
    };
  });
}

async function* blocksOf(variables: readonly Variable[], reading: FileReading): AsyncGenerator<FileBlock[]> {
  const { account } = reading;
  if (
    variables.some(
      (one) =>
        textOf(one, 'instance_dimension') || (textOf(one, 'sample_dimension') && sizeOf(one.shape) > 1),
    )
  )
    throw new FileError(
      'holds several stations in one ragged array. Save the one that you want as a file of its own.',
    );
  const clocks = clocksOf(variables);
  if (clocks.size === 0)
    throw new FileError(
      'has no variable of times, with units such as "seconds since 1970-01-01". If it is HDF5 but not NetCDF, export it as CSV.',
    );
  const groups = new Map<string, SeriesGroup & { series: StoredSeries[] }>();
  for (const [dimension, clock] of clocks) {
    const { unitMs, epochMs } = timeScaleOf(clock)!;
    const stored = readingsOf(
      clock,
      clock.dimensions.indexOf(dimension),
      clock.shape.map(() => 0),
      reading,
    );
    const timesMs = mapped(stored, (time) => (epochMs ?? 0) + Math.round(1000 * time * unitMs) / 1000);
    groups.set(dimension, {
      series: [],
      length: sizeOf(clock.shape),
      isRelative: epochMs === undefined,
      timesMs,
    });
    account.useColumn(clock.name, 'time');
  }
  const stored = spectraOf(variables, groups, reading);
  const channel = stored && spectrumChannel(stored.density.name, reading);
  let count = 0;
  for (const variable of variables) {
    const { name, dimensions, shape, type } = variable;
    const axis = dimensions.findIndex((dimension) => groups.has(dimension));
    const group = groups.get(dimensions[axis]!);
    if (clocks.get(dimensions[axis]!) === variable || variable === stored?.density) continue;
    if (stored && dimensions.some((dimension) => dimension === stored.bandDimension)) {
      if (channel !== undefined && stored.variables.includes(variable))
        account.useColumn(name, 'samples', channel);
      else account.skipColumn(name, 'are not needed');
      continue;
    }
    if (group === undefined || type === undefined)
      account.skipColumn(name, type ? 'do not change with time' : 'hold no numbers');
    else if (shape[axis] !== group.length) account.skipColumn(name, 'are not as long as their times');
    else if ((count += sizeOf(shape.with(axis, 1))) > limits.fileColumns)
      throw new FileError(
        `has more than ${limits.fileColumns} series. Cut out the places that you want, with ncks for one.`,
      );
    else group.series.push(...seriesOf(variable, axis, reading));
  }
  if (stored && channel === undefined && count === 0) throw noSpectrumChannel();
  const series = storedBlocks([...groups.values()], reading, channel !== undefined);
  yield* channel === undefined
    ? series
    : sideBySide([series, spectrumBlocks(channel, stored!.spectra, reading, { isDated: stored!.isDated })]);
}

const isClassic = (head: Buffer): boolean => ['43444601', '43444602'].includes(head.toString('hex', 0, 4));

export const netcdf: FileFormat = {
  name: 'NetCDF',
  recognises: ({ head }) => isClassic(head) || head.toString('hex', 0, 8) === '894844460d0a1a0a',
  read: (source, reading) =>
    BinaryFile.reading(source, reading, async function* (file) {
      if (isClassic(source.head)) yield* blocksOf(await classicVariables(file), reading);
      else yield* withHdf5Variables(file, (variables) => blocksOf(variables, reading));
    }),
};
