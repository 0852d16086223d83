type Cleanup = () => unknown;

export interface Lifetime {
  /** Aborted once the command has been told to stop. */
  readonly stopping: AbortSignal;
  /** Cleanups run last first, also after a failed start. */
  defer(cleanup: Cleanup): void;
  /** Stops the command, which then ends with this error. */
  fail(error: unknown): void;
}

const shutdownLimitMs = 30_000;

/** npm passes Ctrl-C on, so one key press can arrive twice. */
const repeatedSignalMs = 1_000;

function abandon(reason: string): never {
  console.error(`${reason} What was acknowledged is on disk.`);
  process.exit(1);
}

function stopOnSignals(stop: AbortController): void {
  let firstAtMs: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      firstAtMs ??= performance.now();
      if (signal === 'SIGINT' && performance.now() - firstAtMs > repeatedSignalMs)
        abandon('Stopped at once.');
      stop.abort();
    });
  }
}

/** Runs `start`, waits for Ctrl-C or SIGTERM, undoes what was started, and ends the process. */
export async function runUntilStopped(start: (lifetime: Lifetime) => Promise<void>): Promise<never> {
  const stop = new AbortController();
  const stopped = new Promise((resolve) => stop.signal.addEventListener('abort', resolve));
  const cleanups: Cleanup[] = [];
  const faults: unknown[] = [];
  stopOnSignals(stop);
  void stopped.then(() =>
    setTimeout(() => abandon(`Gave up stopping cleanly after ${shutdownLimitMs / 1000} s.`), shutdownLimitMs),
  );
  const fail = (error: unknown): void => {
    faults.push(error);
    stop.abort();
  };
  try {
    await start({ stopping: stop.signal, defer: (cleanup) => void cleanups.push(cleanup), fail });
    await stopped;
  } catch (error) {
    fail(error);
  }
  for (const cleanup of cleanups.toReversed()) {
    try {
      await cleanup();
    } catch (error) {
      faults.push(error);
    }
  }
  if (faults.length > 0) throw faults[0];
  process.exit(0);
}
