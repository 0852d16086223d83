import type { Clock } from '@plimsoll/jobs';
import type { Store } from '@plimsoll/platform';
import type { Alarm } from '@plimsoll/twin';
import type { z } from 'zod';
import type { AlarmNews } from '../../alarms/event-log';

/** What a receiver is told at once: one event, or the like events of a flood. */
export interface Notice {
  /** The same each time that this notice is sent. */
  readonly key: string;
  /** One for each alarm, worst first. */
  readonly events: readonly [AlarmNews, ...AlarmNews[]];
  /** It was rejected before, so later events may have overtaken it. */
  readonly isResent?: boolean;
}

/**
 * - `accepted`: the receiver has it, or has no use for it.
 * - `rejected`: the receiver will not take this notice. It is set aside, and the next one follows.
 * - `kept`: the receiver can take nothing at present. The notice stays first in line.
 */
export type Outcome =
  | { readonly is: 'accepted' }
  | { readonly is: 'rejected'; readonly reason: string }
  | { readonly is: 'kept'; readonly reason: string; readonly retryAfterMs?: number };

export const accepted: Outcome = { is: 'accepted' };

/** One way of telling people. A call that throws counts as `kept`. */
export interface Notifier {
  send(notice: Notice, signal: AbortSignal): Promise<Outcome>;
  /** For a receiver that forgets: called every `refreshMs` while nothing waits. */
  refresh?(signal: AbortSignal): Promise<Outcome>;
  readonly refreshMs?: number;
}

export interface NotifierContext {
  readonly routeId: string;
  readonly secret: string | undefined;
  readonly clock: Clock;
  /** For what a notifier must remember, under the route's id. */
  readonly store: Store;
  /** The ids of the alarms that the route had told of, and not to their end, when it started. */
  readonly heardOf: readonly string[];
  /** An alarm as it stands. */
  alarm(id: string): Alarm | undefined;
}

/** A kind of route: its settings in the delivery file, and how to make its notifier. */
export interface NotifierKind<Settings extends z.ZodObject = z.ZodObject> {
  /** With a literal `type`, and the fields of `routing`. */
  readonly settings: Settings;
  /** The setting that says where its secret is. */
  readonly secretSetting?: string;
  /** What the schema cannot see. */
  mistakeIn?(
    route: z.output<Settings>,
    secret: string | undefined,
  ): [setting: string, message: string] | undefined;
  create(route: z.output<Settings>, context: NotifierContext): Notifier;
}

export const notifierKind = <Settings extends z.ZodObject>(
  kind: NotifierKind<Settings>,
): NotifierKind<Settings> => kind;
