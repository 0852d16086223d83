import { defineTable, type Table } from '@plimsoll/platform';
import { type Evaluation, given, type Input, isAvailable, type TwinContext, UnknownInput } from '../core';
import { SeaStates } from '../sea';
import { FrameGauges } from './frame-gauges';
import { type FrameRun, type GaugeView, lengthOf, sliceRun } from './gauge-view';
import { PlatformFrame } from './platform-frame';
import { leastFromSeaMPa, livelyOnes, mostShortfall, type Shortfall, shortfallOf } from './quiet-gauges';
import { SectionSums, type SectionTotal } from './section-sums';

/** One gauged section against what the others predict for it. */
export interface SectionError {
  /** "member 4, end 1". */
  readonly section: string;
  /** The spread of its gauges' stress over the last ten minutes. */
  readonly measuredMPa: number;
  /** The spread of the miss, over that or the mean of all the sections, whichever is greater. */
  readonly error: number;
  /** What the error would be if the model were right. */
  readonly expected: number;
  readonly limit: number;
}

export interface GaugeErrors {
  readonly timeMs: number;
  readonly minutes: number;
  /** Of all the sections together: the spread of the misses over that of the measured stress. */
  readonly error: number;
  readonly sections: readonly SectionError[];
}

interface Learnt {
  readonly fingerprint: string;
  /** By section and doubling of the stress: the ten-minute periods seen, and their greatest error. */
  readonly usual: Record<string, readonly [periods: number, greatest: number]>;
  last?: GaugeErrors;
  /** The worst of the last ten minutes. */
  shortfall?: Shortfall;
}

const minutesKept = 10;
/** Under this the gauges show mostly their own noise. */
const leastStressMPa = 0.1;
/** The error depends on the size of the sea, so what is usual is learnt for each size, from its first six hours. */
const periodsLearnt = 36;
const margin = { learning: 0.45, learnt: 0.2 };

const learntTable = defineTable<Learnt>('frame-gauge-error');

const definition = {
  kind: 'model-error',
  subject: 'structure',
  title: 'The frame model against its gauges',
  limitState: 'serviceability',
  clause: 'each gauged section predicted from the others',
  unit: '',
  provenance: 'measured',
  warningAt: 1,
  action:
    'Check the gauges, since one bad section also spoils the prediction of others, and then look for damage. Modelled stresses are not to be trusted meanwhile. Exclude a faulty gauge for that time, and reassess.',
} as const;

/** Predicts each gauged section from the others. The miss is the frame model's measured error. */
export class GaugeError {
  private readonly minutes = new Map<number, SectionSums>();
  private view: GaugeView | undefined;
  private readonly table: Table<Learnt>;
  private readonly learnt: Learnt = { fingerprint: '', usual: {} };
  private readonly frame: PlatformFrame | undefined;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(learntTable);
    this.frame = PlatformFrame.of(twin.platform);
    if (this.frame === undefined) return;
    const { gauges, fingerprint } = this.frame.layout;
    if (
      !isAvailable(twin, definition, {
        'gauges at two member ends or more':
          new Set(gauges.map(({ section }) => section)).size > 1 ||
          (gauges.length > 0 && twin.part(SeaStates).hasSensor),
      })
    )
      return;
    twin.part(SeaStates);
    const stored = this.table.get('');
    this.learnt = stored?.fingerprint === fingerprint ? stored : { fingerprint, usual: {} };
    twin.part(FrameGauges).listen((run, view, { kind }) => kind === 'live' && this.take(run, view));
    twin.checks.add(definition, () => this.evaluate());
  }

  /** From the last ten minutes in which the gauges showed more than noise. */
  get last(): GaugeErrors | undefined {
    return this.learnt.last;
  }

  /** For the working of a modelled figure. */
  get inputs(): Input[] {
    const name = 'model error at the gauges';
    return [
      this.last
        ? { name, value: 100 * this.last.error, unit: '%', provenance: 'measured' }
        : given(name, 'not measured'),
    ];
  }

  /** Why modelled stresses are not to be relied on, if they are not. */
  get doubt(): string | undefined {
    const { shortfall } = this.learnt;
    if (shortfall && shortfallOf(shortfall) >= mostShortfall)
      return `the stress at ${shortfall.of} is ${Math.round((100 * shortfall.measuredMPa) / shortfall.predictedMPa)}% of that predicted from ${shortfall.by}`;
    const worst = this.worst();
    return worst && this.last!.minutes >= minutesKept / 2 && worst.error >= worst.limit
      ? `the frame model misses the gauges at ${worst.section} by ${Math.round(100 * worst.error)}%`
      : undefined;
  }

  finish(): void {
    if (this.minutes.size > 0) this.judge(Math.max(...this.minutes.keys()) + 1);
  }

  private worst(): SectionError | undefined {
    return this.last?.sections[0];
  }

  private evaluate(): Evaluation {
    const gauges = this.twin.part(FrameGauges);
    if (gauges.present === undefined) throw gauges.lack();
    const [{ shortfall }, worst] = [this.learnt, this.worst()];
    const isAlone = new Set(gauges.present.view.gauges.map(({ section }) => section)).size < 2;
    if (shortfall && (isAlone || shortfallOf(shortfall) >= mostShortfall))
      return {
        demand: shortfallOf(shortfall) / mostShortfall,
        capacity: 1,
        timeMs: gauges.present.timeMs,
        formula: `spread of predicted / (${mostShortfall} × spread of measured) ≤ 1`,
        inputs: [
          given('too quiet', shortfall.of),
          { name: 'its stress', value: shortfall.measuredMPa, unit: 'MPa', provenance: 'measured' },
          {
            name: `from ${shortfall.by}`,
            value: shortfall.predictedMPa,
            unit: 'MPa',
            provenance: 'modelled',
          },
        ],
      };
    if (isAlone) throw new UnknownInput('one gauged section alone needs five minutes beside a measured sea');
    if (worst === undefined || this.last!.minutes < minutesKept / 2)
      throw new UnknownInput(
        `it takes ${minutesKept / 2} minutes in which the gauges show more than ${leastStressMPa} MPa`,
      );
    return {
      demand: worst.error,
      capacity: worst.limit,
      timeMs: this.last!.timeMs,
      asOfMs: gauges.present.timeMs,
      formula: 'spread of (measured − predicted) / spread of measured ≤ usual + margin',
      inputs: [
        given('worst section', worst.section),
        { name: 'its stress', value: worst.measuredMPa, unit: 'MPa', provenance: 'measured' },
        given('expected error', worst.expected),
        ...this.inputs,
      ],
    };
  }

  private take(whole: FrameRun, view: GaugeView): void {
    this.view = view;
    for (let from = 0, to = 0; from < lengthOf(whole); from = to) {
      const minute = Math.floor((whole.startMs + from * whole.periodMs) / 60_000);
      to = Math.min(
        lengthOf(whole),
        Math.max(from + 1, Math.ceil(((minute + 1) * 60_000 - whole.startMs) / whole.periodMs)),
      );
      if (!this.minutes.has(minute)) this.begin(minute);
      this.minutes.get(minute)!.add(sliceRun(whole, from, to), view);
    }
  }

  private begin(minute: number): void {
    for (const at of this.minutes.keys())
      if (at < minute - minutesKept || at > minute) this.minutes.delete(at);
    this.judge(minute);
    this.minutes.set(minute, new SectionSums());
  }

  private findShortfall(sections: readonly SectionTotal[]): void {
    const measuredMPa = SectionSums.spreadMPa([...this.minutes.values()]);
    const before = this.learnt.shortfall;
    // A wave sensor that falls silent does not clear the gauges.
    const standing =
      before?.by === 'the measured sea' && shortfallOf(before) >= mostShortfall ? before : undefined;
    const predictedMPa = leastFromSeaMPa(this.twin, this.frame!, this.view!) ?? standing?.predictedMPa;
    const all = sections.flatMap(({ gauges }) => livelyOnes(gauges, measuredMPa));
    if (predictedMPa !== undefined)
      all.push({ of: 'all the gauges', by: 'the measured sea', measuredMPa, predictedMPa });
    this.learnt.shortfall = all.sort((a, b) => shortfallOf(b) - shortfallOf(a))[0];
    this.table.put('', 0, this.learnt);
  }

  private judge(minute: number): void {
    const totals = SectionSums.totals([...this.minutes.values()]);
    const sum = (name: 'count' | 'measured' | 'missed'): number =>
      [...totals.values()].reduce((all, total) => all + total[name], 0);
    const meanMPa = Math.sqrt(sum('measured') / sum('count'));
    if (this.minutes.size >= minutesKept / 2) this.findShortfall([...totals.values()]);
    if (!(meanMPa >= leastStressMPa)) return;
    const sections = [...totals].map(([number, { count, measured, missed, expected }]): SectionError => {
      const measuredMPa = Math.sqrt(measured / count);
      const error = Math.sqrt(missed / count) / Math.max(measuredMPa, meanMPa);
      const key = `${number} ${Math.floor(Math.log2(meanMPa))}`;
      const [periods, greatest] = this.learnt.usual[key] ?? [0, 0];
      const limit = Math.min(
        1,
        expected + margin.learning,
        periods < periodsLearnt ? Infinity : Math.max(expected, greatest) + margin.learnt,
      );
      if (
        minute % minutesKept === 0 &&
        this.minutes.size >= minutesKept &&
        periods < periodsLearnt &&
        error < limit
      )
        this.learnt.usual[key] = [periods + 1, Math.max(greatest, error)];
      return { section: this.frame!.layout.nameOfSection(number), measuredMPa, error, expected, limit };
    });
    // A figure from a minute or two does not replace one from a whole period, as after a restart.
    if (this.minutes.size < Math.min(minutesKept / 2, this.last?.minutes ?? 0)) return;
    this.learnt.last = {
      timeMs: Math.min(minute * 60_000, this.twin.nowMs),
      minutes: this.minutes.size,
      error: Math.sqrt(sum('missed') / sum('measured')),
      sections: sections.sort((a, b) => b.error / b.limit - a.error / a.limit),
    };
    this.table.put('', 0, this.learnt);
  }
}
