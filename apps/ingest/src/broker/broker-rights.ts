import { hostStateTopics, type Platform } from '@plimsoll/platform';
import type { BrokerAccount } from '@plimsoll/accounts';
import { topicMatches } from '@plimsoll/mqtt';
import { destinationsOf } from '../intake/topics';

const isHostState = (topic: string, platforms: readonly Platform[]): boolean =>
  topic.startsWith('spBv1.0/STATE/') && platforms.some(({ feeds }) => hostStateTopics(feeds).includes(topic));

/** A platform's account may publish its own sensors' messages, and nothing else. */
export function mayPublish(
  { platform }: Pick<BrokerAccount, 'platform'>,
  topic: string,
  platforms: readonly Platform[],
): boolean {
  if (topic.startsWith('$')) return false;
  if (platform === undefined) return true;
  if (isHostState(topic, platforms)) return false;
  const destinations = destinationsOf(platforms, topic);
  return destinations.length > 0 && destinations.every((destination) => destination.platform === platform);
}

/** It may hear its own platform's alarms, heartbeat and feeds, where Sparkplug commands come, and its Sparkplug host's STATE. */
export function mayHear(
  account: Pick<BrokerAccount, 'platform'>,
  topic: string,
  platforms: readonly Platform[],
): boolean {
  const { platform } = account;
  if (platform === undefined) return true;
  return (
    isHostState(
      topic,
      platforms.filter(({ id }) => id === platform),
    ) ||
    [`plimsoll/alarms/${platform}/#`, `plimsoll/status/${platform}`].some((filter) =>
      topicMatches(filter, topic),
    ) ||
    mayPublish(account, topic, platforms)
  );
}
