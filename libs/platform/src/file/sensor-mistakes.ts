import { quantityOfKind } from '../channel-kinds';
import { channelsOfFeed, type Feed, type FeedOf, nmeaFields } from '../schema/feed';
import type { Platform } from '../schema/platform';
import { suggestion } from '../suggest';
import type { Mistake } from './mistake';
import { channelReference } from './references';

function nmeaMistakes(platform: Platform, feed: FeedOf<'nmea'>): Mistake[] {
  const mistakes: Mistake[] = [];
  if ([feed.topic, feed.tcp, feed.udp].filter(Boolean).length !== 1)
    mistakes.push({ path: ['feeds', feed.id], message: 'needs exactly one of topic, tcp and udp.' });
  for (const [id, field] of Object.entries(feed.channels)) {
    const path = ['feeds', feed.id, 'channels', id];
    const channel = platform.channels.get(id);
    if (field.startsWith('XDR.') || channel === undefined) continue;
    if (!Object.hasOwn(nmeaFields, field))
      mistakes.push({
        path,
        message: `is "${field}", which is not known. ${suggestion(field, Object.keys(nmeaFields))}`,
      });
    else if (quantityOfKind[nmeaFields[field as keyof typeof nmeaFields]] !== quantityOfKind[channel.kind])
      mistakes.push({ path, message: `is ${field}, which cannot feed a ${channel.kind} channel.` });
  }
  return mistakes;
}

function feedMistakes(platform: Platform, feed: Feed): Mistake[] {
  const mistakes = channelsOfFeed(feed).flatMap((id) =>
    channelReference(
      platform,
      ['feeds', feed.id, 'channel' in feed ? 'channel' : 'channels'],
      id,
      feed.format === 'spectrum' ? ['wave-spectrum'] : undefined,
    ),
  );
  for (const id of feed.format === 'spectrum' ? [] : channelsOfFeed(feed))
    if (platform.channels.get(id)?.kind === 'wave-spectrum')
      mistakes.push({
        path: ['feeds', feed.id, 'format'],
        message: `must be spectrum, to feed the wave-spectrum channel ${id}.`,
      });
  if (feed.format === 'nmea') mistakes.push(...nmeaMistakes(platform, feed));
  if (feed.format === 'sparkplug' && !/^spBv1\.0\/(#|[^/]+\/(#|\+\/(#|[^/]+\/#)))$/.test(feed.topic))
    mistakes.push({
      path: ['feeds', feed.id, 'topic'],
      message: 'must take births, data and deaths alike: spBv1.0/<group>/+/<node>/#.',
    });
  if (feed.topic !== undefined && /^(plimsoll|\+|#)(\/|$)/.test(feed.topic))
    mistakes.push({
      path: ['feeds', feed.id, 'topic'],
      message: "could take Plimsoll's own messages. Begin it with a level of your own.",
    });
  return mistakes;
}

/** A spectrum's block holds frequencies and directions too, which nothing made for samples may touch. */
function spectrumMistakes({ channels }: Platform): Mistake[] {
  const hasEntries = (setting: unknown): boolean => setting === true || Object.keys(setting ?? {}).length > 0;
  return [...channels.values()]
    .filter(({ kind }) => kind === 'wave-spectrum')
    .flatMap((channel) =>
      Object.entries(channel)
        .filter(
          ([name, setting]) =>
            /^(calibration|quality|fallback|missingValues|onChange)$/.test(name) && hasEntries(setting),
        )
        .map(([name]) => ({
          path: ['channels', channel.id, name],
          message: 'cannot be used on a wave spectrum.',
        })),
    );
}

/** Mistakes in how feeds and fallbacks refer to channels. */
export function sensorMistakes(platform: Platform): Mistake[] {
  return [
    ...spectrumMistakes(platform),
    ...[...platform.feeds.values()].flatMap((feed) => feedMistakes(platform, feed)),
    ...[...platform.channels.values()].flatMap(({ id, kind, fallback }) => {
      const path = ['channels', id, 'fallback'];
      return fallback.flatMap((other) =>
        other === id
          ? [{ path, message: 'names the channel itself.' }]
          : channelReference(platform, path, other, [kind]),
      );
    }),
  ];
}
