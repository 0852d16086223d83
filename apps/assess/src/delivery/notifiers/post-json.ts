import { accepted, type Outcome } from './notifier';

const timeoutMs = 15_000;
/** Answers about the route and not the notice: its account, its address or its pace. The next would fare no better. */
const aboutRoute = new Set([401, 402, 403, 404, 405, 407, 408, 421, 423, 425, 426, 429]);

function outcomeOf({ ok, status, headers }: Response, origin: string): Outcome {
  if (ok) return accepted;
  const reason = `${origin} answered ${status}`;
  if (status >= 400 && status < 500 && !aboutRoute.has(status)) return { is: 'rejected', reason };
  const seconds = /^\d+$/.exec(headers.get('retry-after') ?? '')?.[0];
  return { is: 'kept', reason, retryAfterMs: seconds === undefined ? undefined : 1000 * Number(seconds) };
}

/** Names the receiver by its origin alone, as a path or query may hold a secret. */
export async function postJson(
  url: string,
  body: string,
  headers: Record<string, string>,
  stopping: AbortSignal,
  onHeaders?: (headers: Headers) => void,
): Promise<Outcome> {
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
    });
    onHeaders?.(response.headers);
    await response.body?.cancel();
    return outcomeOf(response, origin);
  } catch (thrown) {
    const { cause, message } = thrown as Error & { cause?: NodeJS.ErrnoException };
    return { is: 'kept', reason: `${origin} cannot be reached (${cause?.code ?? message})` };
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', stop);
  }
}
