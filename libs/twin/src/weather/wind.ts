import { rsWindSpeed } from '@plimsoll/rules';
import { addValue, Recents, type Second, type Signal, type TwinContext } from '../core';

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

/** The wind at 10 m: the highest 3-second and 1-minute means of the last ten minutes, and the mean of them all. */
export function defineWind(twin: TwinContext, signal: Signal): void {
  const heightM = twin.platform.channels.get(signal.channels[0]!)!.heightM;
  if (heightM === undefined) return;
  const recent = twin.part(Recents).kept(signal);
  const stepS = signal.periodMs / 1000;
  for (const [id, averagingS] of Object.entries(windAveragesS)) {
    // A slow feed is taken to give means over its period, of ten minutes at most.
    const measuredS = Math.max(averagingS, Math.min(600, stepS));
    const title = `Wind at 10 m, ${averagingS < 60 ? '3-second gust' : `${averagingS / 60}-minute mean`}`;
    addValue(
      twin,
      {
        id,
        title,
        unit: 'm/s',
        provenance: measuredS > averagingS ? 'modelled' : 'measured',
        clause: rsWindSpeed.clause,
      },
      (sheet) => {
        const { seconds, timeMs } = recent.last(600, Math.min(averagingS, leastMeanS));
        const { value } = sheet.measured(
          `${measuredS} s mean at ${heightM} m`,
          highestMean(seconds, measuredS, Math.max(1, stepS)),
          'm/s',
          timeMs,
        );
        sheet.step(rsWindSpeed.text);
        return rsWindSpeed({
          wind10Ms: Math.max(0, value) / rsWindSpeed({ wind10Ms: 1, heightM, averagingS: measuredS }).windMs,
          heightM: 10,
          averagingS,
        }).windMs;
      },
    );
  }
}
