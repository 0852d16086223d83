import {
  defer,
  firstValueFrom,
  fromEvent,
  map,
  merge,
  type MonoTypeOperatorFunction,
  NEVER,
  type Observable,
  of,
  raceWith,
  retry,
  throwError,
  timer,
} from 'rxjs';

export interface RetryPolicy {
  /** The pause after one failure. It doubles with each further one in a row. 250 ms by default. */
  readonly firstPauseMs?: number;
  /** 30 s by default. */
  readonly longestPauseMs?: number;
  /** Whether to try again, after so many failures in a row. By default always. */
  readonly isWorthRetrying?: (error: Error, failures: number) => boolean;
  /** Hears of each failure that will be tried again. */
  readonly onFailure?: (error: Error, failures: number) => void;
}

/** A server's own wish for a pause is followed up to this. */
const longestAskedPauseMs = 300_000;

/** The pause after so many failures in a row. An error may ask for its own with `retryAfterMs`. */
export function pauseAfterMs(failures: number, policy: RetryPolicy = {}, error?: Error): number {
  const { firstPauseMs = 250, longestPauseMs = 30_000 } = policy;
  if (error && 'retryAfterMs' in error && typeof error.retryAfterMs === 'number')
    return Math.min(Math.max(error.retryAfterMs, firstPauseMs), longestAskedPauseMs);
  return Math.min(firstPauseMs * 2 ** (failures - 1), longestPauseMs);
}

export const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown));

/** Subscribes again after each failure, by the policy. */
export function withRetries<T>(policy: RetryPolicy = {}): MonoTypeOperatorFunction<T> {
  return retry({
    resetOnSuccess: true,
    delay: (thrown: unknown, failures) => {
      const error = asError(thrown);
      if (policy.isWorthRetrying?.(error, failures) === false) return throwError(() => error);
      policy.onFailure?.(error, failures);
      return timer(pauseAfterMs(failures, policy, error));
    },
  });
}

/** Emits when the signal is aborted, or at once if it has been. */
export function whenAborted(signal: AbortSignal | undefined): Observable<unknown> {
  if (signal === undefined) return NEVER;
  return defer(() => (signal.aborted ? of(undefined) : fromEvent(signal, 'abort')));
}

/** Rejects with the signal's reason if that is aborted first. */
export async function pause(lengthMs: number, signal?: AbortSignal): Promise<void> {
  await firstValueFrom(merge(whenAborted(signal), timer(lengthMs)));
  signal?.throwIfAborted();
}

/** Tries `work` until it succeeds. Rejects when the policy gives up, or with the signal's reason. */
export function retried<T>(
  work: () => Promise<T>,
  policy: RetryPolicy = {},
  signal?: AbortSignal,
): Promise<T> {
  const aborted = whenAborted(signal).pipe(
    map((): never => {
      throw signal?.reason;
    }),
  );
  return firstValueFrom(aborted.pipe(raceWith(defer(work).pipe(withRetries(policy)))));
}
