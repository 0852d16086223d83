import type { FeedOf } from '@plimsoll/platform';
import { limits } from '../../limits';
import { type Message, Refusal } from '../decoder';
import { FeedZone } from '../feed-zone';
import { parseJson, timeMsOf } from '../json-values';

/** Reads `a.b[0]["c.d"]`, with or without a leading `$.`. */
export function reader(path: string): (value: unknown) => unknown {
  const keys = [...path.replace(/^\$(?=[.[]|$)/, '').matchAll(/\[["'](.*?)["']\]|([^.[\]]+)/g)].map(
    (match) => match[1] ?? match[2]!,
  );
  return (root) =>
    keys.reduce<unknown>(
      (value, key) =>
        typeof value === 'object' && value !== null && Object.hasOwn(value, key)
          ? (value as Record<string, unknown>)[key]
          : undefined,
      root,
    );
}

function refuseDeepNesting(payload: Uint8Array): void {
  let depth = 0;
  for (let i = 0, inText = false; i < payload.length; i++) {
    const byte = payload[i]!;
    if (byte === 0x22) inText = !inText;
    else if (inText) i += byte === 0x5c ? 1 : 0;
    else if (byte === 0x5d || byte === 0x7d) depth--;
    else if ((byte === 0x5b || byte === 0x7b) && ++depth > limits.nesting)
      throw new Refusal(`The message is nested more than ${limits.nesting} deep.`);
  }
}

/** Finds the records of a feed's messages, and their times. */
export class JsonRecords {
  readonly byArrival: boolean;
  private readonly recordsOf: (root: unknown) => unknown;
  private readonly timeOf: (record: unknown) => unknown;
  private readonly zone: FeedZone | undefined;

  constructor(
    private readonly feed: FeedOf<'json' | 'spectrum'>,
    /** The feed's paths begin with an index, so a flat list is one record. */
    private readonly indexesList = false,
  ) {
    this.byArrival = feed.time === 'arrival';
    [this.recordsOf, this.timeOf] = [reader(feed.records ?? '$'), reader(feed.time)];
    this.zone = feed.timezone === undefined ? undefined : new FeedZone(feed.timezone);
  }

  of({ payload, retained }: Message): { root: unknown; records: unknown[] } {
    if (retained && this.byArrival)
      throw new Refusal('The message is retained and has no time, so its age is not known.');
    refuseDeepNesting(payload);
    const root = parseJson(payload);
    const found = this.recordsOf(root);
    if (found === undefined) throw new Refusal(`The message has nothing at "${this.feed.records}".`);
    const records: unknown[] =
      Array.isArray(found) && !(this.indexesList && !Array.isArray(found[0])) ? found : [found];
    if (records.length > limits.recordsInMessage)
      throw new Refusal(
        `The message has ${records.length} records. The limit is ${limits.recordsInMessage}.`,
      );
    return { root, records };
  }

  /** Undefined where the feed is timed by arrival. */
  timeMsOf(record: unknown, receivedMs: number): number | undefined {
    const { zone } = this;
    if (this.byArrival) return undefined;
    return timeMsOf(
      this.timeOf(record),
      this.feed.timeFormat,
      zone && ((localMs) => zone.toUtc(localMs, receivedMs)),
    );
  }
}
