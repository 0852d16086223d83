import { type Alarm, isCalling, isSilenced, type Priority, worstFirst } from './alarm';

/** This many alarms of one cause are told as one. Fewer can be read one by one. */
export const floodSize = 5;

/** Alarms of one cause. Each keeps its own id, state and history. */
export interface AlarmGroup {
  /** `<platform>:<cause>`. */
  readonly id: string;
  readonly platform: string;
  /** The kind of condition that its alarms share, such as `strength` or `sensor`. */
  readonly cause: string;
  /** That of its worst alarm. */
  readonly priority: Priority;
  readonly message: string;
  readonly count: number;
  readonly unacknowledged: number;
  /** When one of its alarms last asked for an acknowledgement. */
  readonly annunciatedAt: string;
  /** The ids of its alarms, worst first. */
  readonly alarms: readonly string[];
}

export const causeOf = ({ condition }: Alarm): string => condition.split(':')[0]!;
export const groupIdOf = (alarm: Alarm): string => `${alarm.platform}:${causeOf(alarm)}`;

/** The items of each key, in the order given. */
export function gather<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const gathered = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (gathered.get(key)?.push(item) === undefined) gathered.set(key, [item]);
  }
  return gathered;
}

/** `members` are of one cause, and there is at least one. */
export function groupOf(members: readonly Alarm[]): AlarmGroup {
  const sorted = members.toSorted(worstFirst);
  const worst = sorted[0]!;
  const cause = causeOf(worst);
  const count = sorted.length;
  return {
    id: groupIdOf(worst),
    platform: worst.platform,
    cause,
    priority: worst.priority,
    message: count === 1 ? worst.message : `${count} ${cause} alarms. The worst: ${worst.message}`,
    count,
    unacknowledged: sorted.filter(isCalling).length,
    annunciatedAt: sorted.reduce(
      (last, { annunciatedAt }) => (annunciatedAt > last ? annunciatedAt : last),
      '',
    ),
    alarms: sorted.map(({ id }) => id),
  };
}

/** The floods among the alarms that are in view, worst first. */
export function floodsAmong(alarms: readonly Alarm[]): AlarmGroup[] {
  const inView = alarms.filter((alarm) => alarm.state !== 'normal' && !isSilenced(alarm)).sort(worstFirst);
  return [...gather(inView, groupIdOf).values()].filter(({ length }) => length >= floodSize).map(groupOf);
}
