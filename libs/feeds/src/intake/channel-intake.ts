import {
  type Account,
  acceptedRuns,
  type Channel,
  changeBlock,
  type ChannelReport,
  Coverage,
  defineTable,
  joinSpans,
  lastTimeOf,
  noAccounts,
  packBlock,
  type PackedBlock,
  type RecordedBlock,
  type SampleAccounts,
  type SampleBlock,
  type Span,
  spanOf,
  type Store,
  type Table,
} from '@plimsoll/platform';
import { Conditioner } from '../conditioning/conditioner';
import type { QualityState } from '../conditioning/quality-control';
import type { ReadingBlock } from '../decoders/decoder';
import { readingsAsPlaced } from '../record/readings';
import { carriedSource, type CarriedState, CarriedValue } from './carried-value';
import {
  ChannelSorter,
  type Coming,
  freshSorterState,
  type SorterState,
  type Verdicts,
} from './channel-sorter';
import type { Loggers } from './loggers';
import { impossibility } from './plausibility';
import { RecentBlocks } from './recent-blocks';
import type { SignsOfLife } from './signs-of-life';
import { received, type Taken } from './taken';

/** Samples that were lately set aside, with no long pause among them. */
export interface Episode {
  readonly samples: number;
  readonly firstMs: number;
  readonly receivedMs: number;
  readonly doubt?: string;
}

interface ChannelState {
  readonly accounts: SampleAccounts;
  readonly sorter: SorterState;
  readonly episodes: { conflict?: Episode; 'held-back'?: Episode };
  carried?: CarriedState;
}

/** What the channels of one platform share. */
export interface IntakeSurroundings {
  readonly loggers: Loggers;
  readonly signs: SignsOfLife;
  /** For each channel's memory of recent blocks. */
  readonly memoryBytes: number;
  /** The newest counted sample of any channel. */
  newestMs: number;
  /** Where the results of the present message or tick go. */
  taken: Taken;
}

export const episodeMs = 600_000;
/** A slow link or a gateway that gathers blocks can take this long, and its samples are still the present. */
const slowLinkMs = 120_000;
const spanLimit = 10_000;
const saveQualityEveryMs = 30_000;
/** No store can hold a time further than this from 1970. */
const furthestMs = 8e12;

const spanTable = defineTable<Span>('intake-spans');
const qualityTable = defineTable<QualityState>('intake-quality');
const channelTable = defineTable<ChannelState>('intake-channel');

const acceptedIn = (block: SampleBlock): number =>
  acceptedRuns(block).reduce((sum, [from, to]) => sum + to - from, 0);

/** One channel's way in. It sorts the readings, conditions them, and books each sample to one account. */
export class ChannelIntake implements Verdicts {
  readonly conditioner: Conditioner;
  readonly sorter: ChannelSorter;
  readonly coverage: Coverage;
  readonly recent: RecentBlocks;
  readonly state: ChannelState;
  /** Where its present samples come from. */
  source: string | undefined;
  private readonly carried: CarriedValue | undefined;
  private readonly states: Table<ChannelState>;
  private readonly qualities: Table<QualityState>;
  private coming: Coming = {};
  /** The serials of the blocks that have waited, and so have been checked against the limits already. */
  private checked = { from: 0, to: 0 };
  private last = { receivedMs: -Infinity, isOld: false };
  private savedAtMs = -Infinity;
  private savedHeld: boolean;

  constructor(
    readonly channel: Channel,
    store: Store,
    private readonly around: IntakeSurroundings,
  ) {
    this.coverage = new Coverage(store.table(spanTable), channel.id, joinSpans);
    [this.states, this.qualities] = [store.table(channelTable), store.table(qualityTable)];
    this.conditioner = new Conditioner(channel, this.qualities.get(channel.id));
    const inTest = this.conditioner.newest.state.held.length;
    this.savedHeld = inTest > 0;
    this.state = this.states.get(channel.id) ?? {
      accounts: { ...noAccounts(), received: inTest, heldBack: inTest },
      sorter: freshSorterState(),
      episodes: {},
    };
    this.recent = new RecentBlocks(around.memoryBytes);
    this.carried = channel.onChange ? new CarriedValue(channel, around.signs, this.state.carried) : undefined;
    const { coverage, recent, carried } = this;
    this.sorter = new ChannelSorter(
      channel,
      this.state.sorter,
      {
        coverage,
        recent,
        carried,
        clockOf: (source) => around.loggers.of(channel, source).clock,
        newestMs: () => around.newestMs,
        isOld: (block) => this.isOld(block),
      },
      this,
    );
  }

  get newestMs(): number {
    return this.coverage.newest?.lastMs ?? -Infinity;
  }

  /** The readings as they came, before anything is made of them. */
  asCame(
    { startMs, periodMs, values, flags }: ReadingBlock,
    source: string,
    receivedMs: number,
  ): RecordedBlock {
    return {
      channel: this.channel.id,
      source,
      unit: this.channel.unit,
      stampMs: startMs,
      statedPeriodMs: periodMs,
      receivedMs,
      serial: this.state.accounts.received,
      startMs,
      periodMs,
      standing: 'counted',
      doubt: undefined,
      values,
      flags,
    };
  }

  take(block: RecordedBlock, coming: Coming): void {
    const { accounts } = this.state;
    accounts.received += block.values.length;
    this.coming = coming;
    if (!coming.historical) this.source = block.source;
    if (!coming.byArrival) {
      const restamped = this.sorter.restamped(block, coming);
      const refusal = impossibility(restamped, this.sorter.timeFaultOf(restamped, coming));
      if (refusal !== undefined) this.around.taken.refusals.push(refusal);
    }
    if (Math.abs(block.startMs) < furthestMs && lastTimeOf(block) < furthestMs)
      this.sorter.take(block, coming);
    else {
      accounts.rejected += block.values.length;
      this.check(block, true);
    }
    this.coming = {};
  }

  /** About once a second. Gives whether anything changed. */
  tick(nowMs: number, isAlive: boolean | undefined): boolean {
    const carried = this.carried?.tick(nowMs, isAlive) ?? [];
    for (const block of carried) this.sorter.count(block);
    const hasWaited = this.sorter.tick(nowMs);
    const isOverdue =
      this.isHolding && Math.abs(nowMs - this.last.receivedMs) > 500 * this.channel.staleAfterS;
    if (isOverdue) this.pass(this.conditioner.release(), nowMs, this.last.isOld);
    return hasWaited || isOverdue || carried.length > 0;
  }

  recorded(block: RecordedBlock, packed: PackedBlock[]): void {
    const { around, state } = this;
    const { standing, receivedMs, values } = block;
    for (const piece of packed) around.taken.recorded.push(piece);
    if (standing !== 'counted') {
      state.accounts[standing === 'conflict' ? 'conflicting' : 'heldBack'] += values.length;
      this.noteEpisode(packed);
      return this.check(block, standing === 'held-back' && block.doubt === 'time');
    }
    if (block.source === carriedSource) state.accounts.carried += values.length;
    // They are held back for as long as the spike test keeps them.
    state.accounts.heldBack += values.length;
    around.newestMs = Math.max(around.newestMs, this.newestMs);
    this.last = { receivedMs, isOld: this.isOld(block) };
    this.pass(this.conditioner.take(readingsAsPlaced(block, this.channel)), receivedMs, this.last.isOld);
  }

  unverified(block: RecordedBlock): void {
    this.state.accounts.heldBack += block.values.length;
    for (const piece of packBlock(block)) this.around.taken.unverified.push(piece);
    this.check(block, false);
  }

  repeated(block: RecordedBlock): void {
    this.state.accounts.repeated += block.values.length;
    this.around.taken.repeats.push(block);
  }

  cameAgain(originals: PackedBlock[]): void {
    for (const original of originals) this.around.taken.cameAgain.push(original);
  }

  waits(block: RecordedBlock): void {
    const { channel, sorter } = this;
    this.state.accounts.heldBack += block.values.length;
    const periodMs = sorter.state.waiting?.doubt === 'rate' ? channel.periodMs : block.periodMs;
    this.check(changeBlock(block, { periodMs }), sorter.timeFaultOf(block, this.coming) !== undefined);
  }

  resumed(blocks: readonly RecordedBlock[]): void {
    for (const { values } of blocks) this.state.accounts.heldBack -= values.length;
    this.checked = { from: blocks[0]!.serial, to: blocks.at(-1)!.serial + blocks.at(-1)!.values.length };
  }

  /** Sends a copy to be checked against the limits. One whose stamp is of no use is checked at its arrival. */
  check(block: RecordedBlock, atArrival: boolean): void {
    const { channel, checked } = this;
    const { receivedMs, serial, values } = block;
    if (serial >= checked.from && serial < checked.to) return;
    const periodMs = atArrival ? Math.min(block.periodMs, channel.periodMs) : block.periodMs;
    const startMs = atArrival ? receivedMs - (values.length - 1) * periodMs : block.startMs;
    const copy = changeBlock(block, { startMs, periodMs, values: values.slice() });
    const conditioner = new Conditioner(channel);
    for (const samples of [...conditioner.take(readingsAsPlaced(copy, channel)), ...conditioner.release()])
      this.around.taken.blocks.push(received(samples, receivedMs, this.isOld(block), true));
  }

  move(samples: number, from: Account, to: Account): void {
    this.state.accounts[from] -= samples;
    this.state.accounts[to] += samples;
  }

  /** For samples that were passed on and never stored. Their times are open again, for whoever sends them again. */
  shed(block: SampleBlock, isBooked: boolean): void {
    this.coverage.remove(spanOf(block));
    if (!isBooked) return;
    const accepted = acceptedIn(block);
    this.move(accepted, 'counted', 'shed');
    this.move(block.values.length - accepted, 'rejected', 'shed');
  }

  noteEpisode(blocks: readonly PackedBlock[]): void {
    const { episodes } = this.state;
    for (const { standing, count, stampMs, receivedMs, doubt } of blocks) {
      if (standing === 'counted') continue;
      const last = episodes[standing];
      const { samples = 0, firstMs = stampMs } = last && receivedMs - last.receivedMs < episodeMs ? last : {};
      episodes[standing] = { samples: samples + count, firstMs, receivedMs, doubt };
    }
  }

  report(): ChannelReport {
    const rateHz = this.state.sorter.rate.learnt?.rateHz;
    return {
      accounts: { ...this.state.accounts },
      measuredRateHz: rateHz === undefined ? null : Number(rateHz.toPrecision(4)),
    };
  }

  flush(nowMs: number): void {
    this.coverage.forgetBeyond(spanLimit);
    this.coverage.flush();
    this.state.carried = this.carried?.state;
    this.states.put(this.channel.id, 0, this.state);
    if (!this.isHolding && !this.savedHeld && Math.abs(nowMs - this.savedAtMs) < saveQualityEveryMs) return;
    this.qualities.put(this.channel.id, 0, this.conditioner.newest.state);
    [this.savedAtMs, this.savedHeld] = [nowMs, this.isHolding];
  }

  private get isHolding(): boolean {
    return this.conditioner.newest.isHolding;
  }

  private isOld(block: RecordedBlock): boolean {
    const ageMs = this.around.loggers.ageMs(lastTimeOf(block), block.receivedMs);
    return this.coming.historical === true || ageMs > Math.max(slowLinkMs, 1000 * this.channel.staleAfterS);
  }

  private pass(blocks: readonly SampleBlock[], receivedMs: number, isOld: boolean): void {
    for (const block of blocks) {
      const accepted = acceptedIn(block);
      this.move(accepted, 'heldBack', 'counted');
      this.move(block.values.length - accepted, 'heldBack', 'rejected');
      this.around.taken.blocks.push(received(block, receivedMs, isOld, false));
    }
  }
}
