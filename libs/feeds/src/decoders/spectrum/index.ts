import { type FeedOf, spectrumBlock, spectrumFault } from '@plimsoll/platform';
import { type Decoder, Refusal, refusingAlone } from '../decoder';
import { samplesOf } from '../json-values';
import { JsonRecords, reader } from '../json/records';

export function spectrumDecoder(feed: FeedOf<'spectrum'>): Decoder {
  const json = new JsonRecords(feed);
  const radiansPerUnit = feed.frequencyUnit === 'Hz' ? 1 : 2 * Math.PI;

  /** A list that all the records share may stand beside them. */
  function listAt(path: string | undefined, record: unknown, root: unknown): number[] | undefined {
    const found = path === undefined ? undefined : (reader(path)(record) ?? reader(path)(root));
    return found === undefined ? undefined : Array.from(samplesOf(found, feed.channel, true));
  }

  return {
    decode(message, into) {
      const { root, records } = json.of(message);
      for (const record of records)
        refusingAlone(into, () => {
          const frequencies =
            typeof feed.frequencies === 'string' ? listAt(feed.frequencies, record, root) : feed.frequencies;
          const densities = listAt(feed.densities, record, record);
          if (frequencies === undefined || densities === undefined)
            throw new Refusal(
              `The message has nothing at "${densities ? feed.frequencies : feed.densities}".`,
            );
          const spectrum = {
            frequenciesHz: frequencies.map((frequency) => frequency / radiansPerUnit),
            densitiesM2PerHz: densities.map((density) => density * radiansPerUnit),
            directionsDeg: listAt(feed.directions, record, record),
            spreadsDeg: listAt(feed.spreads, record, record),
          };
          const fault = spectrumFault(spectrum);
          if (fault !== undefined) throw new Refusal(`The spectrum cannot be used: ${fault}.`);
          into.blocks.push(
            spectrumBlock(
              feed.channel,
              json.timeMsOf(record, message.receivedMs) ?? message.receivedMs,
              spectrum,
            ),
          );
        });
    },
  };
}
