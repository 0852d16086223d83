import { asError, Clock, whenAborted } from '@plimsoll/jobs';
import { lastTimeOf, type Period, type SampleBlock } from '@plimsoll/platform';
import { Recount, type Recounted, type RecountOrder } from '@plimsoll/twin';
import { filter, firstValueFrom, merge, Subject, Subscription, timer } from 'rxjs';
import { Fleet } from '../fleet/fleet';
import { openScratch, type RecountHost } from './recount-job';
import { ReplayRunner } from './replay-runner';

const followEveryMs = 1000;

/** The service's end of one recount: it keeps the live blocks for it, and passes on what people ask. */
export class RecountSession {
  state: 'running' | 'complete' | 'failed' = 'running';
  /** From 0 to 1. */
  progress = 0;
  fault: string | undefined;
  /** Some days have been replaced, and others not. */
  isPartlyApplied = false;
  /** By the steady clock: when it became complete or failed. */
  settledMs = Infinity;
  /** It never rejects. By then the scratch folder is gone, and no live block is kept. */
  readonly ended: Promise<void>;
  private readonly cancelling = new AbortController();
  private readonly gathering = new Subscription();
  /** Each with the number of the commit that has it. */
  private gathered: { readonly commit: number; readonly block: SampleBlock }[] = [];
  private readonly asked = new Subject<void>();
  private readonly comparers: ((points: Recounted[]) => void)[] = [];
  private user: ((recount: Recount) => 'more' | undefined) | undefined;

  constructor(
    private readonly platform: string,
    readonly order: RecountOrder,
    private readonly around: { readonly clock: Clock; readonly fleet: Fleet; readonly runner: ReplayRunner },
  ) {
    this.ended = around.runner
      .withScratch((folder) => this.run(folder))
      .catch((error: unknown) => {
        // A full disk can fail any step, in words that name neither the file nor the remedy.
        this.fault = around.fleet.fault ?? asError(error).message;
        [this.state, this.settledMs] = ['failed', around.clock.steadyMs()];
      })
      .finally(() => {
        this.gathering.unsubscribe();
        this.gathered = [];
      });
  }

  /** The ledger beside the complete recount, as of now. Empty if the recount ends first. */
  compare(): Promise<Recounted[]> {
    this.around.fleet.commit();
    const compared = new Promise<Recounted[]>((resolve) => this.comparers.push(resolve));
    this.asked.next();
    return Promise.race([compared, this.ended.then(() => [])]);
  }

  /** Ends the complete recount, and gives it to `use` with every block that the live twin has had, in turns while it wants more. */
  handOver(use: (recount: Recount) => 'more' | undefined): Promise<void> {
    this.user ??= use;
    this.asked.next();
    return this.ended;
  }

  cancel(): Promise<void> {
    this.cancelling.abort(new Error('It was discarded.'));
    return this.ended;
  }

  private async run(folder: string): Promise<void> {
    const { platform, order } = this;
    const { fleet, runner } = this.around;
    const { signal } = this.cancelling;
    await runner.run('recount', { platform, input: { ...order, folder }, signal, host: this.host(signal) });
    this.settledMs = Infinity;
    const store = openScratch(folder);
    try {
      const recount = new Recount(fleet.twin(platform).platform, store.scope(platform), order);
      // Nothing is awaited in a turn, so no block comes between the last one taken and the use.
      const turn = (): 'more' | undefined => {
        for (const { block } of this.gathered.splice(0)) recount.take(block);
        return this.user!(recount);
      };
      while (await runner.paced(turn)) {
        this.isPartlyApplied = true;
        signal.throwIfAborted();
      }
      this.isPartlyApplied = false;
    } finally {
      store.close();
    }
  }

  private host(signal: AbortSignal): RecountHost {
    const { clock, fleet, runner } = this.around;
    let answering: typeof this.comparers = [];
    return {
      progress: (share) => void (this.progress = share),
      gather: (channels, periods) => this.gather(new Set(channels), periods),
      caughtUp: () => runner.caughtUp(this.platform, signal).then(() => clock.nowMs()),
      gathered: (commit = fleet.commits) => {
        // The stored ledger has stopped, so there is nothing to compare with, and the blocks would pile up.
        if (fleet.fault !== undefined) throw new Error(fleet.fault);
        const count = this.gathered.findLastIndex((one) => one.commit <= commit) + 1;
        return this.gathered.splice(0, count).map(({ block }) => block);
      },
      nextStep: async () => {
        if (this.state === 'running')
          [this.state, this.progress, this.settledMs] = ['complete', 1, clock.steadyMs()];
        if (this.comparers.length === 0 && this.user === undefined)
          await firstValueFrom(merge(this.asked, timer(followEveryMs), whenAborted(signal)));
        answering = this.comparers.splice(0);
        return answering.length > 0 ? 'compare' : this.user ? 'hand-over' : 'follow';
      },
      compared: (points) => answering.forEach((resolve) => resolve(points)),
    };
  }

  private gather(channels: ReadonlySet<string>, periods: readonly Period[]): void {
    const { fleet } = this.around;

    const taken = fleet.taken.pipe(filter(({ platform }) => platform === this.platform));
    this.gathering.add(
      taken.subscribe(({ blocks }) => {
        for (const block of blocks)
          if (
            channels.has(block.channel) &&
            periods.some(({ fromMs, toMs }) => block.startMs < toMs && lastTimeOf(block) >= fromMs)
          )
            this.gathered.push({ commit: fleet.commits + 1, block });
      }),
    );
  }
}
