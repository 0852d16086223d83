import { defineTable } from '@plimsoll/platform';
import { gather } from '@plimsoll/twin';
import { z } from 'zod';
import { accepted, type Notifier, type NotifierContext, notifierKind, type Outcome } from '../notifier';
import { postJson } from '../post-json';
import { httpUrl, routing, secretSource } from '../route-fields';
import { alertIdOf, type Alerts, type Change, postsFor, unexpired, withChanges } from './alerts';

const alertTable = defineTable<Alerts>('alertmanager-alerts');
/** How far our clock may be ahead, until an answer has told. */
const assumedAheadMs = 60_000;

function alertmanagerNotifier(base: string, context: NotifierContext): Notifier {
  const { routeId, secret, clock } = context;
  const url = `${base.replace(/\/(api\/v2\/alerts)?$/, '')}/api/v2/alerts`;
  const table = context.store.table(alertTable);
  const standing = (ids: readonly string[]): Change[] =>
    ids.flatMap((id) => context.alarm(id) ?? []).map((alarm) => ({ alarm }));
  // Data format 1 kept no record of alerts, and sent one for each alarm that the route followed.
  const ofFormat1 = standing(context.heardOf).map(({ alarm }) => ({ alarm, isNews: !alarm.acknowledged }));
  let sent =
    table.get(routeId) ??
    withChanges(
      {},
      gather(ofFormat1, ({ alarm }) => alarm.id),
      clock.nowMs(),
    );

  let aheadMs = assumedAheadMs;
  const noteClock = (headers: Headers): void => {
    const theirsMs = Date.parse(headers.get('date') ?? '');
    if (!Number.isNaN(theirsMs)) aheadMs = clock.nowMs() - theirsMs;
  };

  async function post(changes: readonly Change[], isFlood: boolean, signal: AbortSignal): Promise<Outcome> {
    const nowMs = clock.nowMs();
    const before = unexpired(sent, nowMs);
    const byAlert = gather(changes, ({ alarm }) => alertIdOf(before, alarm, isFlood));
    const after = withChanges(before, byAlert, nowMs);
    const told = new Map(changes.map(({ alarm }) => [alarm.id, alarm]));
    const posts = postsFor(
      byAlert.keys(),
      before,
      after,
      (id) => told.get(id) ?? context.alarm(id),
      nowMs,
      aheadMs,
    );
    const headers: Record<string, string> = secret ? { authorization: `Bearer ${secret}` } : {};
    const outcome =
      changes.length > 0 && posts.length === 0
        ? accepted
        : await postJson(url, JSON.stringify(posts), headers, signal, noteClock);
    if (outcome.is === 'accepted') table.put(routeId, 0, (sent = after));
    return outcome;
  }

  return {
    refreshMs: 30_000,
    send: ({ events, isResent }, signal) =>
      post(
        events.map(({ alarm, change }) => ({
          alarm: (isResent && context.alarm(alarm.id)) || alarm,
          calls: change === 'raised' || change === 'escalated',
          isNews: ['raised', 'escalated', 'late-exceedance', 'unanswered', 'test'].includes(change),
        })),
        events.length > 1,
        signal,
      ),
    refresh(signal) {
      const members = Object.values(sent).flatMap((alert) => Object.entries(alert.members));
      const lasting = members.filter(([, { untilMs }]) => untilMs === undefined).map(([id]) => id);
      return post(standing(lasting), false, signal);
    },
  };
}

export const alertmanager = notifierKind({
  settings: z.strictObject({
    type: z.literal('alertmanager'),
    url: httpUrl,
    token: secretSource.optional(),
    ...routing,
  }),
  secretSetting: 'token',
  create: ({ url }, context) => alertmanagerNotifier(url, context),
});
