import { LuDecomposition, Matrix } from 'ml-matrix';
import { aboveZero, formula, fromZero, gravityMPerS2, OutOfRangeError } from '../terms';
import { type WaveAtDepth, waveLengthM, waveNumberPerM } from './dispersion';
import { linearWheelerFlow, type WaveFlow, type WaveShape } from './flow';

/*
 * The Fourier method of Rienecker and Fenton (1981). Seen from the moving wave the flow is steady, with
 *   ψ = −c z + Σ Bj sinh jk(d + z) / cosh jkd · cos jkx.
 * Newton's method makes the surface a streamline of even pressure at N + 1 points from crest to trough.
 * Lengths are in units of the linear wave's 1 / k, and g is 1.
 */

/** The highest wave is this much longer than a linear one of its period. */
const highestWaveLengthening = 1.19;
/** The highest wave has a sharp crest, which no Fourier series can follow. Real waves spill before it. */
const shareOfHighestWave = 0.95;

/** The height at which a wave breaks, from Fenton's (1990) fit to the highest steady waves. */
export function breakingHeightM(wave: WaveAtDepth): number {
  const x = (highestWaveLengthening * waveLengthM(wave)) / wave.depthM;
  const perDepth =
    (0.141063 * x + 0.0095721 * x ** 2 + 0.0077829 * x ** 3) /
    (1 + 0.078834 * x + 0.0317567 * x ** 2 + 0.0093407 * x ** 3);
  return shareOfHighestWave * perDepth * wave.depthM;
}

interface Problem {
  readonly terms: number;
  readonly depth: number;
  readonly omega: number;
  /** Of π i / N, for i up to 2 N. */
  readonly cos: Float64Array;
  readonly sin: Float64Array;
}

/** The unknowns stand in this order: the surface at each point, each Bj, k, the surface's ψ, and Bernoulli's constant. */
const placesOf = (terms: number) => ({ b: terms, k: 2 * terms + 1, psi: 2 * terms + 2, head: 2 * terms + 3 });

/** One step of Newton's method, in place. Gives the greatest change. */
function improve(x: Float64Array, height: number, { terms, depth, omega, cos, sin }: Problem): number {
  const at = placesOf(terms);
  const k = x[at.k]!;
  const speed = omega / k;
  const slopes = Array.from(x, () => new Float64Array(x.length));
  const errors = new Float64Array(x.length);
  const [mean, range] = [2 * terms + 2, 2 * terms + 3];
  for (let m = 0; m <= terms; m++) {
    const z = x[m]!;
    const [streamline, pressure] = [slopes[m]!, slopes[terms + 1 + m]!];
    const [uByB, wByB] = [new Float64Array(terms + 1), new Float64Array(terms + 1)];
    let [psi, u, w, uByZ, wByZ, psiByK, uByK, wByK] = [
      -speed * z,
      -speed,
      0,
      0,
      0,
      (speed * z) / k,
      speed / k,
      0,
    ];
    for (let j = 1; j <= terms; j++) {
      const [b, jk, turn] = [x[at.b + j]!, j * k, (j * m) % (2 * terms)];
      const [rise, bed] = [Math.exp(jk * z), Math.exp(-2 * jk * depth)];
      const [sinh, cosh] = [(rise - bed / rise) / (1 + bed), (rise + bed / rise) / (1 + bed)];
      const tanh = (1 - bed) / (1 + bed);
      const sinhByK = j * ((depth + z) * cosh - depth * sinh * tanh);
      const coshByK = j * ((depth + z) * sinh - depth * cosh * tanh);
      streamline[at.b + j] = sinh * cos[turn]!;
      uByB[j] = jk * cosh * cos[turn]!;
      wByB[j] = jk * sinh * sin[turn]!;
      psi += b * sinh * cos[turn]!;
      u += b * uByB[j]!;
      w += b * wByB[j]!;
      uByZ += b * jk * jk * sinh * cos[turn]!;
      wByZ += b * jk * jk * cosh * sin[turn]!;
      psiByK += b * sinhByK * cos[turn]!;
      uByK += b * (j * cosh + jk * coshByK) * cos[turn]!;
      wByK += b * (j * sinh + jk * sinhByK) * sin[turn]!;
    }
    errors[m] = psi - x[at.psi]!;
    [streamline[m], streamline[at.k], streamline[at.psi]] = [u, psiByK, -1];
    errors[terms + 1 + m] = (u * u + w * w) / 2 + z - x[at.head]!;
    [pressure[m], pressure[at.k], pressure[at.head]] = [u * uByZ + w * wByZ + 1, u * uByK + w * wByK, -1];
    for (let j = 1; j <= terms; j++) pressure[at.b + j] = u * uByB[j]! + w * wByB[j]!;
    slopes[mean]![m] = m % terms === 0 ? 0.5 : 1;
    errors[mean]! += slopes[mean]![m]! * z;
  }
  errors[range] = x[0]! - x[terms]! - height;
  [slopes[range]![0], slopes[range]![terms]] = [1, -1];
  const lu = new LuDecomposition(new Matrix(slopes));
  if (lu.isSingular()) return NaN;
  const changes = lu.solve(Matrix.columnVector(errors)).getColumn(0);
  changes.forEach((change, i) => (x[i]! -= change));
  return Math.max(...changes.map(Math.abs));
}

/** Raises the wave from still water in steps, each guessed from the two before. Undefined if a step finds no wave. */
function raise(height: number, steps: number, problem: Problem): Float64Array | undefined {
  const { terms, depth, omega, cos } = problem;
  const at = placesOf(terms);
  let before = new Float64Array(2 * terms + 4);
  [before[at.k], before[at.head]] = [1, omega ** 2 / 2];
  let guess = before.map((still, i) => (i <= terms ? (cos[i]! * height) / steps / 2 : still));
  guess[at.b + 1] = (omega * height) / steps / 2 / Math.tanh(depth);
  for (let step = 1; ; step++) {
    const x = guess;
    const tolerance = height * (step < steps ? 1e-3 : 1e-6);
    for (let tries = 0; !(improve(x, (height * step) / steps, problem) < tolerance); tries++)
      if (tries === 12) return undefined;
    // A second crest in the trough is another solution of the equations, and no wave of this period.
    if (x.subarray(1, terms + 1).some((z, m) => z > x[m]! + 0.01 * height)) return undefined;
    if (step === steps) return x;
    const last = before;
    [before, guess] = [x, x.map((value, i) => 2 * value - last[i]!)];
  }
}

/** A steady wave of any steepness up to breaking, with no mean current at a fixed point. */
export function streamFunctionFlow(wave: WaveShape): WaveFlow {
  const { heightM, periodS, depthM } = wave;
  const limitM = breakingHeightM(wave);
  const named = `a wave of ${Number(heightM.toPrecision(3))} m and ${Number(periodS.toPrecision(3))} s in ${Number(depthM.toPrecision(3))} m of water`;
  if (heightM > limitM)
    throw new OutOfRangeError(`${named} is past the breaking limit of ${limitM.toPrecision(3)} m`);
  if (heightM < 1e-4 * limitM) return linearWheelerFlow(wave);
  const perM = waveNumberPerM(wave);
  const depth = perM * depthM;
  const lengthPerDepth = (2 * Math.PI) / depth;
  // A long wave in shallow water has a narrow crest, which takes more terms and smaller steps.
  const terms = Math.min(
    64,
    Math.round(8 + Math.max(14, 1.8 * lengthPerDepth) * Math.sqrt(heightM / limitM)),
  );
  const angles = Float64Array.from({ length: 2 * terms }, (_, i) => (Math.PI * i) / terms);
  const problem = {
    terms,
    depth,
    omega: Math.sqrt(Math.tanh(depth)),
    cos: angles.map(Math.cos),
    sin: angles.map(Math.sin),
  };
  const steps = Math.ceil((heightM / limitM) * Math.min(40, Math.max(4, lengthPerDepth ** 2 / 40)));
  const x = raise(perM * heightM, steps, problem) ?? raise(perM * heightM, 5 * steps, problem);
  if (x === undefined) throw new OutOfRangeError(`no steady flow was found for ${named}`);
  return flowOf(wave, x, perM, problem);
}

function flowOf(
  { heightM, periodS, depthM }: WaveShape,
  x: Float64Array,
  perM: number,
  { terms, cos }: Problem,
): WaveFlow {
  const at = placesOf(terms);
  const k = x[at.k]! * perM;
  const omega = (2 * Math.PI) / periodS;
  const endsHalved = (i: number): number => (i % terms === 0 ? 0.5 : 1);
  const surfaceTermsM = x
    .slice(0, terms + 1)
    .map((_, j, surface) =>
      surface.reduce(
        (sum, z, m) =>
          sum + (2 * endsHalved(j) * endsHalved(m) * z * cos[(j * m) % (2 * terms)]!) / terms / perM,
        0,
      ),
    );
  const speedTermsMs = x
    .slice(at.b + 1, at.k)
    .map(
      (b, i) =>
        ((i + 1) * x[at.k]! * b * Math.sqrt(gravityMPerS2 / perM)) /
        (1 + Math.exp(-2 * (i + 1) * k * depthM)),
    );
  return {
    heightM,
    periodS,
    depthM,
    lengthM: (2 * Math.PI) / k,
    surfaceM: (phaseRad) => surfaceTermsM.reduce((sum, termM, j) => sum + termM * Math.cos(j * phaseRad), 0),
    at(phaseRad, zM) {
      const [rise, bed] = [Math.exp(k * zM), Math.exp(-k * (2 * depthM + zM))];
      const [cosStep, sinStep] = [Math.cos(phaseRad), Math.sin(phaseRad)];
      const flow = { levelMs: 0, upMs: 0, levelMs2: 0, upMs2: 0 };
      for (let j = 1, fromSurface = rise, fromSeabed = bed, cosJ = cosStep, sinJ = sinStep; j <= terms; j++) {
        const level = speedTermsMs[j - 1]! * (fromSurface + fromSeabed);
        const up = speedTermsMs[j - 1]! * (fromSurface - fromSeabed);
        flow.levelMs += level * cosJ;
        flow.upMs += up * sinJ;
        flow.levelMs2 += j * omega * level * sinJ;
        flow.upMs2 -= j * omega * up * cosJ;
        fromSurface *= rise;
        fromSeabed *= bed;
        const nextCos = cosJ * cosStep - sinJ * sinStep;
        sinJ = sinJ * cosStep + cosJ * sinStep;
        cosJ = nextCos;
      }
      return flow;
    },
  };
}

export const streamFunctionWave = formula(
  {
    id: 'waves.stream-function',
    title: 'A steep regular wave, up to the breaking limit',
    clause: 'Rienecker and Fenton (1981); BV Sec 5 4.4.2',
    text: 'the steady wave of this height and period, with no mean current at a fixed point',
    inputs: { heightM: fromZero, periodS: aboveZero, depthM: aboveZero },
    outputs: ['lengthM', 'crestM', 'troughM', 'uCrestMs', 'breakingHeightM'],
  },
  (wave) => {
    const flow = streamFunctionFlow(wave);
    const crestM = flow.surfaceM(0);
    return {
      lengthM: flow.lengthM,
      crestM,
      troughM: flow.surfaceM(Math.PI),
      uCrestMs: flow.at(0, crestM).levelMs,
      breakingHeightM: breakingHeightM(wave),
    };
  },
);
