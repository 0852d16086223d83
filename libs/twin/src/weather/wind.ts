import { bvHeightCoefficient, rsWindSpeed, rsWindVariability } from '@plimsoll/rules';
import {
  addValue,
  type RecentSamples,
  Recents,
  type Second,
  type Signal,
  type TwinContext,
  type Worksheet,
} from '../core';

export const windAveragesS = { 'wind.gust3s': 3, 'wind.mean1min': 60, 'wind.mean10min': 600 } as const;
const leastMeanS = 30;

/**
 * The highest mean over `lengthS` that ends in any of the seconds. Until that many are there, the mean of all.
 * A window that has just left a hole is passed over, or the first gust after it would count as its mean.
 */
function highestMean(seconds: readonly Second[], lengthS: number, stepS: number): number {
  const leastS = lengthS < 60 ? 0 : leastMeanS;
  let [highest, sum, count, from] = [-Infinity, 0, 0, 0];
  for (const { second, mean, count: samples } of seconds) {
    [sum, count] = [sum + mean * samples, count + samples];
    for (; seconds[from]!.second <= second - lengthS; from++)
      [sum, count] = [sum - seconds[from]!.mean * seconds[from]!.count, count - seconds[from]!.count];
    const spanFrom = (index: number): number => second - seconds[index]!.second + stepS;
    if (spanFrom(0) >= lengthS && spanFrom(from) >= leastS) highest = Math.max(highest, sum / count);
  }
  return highest > -Infinity ? highest : sum / count;
}

interface Anemometer {
  readonly id: string;
  readonly heightM: number;
  readonly stepS: number;
  readonly recent: RecentSamples;
}

/** A fallback counts through the channel that it stands in for. */
function anemometersOf(twin: TwinContext): Anemometer[] {
  const channels = [...twin.platform.channels.values()].filter(({ kind }) => kind === 'wind-speed');
  const found: Anemometer[] = [];
  const spares = new Set<string>();
  const leadsFirst = channels.toSorted((a, b) => b.fallback.length - a.fallback.length);
  for (const { id, heightM, fallback } of leadsFirst) {
    if (spares.has(id)) continue;
    if (heightM === undefined) {
      twin.warn(`channels.${id}.heightM`, 'is missing, so its wind enters no load and no wind value.');
      continue;
    }
    for (const spare of fallback) spares.add(spare);
    const signal = twin.signals.preferred(id);
    found.push({ id, heightM, stepS: signal.periodMs / 1000, recent: twin.part(Recents).kept(signal) });
  }
  return found;
}

/** A slow feed is taken to give means over its period, of ten minutes at most. */
const measuredOverS = ({ stepS }: Anemometer, averagingS: number): number =>
  Math.max(averagingS, Math.min(600, stepS));

/** The wind comes down to 10 m by the profile that the book's load takes it up by, so an area beside the sensor gets the sensor's wind. */
function at10Ms({ platform }: TwinContext, sheet: Worksheet, sensor: Anemometer, averagingS: number): number {
  const { id, heightM, stepS, recent } = sensor;
  const measuredS = measuredOverS(sensor, averagingS);
  const { seconds, timeMs } = recent.last(600, Math.min(averagingS, leastMeanS));
  const mean = highestMean(seconds, measuredS, Math.max(1, stepS));
  sheet.measured(`${id}, ${measuredS} s mean at ${heightM} m`, mean, 'm/s', timeMs);
  const factor = (atM: number, overS: number): number =>
    rsWindSpeed({ wind10Ms: 1, heightM: atM, averagingS: overS }).windMs;
  const isBv = platform.rules === 'bv-nr534' && heightM > 10;
  sheet.step(isBv ? 'down to 10 m by √CH of BV Sec 5 Table 3' : rsWindSpeed.text);
  const atSensor = isBv
    ? factor(10, measuredS) * Math.sqrt(bvHeightCoefficient(heightM))
    : factor(heightM, measuredS);
  return (Math.max(0, mean) * factor(10, averagingS)) / atSensor;
}

/** Any sensor may stand in a lee, so the strongest counts. While one is lost, that is a lower bound. */
const strongest = (
  sheet: Worksheet,
  sensors: readonly Anemometer[],
  read: (sensor: Anemometer) => number,
): number => Math.max(...sheet.fromEach(sensors, read));

/** The standard deviation of the wind's speed. A forecast has none, and takes that of RS 3.1.3.5. */
export function windDeviationMs({ values }: TwinContext, sheet: Worksheet, wind10Ms: number): number {
  return values.isAssumed('wind.mean10min')
    ? rsWindVariability(wind10Ms) * wind10Ms
    : sheet.least('wind.deviation').value;
}

/**
 * The wind at 10 m: the highest 3-second and 1-minute means of the last ten minutes, the mean of them
 * all, and the deviation about it. Returns the signals that they come from.
 */
export function defineWind(twin: TwinContext): Signal[] {
  const sensors = anemometersOf(twin);
  if (sensors.length === 0) return [];
  const provenanceOver = (averagingS: number) =>
    sensors.some((sensor) => measuredOverS(sensor, averagingS) > averagingS) ? 'modelled' : 'measured';
  for (const [id, averagingS] of Object.entries(windAveragesS)) {
    const title = `Wind at 10 m, ${averagingS < 60 ? '3-second gust' : `${averagingS / 60}-minute mean`}`;
    addValue(
      twin,
      { id, title, unit: 'm/s', provenance: provenanceOver(averagingS), clause: rsWindSpeed.clause },
      (sheet) => strongest(sheet, sensors, (sensor) => at10Ms(twin, sheet, sensor, averagingS)),
    );
  }
  addValue(
    twin,
    {
      id: 'wind.deviation',
      title: 'Standard deviation of the wind',
      unit: 'm/s',
      provenance: provenanceOver(3),
      clause: 'RS 2.2.2.3',
    },
    (sheet) =>
      strongest(sheet, sensors, (sensor) => {
        const { std, timeMs } = sensor.recent.last(600, leastMeanS);
        sheet.measured(`${sensor.id}, over 600 s`, std, 'm/s', timeMs);
        if (sensor.stepS <= 3) return std;
        sheet.step('a slow feed hides the gusts, so at least 2.45 √Kfr w10 (RS 3.1.3.5)');
        const wind10Ms = at10Ms(twin, sheet, sensor, 600);
        return Math.max(std, rsWindVariability(wind10Ms) * wind10Ms);
      }),
  );
  return sensors.map(({ recent }) => recent.signal);
}
