import {
  type ChannelCorrections,
  type ChannelPast,
  joinPeriods,
  type Period,
  periodsWithin,
} from '@plimsoll/platform';
import type { TwinContext } from '../core';
import { Fatigue, wholeDays } from '../fatigue';
import { type JointRecord, RecordBook } from '../life/record-book';
import { Corrections, type WaitingCorrection } from './corrections';
import { jointsOn } from './joint-channels';
import { PlatformVersions } from './platform-versions';

/** A recount, with all that it needs to know of the live twin. It is plain data, for another thread. */
export interface RecountOrder extends Period {
  /** Runs of whole UTC days, in order, from `fromMs` up to `toMs`. */
  readonly days: readonly Period[];
  readonly joints: readonly string[];
  /** By joint: the time of its last repair. */
  readonly repairs: Readonly<Record<string, number>>;
  readonly gaugings: readonly JointRecord[];
  readonly corrections: ChannelCorrections;
  readonly past: Readonly<Record<string, ChannelPast>>;
  /** Those that it is the first to follow, in its days. */
  readonly waiting: readonly WaitingCorrection[];
}

/**
 * For the whole days that the period touches.
 * With `correctionsOnly` it is of the joints and days of the waiting corrections, and has no days if there are none.
 */
export function recountOrder(live: TwinContext, period: Period, correctionsOnly = false): RecountOrder {
  const [corrections, bounds] = [live.part(Corrections), wholeDays(period)];
  const waiting = corrections
    .waiting()
    .map((one) => ({ ...one, periods: periodsWithin(one.periods, bounds) }))
    .filter(({ periods }) => periods.length > 0);
  const days = correctionsOnly
    ? joinPeriods(waiting.flatMap(({ periods }) => periods.map(wholeDays)))
    : [bounds];
  const channels = waiting.map(({ channel }) => channel);
  const joints = correctionsOnly ? jointsOn(live, channels) : [...live.part(Fatigue).joints.values()];
  return {
    fromMs: days[0]?.fromMs ?? bounds.fromMs,
    toMs: days.at(-1)?.toMs ?? bounds.fromMs,
    days,
    joints: joints.map(({ point }) => point.id),
    repairs: Object.fromEntries(
      joints.flatMap(({ point, ledger, repairedMs }) =>
        ledger && repairedMs !== undefined ? [[point.id, repairedMs]] : [],
      ),
    ),
    gaugings: live
      .part(RecordBook)
      .list()
      .filter(({ kind, status }) => kind === 'gauging' && status === 'standing'),
    corrections: corrections.standing(),
    past: live.part(PlatformVersions).pastOf(live.platform.channels.keys()),
    waiting,
  };
}
