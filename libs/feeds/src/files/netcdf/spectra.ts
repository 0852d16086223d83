import { mostSpectrumBands, spreadDegOf } from '@plimsoll/platform';
import { FileError, type FileReading } from '../read-options';
import type { TimedSpectrum } from '../spectra';
import type { SeriesGroup } from '../stored-series';
import { readingsOf, textOf, type Variable } from './variable';

export interface StoredSpectra {
  readonly density: Variable;
  readonly bandDimension: string;
  /** All that go into the spectra. */
  readonly variables: readonly Variable[];
  readonly isDated: boolean;
  readonly spectra: Iterable<TimedSpectrum>;
}

const timesAtOnce = 256;

/** By variable name or standard name, as NDBC, CDIP and the CF conventions have them. */
const names = {
  density: /^(spectral_wave_density|waveEnergyDensity|sea_surface_wave_variance_spectral_density)$/,
  direction: /^(mean_wave_dir|waveMeanDirection|sea_surface_wave_from_direction)$/,
  r1: /^wave_spectrum_r1$/,
  spread: /^(waveSpread|sea_surface_wave_directional_spread)$/,
};

/** The spectra of one place, where the file has a density by time and frequency. */
export function spectraOf(
  variables: readonly Variable[],
  groups: ReadonlyMap<string, SeriesGroup>,
  reading: FileReading,
): StoredSpectra | undefined {
  const isNamed = (one: Variable, pattern: RegExp): boolean =>
    one.type !== undefined &&
    [one.name, textOf(one, 'standard_name') ?? ''].some((name) => pattern.test(name));
  const density = variables.find((one) => isNamed(one, names.density));
  const isFrequency = (one: Variable): boolean =>
    /^(hz|hertz|s-1|1\/s|rad ?(\/s|s-1))$/i.test(textOf(one, 'units') ?? '');
  const frequency = variables.find(
    (one) =>
      one.type &&
      one.shape.length === 1 &&
      density?.dimensions.includes(one.dimensions[0]!) &&
      isFrequency(one),
  );
  if (density === undefined || frequency === undefined) return undefined;
  const timeAxis = density.dimensions.findIndex((dimension) => groups.has(dimension));
  const bandAxis = density.dimensions.indexOf(frequency.dimensions[0]!);
  const group = groups.get(density.dimensions[timeAxis]!);
  const bands = frequency.shape[0]!;
  const isOfOnePlace = density.shape.every(
    (length, axis) => length === (axis === timeAxis ? group?.length : axis === bandAxis ? bands : 1),
  );
  if (group === undefined || timeAxis === bandAxis || !isOfOnePlace) return undefined;
  if (bands > mostSpectrumBands) throw new FileError(`has spectra of more than ${mostSpectrumBands} bands.`);
  const units = textOf(density, 'units') ?? '';
  if (!/^\(?(m\^?2|m²|m\*\*2|met(er|re) ?\* ?met(er|re)|met(er|re)s?\^2)/i.test(units))
    throw new FileError(`gives its spectra in "${units.slice(0, 40)}", not in square metres.`);
  const radiansPerUnit = (text = ''): number => (/rad/i.test(text) ? 2 * Math.PI : 1);
  const frequenciesHz = Array.from(readingsOf(frequency, 0, [0], reading)(0, bands), (value) =>
    Number((value / radiansPerUnit(textOf(frequency, 'units'))).toPrecision(7)),
  );
  const [direction, r1, spread] = [names.direction, names.r1, names.spread].map((pattern) =>
    variables.find(
      (one) =>
        isNamed(one, pattern) &&
        one.dimensions.join() === density.dimensions.join() &&
        one.shape.join() === density.shape.join(),
    ),
  );
  const readers = [density, direction, r1, spread].map(
    (variable) =>
      variable &&
      frequenciesHz.map((_, band) =>
        readingsOf(
          variable,
          timeAxis,
          density.shape.map((__, axis) => (axis === bandAxis ? band : 0)),
          reading,
        ),
      ),
  );
  function* spectra(): Generator<TimedSpectrum> {
    for (let from = 0; from < group!.length; from += timesAtOnce) {
      const count = Math.min(timesAtOnce, group!.length - from);
      const columns = readers.map((ofBands) => ofBands?.map((read) => read(from, count)));
      for (const [i, timeMs] of group!.timesMs!(from, count).entries()) {
        const [densities, directionsDeg, r1s, spreadsDeg] = columns.map((ofBands) =>
          ofBands?.map((column) => column[i]!),
        );
        const densitiesM2PerHz = densities!.map((value) => value * radiansPerUnit(units));
        yield {
          timeMs,
          frequenciesHz,
          densitiesM2PerHz,
          directionsDeg,
          spreadsDeg: spreadsDeg ?? r1s?.map(spreadDegOf),
        };
      }
    }
  }
  const used = [density, frequency, direction, spread ?? r1].filter((one) => one !== undefined);
  return {
    density,
    bandDimension: frequency.dimensions[0]!,
    variables: used,
    isDated: !group.isRelative,
    spectra: spectra(),
  };
}
