import type { Point } from '@plimsoll/platform';
import {
  type MeasuredSpectrum,
  mixMoments,
  piersonMoskowitz,
  responseMoments,
  type SpectralMoments,
  spreadingShares,
  type TransferFunction,
} from '@plimsoll/rules';
import type { TwinContext } from '../core';
import { thinningFactor } from '../life/thickness';
import type { SeaState } from '../sea';
import { sharesByFrequency } from './band-directions';

export interface Sea {
  readonly hsM: number;
  readonly tzS: number;
  /** Off the bow, where the waves may come from. Default: every side. */
  readonly anglesDeg?: readonly number[];
  /** The platform's own, for a spectrum with directions. Default: the worst. */
  readonly headingDeg?: number;
  /** Without it the sea is one of Pierson and Moskowitz (DNV-RP-C103 2.2.7). */
  readonly spectrum?: MeasuredSpectrum;
}

/** The moments of a point's nominal stress. */
export interface Response {
  /** From the frequencies that its transfer function covers. */
  readonly moments: SpectralMoments;
  /** Where too much of the sea lies outside them: why, and the moments with a cautious guess for that part. */
  readonly outside?: { readonly reason: string; readonly moments: SpectralMoments };
}

/** The moments for each heading: from the frequencies that its transfer function covers, and from all. */
type Parts = Record<'inside' | 'whole', readonly SpectralMoments[]>;

const tpPerTz = 1.408;
const everyWay = Array.from({ length: 24 }, (_, i) => 15 * i);
/** Slower changes of level are tide and drift, and faster waves load no platform. */
const waveBandHz = { from: 0.03, to: 1 };
/** A transfer function covers a sea while these shares of the waves' energy, and of the stress's, lie within it. */
const leastCovered = { waves: 0.5, stress: 0.9 };

export function densityOf({ hsM, tzS, spectrum }: Sea): (frequencyHz: number) => number {
  if (spectrum === undefined)
    return piersonMoskowitz({ hm0M: hsM, tpS: tpPerTz * Math.max(tzS, 1) }).perHertz;
  const { stepHz, densityPerHz } = spectrum;
  return (frequencyHz) => {
    const [below, share] = [Math.floor(frequencyHz / stepHz), (frequencyHz / stepHz) % 1];
    return (1 - share) * (densityPerHz[below] ?? 0) + share * (densityPerHz[below + 1] ?? 0);
  };
}

export function seaOf({ hm0M, tzS, directionDeg, headingDeg }: SeaState, spectrum?: MeasuredSpectrum): Sea {
  const isDirected = directionDeg !== null && headingDeg !== undefined;
  return {
    hsM: hm0M,
    tzS,
    anglesDeg: isDirected ? [directionDeg - headingDeg] : undefined,
    headingDeg,
    spectrum,
  };
}

const bandSteps = 100;

/** The sea's own moments within a band. The steps grow with the frequency, as the spectrum's features do. */
function bandMoments(
  fromHz: number,
  toHz: number,
  density: (frequencyHz: number) => number,
): SpectralMoments {
  const sums = { m0: 0, m1: 0, m2: 0, m4: 0 };
  const startHz = Math.max(fromHz, waveBandHz.from);
  const ratio = (toHz / startHz) ** (1 / bandSteps);
  for (let step = 0, edgeHz = startHz; step < bandSteps && ratio > 1; step++, edgeHz *= ratio) {
    const hz = (edgeHz * (1 + ratio)) / 2;
    const part = density(hz) * edgeHz * (ratio - 1);
    sums.m0 += part;
    sums.m1 += part * hz;
    sums.m2 += part * hz * hz;
    sums.m4 += part * hz * hz * hz * hz;
  }
  return sums;
}

/** Longer waves than the table has take its greatest stress, and shorter ones its last. */
function momentsOutside(
  { points }: TransferFunction,
  density: (frequencyHz: number) => number,
): SpectralMoments {
  const [lastHz, lastMPaPerM] = points.at(-1)!;
  const greatestMPaPerM = Math.max(...points.map(([, mpaPerM]) => mpaPerM));
  return mixMoments(
    [bandMoments(waveBandHz.from, points[0]![0], density), bandMoments(lastHz, waveBandHz.to, density)],
    [greatestMPaPerM ** 2, lastMPaPerM ** 2],
  );
}

function scaled({ moments, outside }: Response, factor: number): Response {
  return {
    moments: mixMoments([moments], [1], factor),
    outside: outside && { ...outside, moments: mixMoments([outside.moments], [1], factor) },
  };
}

/** What a sea does to the points that have stress transfer functions. */
export class SpectralResponse {
  /** By point, period and side: the response to a sea of 1 m. */
  private readonly unitResponses = new Map<string, Response>();

  constructor(private readonly twin: TwinContext) {}

  /** From the worst of the sea's sides. */
  to(point: Point, sea: Sea): Response {
    const thinning = thinningFactor(this.twin, point);
    if (sea.spectrum) return scaled(this.workedOut(point, sea), thinning);
    const tzS = Math.round(10 * sea.tzS) / 10;
    const anglesDeg = sea.anglesDeg?.map(Math.round);
    const key = [point.id, tzS, anglesDeg].join();
    if (!this.unitResponses.has(key)) {
      if (this.unitResponses.size > 500 * this.twin.platform.points.size) this.unitResponses.clear();
      this.unitResponses.set(key, this.workedOut(point, { hsM: 1, tzS, anglesDeg }));
    }
    return scaled(this.unitResponses.get(key)!, thinning * sea.hsM);
  }

  private workedOut({ id, modelBias }: Point, sea: Sea): Response {
    const { tables, seaState } = this.twin.platform;
    const functions: readonly TransferFunction[] = tables.transferFunctions.get(id)!;
    const density = densityOf(sea);
    const headingsDeg = functions.map((one) => one.headingDeg);
    const { spectrum } = sea;
    const withBoth = (weighted: (i: number) => typeof density): Parts => {
      const inside = functions.map((one, i) => responseMoments(one, weighted(i)));
      const whole = functions.map((one, i) =>
        mixMoments([inside[i]!, momentsOutside(one, weighted(i))], [1, 1]),
      );
      return { inside, whole };
    };
    let sides: (Parts & { shares: readonly number[] })[];
    if (spectrum?.directionsDeg) {
      sides = (sea.headingDeg === undefined ? everyWay : [sea.headingDeg]).map((bowDeg) => {
        const byFrequency = sharesByFrequency(spectrum, headingsDeg, bowDeg, seaState.spreading);
        const at = (hz: number): number[] =>
          byFrequency[Math.round(hz / spectrum.stepHz)] ?? byFrequency.at(-1)!;
        return { ...withBoth((i) => (hz) => density(hz) * at(hz)[i]!), shares: functions.map(() => 1) };
      });
    } else {
      const parts = withBoth(() => density);
      sides = (sea.anglesDeg ?? everyWay).map((angleDeg) => ({
        ...parts,
        shares: spreadingShares(headingsDeg, angleDeg, seaState.spreading),
      }));
    }
    const worstOf = (part: keyof Parts): SpectralMoments =>
      sides
        .map((side) => mixMoments(side[part], side.shares, modelBias))
        .reduce((worst, one) => (one.m0 > worst.m0 ? one : worst));
    const [moments, whole] = [worstOf('inside'), worstOf('whole')];
    const fromHz = Math.max(...functions.map(({ points }) => points[0]![0]));
    const toHz = Math.min(...functions.map(({ points }) => points.at(-1)![0]));
    const share =
      bandMoments(fromHz, toHz, density).m0 / bandMoments(waveBandHz.from, waveBandHz.to, density).m0;
    if (!(share < leastCovered.waves || moments.m0 < leastCovered.stress * whole.m0)) return { moments };
    const reason = `${Math.round(100 * (1 - share))}% of the sea's energy lies outside the ${Number(fromHz.toPrecision(3))} to ${Number(toHz.toPrecision(3))} Hz of the transfer function of ${id}`;
    return { moments, outside: { reason, moments: whole } };
  }
}
