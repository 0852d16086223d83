import type { Feed, FeedOf, Platform } from '@plimsoll/platform';
import type { Decoder } from './decoder';
import { lineProtocolDecoder } from './influx';
import { anyJsonDecoder } from './json';
import { nmeaDecoder } from './nmea';
import { bareNumberDecoder } from './number';
import { ownJsonDecoder } from './own-json';
import { sparkplugDecoder } from './sparkplug';
import { spectrumDecoder } from './spectrum';

type Decoders = { [Format in Feed['format']]: (feed: FeedOf<Format>, platform: Platform) => Decoder };

/** By a feed's `format`. */
const decoders: Decoders = {
  json: anyJsonDecoder,
  number: bareNumberDecoder,
  spectrum: spectrumDecoder,
  influx: lineProtocolDecoder,
  nmea: nmeaDecoder,
  sparkplug: sparkplugDecoder,
};

/** Without a feed, the decoder of Plimsoll's own JSON. */
export function decoderFor(feed: Feed | undefined, platform: Platform): Decoder {
  if (feed === undefined) return ownJsonDecoder(platform);
  return (decoders[feed.format] as (feed: Feed, platform: Platform) => Decoder)(feed, platform);
}
