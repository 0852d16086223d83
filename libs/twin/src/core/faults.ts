/** The longest average. After this long without an exception, no result rests on samples that one made a part miss. */
const mendedAfterMs = 1_200_000;

/** A part, or other work on a twin, that can fail alone. */
export interface FaultZone {
  /** For people: "sea states". */
  readonly name: string;
  /** The zones whose results it builds on. */
  readonly uses: Set<FaultZone>;
}

export interface Fault {
  readonly name: string;
  readonly message: string;
  readonly atMs: number;
  /** The part could not be made, so only a restart can mend it. */
  readonly isLasting: boolean;
}

export type FaultListener = (name: string, error: unknown) => void;

/**
 * Keeps an exception within the zone that threw it, and knows which results it puts in doubt.
 * Without a listener nothing is caught: an analysis or a recount must fail, not give a wrong total.
 */
export class Faults {
  /** What every part builds on. */
  readonly platform: FaultZone = { name: 'the platform', uses: new Set() };
  /** The zone whose code is running. What it subscribes to or defines belongs to it. */
  present = this.platform;
  private readonly named = new Map<string, FaultZone>();
  private readonly faults = new Map<FaultZone, Fault>();

  constructor(
    private readonly twin: { readonly nowMs: number },
    /** Hears of the first exception of each fault. */
    private readonly listener?: FaultListener,
  ) {}

  /** Whether every part could be made, so that a check which is not there is not meant to be. */
  get hasAllParts(): boolean {
    return ![...this.faults.values()].some(({ isLasting }) => isLasting);
  }

  zone(name: string): FaultZone {
    if (!this.named.has(name)) this.named.set(name, { name, uses: new Set([this.platform]) });
    return this.named.get(name)!;
  }

  /** Those that stand. */
  list(): Fault[] {
    for (const [zone, { atMs, isLasting }] of this.faults)
      if (!isLasting && Math.abs(this.twin.nowMs - atMs) > mendedAfterMs) this.faults.delete(zone);
    return [...this.faults.values()];
  }

  /** Why the zone's results are in doubt, or undefined. */
  behind(zone: FaultZone): string | undefined {
    if (this.faults.size === 0) return undefined;
    this.list();
    const reached = new Set([zone]);
    for (const one of reached) {
      if (this.faults.has(one)) return `the assessment of ${one.name} has a fault`;
      for (const used of one.uses) reached.add(used);
    }
    return undefined;
  }

  /** Runs `work` in the zone, and catches nothing. */
  within<T>(zone: FaultZone, work: () => T): T {
    const outer = this.present;
    this.present = zone;
    try {
      return work();
    } finally {
      this.present = outer;
    }
  }

  /** Runs `work` in the zone. If it throws, the zone has a fault, and the caller goes on. */
  contain(zone: FaultZone, work: () => void): void {
    try {
      this.within(zone, work);
    } catch (error) {
      this.caught(zone, error);
    }
  }

  /** The callback, contained in the zone that is running now, whoever calls it later. */
  contained<Parameters extends unknown[]>(
    callback: (...parameters: Parameters) => void,
  ): (...parameters: Parameters) => void {
    const zone = this.present;
    if (this.listener === undefined) return callback;
    return (...parameters) => this.contain(zone, () => callback(...parameters));
  }

  /** Takes an exception as a fault of the zone or, where none are caught, throws it on. */
  caught(zone: FaultZone, error: unknown, isLasting = false): void {
    if (this.listener === undefined) throw error;
    this.note(zone, error, isLasting);
  }

  /** For an exception that has been dealt with, and should still be heard of. */
  note(zone: FaultZone, error: unknown, isLasting = false): void {
    const standing = this.faults.get(zone);
    if (this.listener === undefined || standing?.isLasting) return;
    const message = standing?.message ?? String(error).slice(0, 200);
    this.faults.set(zone, { name: zone.name, message, atMs: this.twin.nowMs, isLasting });
    if (standing === undefined) this.listener(zone.name, error);
  }
}
