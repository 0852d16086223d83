import { seededNormal } from '@plimsoll/random';
import { fibreWeights, FrameModel, naturalModes, sectionNumber, withoutMembers } from '@plimsoll/structure';

/**
 * What a platform's accelerometers and gauges show of its frame's lowest modes, solved in full with the members given.
 * Each mode has 2% of damping, and is driven by broad noise and by waves of about ten seconds from a given side.
 */
export class Shaker {
  constructor(platform, { without = [], seed = 1 } = {}) {
    const { frame, water } = platform.tables.structure;
    const standing = withoutMembers(frame, without);
    this.normal = seededNormal(seed);
    const noise = Float64Array.from({ length: 2 ** 18 }, this.normal);
    // Drawing from a table at random is many times quicker than making each number.
    let state = seed;
    this.noise = () => noise[(state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0) >>> 14];
    this.channels = [...platform.channels.values()];
    this.periodMs = this.channels[0].periodMs;
    this.modes = naturalModes(new FrameModel(standing, water), 6)
      .filter(({ hz }) => hz < 450 / this.periodMs)
      .map(({ hz, shape }) => {
        const stresses = shape.sectionStresses();
        const atGauge = ({ member, end, angleDeg }) => {
          const section = sectionNumber(
            standing.members.findIndex(({ id }) => id === member),
            end,
          );
          return fibreWeights(angleDeg).reduce(
            (sum, weight, i) => sum + weight * stresses[3 * section + i],
            0,
          );
        };
        const values = this.channels.map(({ at, joint, axis }) =>
          at ? atGauge(at) : shape.nodeMotion(joint)['xyz'.indexOf(axis)],
        );
        return { hz, values, deck: shape.nodeMotion('53'), last: 0, before: 0 };
      });
    this.waves = { last: 0, before: 0 };
  }

  /** A column for each channel. */
  next(count, { strength = 1, towardsDeg = 20 } = {}) {
    const { noise, periodMs } = this;
    const ring = (state, hz, dampingRatio, force) => {
      const angle = (2 * Math.PI * hz * periodMs) / 1000;
      const radius = Math.exp(-dampingRatio * angle);
      const [a, b] = [2 * radius * Math.cos(angle), -(radius ** 2)];
      const moves = new Float64Array(count + 2);
      moves.set([state.before, state.last]);
      for (let i = 0; i < count; i++) moves[i + 2] = a * moves[i + 1] + b * moves[i] + force(i);
      [state.before, state.last] = moves.subarray(count);
      return moves;
    };
    const waves = ring(this.waves, 0.1, 0.12, () => 0.1 * noise());
    const columns = this.channels.map(({ at }) =>
      new Float64Array(count).map(() => (at ? 0.02 : 2e-4) * noise()),
    );
    for (const mode of this.modes) {
      const [dx, dy] = [Math.cos, Math.sin].map((of) => of((towardsDeg * Math.PI) / 180));
      const along = (mode.deck[0] * dx + mode.deck[1] * dy) / Math.hypot(...this.modes[0].deck.slice(0, 2));
      const size = (strength * 0.1 * 0.6) / mode.hz;
      const moves = ring(
        mode,
        mode.hz,
        0.02,
        (i) => size * (noise() * Math.hypot(0.5, along) + 10 * along * waves[i + 2]),
      );
      const accelerations = new Float64Array(count).map(
        (_, i) => (moves[i + 2] - 2 * moves[i + 1] + moves[i]) * (1000 / periodMs) ** 2,
      );
      columns.forEach((column, c) => {
        const [value, history] = [mode.values[c], this.channels[c].at ? moves : accelerations];
        for (let i = 0; i < count; i++) column[i] += value * history[i];
      });
    }
    return columns;
  }

  /** Gives each block of the next twenty minutes to `send`. */
  period(startMs, send, weather) {
    const { periodMs } = this;
    this.next(1_200_000 / periodMs, weather).forEach((values, c) =>
      send({ channel: this.channels[c].id, startMs, periodMs, values }),
    );
  }
}

/** Along x at three corners of the reference jacket's deck, and along y at one. */
export const deckAccelerometers = (rateHz) =>
  Object.fromEntries(
    [
      [53, 'x'],
      [55, 'x'],
      [54, 'y'],
      [56, 'x'],
    ].map(([joint, axis]) => [`a${joint}`, { kind: 'acceleration', unit: 'm/s2', rateHz, joint, axis }]),
  );
