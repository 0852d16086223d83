import type { Mode } from '@plimsoll/rules';
import type { Provenance } from '../core';

/** Least urgent first. */
export const priorities = ['diagnostic', 'low', 'high', 'critical'] as const;
export type Priority = (typeof priorities)[number];

export const urgencyOf = (priority: Priority): number => priorities.indexOf(priority);

/** The states of ISA-18.2. */
export const alarmStates = [
  'normal',
  'unacknowledged',
  'acknowledged',
  'cleared-unacknowledged',
  'shelved',
  'suppressed',
  'out-of-service',
] as const;
export type AlarmState = (typeof alarmStates)[number];

export interface Action {
  readonly by: string;
  readonly comment?: string;
}

export interface TimedAction extends Action {
  readonly time: string;
}

/** A check's reading, as its alarm keeps it. */
export interface AlarmValue {
  readonly utilisation: number;
  readonly demand: number;
  readonly capacity: number;
  readonly unit: string;
  readonly state: 'warning' | 'exceeded';
  readonly clause: string;
  readonly provenance: Provenance;
  /** Of the sample. */
  readonly time: string;
  /** The mode whose limit it was judged by. */
  readonly mode: Mode;
  /** Some of the check's input was lacking, so the true value may be higher. */
  readonly isLowerBound?: boolean;
  /** The sample was already old when it was judged. */
  readonly isLate?: boolean;
}

export interface Alarm {
  /** `<platform>:<condition>`. */
  readonly id: string;
  readonly platform: string;
  /** `<kind>:<subject>`: for a check, its id. */
  readonly condition: string;
  readonly subject: string;
  readonly priority: Priority;
  readonly state: AlarmState;
  readonly active: boolean;
  readonly acknowledged: boolean;
  readonly raisedAt: string;
  /** When it last asked for an acknowledgement. */
  readonly annunciatedAt: string;
  readonly clearedAt?: string;
  readonly message: string;
  /** For a check: its worst reading since the alarm was last normal. */
  readonly worst?: AlarmValue;
  /** The channels or points that one alarm stands for. */
  readonly members?: readonly string[];
  readonly acknowledgement?: TimedAction;
  readonly shelf?: TimedAction & { readonly until: string };
  readonly outOfService?: TimedAction;
  /** By the platform's mode. */
  readonly suppressed?: boolean;
}

export type AlarmChange =
  | 'raised'
  | 'escalated'
  | 'eased'
  | 'updated'
  | 'cleared'
  | 'late-exceedance'
  | 'acknowledged'
  | 'unacknowledged'
  | 'shelved'
  | 'unshelved'
  | 'suppressed'
  | 'unsuppressed'
  | 'out-of-service'
  | 'in-service';

export interface AlarmEvent extends Partial<Action> {
  readonly change: AlarmChange;
  readonly time: string;
  readonly alarm: Alarm;
}

export function stateOf(alarm: Omit<Alarm, 'state'>): AlarmState {
  if (alarm.outOfService) return 'out-of-service';
  if (alarm.suppressed) return 'suppressed';
  if (alarm.shelf) return 'shelved';
  if (alarm.active) return alarm.acknowledged ? 'acknowledged' : 'unacknowledged';
  return alarm.acknowledged ? 'normal' : 'cleared-unacknowledged';
}

/** Whether the alarm is kept from the operator's attention on purpose. */
export function isSilenced({ state }: Alarm): boolean {
  return state === 'shelved' || state === 'suppressed' || state === 'out-of-service';
}

/** Whether it is in view, and waits for an operator. */
export function isCalling(alarm: Alarm): boolean {
  return !alarm.acknowledged && !isSilenced(alarm);
}

/** An alarm of data format 1 has its reading only in its text. */
export const format1Reading = /: ([-+.\de]+)[^:]*?, against ([-+.\de]+)[^:]*? \((\d+)%, /;

const utilisationOf = ({ worst, message }: Alarm): number =>
  worst?.utilisation ?? Number(format1Reading.exec(message)?.[3] ?? 0) / 100;

/** Sorts the most urgent first, then the highest utilisation, then the newest. */
export function worstFirst(a: Alarm, b: Alarm): number {
  return (
    urgencyOf(b.priority) - urgencyOf(a.priority) ||
    utilisationOf(b) - utilisationOf(a) ||
    b.raisedAt.localeCompare(a.raisedAt)
  );
}
