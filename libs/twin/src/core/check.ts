import type { LimitState, Mode } from '@plimsoll/rules';
import type { Input, Provenance } from './working';

export type CheckState = 'ok' | 'warning' | 'exceeded' | 'unknown';

export interface CheckDefinition {
  /** What is checked, such as `strength`. With the subject it makes the id: `strength:leg-a`. */
  readonly kind: string;
  /** A point's, a channel's or a structural part's id. */
  readonly subject: string;
  /** What is checked, for people: "Yield strength". */
  readonly title: string;
  /** What its alarm says has passed the limit, where the title does not read well there: "Wind speed". */
  readonly quantity?: string;
  readonly limitState: LimitState;
  /** With the rule book's short name: "RS 2.4.2.4-1". */
  readonly clause: string;
  /** The unit of demand and capacity. */
  readonly unit: string;
  /** Where the demand comes from. */
  readonly provenance: Provenance;
  /** The modes in which it applies. Default: all. */
  readonly modes?: readonly Mode[];
  /** The utilisation of a warning, where the platform's own setting does not suit. */
  readonly warningAt?: number;
  /** What to do when it is exceeded, unless the platform file prescribes otherwise. */
  readonly action?: string;
  /** The one priority of its alarm, where the check is on a sensor or a model and not on the structure. */
  readonly priority?: 'low' | 'diagnostic';
}

export interface Evaluation {
  readonly demand: number;
  readonly capacity: number;
  /** Default: demand / capacity. Infinity where no capacity is left. */
  readonly utilisation?: number;
  /** The time of the sample behind the demand. */
  readonly timeMs: number;
  /** The time of the newest sample looked at, where that is later. */
  readonly asOfMs?: number;
  /** The period of sample time that the demand is the worst of. */
  readonly span?: readonly [fromMs: number, toMs: number];
  /** In late data: the unbroken overload that the demand is the worst of, from the sample before it to its last. */
  readonly overload?: readonly [fromMs: number, toMs: number];
  readonly formula?: string;
  readonly inputs: readonly Input[];
  /** Why part of the demand is not known. The utilisation is then a lower bound. */
  readonly lacking?: string;
  /** Where the mode picks another clause or limit state than the definition's. */
  readonly clause?: string;
  readonly limitState?: LimitState;
  /** Where most of the demand has another origin than the definition's. */
  readonly provenance?: Provenance;
}

/** A check as the API shows it. The numbers are null while it is unknown. */
export interface CheckResult {
  readonly id: string;
  readonly kind: string;
  readonly subject: string;
  readonly title: string;
  readonly limitState: LimitState;
  readonly clause: string;
  readonly demand: number | null;
  readonly capacity: number | null;
  readonly unit: string;
  readonly utilisation: number | null;
  readonly state: CheckState;
  readonly time: string | null;
  readonly provenance: Provenance;
  readonly mode: Mode;
  readonly formula?: string;
  readonly inputs: readonly Input[];
  /** Why it is unknown, or why the numbers of an exceeded check are only a lower bound. */
  readonly reason?: string;
  /** While some of its input is lacking: the utilisation from the rest. The true one is at least this. */
  readonly atLeast?: number;
}

/** One judgement of a check, as the alarms get it. */
export interface CheckReading {
  readonly result: CheckResult;
  readonly definition: CheckDefinition;
  /** While the result is unknown: the warning that the known input already amounts to. */
  readonly bound?: CheckResult;
  /** The sample time that the check has reached. */
  readonly asOfMs: number;
  readonly span?: Evaluation['span'];
  readonly overload?: Evaluation['overload'];
  readonly warningAt: number;
  readonly exceededAt: number;
}

export interface CheckObserver {
  /** The check's present state, or a peak that it passed through on the way there. */
  observe(reading: CheckReading): void;
  /** A peak in data that came too late to drive live state. */
  observeLate(reading: CheckReading): void;
  /** The check does not apply in the present mode. */
  observeNotApplicable(checkId: string): void;
}
