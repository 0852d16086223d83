import { createTransport } from 'nodemailer';
import { z } from 'zod';
import { accepted, notifierKind, type Outcome } from '../notifier';
import { port, routing, secretSource } from '../route-fields';
import { mailOf } from './mail';

const address = z.string().regex(/^[^\s<>,;"]+@[^\s<>,;"]+$/, 'is not an e-mail address.');

/** RFC 5321 4.2.1: a 5yz reply is final. Those from 530 to 539 are about the login, and so about every mail. */
function outcomeOf({
  message,
  code,
  responseCode = 0,
}: Error & { code?: string; responseCode?: number }): Outcome {
  const isOfMail = code === 'EMESSAGE' || code === 'EENVELOPE';
  const isFinal = responseCode >= 500 && Math.floor(responseCode / 10) !== 53;
  return { is: isOfMail && isFinal ? 'rejected' : 'kept', reason: message };
}

export const email = notifierKind({
  settings: z.strictObject({
    type: z.literal('email'),
    host: z.string(),
    port: port.default(587),
    tls: z.enum(['starttls', 'implicit', 'none']).default('starttls'),
    username: z.string().optional(),
    password: secretSource.optional(),
    from: address,
    to: z.array(address).min(1),
    ...routing,
  }),
  secretSetting: 'password',
  mistakeIn: ({ password, username }) =>
    password && username === undefined ? ['password', 'is given without a username.'] : undefined,
  create(route, context) {
    const { host, tls, username, from, to } = route;
    const transport = createTransport({
      host,
      port: route.port,
      secure: tls === 'implicit',
      requireTLS: tls === 'starttls',
      ignoreTLS: tls === 'none',
      auth: username === undefined ? undefined : { user: username, pass: context.secret },
      connectionTimeout: 15_000,
      greetingTimeout: 15_000,
      socketTimeout: 30_000,
    });
    return {
      async send(notice) {
        const mail = mailOf(notice, context.alarm);
        if (mail === undefined) return accepted;
        return transport.sendMail({ from, to, messageId: `<${notice.key}@plimsoll.invalid>`, ...mail }).then(
          ({ rejected }): Outcome =>
            rejected.length === 0
              ? accepted
              : {
                  is: 'rejected',
                  reason: `${host} refused ${rejected.join(', ')}, and took it for the others`,
                },
          outcomeOf,
        );
      },
    };
  },
});
