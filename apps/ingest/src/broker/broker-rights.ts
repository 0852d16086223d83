import type { Platform } from '@plimsoll/platform';
import type { BrokerAccount } from '@plimsoll/accounts';
import { topicMatches } from '@plimsoll/mqtt';
import { destinationsOf } from '../intake/topics';

/** A platform's account may publish its own sensors' messages, and nothing else. */
export function mayPublish(
  { platform }: Pick<BrokerAccount, 'platform'>,
  topic: string,
  platforms: readonly Platform[],
): boolean {
  if (topic.startsWith('$')) return false;
  if (platform === undefined) return true;
  const destinations = destinationsOf(platforms, topic);
  return destinations.length > 0 && destinations.every((destination) => destination.platform === platform);
}

/** It may hear its own platform's alarms, heartbeat and feeds, where Sparkplug commands come. */
export function mayHear(
  account: Pick<BrokerAccount, 'platform'>,
  topic: string,
  platforms: readonly Platform[],
): boolean {
  const { platform } = account;
  if (platform === undefined) return true;
  return (
    [`plimsoll/alarms/${platform}/#`, `plimsoll/status/${platform}`].some((filter) =>
      topicMatches(filter, topic),
    ) || mayPublish(account, topic, platforms)
  );
}
