import type { IceSettings, Platform } from '@plimsoll/platform';
import {
  floeSizeFactor,
  radiansPerDegree,
  rsIceCone,
  rsIceConeFrozenIn,
  rsIceFrozenIn,
  rsIceKeel,
  rsIceLegRow,
  rsIceLegRows,
  rsIceLegsFrozenIn,
  rsIceLevel,
} from '@plimsoll/rules';
import type { Worksheet } from '../core';
import { greatestSpanM, leastSpacingM, reactionPerMoment, widestLegM } from './leg-group';
import { greatestLevelIceMN } from './level-ice';

/** Slower ice stands still (RS 3.3.2.3.5). */
export const movingIceMs = 0.01;
/** Where RS 3.3.2.3.11-1 is greatest. */
const worstRowAngleDeg = Math.atan(0.3) / radiansPerDegree;
/** So wide that the keel never fails as a plug, which gives the most. */
const endlessKeelM = 1e9;

/** The ice round the platform at one time. */
export interface IceField {
  readonly thicknessM: number;
  readonly driftMs: number;
  readonly floeDiameterM: number;
  readonly concentration: number;
  readonly keelDepthM: number;
  /** What has grown on the legs. */
  readonly collarM: number;
}

export interface IceForces {
  readonly horizontalMN: number;
  /** Down on cones. */
  readonly verticalMN: number;
}

type Layer = IceField & { readonly compressiveStrengthMPa: number };

const level = (horizontalMN: number): IceForces => ({ horizontalMN, verticalMN: 0 });
const worst = (...all: IceForces[]): IceForces => ({
  horizontalMN: Math.max(...all.map((one) => one.horizontalMN)),
  verticalMN: Math.max(...all.map((one) => one.verticalMN)),
});
const times = (factor: number, { horizontalMN, verticalMN }: IceForces): IceForces => ({
  horizontalMN: factor * horizontalMN,
  verticalMN: factor * verticalMN,
});

/** RS 3.3.2.3 for one arrangement of legs. */
export class IceOnLegs {
  readonly legM: number;
  /** Legs within two diameters of each other meet the ice as one wall of this length (RS 3.3.2.3.11). */
  readonly wallM?: number;
  private readonly group: { legs: number; spacingM: number; diameterM: number };
  private readonly isRow: boolean;

  constructor(
    private readonly ice: IceSettings,
    legs: Platform['legs'],
  ) {
    this.legM = widestLegM(legs);
    this.group = { legs: legs.size, spacingM: leastSpacingM(legs), diameterM: this.legM };
    this.isRow = reactionPerMoment(legs) === Infinity;
    if (this.group.spacingM <= 2 * this.legM) this.wallM = Math.max(this.legM, greatestSpanM(legs));
  }

  /** The greater of the level ice and the ridge in it. */
  forces(sheet: Worksheet, field: IceField): IceForces {
    const { freezesIn, ridge, compressiveStrengthMPa } = this.ice;
    const isFrozen = freezesIn && field.driftMs < movingIceMs;
    const sheetIce = { ...field, compressiveStrengthMPa };
    const levelIce = isFrozen ? this.frozen(sheet, sheetIce) : this.moving(sheet, sheetIce);
    if (ridge === undefined || field.keelDepthM <= ridge.consolidatedM) return levelIce;
    const layer = {
      ...field,
      thicknessM: sheet.given('consolidated layer', ridge.consolidatedM, 'm'),
      compressiveStrengthMPa: ridge.strengthMPa,
    };
    // A ridge that is frozen in cannot stop short of crushing: it is driven at 0.01 m/s by the whole field (3.3.2.3.5).
    const driven = isFrozen ? [{ ...layer, driftMs: movingIceMs, floeDiameterM: 1e5, concentration: 1 }] : [];
    const top = worst(...[layer, ...driven].map((one) => this.moving(sheet, one)));
    const keel = this.keel(sheet, field);
    return worst(levelIce, {
      horizontalMN: top.horizontalMN + keel.horizontalMN,
      verticalMN: top.verticalMN + keel.verticalMN,
    });
  }

  private moving(sheet: Worksheet, layer: Layer): IceForces {
    const { group, wallM, legM } = this;
    const one = this.movingOn(sheet, layer, wallM ?? legM);
    if (group.legs === 1 || (wallM && this.isRow)) return one;
    const unit = { ...group, singleLegMN: sheet.modelled('for each MN on one leg', 1, 'MN') };
    if (this.isRow)
      return times(sheet.apply(rsIceLegRow, { ...unit, angleDeg: worstRowAngleDeg }).forceMN, one);
    if (group.spacingM >= 3 * legM) return times(sheet.apply(rsIceLegRows, unit).forceMN, one);
    const clogged = {
      horizontalMN: this.frozenLegs(sheet, layer).cloggedMN,
      verticalMN: group.legs * this.movingOn(sheet, layer, legM).verticalMN,
    };
    return wallM ? worst(one, clogged) : clogged;
  }

  private frozen(sheet: Worksheet, layer: Layer): IceForces {
    const { group, wallM, legM } = this;
    if (group.legs === 1) return level(this.frozenOnMN(sheet, layer, legM));
    const wallMN = wallM ? this.frozenOnMN(sheet, layer, wallM) : 0;
    return level(wallM && this.isRow ? wallMN : Math.max(wallMN, this.frozenLegs(sheet, layer).forceMN));
  }

  /** RS 3.3.2.3.15 ends at two diameters, and closer legs keep its value there. */
  private frozenLegs(sheet: Worksheet, layer: Layer): { forceMN: number; cloggedMN: number } {
    return sheet.apply(rsIceLegsFrozenIn, {
      ...this.group,
      spacingM: Math.max(this.group.spacingM, 2.000001 * this.legM),
      singleLegMN: sheet.modelled('on one frozen leg', this.frozenOnMN(sheet, layer, this.legM), 'MN'),
    });
  }

  private movingOn(sheet: Worksheet, layer: Layer, bareM: number): IceForces {
    const { cone, shapeFactor, densityKgM3: iceDensityKgM3 } = this.ice;
    const widthM = bareM + 2 * layer.collarM;
    const rule = cone ? rsIceCone : rsIceLevel;
    sheet.step(`${rule.clause}: ${rule.text}`);
    sheet.given('width', bareM, 'm');
    if (cone === undefined) {
      sheet.given('σc', layer.compressiveStrengthMPa, 'MPa');
      return level(
        sheet.modelled(
          'on one support',
          greatestLevelIceMN({ ...layer, widthM, shapeFactor, iceDensityKgM3 }),
          'MN',
        ).value,
      );
    }
    const { forceMN, verticalMN } = rsIceCone({
      ...layer,
      ...cone,
      widthM,
      topWidthM: cone.topWidthM + bareM - this.legM,
    });
    return { horizontalMN: sheet.modelled('on one support', forceMN, 'MN').value, verticalMN };
  }

  private frozenOnMN(sheet: Worksheet, layer: Layer, bareM: number): number {
    const { cone, shapeFactor } = this.ice;
    const support = { ...layer, widthM: bareM + 2 * layer.collarM };
    const rule = cone ? rsIceConeFrozenIn : rsIceFrozenIn;
    sheet.step(`${rule.clause}: ${rule.text}`);
    return cone
      ? rsIceConeFrozenIn({ ...support, slopeDeg: cone.slopeDeg ?? 90 }).forceMN
      : rsIceFrozenIn({ ...support, shapeFactor, floeSizeFactor: floeSizeFactor(layer.floeDiameterM, bareM) })
          .forceMN;
  }

  private keel(sheet: Worksheet, { keelDepthM, collarM }: IceField): IceForces {
    const { cone, ridge, densityKgM3: iceDensityKgM3 } = this.ice;
    const { group, wallM, legM } = this;
    sheet.step(`${rsIceKeel.clause}: ${rsIceKeel.text}`);
    const on = (bareM: number) =>
      rsIceKeel({
        ...ridge!,
        keelWidthM: ridge!.keelWidthM ?? endlessKeelM,
        keelDepthM,
        iceDensityKgM3,
        widthM: bareM + 2 * collarM,
      });
    const legsMN = group.legs === 1 && !cone ? on(legM).forceMN : group.legs * on(legM).localFailureMN;
    const wallMN = wallM ? on(wallM)[cone ? 'localFailureMN' : 'forceMN'] : 0;
    const keelMN = sheet.modelled('keel', Math.max(legsMN, wallMN), 'MN').value;
    if (cone === undefined) return level(keelMN);
    // RS 3.3.2.3.21. Without the slope, each component may be the whole.
    const slope = cone.slopeDeg && cone.slopeDeg * radiansPerDegree;
    return {
      horizontalMN: keelMN * (slope ? Math.sin(slope) : 1),
      verticalMN: keelMN * (slope ? Math.cos(slope) : 1),
    };
  }
}
