import type { FeedOf, Platform } from '@plimsoll/platform';
import { type Decoder, quoted, Refusal, singleReading } from '../decoder';
import { decimalNumber, textOf, withoutPadding } from '../json-values';

export function bareNumberDecoder(feed: FeedOf<'number'>, platform: Platform): Decoder {
  const channel = platform.channels.get(feed.channel)!;
  return {
    decode({ payload, receivedMs, retained }, into) {
      if (retained) throw new Refusal('The message is retained and has no time, so its age is not known.');
      const text = textOf(withoutPadding(payload.subarray(0, 100))).trim();
      if (
        payload.length > 100 ||
        !(decimalNumber.test(text) || /^(null|[-+]?(nan|inf|infinity))$/i.test(text))
      )
        throw new Refusal(`${quoted(text)} is not a number.`);
      into.blocks.push({
        ...singleReading(channel, receivedMs, decimalNumber.test(text) ? Number(text) : NaN),
        byArrival: true,
      });
    },
  };
}
