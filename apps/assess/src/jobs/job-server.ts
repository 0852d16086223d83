import type { MessagePort } from 'node:worker_threads';
import { StoreSnapshot } from '@plimsoll/storage';
import { Twin } from '@plimsoll/twin';
import { commitTable } from '../fleet/commit-table';
import type { JobContext, ThreadSetup } from './job';
import { type FromThread, type Outcome, outcomeOf, type ToThread, valueOf } from './messages';

type Start = Extract<ToThread, { kind: 'start' }>;
type Job = (input: never, context: JobContext, host: never) => unknown;

/** A file in chunks is handed over, since copying it would hold up the alarm thread. */
function transfersOf(outcome: Outcome): ArrayBuffer[] {
  const chunks: unknown[] = 'value' in outcome && Array.isArray(outcome.value) ? outcome.value : [];
  return chunks.flatMap((chunk) =>
    chunk instanceof Uint8Array && chunk.byteLength === chunk.buffer.byteLength
      ? [chunk.buffer as ArrayBuffer]
      : [],
  );
}

/** A thread's end of the jobs. */
export class JobServer {
  private readonly running = new Map<number, AbortController>();
  private readonly calls = new Map<number, (outcome: Outcome) => void>();
  /** libsql closes a file only when it is collected, so connections are used again. */
  private readonly spareSnapshots: StoreSnapshot[] = [];
  private callCount = 0;

  constructor(
    private readonly jobs: Readonly<Record<string, Job>>,
    private readonly setup: ThreadSetup,
  ) {}

  listen(port: MessagePort): void {
    port.on('message', (message: ToThread) => {
      if (message.kind === 'start') void this.run(message, port);
      else if (message.kind === 'cancel') this.running.get(message.job)?.abort();
      else {
        this.calls.get(message.call)?.(message.outcome);
        this.calls.delete(message.call);
      }
    });
  }

  private async run(start: Start, port: MessagePort): Promise<void> {
    const { job, name, input } = start;
    const cancelling = new AbortController();
    this.running.set(job, cancelling);
    const host = Object.fromEntries(
      start.host.map((called) => [
        called,
        (...parameters: unknown[]) =>
          new Promise<Outcome>((resolve) => {
            const call = ++this.callCount;
            port.postMessage({ kind: 'call', job, call, name: called, parameters } satisfies FromThread);
            this.calls.set(call, resolve);
          }).then(valueOf),
      ]),
    );
    const end = (outcome: Outcome): void =>
      port.postMessage({ kind: 'end', job, outcome } satisfies FromThread, transfersOf(outcome));
    const outcome = await outcomeOf(() =>
      this.jobs[name]!(input as never, this.contextOf(start, cancelling.signal), host as never),
    );
    this.running.delete(job);
    // A result that is not plain data cannot be sent.
    const sent = await outcomeOf(() => end(outcome));
    if (!('value' in sent)) end(sent);
  }

  private contextOf({ platform: id, nowMs, cancelled }: Start, signal: AbortSignal): JobContext {
    const { setup, spareSnapshots } = this;
    const platform = setup.platforms.find((one) => one.id === id)!;
    const throwIfCancelled = (): void => {
      if (Atomics.load(cancelled, 0) !== 0) throw new Error('The job was cancelled.');
    };
    return {
      platform,
      setup,
      nowMs,
      signal,
      throwIfCancelled,
      async stored(read) {
        const snapshot = spareSnapshots.pop() ?? new StoreSnapshot(setup.stateFile);
        try {
          snapshot.hold(throwIfCancelled);
          let twin: Twin | undefined;
          return await read({
            sql: snapshot,
            commit: snapshot.scope('').table(commitTable).get('') ?? 0,
            get twin() {
              return (twin ??= new Twin(platform, snapshot.scope(id), nowMs));
            },
          });
        } finally {
          snapshot.release();
          spareSnapshots.push(snapshot);
        }
      },
    };
  }
}
