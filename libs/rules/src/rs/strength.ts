import type { ElementClass, Mode, PlatformType } from '../terms';
import { rsAgreedYieldMPa, type SteelPlate } from './design-yield';

/** Table 2.4.2.5: η1 for framing and plate centres. */
// prettier-ignore
const safetyFactors = {
  survivalMobile:      { special: 0.8,  primary: 0.84, secondary: 0.86 },
  survivalFixedOrTlp:  { special: 0.75, primary: 0.8,  secondary: 0.83 },
  operatingAndTransit: { special: 0.63, primary: 0.68, secondary: 0.8 },
} as const;

/** Where on a tension-leg platform an element is: away from the tendons, where they join hull or foundation, or on one. */
export const tendonZones = ['clear', 'connection', 'tendon'] as const;
export type TendonZone = (typeof tendonZones)[number];

/** Table 3.5.3.2.4: η1 under extreme load. Nothing there may be secondary (1.4.5.3), so that takes the primary's. */
// prettier-ignore
const tendonZoneFactors = {
  connection: { special: 0.65, primary: 0.7, secondary: 0.7 },
  tendon:     { special: 0.55, primary: 0.6, secondary: 0.6 },
} as const;

export const rsOperatingFactors = safetyFactors.operatingAndTransit;

export interface PlaneStress {
  readonly sigmaXMPa: number;
  readonly sigmaYMPa: number;
  readonly tauMPa: number;
}

export interface RsStrengthInput extends PlaneStress, SteelPlate {
  readonly platformType: PlatformType;
  readonly mode: Mode;
  readonly element: ElementClass;
  /** A value agreed with the Register (1.5.1.6), for steel outside Table 1.5.1.5. */
  readonly designYieldMPa?: number;
  /** Default: clear. */
  readonly tendonZone?: TendonZone;
  /** A tendon's extreme stress is held to a share of this (3.5.3.2.2). Default: Rd. */
  readonly tensileMPa?: number;
}

export interface RsStrength {
  readonly demandMPa: number;
  readonly capacityMPa: number;
  readonly utilisation: number;
  readonly safetyFactor: number;
  readonly designYieldMPa: number;
  readonly clause: string;
}

/** The equivalent stress of RS Part II 2.4.2.3.1. */
export function vonMisesMPa({ sigmaXMPa: x, sigmaYMPa: y, tauMPa: tau }: PlaneStress): number {
  return Math.sqrt(x * x + y * y - x * y + 3 * tau * tau);
}

/** The design condition that the rules give a mode, or undefined where they give none. */
export function rsConditionOf(platformType: PlatformType, mode: Mode): 'survival' | 'operating' | undefined {
  if (mode === 'survival') return 'survival';
  if (mode === 'operating' || mode === 'transit') return 'operating';
  // 3.1.1.1: a jack-up going on or off location, preloading included, is judged as in survival.
  if (platformType === 'jack-up' && mode !== 'accidental') return 'survival';
  // 3.3.1.1 and 3.5.3.2.3: a fixed or tension-leg platform being installed is judged as in transit.
  if (mode === 'installation' && platformType !== 'semi-submersible') return 'operating';
  return undefined;
}

/**
 * RS Part II 2.4.2: the ultimate strength criterion. In a mode for which the rules name no criterion,
 * both are applied and the worse governs.
 */
export function rsStrength(input: RsStrengthInput): RsStrength {
  const { platformType, mode, element, sigmaXMPa, sigmaYMPa, tauMPa } = input;
  const designYieldMPa = rsAgreedYieldMPa(input);
  const against = (demandMPa: number, safetyFactor: number, share: number, clause: string): RsStrength => {
    const capacityMPa = share * safetyFactor * designYieldMPa;
    const utilisation = demandMPa / capacityMPa;
    return { demandMPa, capacityMPa, utilisation, safetyFactor, designYieldMPa, clause };
  };

  const mobile = platformType === 'jack-up' || platformType === 'semi-submersible';
  const survivalFactor = safetyFactors[mobile ? 'survivalMobile' : 'survivalFixedOrTlp'][element];
  const { tendonZone = 'clear', tensileMPa = designYieldMPa } = input;
  const survival =
    platformType !== 'tension-leg' || tendonZone === 'clear'
      ? against(vonMisesMPa(input), survivalFactor, 1, 'RS 2.4.2.2')
      : tendonZone === 'connection'
        ? against(vonMisesMPa(input), tendonZoneFactors.connection[element], 1, 'RS 3.5.3.2.1')
        : against(
            vonMisesMPa(input),
            tendonZoneFactors.tendon[element],
            tensileMPa / designYieldMPa,
            'RS 3.5.3.2.2',
          );
  const condition = rsConditionOf(platformType, mode);
  if (condition === 'survival') return survival;

  const factor = safetyFactors.operatingAndTransit[element];
  const operating = worse(
    against(Math.max(Math.abs(sigmaXMPa), Math.abs(sigmaYMPa)), factor, 1, 'RS 2.4.2.4'),
    against(Math.abs(tauMPa), factor, 0.57, 'RS 2.4.2.4'),
  );
  return condition === 'operating' ? operating : worse(operating, survival);
}

/** A stress that is not a number must not lose to one that is. */
function worse(a: RsStrength, b: RsStrength): RsStrength {
  return b.utilisation > a.utilisation || Number.isNaN(b.utilisation) ? b : a;
}
