/** value in the own unit = value × factor + offset */
export interface Conversion {
  readonly factor: number;
  readonly offset: number;
}

const standardGravityMs2 = 9.80665;
const poundForceN = 4.4482216152605;
const degreesPerRadian = 180 / Math.PI;

/** For each quantity, the units it may be given in. The first is the one Plimsoll stores and reports. */
const unitsByQuantity = {
  strain: { microstrain: 1, 'um/m': 1, 'mm/m': 1e3, 'm/m': 1e6, '%': 1e4 },
  stress: {
    MPa: 1,
    'N/mm2': 1,
    Pa: 1e-6,
    kPa: 1e-3,
    GPa: 1e3,
    bar: 0.1,
    psi: poundForceN / 645.16,
    ksi: poundForceN / 0.64516,
  },
  pressure: { kPa: 1, Pa: 1e-3, hPa: 0.1, mbar: 0.1, MPa: 1e3, bar: 100, psi: poundForceN / 0.64516 },
  length: { m: 1, cm: 0.01, mm: 1e-3, km: 1e3, ft: 0.3048, in: 0.0254 },
  smallLength: { mm: 1, cm: 10, m: 1e3, in: 25.4 },
  speed: {
    'm/s': 1,
    'cm/s': 0.01,
    'mm/s': 1e-3,
    'km/h': 1 / 3.6,
    kn: 1852 / 3600,
    mph: 0.44704,
    'ft/s': 0.3048,
  },
  acceleration: {
    'm/s2': 1,
    g: standardGravityMs2,
    mg: standardGravityMs2 / 1e3,
    'cm/s2': 0.01,
    'mm/s2': 1e-3,
  },
  angle: { deg: 1, rad: degreesPerRadian, mrad: degreesPerRadian / 1e3, arcmin: 1 / 60, arcsec: 1 / 3600 },
  force: { kN: 1, N: 1e-3, MN: 1e3, tf: standardGravityMs2, kip: poundForceN },
  duration: { s: 1, ms: 1e-3, min: 60 },
  temperature: { degC: 1, K: { factor: 1, offset: -273.15 }, degF: { factor: 5 / 9, offset: -160 / 9 } },
  waveDensity: { 'm2/Hz': 1 },
  fraction: { fraction: 1, tenths: 0.1, '%': 0.01 },
} as const satisfies Record<string, Record<string, number | Conversion>>;

export type Quantity = keyof typeof unitsByQuantity;

/** Other spellings, in lower case. Letter case matters in the units themselves: kn is a knot, kN a force. */
const spellings = new Map(
  Object.entries({
    microstrain: ['microstrains', 'ue', 'uε', 'ustrain', 'ueps', 'um/m'],
    'm/m': ['strain', 'ε', 'mm/mm'],
    'm/s': ['m/sec', 'mps', 'ms-1', 'm s-1', 'meters/second', 'm.s-1', 'meters per second'],
    'm/s2': ['m s-2', 'm.s-2', 'm/s/s'],
    N: ['newton', 'newtons'],
    kn: ['kt', 'kts', 'knot', 'knots'],
    'km/h': ['kmh', 'kph'],
    m: ['metre', 'metres', 'meter', 'meters'],
    ft: ['feet'],
    deg: ['°', 'degree', 'degrees', 'degt', 'degree_true', 'degrees_true'],
    degC: ['°c', 'c', 'deg c', 'celsius', 'degree_c', 'degrees_c', 'degree_celsius', 'degrees_celsius'],
    degF: ['°f', 'f', 'deg f'],
    s: ['sec', 'seconds'],
    fraction: ['1', '-'],
  }).flatMap(([unit, others]) => others.map((other) => [other, unit] as const)),
);

export function unitsOf(quantity: Quantity): string[] {
  return Object.keys(unitsByQuantity[quantity]);
}

export function ownUnitOf(quantity: Quantity): string {
  return unitsOf(quantity)[0]!;
}

/** How to get from `unit` to the quantity's own unit, or undefined when it is no unit of that quantity. */
export function conversionFrom(unit: string, quantity: Quantity): Conversion | undefined {
  const known = new Map<string, number | Conversion>(Object.entries(unitsByQuantity[quantity]));
  const plain = unit.normalize('NFKC').trim().replace('μ', 'u').replace('^', '');
  const found = known.get(plain) ?? known.get(spellings.get(plain.toLowerCase()) ?? '');
  return typeof found === 'number' ? { factor: found, offset: 0 } : found;
}

export function convertInPlace(values: Float64Array, { factor, offset }: Conversion): void {
  if (factor === 1 && offset === 0) return;
  for (let i = 0; i < values.length; i++) values[i] = values[i]! * factor + offset;
}
