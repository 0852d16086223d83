import { InfluxError } from './influx-http';
import type { RequestLimit } from './request-limit';

export interface RejectedLine {
  readonly line: string;
  readonly reason: string;
}

/** Each line of a write is in exactly one of the three. */
export interface WriteOutcome {
  readonly accepted: number;
  /** Lines that InfluxDB will never take. */
  readonly rejected: readonly RejectedLine[];
  /** Lines to write again later, and why. Writing the whole batch again is harmless too. */
  readonly kept?: { readonly lines: string; readonly error: InfluxError };
}

/** A stopped InfluxDB 3 node or a proxy also answers 400, so a line is blamed only if the answer blames data. */
const BLAMES_DATA = /partial write|pars(e|ing)|conflict|retention policy|line protocol|column|timestamp/i;

/** The server's own limits on databases, tables, columns, series, tag values or memory. An administrator can lift them. */
const BLAMES_LIMITS = /would exceed|limit exceeded|max[\w -]* exceeded|exceeded[\w -]* limit|too many|quota/i;

function isAboutTheLines({ status, message }: InfluxError): boolean {
  if (status === 413) return true;
  return (status === 400 || status === 422) && BLAMES_DATA.test(message) && !BLAMES_LIMITS.test(message);
}

export interface CountedLines {
  readonly bytes: Buffer;
  readonly count: number;
}

export type Lines = string | CountedLines;

const contentOf = (lines: Lines): string | Buffer => (typeof lines === 'string' ? lines : lines.bytes);

function countLines(lines: Lines): number {
  if (typeof lines !== 'string') return lines.count;
  let count = 0;
  for (let from = 0; from < lines.length;) {
    const end = lines.indexOf('\n', from);
    if (end !== from) count++;
    from = end < 0 ? lines.length : end + 1;
  }
  return count;
}

/** The whole lines that fit in `most` characters, or else the first line; and the rest. */
function cut(text: string, most: number): [string, string] {
  const end = text.lastIndexOf('\n', most - 1) + 1 || text.indexOf('\n') + 1 || text.length;
  return [text.slice(0, end), text.slice(end)];
}

/** Sends lines in requests within the limit, halving a refused one until the lines at fault stand alone. */
export async function sortWrite(
  lines: Lines,
  send: (lines: string | Buffer) => Promise<unknown>,
  limit: RequestLimit,
): Promise<WriteOutcome> {
  const rejected: RejectedLine[] = [];
  const pending = [lines];
  let accepted = 0;
  for (let batch = pending.pop(); batch !== undefined; batch = pending.pop()) {
    if (contentOf(batch).length > limit.bytes) {
      const [first, rest] = cut(String(contentOf(batch)), limit.bytes);
      if (rest !== '') pending.push(rest);
      batch = first;
    }
    const [content, count, beganMs] = [contentOf(batch), countLines(batch), performance.now()];
    try {
      if (count > 0) await send(content);
      accepted += count;
      limit.noteSuccess(content.length, performance.now() - beganMs);
    } catch (error) {
      if (!(error instanceof InfluxError)) throw error;
      limit.noteFailure(content.length, performance.now() - beganMs);
      if (!isAboutTheLines(error)) {
        return {
          accepted,
          rejected,
          kept: { lines: [batch, ...pending.toReversed()].map(contentOf).join(''), error },
        };
      }
      const each = String(content).split('\n').filter(Boolean);
      // Where the server says that it dropped them all, halving would cost two requests a line.
      const dropped = Number([...error.message.matchAll(/ dropped=(\d+)/g)].at(-1)?.[1]);
      if (each.length === 1 || dropped === each.length) {
        for (const line of each) rejected.push({ line, reason: error.message });
      } else {
        const half = each.length >> 1;
        pending.push(`${each.slice(half).join('\n')}\n`, `${each.slice(0, half).join('\n')}\n`);
      }
    }
  }
  return { accepted, rejected };
}
