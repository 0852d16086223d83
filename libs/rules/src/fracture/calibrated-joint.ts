import type { Uncertain } from '../fatigue/life';
import { CrackOdds, type Loads, logStep, normalNodes } from './crack-odds';
import type { ParisLaw } from './paris-law';

/** A joint whose crack goes through at the damage that its S-N curve gives, so that both have the same reliability. */
export interface CrackModel {
  readonly law: ParisLaw;
  /** The mean of an exponential distribution. */
  readonly initialDepthMm: number;
  /** The true damage at which it fails. */
  readonly atFailure: Uncertain;
  /** See `growthPace`. */
  readonly pace: () => number;
}

/** Standard deviations of the logarithm of true over stated damage. */
export interface DamageSpreads {
  /** One for each part of the past damage. */
  readonly past: readonly number[];
  readonly future: number;
}

/** Four equally likely first depths, over their mean. */
const firstDepths = [1, 3, 5, 7].map((eighths) => -Math.log(1 - eighths / 8));

/** The error that all the damage shares, which is the least of any part, and what each part has beyond it. */
export function sharedAndOwn({ past, future }: DamageSpreads): { shared: number; own: DamageSpreads } {
  const shared = Math.min(future, ...past);
  const beyond = (spread: number): number => Math.sqrt(spread ** 2 - shared ** 2);
  return { shared, own: { past: past.map(beyond), future: beyond(future) } };
}

/** Values of an error, close enough together for a life whose logarithm has the spread `width`. */
export function errorNodes(spread: number, width: number): { z: number; weight: number }[] {
  return spread < 0.01
    ? [{ z: 0, weight: 1 }]
    : normalNodes(Math.min(1, (1.4 * width) / Math.hypot(width, spread)));
}

/** The odds of a joint in which no crack has been found. */
export class CalibratedJoint {
  readonly odds: CrackOdds;
  /** The parts of the past err together, which is the cautious case. The future errs by itself. */
  private readonly loadings: { past: number[]; future: number; weight: number }[];

  constructor({ law, initialDepthMm, atFailure, pace }: CrackModel, spreads: DamageSpreads) {
    const { shared, own } = sharedAndOwn(spreads);
    const spread = Math.hypot(atFailure.spread, shared);
    const below = Math.ceil((7.5 * spread) / logStep);
    const shares = new Float64Array(Math.ceil(1.6 * below)).map((_, cell) =>
      Math.exp(-0.5 * (((cell - below) * logStep) / spread) ** 2),
    );
    this.loadings = errorNodes(Math.max(0, ...own.past), spread).flatMap((before) =>
      errorNodes(own.future, spread)
        .filter(({ z }) => Math.hypot(z, before.z) < (z + before.z > 0 ? 6 : 4))
        .map(({ z, weight }) => ({
          past: own.past.map((part) => Math.exp(part * before.z)),
          future: Math.exp(own.future * z),
          weight: weight * before.weight,
        })),
    );
    this.odds = new CrackOdds(
      {
        law,
        pace,
        firstLogLife: Math.log(atFailure.median) - below * logStep,
        starts: firstDepths.map((share) => ({ depthMm: share * initialDepthMm, shares })),
      },
      this.loadings.map(({ weight }) => weight),
    );
  }

  /** From the stated damage: the parts of the past, in the order of their spreads, and what is to come. */
  loadsOf(past: readonly number[], future: number): Loads {
    return this.loadings.map((factors) => {
      let load = future * factors.future;
      for (let part = 0; part < past.length; part++) load += past[part]! * factors.past[part]!;
      return load;
    });
  }
}
