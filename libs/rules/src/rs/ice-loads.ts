import {
  aboveZero,
  between,
  formula,
  fromZero,
  gravityMPerS2,
  interpolate,
  OutOfRangeError,
  radiansPerDegree,
  seaWaterKgM3,
} from '../terms';

const iceDensity = between(700, 1000);
const sheet = {
  thicknessM: fromZero,
  compressiveStrengthMPa: aboveZero,
  widthM: aboveZero,
  shapeFactor: between(0.9, 1),
};

/** RS 3.3.2.3.4-4, with its jump at a ratio of 3 as printed. */
export function floeSizeFactor(floeDiameterM: number, widthM: number): number {
  const ratio = floeDiameterM / widthM;
  return ratio >= 10 ? 1 : ratio > 3 ? 1 - 0.0667 * (10 - ratio) : 0.6;
}

export const rsIceLevel = formula(
  {
    id: 'rs.ice-level',
    title: 'Level or rafted ice on a vertical support',
    clause: 'RS 3.3.2.3.4',
    text: 'crushing m KL KV σc D^0.85 h^0.9; stopping 1.33 h (ρ D)^⅓ (σc D1 V)^⅔; ridging 2 h^1.25 √D1',
    inputs: {
      ...sheet,
      driftMs: fromZero,
      iceDensityKgM3: iceDensity,
      floeDiameterM: aboveZero,
      concentration: between(0, 1),
    },
    outputs: ['forceMN', 'scenario'],
  },
  ({
    thicknessM: h,
    driftMs,
    compressiveStrengthMPa,
    iceDensityKgM3,
    widthM,
    floeDiameterM,
    concentration,
    shapeFactor,
  }) => {
    const crushingMN = (speedMs: number): number =>
      shapeFactor *
      floeSizeFactor(floeDiameterM, widthM) *
      (speedMs < 0.03 * h ? 1.6 - (20 * speedMs) / h : 1) *
      compressiveStrengthMPa *
      widthM ** 0.85 *
      h ** 0.9;
    const stoppingMN =
      1.33 *
      h *
      Math.cbrt(iceDensityKgM3 * 1e-6 * widthM) *
      (compressiveStrengthMPa * floeDiameterM * driftMs) ** (2 / 3);
    const ridgingMN = h ** 1.25 * (floeDiameterM <= 1500 ? 2 * Math.sqrt(floeDiameterM) : 77.5);
    if (crushingMN(driftMs) <= stoppingMN) return { forceMN: crushingMN(driftMs), scenario: 'crushing' };
    if (floeDiameterM <= 100 || concentration <= 0.7 || ridgingMN <= stoppingMN)
      return { forceMN: stoppingMN, scenario: 'stopping' };
    return ridgingMN < crushingMN(0.01)
      ? { forceMN: ridgingMN, scenario: 'ridging' }
      : { forceMN: crushingMN(0.01), scenario: 'crushing' };
  },
);

export const rsIceFrozenIn = formula(
  {
    id: 'rs.ice-frozen-in',
    title: 'Ice on a support that is frozen in',
    clause: 'RS 3.3.2.3.5',
    text: 'F = 1.6 m KL σc D^0.85 h^0.9',
    inputs: { ...sheet, floeSizeFactor: between(0.5, 1) },
    outputs: ['forceMN'],
  },
  (ice) => ({
    forceMN:
      1.6 *
      ice.shapeFactor *
      ice.floeSizeFactor *
      ice.compressiveStrengthMPa *
      ice.widthM ** 0.85 *
      ice.thicknessM ** 0.9,
  }),
);

/** RS Table 3.3.2.3.20: kf by the slope of the sides. Its last row is the upright side of 3.3.2.3.5. */
// prettier-ignore
const frozenSlopeFactors = [[45, 0.6], [60, 0.7], [75, 0.9], [90, 1]] as const;

export const rsIceConeFrozenIn = formula(
  {
    id: 'rs.ice-cone-frozen-in',
    title: 'Ice that is frozen to a cone',
    clause: 'RS 3.3.2.3.20',
    text: 'F = 1.6 kf σc D^0.85 h^0.9',
    inputs: {
      thicknessM: fromZero,
      compressiveStrengthMPa: aboveZero,
      widthM: aboveZero,
      slopeDeg: between(0, 90),
    },
    outputs: ['forceMN'],
  },
  ({ thicknessM, compressiveStrengthMPa, widthM, slopeDeg }) => ({
    forceMN:
      1.6 *
      interpolate(frozenSlopeFactors, slopeDeg) *
      compressiveStrengthMPa *
      widthM ** 0.85 *
      thicknessM ** 0.9,
  }),
);

export const rsIceKeel = formula(
  {
    id: 'rs.ice-keel',
    title: "A ridge's keel on a vertical support",
    clause: 'RS 3.3.2.3.9',
    text: 'Fk1 if Fk2 > 2 Fk1, else 2 Fk1 Fk2 / (2 Fk1 + Fk2)',
    inputs: {
      keelDepthM: fromZero,
      consolidatedM: fromZero,
      keelWidthM: aboveZero,
      widthM: aboveZero,
      cohesionMPa: fromZero,
      frictionDeg: between(1, 80),
      porosity: between(0, 0.9),
      iceDensityKgM3: iceDensity,
    },
    outputs: ['forceMN', 'localFailureMN'],
  },
  ({ keelDepthM, consolidatedM, keelWidthM, widthM, cohesionMPa, frictionDeg, porosity, iceDensityKgM3 }) => {
    const looseM = Math.max(0, keelDepthM - consolidatedM);
    const mu = Math.tan((45 + frictionDeg / 2) * radiansPerDegree);
    const buoyancy = gravityMPerS2 * (1 - porosity) * (seaWaterKgM3 - iceDensityKgM3) * 1e-6;
    const local =
      mu * looseM * widthM * ((looseM * mu * buoyancy) / 2 + 2 * cohesionMPa) * (1 + looseM / (6 * widthM));
    const plug =
      keelWidthM *
      (buoyancy * Math.tan(frictionDeg * radiansPerDegree) * looseM * (widthM + looseM) +
        cohesionMPa * (widthM + 2 * looseM));
    return {
      forceMN: plug > 2 * local || local === 0 ? local : (2 * local * plug) / (2 * local + plug),
      localFailureMN: local,
    };
  },
);

export const rsIceCone = formula(
  {
    id: 'rs.ice-cone',
    title: 'Level or rafted ice on a cone that breaks it upwards',
    clause: 'RS 3.3.2.3.18',
    text: 'Fx = KV (A1 σf h² + A2 ρ g h D² + A3 ρ g p hr (D² − Db²)) A4; Fz = B1 Fx + KV B2 ρ g p hr (D² − Db²); hr = 2h',
    inputs: {
      thicknessM: fromZero,
      driftMs: fromZero,
      flexuralStrengthMPa: aboveZero,
      widthM: aboveZero,
      topWidthM: fromZero,
      rubblePorosity: between(0, 1),
      a1: aboveZero,
      a2: aboveZero,
      a3: aboveZero,
      a4: aboveZero,
      b1: aboveZero,
      b2: aboveZero,
    },
    outputs: ['forceMN', 'verticalMN'],
  },
  ({
    thicknessM: h,
    driftMs,
    flexuralStrengthMPa,
    widthM,
    topWidthM,
    rubblePorosity,
    a1,
    a2,
    a3,
    a4,
    b1,
    b2,
  }) => {
    if (topWidthM > widthM)
      throw new OutOfRangeError('RS 3.3.2.3.18: the cone must be narrower at its top than at the waterline.');
    const waterMNPerM3 = seaWaterKgM3 * gravityMPerS2 * 1e-6;
    const speedFactor = 1 + 0.7 * Math.max(0, driftMs - 0.5);
    const rubbleMN = waterMNPerM3 * rubblePorosity * 2 * h * (widthM ** 2 - topWidthM ** 2);
    const forceMN =
      speedFactor *
      (a1 * flexuralStrengthMPa * h ** 2 + a2 * waterMNPerM3 * h * widthM ** 2 + a3 * rubbleMN) *
      a4;
    return { forceMN, verticalMN: b1 * forceMN + speedFactor * b2 * rubbleMN };
  },
);

export const rsIcePeriod = formula(
  {
    id: 'rs.ice-period',
    title: 'Period of the ice load on vertical sides',
    clause: 'RS 3.3.2.3.26-1',
    text: 'T = 600 h^0.2 D^0.8 σc / (V E)',
    inputs: {
      thicknessM: aboveZero,
      widthM: aboveZero,
      driftMs: aboveZero,
      compressiveStrengthMPa: aboveZero,
      iceModulusMPa: aboveZero,
    },
    outputs: ['periodS'],
  },
  (ice) => ({
    periodS:
      (600 * ice.thicknessM ** 0.2 * ice.widthM ** 0.8 * ice.compressiveStrengthMPa) /
      (ice.driftMs * ice.iceModulusMPa),
  }),
);

export const rsIceConePeriod = formula(
  {
    id: 'rs.ice-cone-period',
    title: 'Period of the ice load on sloping sides',
    clause: 'RS 3.3.2.3.26-2',
    text: 'T = 7 h / V',
    inputs: { thicknessM: aboveZero, driftMs: aboveZero },
    outputs: ['periodS'],
  },
  ({ thicknessM, driftMs }) => ({ periodS: (7 * thicknessM) / driftMs }),
);
