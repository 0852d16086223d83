import {
  type ChannelCorrections,
  type Correction,
  defineTable,
  joinPeriods,
  type Period,
  periodsChangedBy,
  periodsWithin,
  periodsWithout,
  type SampleBlock,
  samplesBefore,
  sliceBlock,
  suggestion,
  type Table,
} from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import { AlarmBoard } from '../alarms';
import { isoTime, type Part, someOf, type TwinContext } from '../core';
import { wholeDays } from '../fatigue';
import { jointsOn } from './joint-channels';

interface Signature {
  readonly by: string;
  readonly reason: string;
}

export type NewCorrection = Signature &
  ((Correction & { readonly channel: string }) | { readonly kind: 'withdraw'; readonly correction: number });

/** A withdrawal repeats the channel and the `correction` that it `withdraws`. */
interface Stored extends Signature {
  readonly timeMs: number;
  readonly channel: string;
  readonly correction: Correction;
  readonly withdraws?: number;
}

export interface CorrectionEntry extends Signature {
  /** From 1, in the order in which the platform's corrections were made. */
  readonly id: number;
  readonly kind: Correction['kind'] | 'withdraw';
  readonly channel: string;
  readonly from: string;
  readonly to: string;
  /** Of a shift: what is added to the samples' times. */
  readonly bySeconds?: number;
  /** It is only of the samples that arrived in this period. */
  readonly arrivedFrom?: string;
  readonly arrivedTo?: string;
  /** Of a withdrawal: the id of what it withdraws. */
  readonly correction?: number;
  /** When it was made. */
  readonly time: string;
  /** The id of its withdrawal. */
  readonly withdrawnBy: number | null;
  /** Whether every day that it bears on has been recounted since. */
  readonly isApplied: boolean;
}

/** A correction that the ledgers do not have yet. */
export interface WaitingCorrection {
  readonly id: number;
  readonly channel: string;
  /** Where it changes the record, in the days that have not been recounted. */
  readonly periods: readonly Period[];
}

const correctionTable = defineTable<Stored>('correction');
const waitingTable = defineTable<readonly Period[]>('correction-waiting');

/** What engineers have said of the record. None of it is ever changed or removed. */
export class Corrections implements Part {
  private readonly table: Table<Stored>;
  private readonly waitingRows: Table<readonly Period[]>;
  private readonly entries: Stored[];
  private readonly waitingById: Map<number, readonly Period[]>;
  private byChannel: Map<string, Correction[]> | undefined;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(correctionTable);
    this.waitingRows = twin.store.table(waitingTable);
    this.entries = this.table
      .range('')
      .map(({ value }) => ({ ...value, channel: this.presentId(value.channel) }));
    this.waitingById = new Map(this.waitingRows.range('').map(({ timeMs: id, value }) => [id, value]));
  }

  /** Oldest first. With a period, those that change the record in it. */
  list(period: Period = { fromMs: -Infinity, toMs: Infinity }): CorrectionEntry[] {
    return this.entries.flatMap(({ correction }, i) =>
      periodsWithin(periodsChangedBy(correction), period).length > 0 ? [this.entry(i + 1)] : [],
    );
  }

  /** Throws `OutOfRangeError`, and keeps nothing, for one that cannot be right. */
  add(given: NewCorrection): CorrectionEntry {
    const { nowMs, signals } = this.twin;
    const stored: Stored = {
      ...(given.kind === 'withdraw' ? this.withdrawal(given.correction) : this.checked(given)),
      by: given.by,
      reason: given.reason,
      timeMs: nowMs,
    };
    const id = this.entries.push(stored);
    this.table.put('', id, stored);
    this.byChannel = undefined;
    // What is yet to come is left out as it arrives.
    const reachedMs = stored.correction.kind === 'exclude' ? Math.max(nowMs, signals.newestMs + 1) : Infinity;
    if (jointsOn(this.twin, [stored.channel]).length > 0)
      this.keepWaiting(
        id,
        periodsWithin(periodsChangedBy(stored.correction), { fromMs: -Infinity, toMs: reachedMs }),
      );
    this.tick();
    return this.entry(id);
  }

  /** Those that have not been withdrawn. */
  standing(): ChannelCorrections {
    return Object.fromEntries(this.standingByChannel());
  }

  /** For a replay into the live twin, which can leave samples out but cannot move those that it has. */
  exclusions(): ChannelCorrections {
    return Object.fromEntries(
      [...this.standingByChannel()].map(([channel, all]) => [
        channel,
        all.filter(({ kind }) => kind === 'exclude'),
      ]),
    );
  }

  /** Where none of a channel's samples counts, whenever it arrives. */
  excludedPeriods(channel: string): Period[] {
    const all = this.standingByChannel().get(channel) ?? [];
    return joinPeriods(all.filter(({ kind, arrived }) => kind === 'exclude' && arrived === undefined));
  }

  /** A block that is arriving, with its excluded parts marked as uncounted. They are still checked against the limits. */
  marked<Block extends SampleBlock>(block: Block): Block[] {
    if (block.isUncounted || !this.standingByChannel().has(block.channel)) return [block];
    // Times that are equal but for rounding fall on the same side as in a replay.
    const edges = this.excludedPeriods(block.channel)
      .flatMap(({ fromMs, toMs }) => [fromMs, toMs])
      .map((timeMs) => samplesBefore(block, timeMs - 0.0005));
    return [...edges, block.values.length].flatMap((to, i) => {
      const from = edges[i - 1] ?? 0;
      return from < to ? [{ ...block, ...sliceBlock(block, from, to), isUncounted: i % 2 === 1 }] : [];
    });
  }

  waiting(): WaitingCorrection[] {
    return [...this.waitingById].map(([id, periods]) => ({
      id,
      periods,
      channel: this.entries[id - 1]!.channel,
    }));
  }

  /** Call when a recount that knew these corrections has replaced the days. */
  recounted(ids: readonly number[], days: readonly Period[]): void {
    for (const id of ids) this.keepWaiting(id, periodsWithout(this.waitingById.get(id) ?? [], days));
    this.tick();
  }

  tick(): void {
    const ids = [...this.waitingById.keys()].map(String);
    const firstDayMs = Math.min(
      ...[...this.waitingById.values()].flat().map((period) => wholeDays(period).fromMs),
    );
    this.twin.part(AlarmBoard).report(
      'corrections:ledger',
      ids.length > 0 && {
        subject: 'ledger',
        members: ids,
        message: `The fatigue damage from ${isoTime(firstDayMs).slice(0, 10)} on does not follow ${ids.length > 1 ? 'corrections' : 'correction'} ${someOf(ids)} yet. Run "plimsoll reassess --corrections-only --apply".`,
      },
    );
  }

  private standingByChannel(): Map<string, Correction[]> {
    if (this.byChannel !== undefined) return this.byChannel;
    const byChannel = (this.byChannel = new Map<string, Correction[]>());
    const withdrawn = new Set(this.entries.map(({ withdraws }) => withdraws));
    this.entries.forEach(({ channel, correction, withdraws }, i) => {
      if (withdraws === undefined && !withdrawn.has(i + 1))
        byChannel.set(channel, [...(byChannel.get(channel) ?? []), correction]);
    });
    return byChannel;
  }

  private keepWaiting(id: number, periods: readonly Period[]): void {
    if (periods.length > 0) {
      this.waitingById.set(id, periods);
      this.waitingRows.put('', id, periods);
    } else if (this.waitingById.delete(id)) this.waitingRows.delete('', id);
  }

  private presentId(channel: string): string {
    return (
      [...this.twin.platform.channels.values()].find(({ formerly }) => formerly?.includes(channel))?.id ??
      channel
    );
  }

  private withdrawal(id: number): Pick<Stored, 'channel' | 'correction' | 'withdraws'> {
    const stored = this.entries[id - 1];
    if (stored === undefined) throw new OutOfRangeError(`There is no correction ${id}.`);
    if (stored.withdraws !== undefined)
      throw new OutOfRangeError(`Correction ${id} is a withdrawal. To undo it, make the correction again.`);
    if (this.entry(id).withdrawnBy !== null)
      throw new OutOfRangeError(`Correction ${id} is withdrawn already.`);
    return { channel: stored.channel, correction: stored.correction, withdraws: id };
  }

  private checked(given: Correction & { readonly channel: string }): Pick<Stored, 'channel' | 'correction'> {
    const { platform, nowMs } = this.twin;
    const { channel, fromMs, toMs } = given;
    if (!platform.channels.has(channel))
      throw new OutOfRangeError(
        `There is no channel "${channel}". ${suggestion(channel, platform.channels.keys())}`,
      );
    if (given.arrived && given.arrived.fromMs >= nowMs)
      throw new OutOfRangeError(
        `Nothing has arrived from ${isoTime(given.arrived.fromMs)} on, which is in the future.`,
      );
    // But for a plain exclusion, it speaks of what has come so far. Otherwise a recount would differ from the live count.
    const arrived = {
      fromMs: given.arrived?.fromMs ?? 0,
      toMs: Math.min(given.arrived?.toMs ?? Infinity, nowMs + 1),
    };
    if (given.kind !== 'shift') {
      const isPlain = given.kind === 'exclude' && given.arrived === undefined;
      return { channel, correction: { kind: given.kind, fromMs, toMs, ...(!isPlain && { arrived }) } };
    }
    if (fromMs + given.byMs > nowMs || fromMs + given.byMs < 0)
      throw new OutOfRangeError(
        `The shift would move the samples ${fromMs + given.byMs < 0 ? 'to before 1970' : 'into the future'}. A clock that was fast needs a negative number of seconds.`,
      );
    return { channel, correction: { kind: 'shift', fromMs, toMs, byMs: given.byMs, arrived } };
  }

  private entry(id: number): CorrectionEntry {
    const { channel, correction, withdraws, by, reason, timeMs } = this.entries[id - 1]!;
    const { arrived } = correction;
    const withdrawal = this.entries.findIndex((other) => other.withdraws === id);
    return {
      id,
      kind: withdraws === undefined ? correction.kind : 'withdraw',
      channel,
      from: isoTime(correction.fromMs),
      to: isoTime(correction.toMs),
      bySeconds: correction.kind === 'shift' ? correction.byMs / 1000 : undefined,
      arrivedFrom: arrived?.fromMs ? isoTime(arrived.fromMs) : undefined,
      arrivedTo: arrived && isoTime(arrived.toMs),
      correction: withdraws,
      reason,
      by,
      time: isoTime(timeMs),
      withdrawnBy: withdrawal < 0 ? null : withdrawal + 1,
      isApplied: !this.waitingById.has(id),
    };
  }
}

/** One sentence, for the history and for people. */
export function describeCorrection({
  id,
  kind,
  channel,
  from,
  to,
  bySeconds,
  correction,
}: CorrectionEntry): string {
  const samples = `${channel} from ${from} to ${to}`;
  const does = {
    exclude: `excludes ${samples}`,
    shift: `shifts ${samples} by ${bySeconds} s`,
    release: `releases what was held back of ${samples}`,
    withdraw: `withdraws correction ${correction}, of ${samples}`,
  };
  return `Correction ${id} ${does[kind]}.`;
}
