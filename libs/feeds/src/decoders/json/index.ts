import type { FeedOf, Platform } from '@plimsoll/platform';
import { type Decoder, Refusal, refusingAlone } from '../decoder';
import { periodMsOf, samplesOf } from '../json-values';
import { JsonRecords, reader } from './records';

export function anyJsonDecoder(feed: FeedOf<'json'>, platform: Platform): Decoder {
  const channels = Object.entries(feed.channels).map(([id, path]) => ({
    channel: platform.channels.get(id)!,
    read: reader(path),
  }));
  const rateOf = feed.rateHz === undefined ? undefined : reader(feed.rateHz);
  const indexesList = /^\$?\[?\d/.test(Object.values(feed.channels)[0] ?? '') && feed.records === undefined;
  const json = new JsonRecords(feed, indexesList);
  return {
    decode(message, into) {
      const { receivedMs } = message;
      const { root, records } = json.of(message);
      records.forEach((record, index) =>
        refusingAlone(into, () => {
          const present = channels.filter(({ read }) => read(record) !== undefined);
          if (present.length === 0)
            throw new Refusal(
              `The message has none of the paths of feed "${feed.id}": ${Object.values(feed.channels).slice(0, 5).join(', ')}.`,
            );
          const rateHz = rateOf?.(record) ?? rateOf?.(root);
          const timeMs = json.timeMsOf(record, receivedMs);
          for (const { channel, read } of present) {
            refusingAlone(into, () => {
              const values = samplesOf(read(record), channel.id, true);
              const periodMs = rateHz === undefined ? channel.periodMs : periodMsOf(rateHz);
              // What is timed by its arrival ends then.
              const startMs =
                timeMs ?? receivedMs - ((records.length - index) * values.length - 1) * periodMs;
              into.blocks.push({ channel: channel.id, startMs, periodMs, values, byArrival: json.byArrival });
            });
          }
        }),
      );
    },
  };
}
