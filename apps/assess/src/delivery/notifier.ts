import type { Alarm } from '@plimsoll/twin';
import type { AlarmNews } from '../alarms/event-log';

/** One way of telling people. */
export interface Notifier {
  /** Rejects unless the receiver has it. `key` is the same each time that one event is sent. */
  send(news: AlarmNews, key: string, signal: AbortSignal): Promise<void>;
  /** For a receiver that forgets: called every `refreshMs` with the alarms that stand on the route. */
  refresh?(standing: readonly Alarm[], signal: AbortSignal): Promise<void>;
  readonly refreshMs?: number;
}

const timeoutMs = 15_000;

/** Names the receiver by its origin alone, as a path or query may hold a secret. */
export async function postJson(
  url: string,
  body: string,
  headers: Record<string, string>,
  stopping: AbortSignal,
): Promise<void> {
  const { origin } = new URL(url);
  const abort = new AbortController();
  const stop = (): void => abort.abort(new Error(`no answer within ${timeoutMs / 1000} s`));
  const timer = setTimeout(stop, timeoutMs);
  stopping.addEventListener('abort', stop);
  try {
    const response = await fetch(url, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
      redirect: 'manual',
      signal: abort.signal,
    }).catch((error: Error) => {
      throw new Error(
        `${origin} cannot be reached (${(error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.message})`,
      );
    });
    await response.body?.cancel();
    if (!response.ok) throw new Error(`${origin} answered ${response.status}`);
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', stop);
  }
}
