import { whenAborted } from '@plimsoll/jobs';
import type { HostOf, InputOf, JobName, OutputOf } from './job-list';
import { type FromThread, type Outcome, outcomeOf, type ToThread, valueOf } from './messages';

/** As much of a `Worker` as is needed. */
export interface ThreadHandle {
  postMessage(message: ToThread): void;
  on(event: 'message', listener: (message: FromThread) => void): unknown;
  on(event: 'error', listener: (error: Error) => void): unknown;
  on(event: 'exit', listener: () => void): unknown;
  terminate(): unknown;
}

export interface JobOrder<Name extends JobName> {
  readonly platform: string;
  readonly input: InputOf<Name>;
  readonly signal?: AbortSignal;
  /** The functions that the job may call. */
  readonly host?: HostOf<Name>;
}

interface Running {
  readonly host: Readonly<Record<string, (...parameters: unknown[]) => unknown>>;
  readonly cancel: () => void;
  readonly end: (outcome: Outcome) => void;
  isCancelled: boolean;
}

/** A thread whose jobs have all ignored their cancelling for so long is ended. */
const cancellingMs = 2000;

/** The service's end of one thread. The thread is started when there is work, and again if it has died. */
export class JobThread {
  private handle: ThreadHandle | undefined;
  private readonly running = new Map<number, Running>();
  private readonly endings = new Set<Promise<unknown>>();
  private timer: NodeJS.Timeout | undefined;
  private jobCount = 0;

  /** @param idleMs A thread takes some 45 MB, so one that has had no work for this long is ended. */
  constructor(
    private readonly start: () => ThreadHandle,
    private readonly idleMs = 45_000,
  ) {}

  /** Settles only when the job has ended, also after it is cancelled, so that its files can then be removed. */
  async run<Name extends JobName>(name: Name, order: JobOrder<Name>, nowMs: number): Promise<OutputOf<Name>> {
    const { platform, input, signal } = order;
    signal?.throwIfAborted();
    const handle = (this.handle ??= this.started());
    const host = (order.host ?? {}) as Running['host'];
    const job = ++this.jobCount;
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    handle.postMessage({
      kind: 'start',
      job,
      name,
      platform,
      input,
      nowMs,
      host: Object.keys(host),
      cancelled,
    });
    const cancel = (): void => {
      Atomics.store(cancelled, 0, 1);
      handle.postMessage({ kind: 'cancel', job });
      this.running.get(job)!.isCancelled = true;
      this.planEnd();
    };
    const ending = new Promise<Outcome>((end) =>
      this.running.set(job, { host, cancel, end, isCancelled: false }),
    );
    this.endings.add(ending);
    this.planEnd();
    const watch = whenAborted(signal).subscribe(cancel);
    const outcome = await ending;
    watch.unsubscribe();
    this.endings.delete(ending);
    this.running.delete(job);
    this.planEnd();
    signal?.throwIfAborted();
    return valueOf(outcome) as OutputOf<Name>;
  }

  /** Cancels its jobs, waits for them, and ends the thread. */
  async stop(): Promise<void> {
    for (const { cancel } of this.running.values()) cancel();
    await Promise.all(this.endings);
    clearTimeout(this.timer);
    await this.end();
  }

  private started(): ThreadHandle {
    const handle = this.start();
    const fail = (cause: string): void => {
      if (this.handle !== handle) return;
      this.handle = undefined;
      for (const { end } of this.running.values()) end({ message: `The job's thread ended: ${cause}` });
    };
    handle.on('error', (error) => fail(error.message));
    handle.on('exit', () => fail('it exited.'));
    handle.on('message', (message) => {
      const running = this.running.get(message.job);
      if (message.kind === 'end') return running?.end(message.outcome);
      void outcomeOf(() => {
        if (running?.isCancelled !== false) throw new Error('The job was cancelled.');
        return running.host[message.name]!(...message.parameters);
      }).then((outcome) => handle.postMessage({ kind: 'answer', call: message.call, outcome }));
    });
    return handle;
  }

  private planEnd(): void {
    clearTimeout(this.timer);
    const jobs = [...this.running.values()];
    if (jobs.every(({ isCancelled }) => isCancelled))
      this.timer = setTimeout(() => void this.end(), jobs.length > 0 ? cancellingMs : this.idleMs).unref();
  }

  private async end(): Promise<void> {
    const { handle } = this;
    const left = [...this.running.values()];
    this.handle = undefined;
    await handle?.terminate();
    for (const { end } of left) end({ message: 'The job was cancelled.' });
  }
}
