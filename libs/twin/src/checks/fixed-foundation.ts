import type { FixedSettings } from '@plimsoll/platform';
import { gostImportanceFactor } from '@plimsoll/rules';
import {
  addCheck,
  type CheckDefinition,
  isAvailable,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';
import { PlatformFrame } from '../frame/platform-frame';
import { FixedWaves, loadFactor, Loads, reactionPerMoment, weightFactor } from '../loads';
import { gostStaticFactor } from '../strength/load-cases';
import { Weather } from '../weather';
import { importanceFactor, onModelledLoad } from './fixed';
import { worstVerdict } from './partial-demand';
import { warnIfIdle } from './unused-settings';

type Piles = FixedSettings['piles'];
type GravityBase = FixedSettings['gravityBase'];

/** A fixed platform's piles or gravity base. Where it has both, each is checked for the whole load. */
export class FixedFoundationChecks {
  private readonly isGost: boolean;

  constructor(private readonly twin: TwinContext) {
    const { type, rules, fixed, factors } = twin.platform;
    this.isGost = rules === 'gost-71120';
    if (type !== 'fixed') return;
    const { piles, gravityBase, scour } = fixed ?? {};
    for (const { channel } of scour?.values() ?? []) twin.part(Weather).track(channel);
    if (piles || !gravityBase) this.addPiles(piles);
    if (gravityBase || !piles) this.addGravityBase(gravityBase);
    if (this.isGost && (piles ?? gravityBase) && factors.staticLoad === undefined)
      twin.warn(
        'factors.staticLoad',
        `is missing, so the weight on the foundation takes a γf of ${gostStaticFactor(factors)}.`,
      );
  }

  /** The resistances hold only down to the scour that the design allowed for. A hole does not fill when its sounder fails. */
  private add(
    definition: CheckDefinition,
    needs: Record<string, unknown>,
    work: (sheet: Worksheet) => Verdict,
  ): void {
    const { twin } = this;
    if (!isAvailable(twin, definition, { ...twin.part(Loads).needs, ...needs })) return;
    addCheck(twin, definition, (sheet) => {
      for (const { id, channel, seabedM, allowableM } of twin.platform.fixed!.scour.values()) {
        const { newest } = twin.signals.preferred(channel);
        if (newest === undefined) sheet.lack(`the scour at ${id} has not been measured since the start`);
        else if (newest.value - seabedM > allowableM)
          sheet.lack(`the scour at ${id} is deeper than the foundation's resistances allow for`);
      }
      return work(sheet);
    });
  }

  /** The stricter of the file's factor and the book's. */
  private safetyFactor(setting: string, given: number | undefined): (sheet: Worksheet) => number {
    if (this.isGost && given !== undefined && given < gostImportanceFactor)
      this.twin.warn(setting, `is under GOST's γn of ${gostImportanceFactor}, which holds in its place.`);
    return (sheet) =>
      Math.max(
        importanceFactor(this.twin, sheet),
        given === undefined ? 1 : sheet.given('safety factor', given),
      );
  }

  /** Ice on cones comes and goes, so it adds to the bearing load and never relieves. */
  private iceDownKN(sheet: Worksheet): number {
    const { twin } = this;
    return twin.values.has('load.iceVertical')
      ? loadFactor(twin, sheet, 'ice') * sheet.least('load.iceVertical').value
      : 0;
  }

  /** With a frame, its supports stand for the legs, and a pile's static load is the worse of the frame's and the file's. */
  private footings(sheet: Worksheet, { staticKN, leastStaticKN, perLeg }: NonNullable<Piles>) {
    const { platform } = this.twin;
    const supports = PlatformFrame.of(platform)?.needSolution().supports;
    if (supports === undefined)
      return {
        perMoment: reactionPerMoment(platform.legs),
        staticKN,
        leastStaticKN,
        count: platform.legs.size,
      };
    const staticsKN = supports.map((support) => support.staticKN / perLeg);
    sheet.step("the reactions of the frame's supports, under its weight and under a load on the deck");
    return {
      perMoment: Math.max(...supports.map(({ perMoment }) => perMoment)),
      staticKN: Math.max(staticKN, ...staticsKN),
      leastStaticKN: Math.min(leastStaticKN, ...staticsKN),
      count: supports.length,
    };
  }

  private addPiles(piles: Piles): void {
    const { twin } = this;
    const { legs } = twin.platform;
    const spread = twin.platform.structure
      ? {
          'three supports or more':
            twin.platform.tables.structure!.frame.nodes.filter(({ support }) => support).length >= 3,
        }
      : { 'three legs or more, not in a line': reactionPerMoment(legs) < Infinity };
    if (piles) warnIfIdle(twin, 'fixed.piles', { ...twin.part(Loads).needs, ...spread });
    const factorOf = this.safetyFactor('fixed.piles.safetyFactor', piles?.safetyFactor);
    const clause = this.isGost ? 'GOST 11.5.2.7' : 'RS 4.3.2.2';
    this.add(
      { ...onModelledLoad, kind: 'pile-load', title: 'Pile load', clause, unit: 'kN' },
      { 'fixed.piles': piles, ...spread },
      (sheet) => {
        const { perLeg, compressionKN, tensionKN } = piles!;
        const { perMoment, staticKN, leastStaticKN, count } = this.footings(sheet, piles!);
        const weatherKN = sheet.modelled(
          'from overturning',
          (sheet.least('load.overturning').value * perMoment) / perLeg,
          'kN',
        ).value;
        const factor = factorOf(sheet);
        return worstVerdict([
          {
            demand:
              weightFactor(twin, sheet, 'loads') * sheet.given('static', staticKN, 'kN') +
              weatherKN +
              this.iceDownKN(sheet) / (perLeg * count),
            capacity: sheet.given('bearing capacity', compressionKN, 'kN') / factor,
            formula: 'static + overturning + a share of the ice on cones ≤ bearing capacity / factor',
          },
          {
            demand:
              weatherKN -
              weightFactor(twin, sheet, 'relieves') * sheet.given('least static', leastStaticKN, 'kN'),
            capacity: sheet.given('pull-out capacity', tensionKN, 'kN') / factor,
            formula: 'overturning − least static ≤ pull-out capacity / factor',
          },
        ]);
      },
    );
  }

  private addGravityBase(base: GravityBase): void {
    const { twin } = this;
    const waves = twin.part(FixedWaves);
    if (base) this.warnOfBase(base);
    const factorOf = this.safetyFactor('fixed.gravityBase.safetyFactor', base?.safetyFactor);
    const check = (kind: string, what: string, clause: string, unit: string): CheckDefinition => ({
      ...onModelledLoad,
      kind,
      title: `A gravity base's ${what}`,
      clause,
      unit,
    });
    const given = { 'fixed.gravityBase': base };
    const weightKN = (sheet: Worksheet): number =>
      weightFactor(twin, sheet, 'relieves') * sheet.given('weight', base!.weightKN, 'kN');
    const upliftKN = (sheet: Worksheet): number =>
      base!.uplift ? sheet.modelled('uplift', waves.worst(sheet).upliftKN, 'kN').value : 0;
    // A base that is lifted off keeps a trace of weight, so that its checks are far exceeded and not unknown.
    const netWeightKN = (sheet: Worksheet): number =>
      Math.max(1e-6 * base!.weightKN, weightKN(sheet) - upliftKN(sheet));

    this.add(check('eccentricity', 'eccentricity', 'RS 4.3.1.4', 'm'), given, (sheet) => ({
      demand: sheet.least('load.overturning').value / netWeightKN(sheet),
      capacity: base!.eccentricityM / importanceFactor(twin, sheet),
      formula: 'e = M / (W − U) ≤ eult',
    }));
    this.add(check('sliding', 'sliding', 'RS 4.3.1.3', 'kN'), given, (sheet) => ({
      demand: sheet.least('load.baseShear').value,
      capacity:
        (sheet.given('R', base!.slidingKN, 'kN') * netWeightKN(sheet)) / base!.weightKN / factorOf(sheet),
      formula: 'F ≤ R / ks,n, with R in proportion to the weight that is left',
    }));
    const designKN = base?.caisson ? base.caisson.designKN : undefined;
    this.add(
      check('caisson-load', 'caisson load', 'RS 3.3.2.1.8', 'kN'),
      { 'fixed.gravityBase.caisson.designKN': designKN },
      (sheet) => ({
        demand: waves.worst(sheet).caissonKN,
        capacity: designKN!,
      }),
    );
    this.add(
      check('uplift', 'uplift', 'RS 3.3.2.1.5', 'kN'),
      { 'fixed.gravityBase.uplift': base?.uplift },
      (sheet) => ({
        demand: upliftKN(sheet),
        capacity: weightKN(sheet) / factorOf(sheet),
        formula: 'U ≤ W / ks,n',
      }),
    );
    this.add(
      check('bearing', 'bearing pressure', 'RS 4.3.1.3, 3.3.2.5.1', 'kPa'),
      { 'fixed.gravityBase.bearing': base?.bearing },
      (sheet) => {
        const { greatestWeightKN, sectionModulusM3, capacityKPa } = base!.bearing!;
        // Under a trough the wave's vertical force is as great, and downwards.
        const downKN =
          weightFactor(twin, sheet, 'loads') * sheet.given('greatest weight', greatestWeightKN, 'kN') +
          this.iceDownKN(sheet) +
          upliftKN(sheet);
        return {
          demand:
            downKN / sheet.given('S', base!.areaM2!, 'm²') +
            sheet.least('load.overturning').value / sheet.given('section modulus', sectionModulusM3, 'm³'),
          capacity: capacityKPa / factorOf(sheet),
          formula: 'N / S + M / section modulus ≤ bearing pressure / ks,n',
        };
      },
    );
  }

  private warnOfBase({ areaM2, caisson, uplift, bearing }: NonNullable<GravityBase>): void {
    const { twin } = this;
    warnIfIdle(twin, 'fixed.gravityBase', twin.part(Loads).needs);
    for (const [name, value] of Object.entries({ caisson, uplift }))
      if (value === undefined)
        twin.warn(
          `fixed.gravityBase.${name}`,
          'is missing, so the wave load is only a lower bound, and its checks are never ok in waves. Give it, or false.',
        );
    if (areaM2 !== undefined)
      warnIfIdle(twin, 'fixed.gravityBase.areaM2', {
        'caisson, uplift or bearing': caisson || uplift || bearing,
      });
  }
}
