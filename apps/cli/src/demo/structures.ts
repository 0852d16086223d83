/** The weather and the structure's first mode at one moment. */
export interface Instant {
  readonly timeS: number;
  /** From 0 in the calm to 1 at the peak. */
  readonly storm: number;
  readonly elevationM: number;
  /** The inertia load, in metres of wave: a quarter period ahead of the elevation. */
  readonly force: number;
  /** The first mode's answer to it, and the resonant part of that. */
  readonly sway: number;
  readonly ringing: number;
  /** At the anemometer. */
  readonly windMs: number;
  /** The readings of the sensors that a frame's own model gives, by channel. */
  readonly frame?: ReadonlyMap<string, number>;
}

/** In the unit that the platform file declares. */
type Sensor = (now: Instant, noise: () => number) => number;

export interface SimulatedStructure {
  readonly peakHsM: number;
  readonly peakWindMs: number;
  readonly naturalPeriodS: number;
  readonly channels: Readonly<Record<string, Sensor>>;
}

/** A sensor that reads a steady value, and so much for each metre of sway and of elevation and for the wind's pressure. */
const responding =
  (steady: number, perSway: number, perElevation: number, perWind: number, scatter: number): Sensor =>
  (now, noise) =>
    steady +
    perSway * now.sway +
    perElevation * now.elevationM +
    perWind * (now.windMs / 30) ** 2 +
    scatter * noise();
const steady = (value: number, scatter: number): Sensor => responding(value, 0, 0, 0, scatter);
const rising =
  (calm: number, peak: number, scatter: number): Sensor =>
  ({ storm }, noise) =>
    calm + (peak - calm) * storm + scatter * noise();
const tide =
  (amplitudeM: number): Sensor =>
  ({ timeS, storm }, noise) =>
    amplitudeM * (1 + Math.sin((2 * Math.PI * timeS) / 44_700)) + 0.4 * storm + 0.01 * noise();
const ringing =
  (gain: number): Sensor =>
  (now, noise) =>
    gain * now.ringing + 0.002 * noise();

const weather: Record<string, Sensor> = {
  eta: responding(0, 0, 1, 0, 0.01),
  wind: ({ windMs }) => windMs,
  'wind-dir': rising(285, 320, 4),
  current: rising(0.3, 0.8, 0.02),
};

/** Gauges a third of the way round a tube from each other, under an axial strain and a bending one. */
function roundTube(prefix: string, axial: Sensor, bending: Sensor): Record<string, Sensor> {
  return Object.fromEntries(
    [0, 120, 240].map((deg) => [
      `${prefix}-${deg}`,
      (now: Instant, noise: () => number) =>
        axial(now, noise) + Math.cos((deg * Math.PI) / 180) * bending(now, noise),
    ]),
  );
}

/** The platforms of examples/fleet, by id. */
export const structures: Readonly<Record<string, SimulatedStructure>> = {
  jacket: {
    peakHsM: 7,
    peakWindMs: 30,
    naturalPeriodS: 1.7,
    channels: { ...weather, level: tide(0.6), 'wave-dir': steady(310, 3) },
  },
  'ice-fixed': {
    peakHsM: 4.2,
    peakWindMs: 31,
    naturalPeriodS: 2.4,
    channels: {
      ...weather,
      level: tide(0.5),
      'ice-h': rising(0.5, 1.1, 0.01),
      'ice-v': rising(0.15, 0.55, 0.01),
      'ice-panel': ({ storm }, noise) => Math.abs((0.5 + 0.8 * storm) * (1 + 0.45 * noise())),
      sg1: responding(0, 21, 4, 0, 0.5),
      sg2: responding(0, -15, 10, 0, 0.5),
      sg3: responding(0, 6, -17, 0, 0.5),
      sg4: responding(0, 12.5, 12.5, 0, 0.5),
      roll: responding(0.02, 0.012, 0, 0.02, 0.002),
      pitch: responding(-0.01, 0.008, 0, 0.01, 0.002),
      'deck-acc': ringing(0.05),
      settlement: steady(41, 0.1),
      'settlement-d': steady(29, 0.1),
      'seabed-a': rising(4.6, 4.9, 0.02),
      'ground-x': steady(0, 0.004),
      'ground-y': steady(0, 0.004),
      'ice-keel': rising(1, 4, 0.05),
      icing: rising(0.006, 0.018, 0.001),
    },
  },
  'jack-up': {
    peakHsM: 7.4,
    peakWindMs: 36,
    naturalPeriodS: 4.3,
    channels: {
      ...weather,
      level: tide(0.8),
      ...roundTube('chord', responding(-350, -38, 0, -60, 0.8), responding(0, 16, 5, 0, 0.8)),
      ...roundTube('shear', responding(0, 3, 0, 0, 0.8), responding(0, 9, 3, 12, 0.8)),
      air: rising(-3, -11, 0.1),
      'spudcan-bow': rising(4.1, 4.15, 0.003),
      'load-bow': responding(33_000, 900, 0, 2200, 20),
      'pinion-1': responding(2750, 75, 0, 180, 3),
      'brace-sg': responding(0, 36, 14, 15, 0.8),
      roll: responding(0.04, 0.03, 0, 0.08, 0.004),
      pitch: responding(0.02, 0.02, 0, 0.05, 0.004),
      'hull-acc': ringing(0.08),
      'reserve-bow': steady(4.2, 0.002),
      'rack-a': steady(2, 0.2),
      'rack-b': rising(6, 19, 0.3),
      'rack-c': steady(-3, 0.2),
    },
  },
  semi: {
    peakHsM: 9.6,
    peakWindMs: 38,
    naturalPeriodS: 2.8,
    channels: {
      ...weather,
      ...roundTube('brace', responding(120, 44, 0, 0, 0.8), responding(0, 8, 12, 0, 0.8)),
      'node-near': responding(0, 30, 9, 0, 0.6),
      'node-far': responding(0, 24, 7, 0, 0.6),
      heave: responding(0, 0, 0.3, 0, 0.01),
      roll: responding(0.2, 0.55, 0, 0.9, 0.01),
      pitch: responding(-0.1, 0.4, 0.1, 0.4, 0.01),
      'acc-y': responding(0, 0.17, 0, 0, 0.005),
      'acc-z': responding(0, 0, -0.09, 0, 0.005),
      line1: responding(1500, 150, 0, 900, 5),
      line2: responding(1450, 130, 20, 800, 5),
      'draught-fwd': responding(19.1, 0, 0.1, 0, 0.01),
      'draught-aft': responding(18.95, 0, -0.1, 0, 0.01),
      'tank-1': steady(16.5, 0.01),
      'brace-bilge': steady(0.02, 0.002),
    },
  },
  tlp: {
    peakHsM: 10.5,
    peakWindMs: 37,
    naturalPeriodS: 3.1,
    channels: {
      ...weather,
      level: tide(0.6),
      'tendon-1': responding(14_000, 820, 260, 500, 15),
      'tendon-2': responding(14_000, -820, 260, -500, 15),
      'tendon-3': responding(14_000, 790, 250, 480, 15),
      'lean-x': responding(0, 0.16, 0, 1.4, 0.01),
      'lean-y': responding(0, 0.06, 0, 0.6, 0.01),
      surge: responding(0, 0.8, 0, 7, 0.05),
      sway: responding(0, 0.3, 0, 3, 0.05),
      'column-leak': steady(0, 0),
      'porch-0': responding(250, 25, 4, 20, 0.6),
      'porch-45': responding(120, 26, -4, 10, 0.6),
      'porch-90': responding(-60, -10, 3, -5, 0.6),
      roll: responding(0, 0.01, 0, 0.02, 0.002),
    },
  },
};
