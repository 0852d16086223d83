import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import {
  AlarmBoard,
  Corrections,
  dayMs,
  isoTime,
  type Recounted,
  recountOrder,
  someOf,
  type Twin,
} from '@plimsoll/twin';
import { EventLog } from '../alarms/event-log';
import { Fleet } from '../fleet/fleet';
import { Ticker } from '../fleet/ticker';
import { Refusal } from '../refusal';
import { RecountSession } from './recount-session';
import { ReplayRunner } from './replay-runner';

export interface ReassessmentStatus {
  readonly platform: string;
  readonly from: string;
  readonly to: string;
  readonly state: 'running' | 'complete' | 'failed' | 'applied';
  /** From 0 to 1. */
  readonly progress: number;
  readonly fault?: string;
  readonly points: readonly Recounted[];
  /** The ids of the corrections that it is the first to follow. */
  readonly corrections: readonly number[];
}

/** A recount that reaches today follows the live samples until it is applied, but not for ever. */
const keptMs = 3_600_000;
const partlyApplied = 'applied to its newer days only. Run it again for the rest';

/** Recounts from InfluxDB, one at a time for each platform. */
@Injectable()
export class Reassessments implements OnModuleDestroy {
  private readonly sessions = new Map<string, RecountSession>();

  constructor(
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
    @Inject(ReplayRunner) private readonly runner: ReplayRunner,
    @Inject(Ticker) ticker: Ticker,
  ) {
    ticker.afterEachPlatform('reassessments', (twin) => this.watch(twin));
  }

  /** In place of the platform's last one. */
  start(
    platform: string,
    { from, to, correctionsOnly = false }: { from?: number; to?: number; correctionsOnly?: boolean } = {},
  ): ReassessmentStatus {
    const { clock, fleet, runner } = this;
    const twin = fleet.twin(platform);
    // A logger's clock may have put samples, and their corrections, far ahead.
    const corrected = twin
      .part(Corrections)
      .waiting()
      .flatMap(({ periods }) => periods);
    const toMs = to ?? Math.max(clock.nowMs() + dayMs, ...corrected.map((period) => period.toMs));
    const order = recountOrder(twin, { fromMs: from ?? 0, toMs }, correctionsOnly);
    if (order.days.length === 0)
      throw new Refusal(
        'conflict',
        `No correction is waiting for a recount${from === undefined && to === undefined ? '' : ' in that period'}.`,
      );
    if (!runner.hasSource)
      throw new Refusal(
        'conflict',
        'A reassessment reads from InfluxDB, and this assess has none. Give it --influx-url.',
      );
    void this.discard(platform);
    const session = new RecountSession(platform, order, { clock, fleet, runner });
    this.sessions.set(platform, session);
    return statusOf(platform, session, []);
  }

  async status(platform: string): Promise<ReassessmentStatus> {
    const session = this.session(platform);
    return statusOf(platform, session, session.state === 'complete' ? await session.compare() : []);
  }

  async apply(platform: string, by: string, force: boolean): Promise<ReassessmentStatus> {
    const { fleet } = this;
    const session = this.session(platform);
    const status = await this.status(platform);
    if (status.state !== 'complete')
      throw new Refusal(
        'conflict',
        `The reassessment is ${status.state}, and only a complete one can be applied.`,
      );
    if (fleet.fault !== undefined) throw new Refusal('unavailable', `Nothing was changed. ${fleet.fault}`);
    const short = status.points.filter(({ lacking }) => lacking > 0).map(({ id }) => id);
    if (short.length > 0 && !force)
      throw new Refusal(
        'conflict',
        `The recount has fewer samples of ${someOf(short)} than the ledger, and no correction or quality test explains it, so damage would be lost. Choose a period that InfluxDB holds whole, or force it.`,
      );
    const changes = status.points.map(
      ({ id, before, after }) => `${id} ${before.damage.toPrecision(6)} to ${after.damage.toPrecision(6)}`,
    );
    const message = `Damage from ${status.from} to ${status.to} was recounted: ${changes.join('; ')}.`;
    const begun = `The recount from ${status.from} to ${status.to} is being applied, day by day.`;
    let isApplied = false;
    let steps: Iterator<void> | undefined;
    await session.handOver((recount) => {
      const repaired = recount.outdatedIn(fleet.twin(platform));
      if (repaired.length > 0)
        throw new Error(`A repair of ${repaired.join(', ')} was recorded after it began. Start it again.`);
      fleet.commit();
      if (fleet.fault !== undefined) throw new Error(fleet.fault);
      const isFirst = steps === undefined;
      isApplied = fleet.act(platform, (twin) => {
        const { done = false } = (steps ??= recount.stepsInto(twin)).next();
        const time = isoTime(twin.nowMs);
        if (done || isFirst)
          this.events.add({ platform, time, change: 'reassessment', by, message: done ? message : begun });
        return done;
      });
      return isApplied ? undefined : 'more';
    });
    if (!isApplied)
      throw new Refusal(
        'conflict',
        `The reassessment was ${session.isPartlyApplied ? partlyApplied : 'not applied'}. ${session.fault ?? 'Another request has applied it.'}`,
      );
    if (this.sessions.get(platform) === session) this.sessions.delete(platform);
    return { ...status, state: 'applied' };
  }

  async discard(platform: string): Promise<void> {
    this.fleet.twin(platform);
    const session = this.sessions.get(platform);
    this.sessions.delete(platform);
    await session?.cancel();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([...this.sessions.keys()].map((platform) => this.discard(platform)));
  }

  private session(platform: string): RecountSession {
    const session = this.sessions.get(platform);
    if (session === undefined) throw new Refusal('unknown', `No reassessment of ${platform} is under way.`);
    return session;
  }

  private watch(twin: Twin): void {
    const { id } = twin.platform;
    const session = this.sessions.get(id);
    twin.part(AlarmBoard).report(
      'system:reassessment',
      session?.state === 'failed' && {
        subject: 'reassessment',
        message: `A reassessment failed, and ${session.isPartlyApplied ? `was ${partlyApplied}` : 'nothing was changed'}. ${session.fault}`,
      },
    );
    if (session && this.clock.steadyMs() - session.settledMs > keptMs) void this.discard(id);
  }
}

function statusOf(platform: string, session: RecountSession, points: Recounted[]): ReassessmentStatus {
  const { order, state, progress, fault } = session;
  const [from, to] = [new Date(order.fromMs).toISOString(), new Date(order.toMs).toISOString()];
  return {
    platform,
    from,
    to,
    state,
    progress,
    fault,
    points,
    corrections: order.waiting.map(({ id }) => id),
  };
}
