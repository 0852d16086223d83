import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { asError, Clock } from '@plimsoll/jobs';
import { suggestion, withoutRepeats } from '@plimsoll/platform';
import type { ReceivedBlock } from '@plimsoll/link';
import { CommitError } from '@plimsoll/storage';
import { type Alarm, AlarmBoard, Corrections, PlatformFrame, type ResultRow, Twin } from '@plimsoll/twin';
import { Subject } from 'rxjs';
import { EventLog, type LoggedEvent, type NewEvent } from '../alarms/event-log';
import { type AssessOptions, OPTIONS } from '../options';
import { Refusal } from '../refusal';
import { commitTable } from './commit-table';
import { ResultWriter } from './result-writer';
import { AssessState } from './state';
import { watchedStore } from './watched-store';

/** An alarm waits for a commit that is under way, so those of all the state get this share of the time. */
const commitShare = 0.01;
/** Well within the time after which ingest takes a receipt for lost. */
const longestPauseMs = 4500;

/** The twins of this instance's platforms, and the commit that makes their work durable. */
@Injectable()
export class Fleet implements OnApplicationBootstrap, OnApplicationShutdown {
  readonly twins = new Map<string, Twin>();
  /** Blocks, as the twins get them. */
  readonly taken = new Subject<{ readonly platform: string; readonly blocks: readonly ReceivedBlock[] }>();
  /** Every block so far is on disk. */
  readonly committed = new Subject<void>();
  /** Why the state file cannot be written. */
  fault: string | undefined;
  samples = 0;
  /** Of all the state, since the start. */
  commits = 0;
  private readonly corrections = new Map<string, Corrections>();
  /** A twin writes some of its state as it goes, and that must not be committed without the rest. */
  private isPartWritten = false;
  private committedAtMs = -Infinity;
  private dueAtMs = -Infinity;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(AssessState) private readonly state: AssessState,
    @Inject(EventLog) private readonly events: EventLog,
    @Inject(ResultWriter) private readonly results: ResultWriter,
  ) {
    for (const platform of options.platforms) {
      const store = watchedStore(state.scope(platform.id), ({ commitsAlone }) => {
        this.isPartWritten ||= !commitsAlone;
      });
      const onFault = (part: string, err: unknown): void =>
        options.logger.error({ platform: platform.id, part, err }, 'A part of the assessment failed');
      PlatformFrame.of(platform)?.leaveToAnotherThread();
      const twin = new Twin(platform, store, clock.nowMs(), undefined, onFault);
      this.twins.set(platform.id, twin);
      twin.faults.contain(twin.faults.zone('corrections'), () =>
        this.corrections.set(platform.id, twin.part(Corrections)),
      );
    }
  }

  onApplicationBootstrap(): void {
    for (const [id, { warnings }] of this.twins)
      for (const { setting, message } of withoutRepeats(warnings))
        this.options.logger.warn(`${id}: ${setting} ${message}`);
    this.commit();
  }

  onApplicationShutdown(): void {
    this.commit();
  }

  twin(id: string): Twin {
    const twin = this.twins.get(id);
    if (twin === undefined)
      throw new Refusal(
        'unknown',
        `There is no platform "${id}". ${suggestion(id.slice(0, 64), this.twins.keys())}`,
      );
    return twin;
  }

  /** The twin, for a reader of its stored rows. They are at most `withinMs` old. */
  stored(id: string, withinMs = 1000): Twin {
    const twin = this.twin(id);
    if (this.clock.steadyMs() - this.committedAtMs >= withinMs) this.commit();
    return twin;
  }

  /** Those that are active or unacknowledged. */
  alarms(platform?: string): Alarm[] {
    return (platform === undefined ? [...this.twins.values()] : [this.twin(platform)]).flatMap((twin) =>
      twin.part(AlarmBoard).list(),
    );
  }

  /** By its id, `<platform>:<condition>`. */
  alarm(id: string): Alarm | undefined {
    const [platform = '', ...condition] = id.split(':');
    return this.twins.get(platform)?.part(AlarmBoard).find(condition.join(':'));
  }

  accept(platform: string, received: readonly ReceivedBlock[]): void {
    const twin = this.twin(platform);
    const corrections = this.corrections.get(platform);
    const blocks = corrections ? received.flatMap((block) => corrections.marked(block)) : received;
    const nowMs = this.clock.nowMs();
    for (const block of blocks) {
      const receivedMs = Math.min(nowMs, block.receivedMs);
      twin.faults.contain(twin.faults.platform, () => twin.accept(block, nowMs, { receivedMs }));
      this.samples += block.values.length;
    }
    this.taken.next({ platform, blocks });
    if (twin.part(AlarmBoard).hasEvents) this.commitNews([twin]);
  }

  /** Does what a person asked for, and has it on disk before they are answered. */
  act<T>(platform: string, action: (twin: Twin) => T, event?: Omit<NewEvent, 'platform' | 'time'>): T {
    const twin = this.twin(platform);
    twin.nowMs = this.clock.nowMs();
    const result = action(twin);
    if (event) this.events.add({ ...event, platform, time: new Date(twin.nowMs).toISOString() });
    this.commit([twin]);
    return result;
  }

  /**
   * Commits alarms, history and result rows without waiting for the ledgers, where that is safe. ingest gets
   * no receipt, so after a crash it sends the samples again, and the twins catch up with their alarms.
   * `urgent` twins log first.
   */
  commitNews(urgent: readonly Twin[] = []): void {
    // A late exceedance would be logged again with its samples.
    const isLate = this.logEvents(urgent).some(({ change }) => change === 'late-exceedance');
    if (isLate || this.isPartWritten || this.fault !== undefined) return this.commit();
    for (const twin of this.twins.values()) this.addRows(twin, twin.takeRows());
    this.write();
  }

  /** Call each second. Commits everything as often as its cost allows, and otherwise the news. */
  commitWhenDue(): void {
    if (this.clock.steadyMs() >= this.dueAtMs) this.commit();
    else this.commitNews();
  }

  /** Commits all of every twin's state. */
  commit(urgent: readonly Twin[] = []): void {
    const beganMs = this.clock.steadyMs();
    for (const twin of this.twins.values()) {
      twin.faults.contain(twin.faults.platform, () => {
        const rows = twin.flush();
        if (this.fault === undefined) this.addRows(twin, rows);
      });
    }
    this.commits++;
    this.isPartWritten = false;
    this.logEvents(urgent);
    this.state.scope('').table(commitTable).put('', 0, this.commits);
    this.write();
    this.committedAtMs = this.clock.steadyMs();
    this.dueAtMs = beganMs + Math.min((this.committedAtMs - beganMs) / commitShare, longestPauseMs);
    this.committed.next();
  }

  private addRows({ faults }: Twin, rows: readonly ResultRow[]): void {
    faults.contain(faults.zone('result rows'), () => this.results.add(rows));
  }

  private logEvents(urgent: readonly Twin[]): LoggedEvent[] {
    return [...new Set([...urgent, ...this.twins.values()])].flatMap((twin) =>
      twin
        .part(AlarmBoard)
        .takeEvents()
        .map((event) => this.events.add({ ...event, platform: twin.platform.id })),
    );
  }

  private write(): void {
    try {
      this.state.commit();
      this.fault = undefined;
    } catch (error) {
      if (!(error instanceof CommitError && error.writesKept)) {
        // The twins are ahead of a file that can never catch up. Only a start from the last commit mends that.
        this.options.onFatal(asError(error));
        throw error;
      }
      if (this.fault === undefined)
        this.options.logger.error({ fault: error.message }, 'The state file cannot be written');
      this.fault = error.message;
    }
    // Also after a failed commit: on a full disk the alarms must still go out.
    this.events.release();
  }
}
