import type { IceSettings } from '@plimsoll/platform';
import { rsIceConePeriod, rsIcePeriod } from '@plimsoll/rules';
import { addValue, type TwinContext, type Worksheet } from '../core';
import { Weather } from '../weather';
import { type IceForces, IceOnLegs, movingIceMs } from './ice-forces';

/** Without sensors for them the floes are taken as endless and close, which gives the most. */
const endlessFloeM = 1e5;
/** The load is least at one of these speeds: at rest, just moving, or too fast for KV to raise it. */
const mildestDriftsMs = [0, movingIceMs, 0.5];

/** The global ice load, `load.ice`, a cone's `load.iceVertical`, and the period `ice.period`. */
export class IceLoad {
  /** What the load needs, by name. */
  readonly needs: Record<string, unknown>;
  private readonly collar?: string;

  constructor(private readonly twin: TwinContext) {
    const weather = twin.part(Weather);
    const { ice, legs } = twin.platform;
    this.needs = {
      ice,
      legs: legs.size > 0,
      'an ice-thickness channel': twin.values.has('ice.thickness'),
      'an ice-drift-speed channel': twin.values.has('ice.drift'),
    };
    if (ice === undefined) return;
    const missing = Object.keys(this.needs).filter((name) => !this.needs[name]);
    if (missing.length > 0) {
      twin.warn('ice', `gives no global load without ${missing.join('; ')}.`);
      return;
    }
    const onLegs = new IceOnLegs(ice, legs);
    this.collar = ice.collar && weather.track(ice.collar);
    this.warn(ice, onLegs);
    const load = { unit: 'kN', provenance: 'modelled', clause: 'RS 3.3.2.3' } as const;
    addValue(twin, { ...load, id: 'load.ice', title: 'Ice load' }, (sheet) =>
      this.forceKN(sheet, onLegs, 'horizontalMN'),
    );
    if (ice.cone)
      addValue(twin, { ...load, id: 'load.iceVertical', title: 'Ice load down on the cones' }, (sheet) =>
        this.forceKN(sheet, onLegs, 'verticalMN'),
      );
    if (ice.cone === undefined && ice.modulusMPa === undefined) return;
    addValue(
      twin,
      {
        id: 'ice.period',
        title: 'Period of the ice load',
        unit: 's',
        provenance: 'modelled',
        clause: 'RS 3.3.2.3.26',
      },
      (sheet) => {
        const sheetIce = { thicknessM: sheet.need('ice.thickness'), driftMs: sheet.need('ice.drift') };
        return (
          ice.cone
            ? sheet.apply(rsIceConePeriod, sheetIce)
            : sheet.apply(rsIcePeriod, {
                ...ice,
                ...sheetIce,
                widthM: onLegs.wallM ?? onLegs.legM,
                iceModulusMPa: ice.modulusMPa!,
              })
        ).periodS;
      },
    );
  }

  isMoving(sheet: Worksheet): boolean {
    return sheet.need('ice.thickness').value > 0 && sheet.need('ice.drift').value >= movingIceMs;
  }

  private warn({ ridge, cone, modulusMPa, freezesIn }: IceSettings, { wallM }: IceOnLegs): void {
    const { twin } = this;
    const hasKeels = twin.values.has('ice.keelDepth');
    if (ridge && !hasKeels)
      twin.warn(
        'ice.ridge',
        'changes nothing without an ice-keel-depth channel, so ridges are not in the ice load.',
      );
    if (ridge?.keelWidthM && (cone || (twin.platform.legs.size > 1 && !wallM)))
      twin.warn(
        'ice.ridge.keelWidthM',
        'changes nothing for cones or separate legs (RS 3.3.2.3.17, 3.3.2.3.21).',
      );
    if (cone && modulusMPa)
      twin.warn('ice.modulusMPa', 'changes nothing, because the period on a cone does not depend on it.');
    if (cone && !cone.slopeDeg && (freezesIn || hasKeels))
      twin.warn(
        'ice.cone.slopeDeg',
        'is missing, so frozen ice and keels take the slope that gives the most.',
      );
  }

  /** What is lost takes its mildest value, and the load is then a lower bound. */
  private forceKN(sheet: Worksheet, onLegs: IceOnLegs, component: keyof IceForces): number {
    const { values, platform } = this.twin;
    const least = (id: string | undefined, withoutSensor: number): number =>
      id !== undefined && values.has(id) ? Math.max(0, sheet.least(id).value) : withoutSensor;
    const thicknessM = least('ice.thickness', 0);
    const keelDepthM = least('ice.keelDepth', 0);
    // Open water needs no drift.
    if (thicknessM === 0 && keelDepthM <= (platform.ice!.ridge?.consolidatedM ?? Infinity)) return 0;
    const field = {
      thicknessM,
      keelDepthM,
      concentration: Math.min(1, least('ice.concentration', 1)),
      collarM: least(this.collar, 0),
    };
    const measuredMs = sheet.orMildest(undefined, () => this.twin.part(Weather).each(sheet, 'ice.drift'));
    // KL is least just above three widths (RS 3.3.2.3.4-4).
    const floesM = values.has('ice.floeSize')
      ? sheet.orMildest([1, 3.001 * (onLegs.wallM ?? onLegs.legM)], () => [
          Math.max(1, sheet.known('ice.floeSize').value),
        ])
      : [endlessFloeM];
    const atMN = (driftMs: number): number =>
      Math.min(
        ...floesM.map(
          (floeDiameterM) =>
            onLegs.forces(sheet, { ...field, driftMs: Math.abs(driftMs), floeDiameterM })[component],
        ),
      );
    // Slower ice may press harder (KV), so each sensor's drift is tried.
    return 1000 * (measuredMs ? Math.max(...measuredMs.map(atMN)) : Math.min(...mildestDriftsMs.map(atMN)));
  }
}
