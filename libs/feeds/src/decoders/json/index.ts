import type { FeedOf, Platform } from '@plimsoll/platform';
import { limits } from '../../limits';
import { type Decoder, Refusal, refusingAlone } from '../decoder';
import { parseJson, periodMsOf, samplesOf, timeMsOf } from '../json-values';

/** Reads `a.b[0]["c.d"]`, with or without a leading `$.`. */
function reader(path: string): (value: unknown) => unknown {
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

export function anyJsonDecoder(feed: FeedOf<'json'>, platform: Platform): Decoder {
  const channels = Object.entries(feed.channels).map(([id, path]) => ({
    channel: platform.channels.get(id)!,
    read: reader(path),
  }));
  const [recordsOf, timeOf] = [reader(feed.records ?? '$'), reader(feed.time)];
  const rateOf = feed.rateHz === undefined ? undefined : reader(feed.rateHz);
  const byArrival = feed.time === 'arrival';
  const indexesList = /^\$?\[?\d/.test(Object.values(feed.channels)[0] ?? '') && feed.records === undefined;
  return {
    decode({ payload, receivedMs, retained }, into) {
      if (retained && byArrival)
        throw new Refusal('The message is retained and has no time, so its age is not known.');
      refuseDeepNesting(payload);
      const root = parseJson(payload);
      const found = recordsOf(root);
      if (found === undefined) throw new Refusal(`The message has nothing at "${feed.records}".`);
      const records: unknown[] =
        Array.isArray(found) && !(indexesList && !Array.isArray(found[0])) ? found : [found];
      if (records.length > limits.recordsInMessage)
        throw new Refusal(
          `The message has ${records.length} records. The limit is ${limits.recordsInMessage}.`,
        );
      records.forEach((record, index) =>
        refusingAlone(into, () => {
          const present = channels.filter(({ read }) => read(record) !== undefined);
          if (present.length === 0)
            throw new Refusal(
              `The message has none of the paths of feed "${feed.id}": ${Object.values(feed.channels).slice(0, 5).join(', ')}.`,
            );
          const rateHz = rateOf?.(record) ?? rateOf?.(root);
          const timeMs = byArrival ? undefined : timeMsOf(timeOf(record), feed.timeFormat);
          for (const { channel, read } of present) {
            refusingAlone(into, () => {
              const values = samplesOf(read(record), channel.id, true);
              const periodMs = rateHz === undefined ? channel.periodMs : periodMsOf(rateHz);
              // What is timed by its arrival ends then.
              const startMs =
                timeMs ?? receivedMs - ((records.length - index) * values.length - 1) * periodMs;
              into.blocks.push({ channel: channel.id, startMs, periodMs, values, byArrival });
            });
          }
        }),
      );
    },
  };
}
