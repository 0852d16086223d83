import { Controller, Inject, NotFoundException, Param } from '@nestjs/common';
import { parseIsoTime } from '@plimsoll/platform';
import { modes, ruleBooks } from '@plimsoll/rules';
import type { IngestStatus } from '@plimsoll/link';
import { AlarmBoard, SeaStates, SensorHealth, Trends, type Twin } from '@plimsoll/twin';
import { z } from 'zod';
import { AssessService } from './assess-service';
import { Fleet } from './fleet';
import { type Caller, Endpoint, Input, Who } from '../http/endpoint';
import { checkShape, comment, limit, period, seaStateShape } from '../http/shapes';

const seaQuery = z.strictObject({ ...period, limit: limit(48, 20_000) });
const trendQuery = z.strictObject({
  signals: z.string().describe('Channel ids, or `<point>.stress`, with commas between.'),
});
const modeChange = z.strictObject({ mode: z.enum(modes), comment: comment.optional() });

export function summaryOf(twin: Twin) {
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

@Controller()
export class PlatformsController {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(AssessService) private readonly service: AssessService,
  ) {}

  @Endpoint('GET /api/v1/platforms', 'viewer', 'Each platform with its mode and its worst check.')
  list(): object {
    return { platforms: [...this.fleet.twins.values()].map(summaryOf) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id',
    'viewer',
    'One platform, its points, and how its samples are flowing.',
  )
  one(@Param('id') id: string): PlatformDetail {
    const twin = this.fleet.twin(id);
    const points = [...twin.platform.points.values(), ...twin.platform.members.values()].map(
      ({ id: point, name, element, position }) => ({ id: point, name, element, position }),
    );
    return { ...summaryOf(twin), points, ingest: this.service.ingestStatus(id) ?? null };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/checks',
    'viewer',
    'The checks of the present mode, each with its working.',
    { output: z.object({ checks: z.array(checkShape) }) },
  )
  checks(@Param('id') id: string): object {
    const { checks } = this.fleet.twin(id);
    return { checks: checks.results(), unavailable: checks.unavailable };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/values',
    'viewer',
    'Derived values and modelled loads, each with its working.',
  )
  values(@Param('id') id: string): object {
    return { values: this.fleet.twin(id).values.results() };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/channels',
    'viewer',
    "Each channel's health, newest value and coverage.",
  )
  channels(@Param('id') id: string): object {
    return { channels: this.fleet.twin(id).part(SensorHealth).results() };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/trends',
    'viewer',
    'The last ten minutes of signals, as the least and greatest sample of each second.',
    { input: trendQuery },
  )
  trends(@Param('id') id: string, @Input() { signals }: z.output<typeof trendQuery>): object {
    const trends = this.fleet.twin(id).part(Trends);
    return { trends: signals.split(',', 50).flatMap((signal) => trends.of(signal) ?? []) };
  }

  @Endpoint('GET /api/v1/platforms/:id/sea-states', 'viewer', 'The newest closed windows, oldest first.', {
    input: seaQuery,
    output: z.object({ seaStates: z.array(seaStateShape) }),
  })
  seaStates(@Param('id') id: string, @Input() query: z.output<typeof seaQuery>): object {
    return {
      seaStates: this.fleet
        .twin(id)
        .part(SeaStates)
        .newest({ fromMs: query.from, toMs: query.to, limit: query.limit }),
    };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/sea-states/:start/spectrum',
    'viewer',
    'The wave spectrum of one window, in m²/Hz.',
  )
  spectrum(@Param('id') id: string, @Param('start') start: string): object {
    const spectrum = this.fleet
      .twin(id)
      .part(SeaStates)
      .spectrumAt(parseIsoTime(start) || 0);
    if (spectrum === undefined)
      throw new NotFoundException(`No sea state with a spectrum starts at ${start}.`);
    return spectrum;
  }

  @Endpoint('GET /api/v1/platforms/:id/mode', 'viewer', 'The mode, and every change of it.')
  mode(@Param('id') id: string): object {
    const twin = this.fleet.twin(id);
    return {
      mode: twin.mode,
      changes: twin
        .modeChanges()
        .map(({ timeMs, ...change }) => ({ ...change, time: new Date(timeMs).toISOString() })),
    };
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/mode',
    'operator',
    'Changes the mode, and with it the factors and limits.',
    { input: modeChange },
  )
  setMode(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Input() change: z.output<typeof modeChange>,
  ): object {
    const message = `The mode was changed from ${this.fleet.twin(id).mode} to ${change.mode}.`;
    this.fleet.act(id, (twin) => twin.setMode({ ...change, by, timeMs: twin.nowMs }), {
      change: 'mode',
      by,
      comment: change.comment,
      message,
    });
    return this.mode(id);
  }
}
