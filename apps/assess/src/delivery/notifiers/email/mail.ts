import { type Alarm, groupOf, isSilenced } from '@plimsoll/twin';
import type { AlarmNews } from '../../../alarms/event-log';
import type { Notice } from '../notifier';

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

const isWorthMail = ({ change, alarm }: AlarmNews): boolean =>
  change in headlines && !isSilenced(alarm) && (alarm.state !== 'normal' || change === 'cleared');

/** Nothing, for a notice that nobody need read. */
export function mailOf(
  { events, isResent }: Notice,
  present: (id: string) => Alarm | undefined,
): { subject: string; text: string } | undefined {
  const told = events.filter(isWorthMail);
  if (told[0] === undefined) return undefined;
  const { change, time, alarm } = told[0];
  const group = groupOf(told.map((event) => event.alarm));
  const isFlood = group.count > 1;
  const worst = alarm.worst ? `, the worst at ${Math.round(100 * alarm.worst.utilisation)}%` : '';
  const what = isFlood
    ? `${group.cause}: ${group.count} alarms ${headlines[change]}${worst}`
    : `${alarm.condition}: ${headlines[change]}`;
  const lines = [
    group.message,
    '',
    `Platform: ${alarm.platform}`,
    `State: ${alarm.state}`,
    `Raised: ${alarm.raisedAt}`,
    `This change: ${time}`,
  ];
  if (isResent)
    lines.push(
      `This mail was refused at the time. The alarm's present state: ${present(alarm.id)?.state ?? 'none'}`,
    );
  if (isFlood)
    lines.push(
      '',
      'All of them, worst first:',
      ...told.map(({ alarm: one }) => `[${one.priority}] ${one.message}`),
    );
  return { subject: `[${alarm.priority}] ${alarm.platform} ${what}`, text: `${lines.join('\n')}\n` };
}
