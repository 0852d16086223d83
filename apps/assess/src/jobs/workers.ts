import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { Clock, whenAborted } from '@plimsoll/jobs';
import { firstValueFrom, merge, NEVER, Subject, timer } from 'rxjs';
import { Fleet } from '../fleet/fleet';
import { AssessState } from '../fleet/state';
import { type AssessOptions, OPTIONS } from '../options';
import { Refusal } from '../refusal';
import type { JobName, OutputOf } from './job-list';
import { type JobOrder, JobThread } from './job-thread';

/** A job waits for the usual thread, unless the one on it has run for this long. A second thread costs memory. */
const longJobMs = 5000;
const spareIdleMs = 5000;

/** Runs the jobs of `job-list.ts` off the alarm thread, each on a thread to itself. */
@Injectable()
export class Workers implements BeforeApplicationShutdown {
  private readonly threads: JobThread[] = [];
  private readonly usual: JobThread;
  /** So that a long report does not keep the console waiting. */
  private readonly spare: JobThread;
  /** By the steady clock. */
  private readonly busySinceMs = new Map<JobThread, number>();
  private readonly freed = new Subject<void>();
  private readonly stopping = new AbortController();

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(AssessState) private readonly state: AssessState,
    @Inject(Fleet) private readonly fleet: Fleet,
  ) {
    this.usual = this.newThread();
    this.spare = this.newThread(spareIdleMs);
  }

  /** For a job that needs only its input and the platform file. */
  async run<Name extends JobName>(name: Name, order: JobOrder<Name>): Promise<OutputOf<Name>> {
    this.fleet.twin(order.platform);
    for (;;) {
      order.signal?.throwIfAborted();
      this.stopping.signal.throwIfAborted();
      const usualSinceMs = this.busySinceMs.get(this.usual);
      const thread = usualSinceMs === undefined ? this.usual : this.spare;
      const waitMs = usualSinceMs === undefined ? 0 : usualSinceMs + longJobMs - this.clock.steadyMs();
      if (waitMs > 0 || this.busySinceMs.has(thread)) {
        await firstValueFrom(
          merge(this.freed, whenAborted(order.signal), waitMs > 0 ? timer(waitMs) : NEVER),
        );
        continue;
      }
      this.busySinceMs.set(thread, this.clock.steadyMs());
      try {
        return await thread.run(name, order, this.clock.nowMs());
      } catch (error) {
        this.stopping.signal.throwIfAborted();
        throw error;
      } finally {
        this.busySinceMs.delete(thread);
        this.freed.next();
      }
    }
  }

  /** For a job that reads the stored state, which is first brought to within `withinMs` of the present. */
  async read<Name extends JobName>(name: Name, order: JobOrder<Name>, withinMs = 0): Promise<OutputOf<Name>> {
    this.fleet.stored(order.platform, withinMs);
    if (this.fleet.fault !== undefined)
      throw new Refusal('unavailable', `The stored record is out of date. ${this.fleet.fault}`);
    return this.run(name, order);
  }

  /** A thread apart from those of `run`. It is stopped with them. */
  newThread(idleMs?: number): JobThread {
    const { platforms, influx, startThread } = this.options;
    const thread = new JobThread(
      () => startThread({ platforms, influx, stateFile: this.state.file }),
      idleMs,
    );
    this.threads.push(thread);
    return thread;
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopping.abort(new Refusal('unavailable', 'The service is stopping.'));
    await Promise.all(this.threads.map((thread) => thread.stop()));
  }
}
