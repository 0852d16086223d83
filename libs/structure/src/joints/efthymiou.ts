/**
 * Efthymiou's stress concentration factors for simple tubular joints, as in DNV-RP-C203 Appendix B, Tables B-1 to B-3.
 * Each is the hot-spot stress over the brace's nominal stress.
 */

export interface BraceShape {
  /** β = d / D. */
  readonly beta: number;
  /** τ = t / T. */
  readonly tau: number;
  /** Between brace and chord, up to 90°. */
  readonly thetaRad: number;
}

export interface JointShape extends BraceShape {
  /** γ = D / 2T. */
  readonly gamma: number;
  /** α = 2L / D. */
  readonly alpha: number;
}

/** On one side of the weld. Bending in the joint's plane peaks at the crown, and bending out of it at the saddle. */
export interface SideScfs {
  readonly axialCrown: number;
  readonly axialSaddle: number;
  readonly inPlane: number;
  readonly outOfPlane: number;
}

export interface JointScfs {
  readonly chord: SideScfs;
  readonly brace: SideScfs;
}

const { sin, exp, sqrt, atan } = Math;

/** What a chord that is shorter than six diameters takes off the saddle. */
function shortChord({ beta: b, gamma: g, alpha: a }: JointShape): {
  f1: number;
  f2: number;
  f3: number;
  f4: number;
} {
  if (a >= 12) return { f1: 1, f2: 1, f3: 1, f4: 1 };
  return {
    f1: 1 - (0.83 * b - 0.56 * b ** 2 - 0.02) * g ** 0.23 * exp(-0.21 * g ** -1.16 * a ** 2.5),
    f2: 1 - (1.43 * b - 0.97 * b ** 2 - 0.03) * g ** 0.04 * exp(-0.71 * g ** -1.38 * a ** 2.5),
    f3: 1 - 0.55 * b ** 1.8 * g ** 0.16 * exp(-0.49 * g ** -0.89 * a ** 1.8),
    f4: 1 - 1.07 * b ** 1.88 * exp(-0.16 * g ** -1.06 * a ** 2.4),
  };
}

const chordCrownBase = ({ beta: b, gamma: g, tau: t }: JointShape): number =>
  g ** 0.2 * t * (2.65 + 5 * (b - 0.65) ** 2);
const braceCrownBase = ({ beta: b, gamma: g }: JointShape): number =>
  3 + g ** 1.2 * (0.12 * exp(-4 * b) + 0.011 * b ** 2 - 0.045);
const chordOutOfPlane = ({ beta: b, gamma: g, tau: t, thetaRad }: JointShape): number =>
  g * t * b * (1.7 - 1.05 * b ** 3) * sin(thetaRad) ** 1.6;

type Axial = Pick<SideScfs, 'axialCrown' | 'axialSaddle'>;

/** Every kind of joint has the same factors in the plane, and the same ratio of brace to chord out of it. */
function withBending(
  { beta: b, gamma: g, tau: t, thetaRad }: JointShape,
  chord: Axial,
  brace: Axial,
  outOfPlane: number,
): JointScfs {
  return {
    chord: {
      ...chord,
      inPlane: 1.45 * b * t ** 0.85 * g ** (1 - 0.68 * b) * sin(thetaRad) ** 0.7,
      outOfPlane,
    },
    brace: {
      ...brace,
      inPlane: 1 + 0.65 * b * t ** 0.4 * g ** (1.09 - 0.77 * b) * sin(thetaRad) ** (0.06 * g - 1.16),
      outOfPlane: t ** -0.54 * g ** -0.05 * (0.99 - 0.47 * b + 0.08 * b ** 4) * outOfPlane,
    },
  };
}

/** Table B-1, with the chord's ends held by `fixity` C, from 0.5 for fixed ends to 1 for pinned ones. */
export function scfsOfY(shape: JointShape, fixity: number): JointScfs {
  const { beta: b, gamma: g, tau: t, alpha: a, thetaRad } = shape;
  const { f2, f3 } = shortChord(shape);
  const s = sin(thetaRad);
  return withBending(
    shape,
    {
      axialSaddle:
        f2 *
        (g * t ** 1.1 * (1.11 - 3 * (b - 0.52) ** 2) * s ** 1.6 +
          2 * (fixity - 0.5) * (0.8 * a - 6) * t * b ** 2 * sqrt(1 - b ** 2) * sin(2 * thetaRad) ** 2),
      axialCrown: chordCrownBase(shape) + t * b * ((fixity / 2) * a - 3) * s,
    },
    {
      axialSaddle:
        f2 *
        (1.3 + g * t ** 0.52 * a ** 0.1 * (0.187 - 1.25 * b ** 1.1 * (b - 0.96)) * s ** (2.7 - 0.01 * a)),
      axialCrown: braceCrownBase(shape) + b * t * ((fixity / 5) * a - 1.2),
    },
    f3 * chordOutOfPlane(shape),
  );
}

/** Table B-2, for balanced loads. A short chord earns the lesser of the reliefs for fixed and for pinned ends. */
export function scfsOfX(shape: JointShape): JointScfs {
  const { beta: b, gamma: g, tau: t, thetaRad } = shape;
  const { f1, f2, f3 } = shortChord(shape);
  const [s, relief] = [sin(thetaRad), Math.max(f1, f2)];
  return withBending(
    shape,
    {
      axialSaddle: relief * 3.87 * g * t * b * (1.1 - b ** 1.8) * s ** 1.7,
      axialCrown: chordCrownBase(shape) - 3 * t * b * s,
    },
    {
      axialSaddle: relief * (1 + 1.9 * g * t ** 0.5 * b ** 0.9 * (1.09 - b ** 1.7) * s ** 2.5),
      axialCrown: braceCrownBase(shape),
    },
    f3 * g * t * b * (1.56 - 1.34 * b ** 4) * s ** 1.6,
  );
}

/**
 * Table B-3, for balanced axial load and unbalanced bending. `zeta` is the gap to the other brace over D. Where the
 * braces overlap, this one is taken as the through brace, which is the worse.
 */
export function scfsOfK(shape: JointShape, other: BraceShape, zeta: number): JointScfs {
  const { beta: b, gamma: g, tau: t, thetaRad } = shape;
  const ratio = (x: number, y: number): number => Math.max(x / y, y / x);
  const s = sin(thetaRad);
  const chord =
    t ** 0.9 *
    sqrt(g) *
    (0.67 - b ** 2 + 1.16 * b) *
    s *
    (ratio(s, sin(other.thetaRad)) * ratio(b, other.beta)) ** 0.3 *
    (1.64 + 0.29 * b ** -0.38 * atan(8 * zeta));
  const overlap =
    zeta < 0
      ? Math.abs(sin(thetaRad + other.thetaRad)) ** 1.8 *
        (0.131 - 0.084 * atan(14 * zeta + 4.2 * b)) *
        b ** 1.5 *
        sqrt(g) *
        t ** -1.22
      : 0;
  const brace = 1 + (1.97 - 1.57 * b ** 0.25) * t ** -0.14 * s ** 0.7 * chord + overlap;
  const x = 1 + (zeta * s) / b;
  const stiffenedBy = (beta: number): number => 1 - 0.08 * sqrt(beta * g) * exp(-0.8 * x);
  const outOfPlane =
    chordOutOfPlane(shape) * stiffenedBy(other.beta) +
    chordOutOfPlane({ ...shape, ...other }) *
      stiffenedBy(b) *
      2.05 *
      sqrt(Math.max(b, other.beta)) *
      exp(-1.3 * x);
  const scfs = withBending(
    shape,
    { axialCrown: chord, axialSaddle: chord },
    { axialCrown: brace, axialSaddle: brace },
    shortChord(shape).f4 * outOfPlane,
  );
  return zeta < 0
    ? { ...scfs, brace: { ...scfs.brace, inPlane: scfs.brace.inPlane * (0.9 + 0.4 * b) } }
    : scfs;
}

// prettier-ignore
const ranges = [
  ['beta',     'β', 0.2,         1],
  ['tau',      'τ', 0.2,         1],
  ['gamma',    'γ', 8,           32],
  ['alpha',    'α', 4,           40],
  ['thetaRad', 'θ', Math.PI / 9, Math.PI / 2],
] as const;

/** Each ratio that is outside the range of the equations, in words. */
export function outsideRange(shape: JointShape): string[] {
  return ranges.flatMap(([name, symbol, least, most]) => {
    const text = (value: number): string =>
      name === 'thetaRad' ? `${Math.round((180 * value) / Math.PI)}°` : String(Number(value.toPrecision(3)));
    return shape[name] < least - 1e-9 || shape[name] > most + 1e-9
      ? [`${symbol} = ${text(shape[name])} is outside ${text(least)} to ${text(most)}`]
      : [];
  });
}

/** The nearest shape that the equations cover. */
export function withinRange(shape: JointShape): JointShape {
  return {
    ...shape,
    ...Object.fromEntries(
      ranges.map(([name, , least, most]) => [name, Math.max(least, Math.min(most, shape[name]))]),
    ),
  };
}
