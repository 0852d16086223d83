import { type CrackModel, errorNodes } from './calibrated-joint';
import { CrackOdds, type Loads, logStep } from './crack-odds';
import { depthWith, reserveAt } from './paris-law';

export interface Sizing {
  readonly depthMm: number;
  /** The joint's damage then. */
  readonly damage: number;
}

/** The standard deviation of the logarithm of a measured depth. */
const sizingSpread = 0.15;
/** The share of joints with a crack that their counted damage did not grow: a flaw from the yard, or an overload. */
const flawedShare = 0.01;

const logBell = (z: number): number => (-z * z) / 2;

/** The odds of a joint with a crack of known depth, from its last sizing on. Loads are the damage since then. */
export class FoundCrack {
  readonly odds: CrackOdds;
  private readonly factors: number[];

  /** `sizings` are oldest first. `futureSpread` is the error of the damage to come, beyond that in `atFailure`. */
  constructor(
    private readonly model: CrackModel,
    sizings: readonly Sizing[],
    futureSpread: number,
  ) {
    const { law, atFailure } = model;
    const last = sizings.at(-1)!;
    const pace = model.pace();
    const firstLogLife = Math.log(atFailure.median / pace) - 18;
    const logShares = [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2].map((z) => {
      const depthMm = Math.min(0.99 * law.criticalDepthMm, last.depthMm * Math.exp(z * sizingSpread));
      const reserve = reserveAt(law, depthMm);
      const logs = new Float64Array(22 / logStep).map((_, cell) => {
        const left = Math.exp(firstLogLife + cell * logStep);
        const earlier = sizings.slice(0, -1).map((sizing) => {
          const thenMm = depthWith(law, reserve * (1 + Math.max(0, last.damage - sizing.damage) / left));
          return logBell(Math.log(sizing.depthMm / thenMm) / sizingSpread);
        });
        return earlier.reduce(
          (sum, log) => sum + log,
          logBell(z) + Math.log(this.density(depthMm, last.damage, left, pace)),
        );
      });
      return { depthMm, logs };
    });
    const greatest = Math.max(...logShares.map(({ logs }) => Math.max(...logs)));
    const starts = logShares.map(({ depthMm, logs }) => ({
      depthMm,
      shares: logs.map((log) => Math.exp(log - greatest)),
    }));
    const nodes = errorNodes(futureSpread, 0.2);
    this.factors = nodes.map(({ z }) => Math.exp(futureSpread * z));
    this.odds = new CrackOdds(
      { law, firstLogLife, starts },
      nodes.map(({ weight }) => weight),
    );
  }

  loadsOf(damageSince: number): Loads {
    return this.factors.map((factor) => factor * damageSince);
  }

  /** How likely a joint is to have this depth at this damage, with `left` to go: a density in the logarithms of depth and `left`. */
  private density(depthMm: number, damage: number, left: number, pace: number): number {
    const { law, initialDepthMm, atFailure } = this.model;
    const lifeDensity = (life: number, spread: number): number =>
      Math.exp(logBell(Math.log(life / atFailure.median) / spread)) / spread;
    const reserve = reserveAt(law, depthMm);
    const asFlaw =
      (flawedShare *
        lifeDensity((left * pace * reserveAt(law, initialDepthMm)) / reserve, 1.5 * atFailure.spread)) /
      Math.log(law.criticalDepthMm / initialDepthMm);
    const life = damage + left;
    const firstReserve = (reserve * life) / (pace * left);
    const firstMm = depthWith(law, firstReserve);
    if (firstReserve < reserve || firstMm < 1e-9) return asFlaw;
    const stretch = ((depthMm / firstMm) ** (1 - law.depthExponent) * firstReserve * left) / (reserve * life);
    const share = firstMm / initialDepthMm;
    return asFlaw + share * Math.exp(-share) * lifeDensity(life, atFailure.spread) * stretch;
  }
}
