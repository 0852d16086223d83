import { type Alarm, groupIdOf, groupOf, isSilenced, type Priority, urgencyOf } from '@plimsoll/twin';

/** Alertmanager resolves an alert by itself at its end. An outage of Plimsoll must not look like a clearing. */
const firingForMs = 86_400_000;
/** Longer than Alertmanager's default wait for a group, so that an exceedance which is already over is still heard of. */
const briefForMs = 300_000;

interface Member {
  readonly priority: Priority;
  /** For an alarm that was over when it was told. */
  readonly untilMs?: number;
}

/** An alert that Alertmanager has been given: one alarm, or the alarms of a flood. */
interface Alert {
  readonly startsAtMs: number;
  /** Alertmanager notifies only of new labels, so each further call at one severity has a number. */
  readonly call: number;
  readonly members: Readonly<Record<string, Member>>;
}

/** By the id of the alarm or the group. */
export type Alerts = Readonly<Record<string, Alert>>;

export interface Change {
  readonly alarm: Alarm;
  /** The alarm asks for attention, for the first time or again. */
  readonly calls?: boolean;
  /** It is to be heard of even if it is over. */
  readonly isNews?: boolean;
}

function severityOf({ members }: Alert): Priority {
  return Object.values(members)
    .map(({ priority }) => priority)
    .reduce((a, b) => (urgencyOf(b) > urgencyOf(a) ? b : a));
}

function memberOf({ alarm, isNews }: Change, nowMs: number): Member | undefined {
  if (isSilenced(alarm)) return undefined;
  if (alarm.active) return { priority: alarm.priority };
  return isNews ? { priority: alarm.priority, untilMs: nowMs + briefForMs } : undefined;
}

/** An alarm stays in the alert that it was first told in, since moving it would look like a clearing. */
export function alertIdOf(alerts: Alerts, alarm: Alarm, isFlood: boolean): string {
  if (alarm.id in alerts) return alarm.id;
  return isFlood || alerts[groupIdOf(alarm)]?.members[alarm.id] ? groupIdOf(alarm) : alarm.id;
}

export function withChanges(
  before: Alerts,
  changes: ReadonlyMap<string, readonly Change[]>,
  nowMs: number,
): Alerts {
  const after = { ...before };
  for (const [id, own] of changes) {
    const old = before[id];
    const members = { ...old?.members };
    for (const change of own) {
      const member = memberOf(change, nowMs);
      if (member) members[change.alarm.id] = member;
      else delete members[change.alarm.id];
    }
    delete after[id];
    if (Object.keys(members).length === 0) continue;
    const startsAtMs = old?.startsAtMs ?? Date.parse(own[0]!.alarm.raisedAt);
    const alert = { startsAtMs, call: 1, members };
    const calls = own.some((change) => change.calls && change.alarm.id in members);
    if (old && severityOf(old) === severityOf(alert)) alert.call = old.call + Number(calls);
    after[id] = alert;
  }
  return after;
}

/** Without the brief alarms whose time is up. Alertmanager has ended an alert of only those by itself. */
export function unexpired(alerts: Alerts, nowMs: number): Alerts {
  const isLive = ({ untilMs = Infinity }: Member): boolean => untilMs > nowMs;
  return Object.fromEntries(
    Object.entries(alerts).filter(([, { members }]) => Object.values(members).some(isLive)),
  );
}

function labelsOf(id: string, alert: Alert): Record<string, string> {
  const [platform = '', alertname = ''] = id.split(':');
  const call: Record<string, string> = alert.call > 1 ? { call: String(alert.call) } : {};
  return { alertname, platform, alarm: id, severity: severityOf(alert), ...call };
}

function annotationsOf(alarms: readonly Alarm[]): Record<string, string> {
  if (alarms.length === 0) return {};
  const group = groupOf(alarms);
  const { subject, state } = alarms.find(({ id }) => id === group.alarms[0])!;
  return {
    summary: group.message,
    subject,
    state,
    ...(group.count > 1 && { alarms: group.alarms.join(' ') }),
  };
}

/**
 * What to post so that the alerts `ids` go from `before` to `after`. Only labels that were sent are ended.
 * The times are by Alertmanager's clock, which ours is `aheadMs` ahead of: it ignores an end that lies in its future.
 */
export function postsFor(
  ids: Iterable<string>,
  before: Alerts,
  after: Alerts,
  alarmOf: (id: string) => Alarm | undefined,
  nowMs: number,
  aheadMs: number,
): object[] {
  const post = (id: string, alert: Alert, endsAtMs: number): object => ({
    labels: labelsOf(id, alert),
    annotations: annotationsOf(Object.keys(alert.members).flatMap((member) => alarmOf(member) ?? [])),
    startsAt: new Date(Math.min(alert.startsAtMs, nowMs - aheadMs - 1000)).toISOString(),
    endsAt: new Date(endsAtMs - (endsAtMs < nowMs ? aheadMs : Math.min(aheadMs, 0))).toISOString(),
  });
  const endOf = ({ members }: Alert): number =>
    Math.max(...Object.values(members).map(({ untilMs = nowMs + firingForMs }) => untilMs));
  return [...ids].flatMap((id) => {
    const [old, next] = [before[id], after[id]];
    const isEnded = old && (!next || severityOf(next) !== severityOf(old) || next.call !== old.call);
    return [...(next ? [post(id, next, endOf(next))] : []), ...(isEnded ? [post(id, old, nowMs - 500)] : [])];
  });
}
