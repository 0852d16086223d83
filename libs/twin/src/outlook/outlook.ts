import { defineTable, type Table } from '@plimsoll/platform';
import { h3PerHs, rsWindSpeed, seaSteepness } from '@plimsoll/rules';
import { AlarmBoard } from '../alarms';
import { type CheckState, isoTime, type Part, type TwinContext } from '../core';
import { Fatigue, type Joint } from '../fatigue';
import { seaRateOf } from '../life/damage-rate';
import { SeaStates } from '../sea';
import { windAveragesS } from '../weather';

export interface ForecastStep {
  readonly timeMs: number;
  readonly hsM: number;
  readonly tzS: number;
  /** The ten-minute mean at 10 m. */
  readonly windMs?: number;
  readonly currentMs?: number;
  readonly iceThicknessM?: number;
  readonly iceDriftMs?: number;
}

export interface OutlookResult {
  /** `trend` carries the last three hours' sea on. `none` has too little to go by. */
  readonly source: 'forecast' | 'trend' | 'none';
  readonly steps: readonly (Omit<ForecastStep, 'timeMs'> & {
    readonly time: string;
    readonly checks: readonly { id: string; title: string; utilisation: number; state: CheckState }[];
  })[];
  /** What the steps will cost each joint. Null where its damage by sea state is not known yet. */
  readonly fatigue: readonly { readonly id: string; readonly damage: number | null }[];
  readonly firstExceeded: {
    readonly check: string;
    readonly title: string;
    readonly time: string;
    readonly inHours: number;
  } | null;
  /** The checks that do not follow from the weather. */
  readonly notForeseen: readonly string[];
}

const hourMs = 3_600_000;
const reviewEveryMs = 600_000;

function assumedValues({
  hsM,
  tzS,
  windMs,
  currentMs,
  iceThicknessM,
  iceDriftMs,
}: ForecastStep): Record<string, number> {
  const winds =
    windMs === undefined
      ? []
      : Object.entries(windAveragesS).map(([id, averagingS]) => [
          id,
          rsWindSpeed({ wind10Ms: windMs, heightM: 10, averagingS }).windMs,
        ]);
  const sea = {
    hm0: hsM,
    tz: tzS,
    tp: 1.408 * tzS,
    meanPeriod: 1.086 * tzS,
    h3: h3PerHs * hsM,
    hmax: 1.86 * hsM,
    maxCrest: 1.2 * 0.93 * hsM,
    steepness: seaSteepness({ hsM, tzS }),
  };
  const others = Object.entries({
    'current.speed': currentMs,
    'ice.thickness': iceThicknessM,
    'ice.drift': iceDriftMs,
  }).filter(([, value]) => value !== undefined);
  return Object.fromEntries([
    ...Object.entries(sea).map(([name, value]) => [`sea.${name}`, value]),
    ...winds,
    ...others,
  ]) as Record<string, number>;
}

const forecastTable = defineTable<readonly ForecastStep[]>('forecast');

/** What the coming weather will do. What a forecast leaves out stays as it is now. */
export class Outlook implements Part {
  private readonly table: Table<readonly ForecastStep[]>;
  private reviewed = { atMs: -Infinity, mode: '' };

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(forecastTable);
  }

  /** In place of the last one. No steps withdraw it. */
  setForecast(steps: readonly ForecastStep[]): void {
    this.table.put(
      '',
      0,
      steps.toSorted((a, b) => a.timeMs - b.timeMs),
    );
    this.review();
  }

  tick(): void {
    const { nowMs, mode } = this.twin;
    // Just after a start the present weather, which fills a forecast's gaps, is not known yet.
    if (this.reviewed.atMs === -Infinity) this.reviewed = { atMs: nowMs - 0.9 * reviewEveryMs, mode };
    if (Math.abs(nowMs - this.reviewed.atMs) >= reviewEveryMs || mode !== this.reviewed.mode) this.review();
  }

  result(joints: Iterable<Joint> = this.twin.part(Fatigue).joints.values()): OutlookResult {
    const { twin } = this;
    const forecast = this.forecast();
    const given = forecast.length > 0 ? forecast : this.trend();
    const ids = twin.checks.results().flatMap(({ id, kind }) => (kind === 'fatigue' ? [] : [id]));
    const foreseen = ids.filter((id) => twin.checks.paceOf(id) === undefined);
    const steps = given.map(({ timeMs, ...weather }) => {
      const values = assumedValues({ timeMs, ...weather });
      const checks = foreseen.flatMap((id) => {
        const {
          title = '',
          utilisation = null,
          state = 'unknown',
        } = twin.values.assuming(values, timeMs, () => twin.checks.foresee(id)) ?? {};
        return utilisation === null ? [] : [{ id, title, utilisation, state }];
      });
      return { time: isoTime(timeMs), ...weather, checks };
    });
    // Each step lasts until the next, and the last as long as the one before it.
    const secondsOf = (i: number): number =>
      ((given[i + 1]?.timeMs ?? 2 * given[i]!.timeMs - (given[i - 1]?.timeMs ?? given[i]!.timeMs - hourMs)) -
        Math.max(given[i]!.timeMs, twin.nowMs)) /
      1000;
    const fatigue = [...joints].map((joint) => {
      const rateIn = seaRateOf(joint);
      const damage = given.reduce(
        (sum, step, i) => sum + (rateIn(step)?.damagePerS ?? NaN) * Math.max(0, secondsOf(i)),
        0,
      );
      return { id: joint.point.id, damage: Number.isNaN(damage) || given.length === 0 ? null : damage };
    });
    const [firstExceeded = null] = steps.flatMap(({ time, checks }) =>
      checks
        .filter(({ state }) => state === 'exceeded')
        .map(({ id, title }) => ({
          check: id,
          title,
          time,
          inHours: Math.max(0, (Date.parse(time) - twin.nowMs) / hourMs),
        })),
    );
    const notForeseen = ids.filter(
      (id) => !steps.some(({ checks }) => checks.some((check) => check.id === id)),
    );
    return {
      source: forecast.length > 0 ? 'forecast' : given.length > 0 ? 'trend' : 'none',
      steps,
      fatigue,
      firstExceeded,
      notForeseen,
    };
  }

  /** The step that is running, and those to come. */
  private forecast(): ForecastStep[] {
    const steps = this.table.get('') ?? [];
    return steps.filter((step, i) => (steps[i + 1]?.timeMs ?? step.timeMs + hourMs) > this.twin.nowMs);
  }

  private trend(): ForecastStep[] {
    const { nowMs } = this.twin;
    const seas = this.twin.part(SeaStates).newest({ fromMs: nowMs - 3.5 * hourMs, limit: 200 });
    if (seas.length < 3) return [];
    const hours = seas.map(({ start, end }) => ((Date.parse(start) + Date.parse(end)) / 2 - nowMs) / hourMs);
    const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
    const [meanHour, meanHsM] = [mean(hours), mean(seas.map((sea) => sea.hm0M))];
    const slope =
      mean(seas.map((sea, i) => (hours[i]! - meanHour) * sea.hm0M)) /
      mean(hours.map((hour) => (hour - meanHour) ** 2));
    const last = seas.at(-1)!;
    return [0, 1, 2, 3].map((hour) => {
      const hsM = Math.max(0.1, meanHsM + slope * (hour - meanHour));
      return {
        timeMs: nowMs + hour * hourMs,
        hsM,
        tzS: last.tzS * Math.sqrt(hsM / Math.max(0.1, last.hm0M)),
      };
    });
  }

  /** Only a forecast raises the advisory: a trend swings too much to be an alarm. */
  private review(): void {
    const { twin } = this;
    this.reviewed = { atMs: twin.nowMs, mode: twin.mode };
    const first = this.forecast().length > 0 ? this.result([]).firstExceeded : null;
    const message =
      first &&
      `Forecast: ${first.title} (${first.check}) is expected to pass its limit at ${first.time}, in ${first.inHours.toFixed(1)} hours. Prepare for it.`;
    twin.part(AlarmBoard).report(
      'forecast:limits',
      first !== null && {
        subject: 'forecast',
        priority: 'low',
        message: message!,
        members: [`${first.check} ${first.time}`],
        isNews: () => false,
      },
    );
  }
}
