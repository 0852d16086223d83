import type { Feed, Platform } from '@plimsoll/platform';
import { topicMatches } from '@plimsoll/mqtt';

export interface Destination {
  readonly platform: string;
  /** Absent for Plimsoll's own JSON. */
  readonly feed?: Feed;
}

const ownFilter = (platform: Platform): string => `sensors/${platform.id}/#`;

/** The filters on which a platform's sensors publish. */
export function filtersOf(platform: Platform): string[] {
  const others = [...platform.feeds.values()].flatMap(({ topic }) =>
    topic === undefined || topicMatches(ownFilter(platform), topic) ? [] : [topic],
  );
  return [...new Set([ownFilter(platform), ...others])];
}

/** Every feed that declares the topic or, failing that, the platform whose own topic it is. */
export function destinationsOf(platforms: readonly Platform[], topic: string): Destination[] {
  return platforms.flatMap((platform): Destination[] => {
    const feeds = [...platform.feeds.values()].filter(
      (feed) => feed.topic !== undefined && topicMatches(feed.topic, topic),
    );
    if (feeds.length > 0) return feeds.map((feed) => ({ platform: platform.id, feed }));
    return topicMatches(ownFilter(platform), topic) ? [{ platform: platform.id }] : [];
  });
}
