import { defineTable, type Store, type Table } from '@plimsoll/platform';
import type { PlacedGauge } from './frame-layout';
import { type FrameRun, joinedRuns, lengthOf, sliceRun } from './gauge-view';
import { restoredRuns, type StoredRun, storedRun } from './stored-run';

/** A closed sea state, as the frame's transfer functions need it. */
export interface LoggedSea {
  readonly startMs: number;
  readonly seconds: number;
  readonly hsM: number;
  readonly tzS: number;
  readonly variancesM2: readonly number[];
  readonly currentMs: number;
  /** Off the bow, where it is known. */
  readonly anglesDeg?: readonly number[];
}

/** What came in a few seconds. */
export interface Round {
  readonly number: number;
  readonly runs: readonly FrameRun[];
  readonly seas: readonly LoggedSea[];
}

interface Entry {
  readonly round: number;
  readonly runs: readonly StoredRun[];
  readonly seas: readonly LoggedSea[];
}

const logTable = defineTable<Entry>('frame-log');
const nextRoundTable = defineTable<number>('frame-log-round');

const mostSamplesInRound = 600;
/** A round's entries are numbered from its own number times this. */
const entriesInRound = 4096;

/**
 * What the joints of a frame have yet to count, or to save the count of. Their counts are too large to write at each
 * commit, so the gauges' samples are written here, and a joint that restarts counts again from its last save.
 */
export class JointLog {
  /** Closed, oldest first. */
  private rounds: Round[] = [];
  private open: { number: number; runs: FrameRun[]; seas: LoggedSea[]; samples: number; entries: number };
  private saved = { runs: 0, seas: 0 };
  private readonly table: Table<Entry>;
  private readonly numbers: Table<number>;
  private isLoaded = false;

  constructor(
    store: Store,
    private readonly gauges: readonly PlacedGauge[],
  ) {
    this.table = store.table(logTable);
    this.numbers = store.table(nextRoundTable);
    this.open = { number: this.numbers.get('') ?? 0, runs: [], seas: [], samples: 0, entries: 0 };
  }

  /** The number of the round that is not closed yet. */
  get nextNumber(): number {
    return this.open.number;
  }

  get hasOpenRound(): boolean {
    return this.open.runs.length > 0;
  }

  addRun(run: FrameRun): void {
    for (let from = 0; from < lengthOf(run); from += mostSamplesInRound) {
      const part = sliceRun(run, from, from + mostSamplesInRound);
      this.open.runs.push(part);
      if ((this.open.samples += lengthOf(part)) >= mostSamplesInRound) this.close();
    }
  }

  addSea(sea: LoggedSea): void {
    this.open.seas.push(sea);
    // Each sea is as much work as hundreds of samples.
    this.close();
  }

  /** The closed rounds from this number on. */
  from(number: number): readonly Round[] {
    this.load();
    let first = this.rounds.length;
    while (first > 0 && this.rounds[first - 1]!.number >= number) first--;
    return this.rounds.slice(first);
  }

  close(): void {
    const { number, runs, seas } = this.open;
    if (runs.length + seas.length === 0) return;
    this.load();
    this.flush();
    this.rounds.push({ number, runs: joinedRuns(runs), seas });
    this.open = { number: number + 1, runs: [], seas: [], samples: 0, entries: 0 };
    this.saved = { runs: 0, seas: 0 };
  }

  /** For rounds that every joint has saved its count of. */
  forgetBefore(number: number): void {
    if ((this.rounds[0]?.number ?? Infinity) >= number) return;
    this.rounds = this.rounds.filter((round) => round.number >= number);
    this.table.deleteRange('', 0, number * entriesInRound);
  }

  flush(): void {
    const { open, saved } = this;
    if (open.runs.length === saved.runs && open.seas.length === saved.seas) return;
    const entry = {
      round: open.number,
      runs: joinedRuns(open.runs.slice(saved.runs)).map(storedRun),
      seas: open.seas.slice(saved.seas),
    };
    if (open.entries === 0) this.numbers.put('', 0, open.number + 1);
    this.table.put('', open.number * entriesInRound + open.entries++, entry);
    this.saved = { runs: open.runs.length, seas: open.seas.length };
  }

  /** Not before it is needed: a twin that only answers a question never counts. */
  private load(): void {
    if (this.isLoaded) return;
    this.isLoaded = true;
    const byRound = new Map<number, Entry[]>();
    for (const { value } of this.table.range('', { toMs: this.open.number * entriesInRound }))
      byRound.set(value.round, [...(byRound.get(value.round) ?? []), value]);
    this.rounds = [...byRound].map(([number, entries]) => ({
      number,
      runs: joinedRuns(entries.flatMap(({ runs }) => runs.flatMap((run) => restoredRuns(run, this.gauges)))),
      seas: entries.flatMap(({ seas }) => seas),
    }));
  }
}
