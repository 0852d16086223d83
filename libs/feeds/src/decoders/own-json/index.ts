import { type Platform, spectrumIn, suggestion } from '@plimsoll/platform';
import { limits } from '../../limits';
import { type Decoder, quoted, type ReadingBlock, Refusal, refusingAlone } from '../decoder';
import { isObject, parseJson, periodMsOf, samplesOf, timeMsOf } from '../json-values';
import { liftPlainArrays } from './plain-arrays';

/** Suggestions cost a search of all channels, so a message gets only so many. */
const explainedUnknowns = 10;

/** As `parseJson`, but the channels of a usual message come as `Float64Array`s, which is much quicker. */
function parseMessage(payload: Uint8Array): unknown {
  const lifted = liftPlainArrays(payload);
  if (lifted === undefined) return parseJson(payload);
  let message: unknown;
  try {
    message = JSON.parse(lifted.rest);
  } catch {
    return parseJson(payload);
  }
  const channels = isObject(message) && isObject(message.channels) ? message.channels : {};
  let restored = 0;
  for (const [id, value] of Object.entries(channels)) {
    if (!Array.isArray(value)) continue;
    channels[id] = lifted.arrays[value[0] as number];
    restored++;
  }
  return restored === lifted.arrays.length ? message : parseJson(payload);
}

/** For the benchmark that compares the two ways. */
export const jsonMessageReaders = { lifted: parseMessage, plain: parseJson, samplesOf };

/** As `plimsoll replay` sends one: the numbers of its block. */
function replayedSpectrum(channel: string, startMs: number, given: unknown): ReadingBlock {
  const values = samplesOf(given, channel);
  if (spectrumIn(values) === undefined)
    throw new Refusal(
      `Channel "${channel}" takes whole wave spectra. Declare a feed of the format "spectrum" for it.`,
    );
  return { channel, startMs, periodMs: 1, values };
}

/** `{"time": …, "rateHz": …, "channels": {"sg1": [12.1, null]}}` */
export function ownJsonDecoder({ id: platform, channels }: Platform): Decoder {
  return {
    decode({ payload }, into) {
      const message = parseMessage(payload);
      if (!isObject(message) || !isObject(message.channels))
        throw new Refusal(
          'The message needs "time" and "channels", such as {"time": "2026-01-05T10:00:00Z", "channels": {"sg1": 12.1}}.',
        );
      const given = message.channels;
      const ids = Object.keys(given);
      if (ids.length > limits.channelsInMessage)
        throw new Refusal(
          `The message has ${ids.length} channels. The limit is ${limits.channelsInMessage}.`,
        );
      const startMs = timeMsOf(message.time, 'ms');
      const periodMs =
        message.rateHz === undefined || message.rateHz === null ? undefined : periodMsOf(message.rateHz);
      const historical = message.historical === true;
      let unknown = 0;
      for (const id of ids) {
        const channel = channels.get(id);
        if (channel?.kind === 'wave-spectrum')
          refusingAlone(into, () =>
            into.blocks.push({ ...replayedSpectrum(id, startMs, given[id]), historical }),
          );
        else if (channel !== undefined)
          refusingAlone(into, () =>
            into.blocks.push({
              channel: id,
              startMs,
              periodMs: periodMs ?? channel.periodMs,
              values: samplesOf(given[id], id),
              historical,
            }),
          );
        else if (++unknown <= explainedUnknowns)
          into.refusals.push(
            `Unknown channel ${quoted(id)} on platform ${platform}. ${suggestion(id.slice(0, 64), channels.keys())}`,
          );
      }
      if (unknown > explainedUnknowns)
        into.refusals.push(`${unknown - explainedUnknowns} more channels are unknown.`);
    },
  };
}
