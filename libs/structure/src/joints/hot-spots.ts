import { fibreWeights } from '../model/response';
import { innerProduct } from '../solver/vectors';
import { type SectionWeights, type StressBasis, stressInPatterns } from '../stress/stress-basis';
import type { Connection } from './connections';
import {
  type JointScfs,
  type JointShape,
  outsideRange,
  scfsOfK,
  scfsOfX,
  scfsOfY,
  type SideScfs,
  withinRange,
} from './efthymiou';

/** A place on a weld whose fatigue is counted. */
export interface HotSpot {
  /** Undefined where one factor stands for the whole weld. */
  readonly side?: 'chord' | 'brace';
  /** From the member's x towards its y. */
  readonly angleDeg: number;
  readonly weights: SectionWeights;
}

/** How much of a brace's axial force leaves the joint in each way. They add up to 1. */
export interface LoadPath {
  readonly k: number;
  readonly x: number;
  readonly y: number;
}

export interface TubularJoint {
  readonly loadPath: LoadPath;
  readonly scfs: JointScfs;
  /** Why the equations do not cover it. Each factor is then the greater of its own and that of the nearest joint that they cover. */
  readonly outsideRange: readonly string[];
}

/** No factor is taken as less, as is usual for welded tubular joints. */
const leastScf = 1.5;

const eachScf = (of: (side: 'chord' | 'brace', name: keyof SideScfs) => number): JointScfs => {
  const side = (name: 'chord' | 'brace'): SideScfs => ({
    axialCrown: of(name, 'axialCrown'),
    axialSaddle: of(name, 'axialSaddle'),
    inPlane: of(name, 'inPlane'),
    outOfPlane: of(name, 'outOfPlane'),
  });
  return { chord: side('chord'), brace: side('brace') };
};

/**
 * DNV-RP-C203 3.3.3 classes a brace by its load path: K as far as a brace beside it takes its force back, X as far as
 * one opposite carries it on, and Y for the rest. The path is that of ordinary weather, and the factors are mixed by it.
 */
export function tubularJointOf(
  connection: Connection,
  section: number,
  basis: StressBasis,
  fixity: number,
): TubularJoint {
  const { shape, neighbours } = connection;
  const forceOf = (at: number, acrossM2: number): Float64Array =>
    stressInPatterns(basis, at, [acrossM2, 0, 0]);
  const own = forceOf(section, connection.acrossM2);
  const variance = innerProduct(own, own);
  const shares = neighbours.map((other) => ({
    other,
    share: variance > 0 ? innerProduct(own, forceOf(other.section, other.acrossM2)) / variance : 0,
  }));
  // Beyond a gap of one diameter the braces are two Y joints.
  const beside = shares
    .filter(({ other }) => (other.zeta ?? Infinity) <= 1)
    .sort((a, b) => a.share - b.share);
  const sum = (parts: typeof shares): number => parts.reduce((total, { share }) => total + share, 0);
  const k = Math.max(0, Math.min(1, -sum(beside)));
  const x = Math.max(0, Math.min(1 - k, sum(shares.filter(({ other }) => other.zeta === undefined))));
  const loadPath = { k, x, y: 1 - k - x };
  const partner = k > 0 ? beside[0]!.other : undefined;
  const leastZeta = (-0.6 * shape.beta) / Math.sin(shape.thetaRad);
  const mixed = (at: JointShape): JointScfs => {
    const [asY, asX] = [scfsOfY(at, fixity), scfsOfX(at)];
    const asK = partner ? scfsOfK(at, partner, Math.max(leastZeta, partner.zeta!)) : asY;
    return eachScf((side, name) => loadPath.y * asY[side][name] + x * asX[side][name] + k * asK[side][name]);
  };
  const [actual, nearest] = [mixed(shape), mixed(withinRange(shape))];
  return {
    loadPath,
    scfs: eachScf((side, name) => Math.max(leastScf, actual[side][name], nearest[side][name])),
    outsideRange: [
      ...outsideRange(shape),
      ...(partner && partner.zeta! < leastZeta
        ? [`ζ = ${partner.zeta!.toFixed(2)} is under ${leastZeta.toFixed(2)}`]
        : []),
    ],
  };
}

const eightWaysDeg = [0, 45, 90, 135, 180, 225, 270, 315];

/** DNV-RP-C203 3.3.2: crowns, saddles and the points between, on both sides of the weld. Or only those at one angle. */
export function hotSpotsOf({ crownDeg }: Connection, scfs: JointScfs, onlyDeg?: number): HotSpot[] {
  const [, crownCos, crownSin] = fibreWeights(crownDeg);
  const anglesDeg =
    onlyDeg === undefined ? eightWaysDeg.map((deg) => (crownDeg + deg + 360) % 360) : [onlyDeg];
  return (['chord', 'brace'] as const).flatMap((side) =>
    anglesDeg.map((angleDeg): HotSpot => {
      const { axialCrown, axialSaddle, inPlane, outOfPlane } = scfs[side];
      const [, cos, sin] = fibreWeights(angleDeg - crownDeg);
      return {
        side,
        angleDeg,
        weights: [
          axialCrown * cos ** 2 + axialSaddle * sin ** 2,
          inPlane * cos * crownCos - outOfPlane * sin * crownSin,
          inPlane * cos * crownSin + outOfPlane * sin * crownCos,
        ],
      };
    }),
  );
}

/** The nominal stress at eight angles, or at one, for a weld that has a single factor. */
export function plainSpots(onlyDeg?: number): HotSpot[] {
  return (onlyDeg === undefined ? eightWaysDeg : [onlyDeg]).map((angleDeg) => ({
    angleDeg,
    weights: fibreWeights(angleDeg),
  }));
}
