import { defineTable, type Table } from '@plimsoll/platform';
import { h3PerHs, rsWindSpeed, seaSteepness } from '@plimsoll/rules';
import { AlarmBoard } from '../alarms';
import { type CheckState, isoTime, type Part, type TwinContext } from '../core';
import { Fatigue, type Joint } from '../fatigue';
import { seaRateOf } from '../life/damage-rate';
import { windAveragesS } from '../weather';
import { seaTrend } from './sea-trend';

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
  /** The checks that no step covers. */
  readonly notForeseen: readonly string[];
  /** Every check that some step does not cover, with the first such step. `firstExceeded` says nothing of them. */
  readonly uncovered: readonly {
    readonly id: string;
    readonly title: string;
    readonly from: string;
    readonly reason: string;
  }[];
  /** The weather that some step leaves out, and that is taken to stay as it is. */
  readonly heldAsNow: readonly (keyof typeof weatherIds)[];
  /** The height at which a trend was stopped, because the site cannot have more or a sea cannot rise faster. */
  readonly cappedAtHsM: number | null;
}

const weatherIds = {
  windMs: Object.keys(windAveragesS)[0]!,
  currentMs: 'current.speed',
  iceThicknessM: 'ice.thickness',
  iceDriftMs: 'ice.drift',
};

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
    const trend = forecast.length > 0 ? undefined : seaTrend(twin);
    const given: ForecastStep[] = trend?.steps ?? forecast;
    const all = twin.checks.results().filter(({ kind }) => kind !== 'fatigue');
    const uncovered = new Map<string, OutlookResult['uncovered'][number]>();
    const tried = all.filter(({ id, title }) => {
      const reason =
        given.length === 0
          ? 'there is neither a forecast nor a trend'
          : twin.checks.paceOf(id) && "the frame's members are judged only as the weather comes";
      if (reason) uncovered.set(id, { id, title, from: isoTime(twin.nowMs), reason });
      return !reason;
    });
    const steps = given.map(({ timeMs, ...weather }) => {
      const values = assumedValues({ timeMs, ...weather });
      const checks = tried.flatMap(({ id, title }) => {
        const {
          utilisation = null,
          state = 'unknown',
          reason = 'it does not follow from this weather',
        } = twin.values.assuming(values, timeMs, () => twin.checks.foresee(id)) ?? {};
        if (utilisation !== null) return [{ id, title, utilisation, state }];
        if (!uncovered.has(id)) uncovered.set(id, { id, title, from: isoTime(timeMs), reason });
        return [];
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
    const foreseen = new Set(steps.flatMap(({ checks }) => checks.map(({ id }) => id)));
    const isLeftOut = (name: keyof typeof weatherIds): boolean =>
      twin.values.has(weatherIds[name]) && given.some((step) => step[name] === undefined);
    return {
      source: forecast.length > 0 ? 'forecast' : given.length > 0 ? 'trend' : 'none',
      steps,
      fatigue,
      firstExceeded,
      notForeseen: all.map(({ id }) => id).filter((id) => !foreseen.has(id)),
      uncovered: [...uncovered.values()],
      heldAsNow: (Object.keys(weatherIds) as (keyof typeof weatherIds)[]).filter(isLeftOut),
      cappedAtHsM: trend?.cappedAtHsM ?? null,
    };
  }

  /** The step that is running, and those to come. */
  private forecast(): ForecastStep[] {
    const steps = this.table.get('') ?? [];
    return steps.filter((step, i) => (steps[i + 1]?.timeMs ?? step.timeMs + hourMs) > this.twin.nowMs);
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
