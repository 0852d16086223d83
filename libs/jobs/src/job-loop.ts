import {
  asapScheduler,
  defer,
  merge,
  NEVER,
  type Observable,
  observeOn,
  repeat,
  Subject,
  takeUntil,
  tap,
  timer,
} from 'rxjs';
import { type RetryPolicy, whenAborted, withRetries } from './retry';

export interface LoopSettings extends Omit<RetryPolicy, 'isWorthRetrying'> {
  /** From the start of one round to that of the next. Without it, a round waits for `wake`. */
  readonly everyMs?: number;
}

/** One round of a job. It gives 'more' to go on without a rest, and throws to be tried again after a pause. */
export type Round = (signal: AbortSignal) => Promise<'more' | void> | 'more' | void;

/** Runs a job in rounds that never overlap, until it is stopped. No failure ends it. */
export class JobLoop {
  /** Why the last round failed, until one succeeds. */
  fault: string | undefined;
  private readonly stopping = new AbortController();
  private readonly wakes = new Subject<void>();
  private underWay: Promise<unknown> | undefined;
  private isWanted = false;
  private beganMs = 0;

  constructor(
    private readonly round: Round,
    private readonly settings: LoopSettings = {},
  ) {}

  /** The first round begins at once. */
  start(): void {
    const { signal } = this.stopping;
    const onFailure = (error: Error, failures: number): void => {
      this.fault = error.message;
      this.settings.onFailure?.(error, failures);
    };
    defer(() => (this.underWay = this.run(signal)))
      .pipe(
        withRetries({ ...this.settings, onFailure }),
        tap(() => (this.fault = undefined)),
        repeat({ delay: () => this.rest() }),
        takeUntil(whenAborted(signal)),
      )
      .subscribe();
  }

  /** Ends the rest, or the next one if a round is under way. It does not cut short the pause after a failure. */
  wake(): void {
    this.isWanted = true;
    this.wakes.next();
  }

  /** Aborts the signal of the round under way, and waits for that round's end. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.allSettled([this.underWay]);
  }

  private async run(signal: AbortSignal): Promise<void> {
    this.isWanted = false;
    this.beganMs = performance.now();
    if ((await this.round(signal)) === 'more') this.isWanted = true;
  }

  private rest(): Observable<unknown> {
    // Through the event loop, so that a job that always has more cannot starve the samples.
    if (this.isWanted) return defer(() => new Promise((resolve) => setImmediate(resolve)));
    const { everyMs } = this.settings;
    const due =
      everyMs === undefined ? NEVER : timer(Math.max(0, this.beganMs + everyMs - performance.now()));
    // Whoever wakes it finishes their own work first.
    return merge(due, this.wakes.pipe(observeOn(asapScheduler)));
  }
}
