/** Blocks that followed one another. `statedMs` is how long they should have lasted, and `longer` how many lasted longer. */
type Window = [blocks: number, samples: number, lastedMs: number, statedMs: number, longer: number];

/** Plain data, fit for JSON. */
export interface RateState {
  open: Window;
  closed?: Window;
  learnt?: { readonly rateHz: number; readonly statedHz: number; readonly isWrong: boolean };
}

export const freshRateState = (): RateState => ({ open: [0, 0, 0, 0, 0] });

const window = { leastMs: 10_000, leastBlocks: 4 };
const wrongBy = 0.05;

/** Learns a channel's true rate from the stamps of its blocks. */
export class RateWatch {
  constructor(readonly state: RateState) {}

  observe(lastedMs: number, count: number, periodMs: number): void {
    const { state } = this;
    const { open, closed } = state;
    open[0]++;
    open[1] += count;
    open[2] += lastedMs;
    open[3] += count * periodMs;
    if (lastedMs > count * periodMs) open[4]++;
    if (open[2] < window.leastMs || open[0] < window.leastBlocks) return;
    [state.closed, state.open] = [open, [0, 0, 0, 0, 0]];
    if (closed === undefined) return;
    const [blocks, samples, ms, statedMs, longer] = open.map((sum, i) => sum + closed[i]!) as Window;
    const paces = [open, closed].map((each) => each[2] / each[3]);
    // A message that was lost makes one block seem long. A slow logger makes them all so.
    const isSlow = paces.every((pace) => pace > 1 + wrongBy) && longer >= 0.75 * blocks;
    const isWrong = isSlow || paces.every((pace) => pace < 1 - wrongBy);
    state.learnt = { rateHz: (1000 * samples) / ms, statedHz: (1000 * samples) / statedMs, isWrong };
  }
}
