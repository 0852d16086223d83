import { Inject, Injectable } from '@nestjs/common';
import type { IngestStatus } from '@plimsoll/link';
import { type LoggerReport, parseIsoTime, type RangeOptions, type SampleAccounts } from '@plimsoll/platform';
import { ruleBooks } from '@plimsoll/rules';
import {
  AlarmBoard,
  type ChannelHealth,
  type CheckResult,
  type SeaState,
  SeaStates,
  SensorHealth,
  type Trend,
  Trends,
  type Twin,
  type UnavailableCheck,
  type ValueResult,
} from '@plimsoll/twin';
import { Refusal } from '../refusal';
import { Fleet } from './fleet';
import { IngestLink } from './ingest-link';

function summaryOf(twin: Twin) {
  const { id, name, simulated, type, rules, serviceLifeYears } = twin.platform;
  const checks = twin.checks.results();
  const count = (state: string): number => checks.filter((check) => check.state === state).length;
  const [worst = null] = checks
    .filter((check) => check.utilisation !== null)
    .sort((a, b) => b.utilisation! - a.utilisation!);
  return {
    id,
    name,
    simulated,
    type,
    rules,
    ruleBook: ruleBooks[rules].title,
    serviceLifeYears,
    mode: twin.mode,
    checks: {
      ok: count('ok'),
      warning: count('warning'),
      exceeded: count('exceeded'),
      unknown: count('unknown'),
    },
    worst,
    alarms: twin.part(AlarmBoard).list().length,
  };
}

export type PlatformSummary = ReturnType<typeof summaryOf>;

export interface PlatformDetail extends PlatformSummary {
  readonly points: { id: string; name?: string; element: string; position?: readonly [number, number] }[];
  readonly ingest: IngestStatus | null;
}

export interface ChannelDetail extends ChannelHealth {
  /** As the platform file declares it. */
  readonly rateHz: number;
  /** By the stamps of its blocks. Null until enough have come. */
  readonly measuredRateHz: number | null;
  /** Null until ingest has been heard. */
  readonly accounts: SampleAccounts | null;
}

const mostTrends = 50;

/** The present state of each platform. */
@Injectable()
export class Platforms {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(IngestLink) private readonly link: IngestLink,
  ) {}

  list(): PlatformSummary[] {
    return [...this.fleet.twins.values()].map(summaryOf);
  }

  detail(id: string): PlatformDetail {
    const twin = this.fleet.twin(id);
    const points = [...twin.platform.points.values(), ...twin.platform.members.values()].map(
      ({ id: point, name, element, position }) => ({ id: point, name, element, position }),
    );
    return { ...summaryOf(twin), points, ingest: this.link.statusOf(id) ?? null };
  }

  checks(id: string): { checks: CheckResult[]; unavailable: UnavailableCheck[] } {
    const { checks } = this.fleet.twin(id);
    return { checks: checks.results(), unavailable: checks.unavailable };
  }

  values(id: string): ValueResult[] {
    return this.fleet.twin(id).values.results();
  }

  channels(id: string): ChannelDetail[] {
    const [twin, reports] = [this.fleet.twin(id), this.link.recordOf(id)?.channels];
    return twin
      .part(SensorHealth)
      .results()
      .map((health) => ({
        ...health,
        rateHz: twin.platform.channels.get(health.id)!.rateHz,
        measuredRateHz: reports?.[health.id]?.measuredRateHz ?? null,
        accounts: reports?.[health.id]?.accounts ?? null,
      }));
  }

  loggers(id: string): readonly LoggerReport[] {
    return this.link.recordOf(this.fleet.twin(id).platform.id)?.loggers ?? [];
  }

  trends(id: string, signals: readonly string[]): Trend[] {
    const trends = this.fleet.twin(id).part(Trends);
    return signals.slice(0, mostTrends).flatMap((signal) => trends.of(signal) ?? []);
  }

  seaStates(id: string, range: RangeOptions & { limit: number }): SeaState[] {
    return this.fleet.twin(id).part(SeaStates).newest(range);
  }

  spectrum(id: string, start: string) {
    const spectrum = this.fleet
      .twin(id)
      .part(SeaStates)
      .spectrumAt(parseIsoTime(start) || 0);
    if (spectrum === undefined)
      throw new Refusal('unknown', `No sea state with a spectrum starts at ${start}.`);
    return spectrum;
  }
}
