import { createHmac } from 'node:crypto';
import { groupOf } from '@plimsoll/twin';
import { z } from 'zod';
import { type Notice, type NotifierContext, notifierKind } from '../notifier';
import { postJson } from '../post-json';
import { httpUrl, routing, secretSource } from '../route-fields';

/** A flood has the shape of its worst alarm's event, so a receiver that knows nothing of groups still shows it. */
function bodyOf({ events, isResent }: Notice, context: NotifierContext): object {
  const [{ change, time, alarm, by, comment }] = events;
  const alarms = events.map((event) => event.alarm);
  const group = alarms.length > 1 ? groupOf(alarms) : undefined;
  return {
    type: `alarm.${change}`,
    timestamp: time,
    data: { ...alarm, message: group?.message ?? alarm.message, by, comment },
    // In brief, since many receivers refuse a body of more than 100 kB.
    group: group && {
      ...group,
      alarms: alarms.map(({ id, priority, state, worst }) => ({
        id,
        priority,
        state,
        utilisation: worst && Number(worst.utilisation.toPrecision(4)),
      })),
    },
    resent: isResent && { presentState: context.alarm(alarm.id)?.state },
  };
}

/** Signed as the Standard Webhooks specification lays down. */
export const webhook = notifierKind({
  settings: z.strictObject({ type: z.literal('webhook'), url: httpUrl, secret: secretSource, ...routing }),
  secretSetting: 'secret',
  mistakeIn: (_route, secret = '') =>
    /^(whsec_)?[A-Za-z\d+/]{22,}={0,2}$/.test(secret)
      ? undefined
      : [
          'secret',
          'must be "whsec_" and at least 16 bytes in base64, such as the output of "openssl rand -base64 32".',
        ],
  create({ url }, context) {
    const signingKey = Buffer.from(context.secret!.replace(/^whsec_/, ''), 'base64');
    return {
      send(notice, signal) {
        const body = JSON.stringify(bodyOf(notice, context));
        const timestamp = String(Math.floor(context.clock.nowMs() / 1000));
        const signature = createHmac('sha256', signingKey)
          .update(`${notice.key}.${timestamp}.${body}`)
          .digest('base64');
        return postJson(
          url,
          body,
          {
            'webhook-id': notice.key,
            'webhook-timestamp': timestamp,
            'webhook-signature': `v1,${signature}`,
          },
          signal,
        );
      },
    };
  },
});
