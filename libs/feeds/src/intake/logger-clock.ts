/** A message counts as on time when its samples end this near to their arrival. */
export const onTimeMs = 30_000;
const leastJumpMs = 30_000;
/** A backlog comes faster than real time; a clock that has jumped keeps pace with it. */
const confirmAfterMs = 3000;
/** The least lag of such a period is the one with the least delay in it. */
const windowMs = 10_000;
const steadyWithinMs = 2000;

/** Plain data, fit for JSON. */
export interface ClockState {
  /** Added to the stamps since the clock jumped, and the first of those stamps. */
  correctionMs: number;
  jumpedToMs?: number;
  /** From a message's last sample to its arrival, when the logger was last on time. */
  usualLagMs?: number;
  /** How far the stamps are steadily ahead of the arrivals. */
  offsetMs?: number;
}

export interface Sighting {
  /** The stamped times of a message's first and last samples. */
  readonly startMs: number;
  readonly endMs: number;
  readonly receivedMs: number;
  /** No delay could explain the stamps. */
  readonly isImplausible: boolean;
  /** Where the record of its channels ends. */
  readonly recordEndMs: number;
}

interface Suspicion {
  readonly lagMs: number;
  readonly sinceMs: number;
  readonly startMs: number;
  /** It began with a break in the stamps, and not in the middle of a backlog. */
  readonly isSudden: boolean;
}

/** Learns how one logger's clock stands to the server's, and by how much to correct its stamps once it has jumped. */
export class LoggerClock {
  /** A jump that the next messages may confirm. */
  suspicion: Suspicion | undefined;
  /** The end of the last message, and of the last that belonged to the stream which was on time. */
  private endMs = NaN;
  private streamEndMs: number | undefined;
  private open = { sinceMs: -Infinity, lastMs: -Infinity, leastMs: NaN };
  private closedLeastMs = NaN;

  constructor(readonly state: ClockState = { correctionMs: 0 }) {}

  /** What to add to a stamp. A backlog from before the jump keeps its own. */
  correctionAt(stampMs: number, receivedMs: number): number {
    const { correctionMs, jumpedToMs = -Infinity } = this.state;
    const isSinceJump =
      stampMs >= jumpedToMs - Math.abs(correctionMs) / 2 && stampMs + correctionMs <= receivedMs + onTimeMs;
    return isSinceJump ? correctionMs : 0;
  }

  observe({ startMs, endMs, receivedMs, isImplausible, recordEndMs }: Sighting): void {
    const { state, suspicion } = this;
    const lagMs = receivedMs - endMs;
    const near = (otherMs: number, withinMs: number): boolean => Math.abs(lagMs - otherMs) <= withinMs;
    const isSudden = !(Math.abs(startMs - this.endMs) < leastJumpMs);
    this.endMs = endMs;
    this.learnOffset(lagMs, receivedMs);
    if (near(0, onTimeMs) || near(state.correctionMs, onTimeMs)) {
      if (near(0, onTimeMs)) [state.correctionMs, state.jumpedToMs] = [0, undefined];
      state.usualLagMs = lagMs - state.correctionMs;
      [this.streamEndMs, this.suspicion] = [endMs, undefined];
      return;
    }
    if (state.usualLagMs === undefined && !isImplausible) return void (this.suspicion = undefined);
    this.streamEndMs ??= recordEndMs - state.correctionMs;
    // Samples that follow on from the last were only delayed on their way.
    if (Math.abs(startMs - this.streamEndMs) < leastJumpMs)
      [this.streamEndMs, this.suspicion] = [endMs, undefined];
    else if (suspicion === undefined || !near(suspicion.lagMs, 1000))
      this.suspicion = { lagMs, sinceMs: receivedMs, startMs, isSudden };
    else if (receivedMs - suspicion.sinceMs >= confirmAfterMs) {
      state.correctionMs = suspicion.lagMs - (state.usualLagMs ?? 0);
      [state.jumpedToMs, state.offsetMs] = [suspicion.startMs, -suspicion.lagMs];
      [this.streamEndMs, this.suspicion] = [endMs, undefined];
    }
  }

  /** A backlog's lag shrinks from one period to the next, and an offset's does not. */
  private learnOffset(lagMs: number, receivedMs: number): void {
    const { state, open } = this;
    // Delay only adds to a lag, so a smaller one, or one that is nearly none, proves the offset wrong at once.
    const learntMs = -(state.offsetMs ?? NaN);
    if (lagMs < learntMs - steadyWithinMs || Math.abs(lagMs) < Math.abs(learntMs) / 2 - steadyWithinMs)
      state.offsetMs = undefined;
    if (receivedMs >= open.sinceMs && receivedMs - open.sinceMs < windowMs) {
      [open.lastMs, open.leastMs] = [receivedMs, Math.min(open.leastMs, lagMs)];
      return;
    }
    const otherMs = receivedMs - open.lastMs >= windowMs ? lagMs : this.closedLeastMs;
    if (Math.abs(open.leastMs - otherMs) <= steadyWithinMs) state.offsetMs = -Math.min(open.leastMs, otherMs);
    this.closedLeastMs = open.leastMs;
    this.open = { sinceMs: receivedMs, lastMs: receivedMs, leastMs: lagMs };
  }
}
