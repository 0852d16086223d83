import { isSilenced } from '@plimsoll/twin';
import { createTransport } from 'nodemailer';
import type { AlarmNews } from '../alarms/event-log';
import type { RouteOf } from './delivery-file';
import type { Notifier } from './notifier';

/** The changes that are worth a mail, as its subject words them. */
const headlines: Partial<Record<AlarmNews['change'], string>> = {
  raised: 'raised',
  escalated: 'worse',
  cleared: 'cleared',
  unanswered: 'not acknowledged',
  unshelved: 'back from the shelf',
  unsuppressed: 'no longer suppressed',
  'in-service': 'back in service',
  test: 'test',
};

export function emailNotifier(
  { host, port, tls, username, from, to }: RouteOf<'email'>,
  password: string | undefined,
): Notifier {
  const transport = createTransport({
    host,
    port,
    secure: tls === 'implicit',
    requireTLS: tls === 'starttls',
    ignoreTLS: tls === 'none',
    auth: username === undefined ? undefined : { user: username, pass: password },
    connectionTimeout: 15_000,
    greetingTimeout: 15_000,
    socketTimeout: 30_000,
  });
  return {
    async send({ change, time, alarm }, key) {
      const headline = headlines[change];
      if (headline === undefined || isSilenced(alarm) || (alarm.state === 'normal' && change !== 'cleared'))
        return;
      await transport.sendMail({
        from,
        to,
        messageId: `<${key}@plimsoll.invalid>`,
        subject: `[${alarm.priority}] ${alarm.platform} ${alarm.condition}: ${headline}`,
        text: `${alarm.message}\n\nPlatform: ${alarm.platform}\nState: ${alarm.state}\nRaised: ${alarm.raisedAt}\nThis change: ${time}\n`,
      });
    },
  };
}
