import { Inject, Injectable } from '@nestjs/common';
import { Fatigue, priorities } from '@plimsoll/twin';
import { Counter, Gauge } from 'prom-client';
import { Delivery } from '../delivery/delivery';
import { Fleet } from '../fleet/fleet';
import { type AssessOptions, OPTIONS } from '../options';
import { ResultWriter } from '../fleet/result-writer';
import { Reviewer } from '../replay/reviewer';

type Sample = [labels: Record<string, string>, value: number];

@Injectable()
export class AssessMetrics {
  constructor(
    @Inject(OPTIONS) { registry }: AssessOptions,
    @Inject(Fleet) fleet: Fleet,
    @Inject(Delivery) delivery: Delivery,
    @Inject(ResultWriter) results: ResultWriter,
    @Inject(Reviewer) reviewer: Reviewer,
  ) {
    const named = (name: string, help: string) => ({ name: `plimsoll_${name}`, help, registers: [registry] });
    const counter = (name: string, help: string, read: () => number): unknown =>
      new Counter({
        ...named(name, help),
        collect() {
          this.reset();
          this.inc(read());
        },
      });
    const gauge = (name: string, help: string, labelNames: string[], read: () => Sample[]): unknown =>
      new Gauge({
        ...named(name, help),
        labelNames,
        collect() {
          this.reset();
          for (const sample of read()) this.set(...sample);
        },
      });
    const twins = [...fleet.twins];

    counter('assess_samples_total', 'Samples given to the twins.', () => fleet.samples);
    counter(
      'assess_lost_result_rows_total',
      'Result rows that InfluxDB did not get.',
      () => results.lostRows,
    );
    gauge('alarms_active', 'Active alarms.', ['platform', 'priority'], () =>
      twins.flatMap(([platform]) =>
        priorities.map((priority): Sample => [
          { platform, priority },
          fleet.alarms(platform).filter((alarm) => alarm.active && alarm.priority === priority).length,
        ]),
      ),
    );
    gauge(
      'check_utilisation',
      'Demand over capacity. NaN while a check is unknown.',
      ['platform', 'check'],
      () =>
        twins.flatMap(([platform, twin]) =>
          twin.checks
            .results()
            .map(({ id, utilisation }): Sample => [{ platform, check: id }, utilisation ?? NaN]),
        ),
    );
    gauge(
      'fatigue_damage',
      "Miner's sum: prior, measured, modelled and estimated.",
      ['platform', 'point'],
      () =>
        twins.flatMap(([platform, twin]) =>
          twin
            .part(Fatigue)
            .results()
            .map(({ id, totalDamage }): Sample => [{ platform, point: id }, totalDamage]),
        ),
    );
    gauge('unreviewed_seconds', 'Sample time that the averaged checks have yet to judge.', ['platform'], () =>
      reviewer.waiting().map(([platform, seconds]): Sample => [{ platform }, seconds]),
    );
    gauge(
      'route_rejected_notices',
      'Notices that a receiver rejected, and that are set aside.',
      ['route'],
      () => delivery.routes().map(({ id, rejected }): Sample => [{ route: id }, rejected]),
    );
    gauge('route_waiting_events', 'Events that a route has yet to deliver or pass over.', ['route'], () =>
      delivery.routes().map(({ id, waiting }): Sample => [{ route: id }, waiting]),
    );
  }
}
