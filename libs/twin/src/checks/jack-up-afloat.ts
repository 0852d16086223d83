import {
  bvLegImpact,
  bvTransitGravityMs2,
  bvTransitLeg,
  radiansPerDegree,
  rsLegImpact,
} from '@plimsoll/rules';
import {
  addCheck,
  isAvailable,
  type Quantity,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';
import { Motions } from '../weather';
import { warnIfIdle } from './unused-settings';

const common = { subject: 'platform', limitState: 'ultimate', provenance: 'modelled' } as const;
const motion = {
  ...common,
  kind: 'transit-motion',
  title: 'Roll and pitch in transit',
  limitState: 'serviceability',
  clause: 'BV Sec 6 4.1; RS 3.1.9',
  unit: 'deg',
  provenance: 'measured',
  modes: ['transit'],
  action: 'Change heading, or seek shelter.',
} as const;
const legLoad = {
  ...common,
  kind: 'transit-leg',
  title: 'Leg moment in transit',
  clause: bvTransitLeg.clause,
  unit: 'kN·m',
  modes: ['transit'],
  action: motion.action,
} as const;
const impact = {
  ...common,
  kind: 'leg-impact',
  title: 'Leg impact on going on location',
  unit: 'kN',
  modes: ['installation'],
  action: 'Keep the legs clear of the seabed.',
} as const;

const worse = (a: Verdict, b: Verdict): Verdict => (b.demand / b.capacity > a.demand / a.capacity ? b : a);

interface Swing {
  readonly amplitudeDeg: Quantity;
  readonly periodS: Quantity;
}

/** A jack-up afloat, from its measured roll and pitch. */
export class JackUpAfloatChecks {
  private readonly axes: readonly ('roll' | 'pitch')[] = [];

  constructor(private readonly twin: TwinContext) {
    if (twin.platform.type !== 'jack-up') return;
    this.axes = twin.part(Motions).axes;
    this.addTransit();
    this.addTouchdown();
  }

  private swingOf(sheet: Worksheet, axis: string): Swing {
    return { amplitudeDeg: sheet.known(`motion.${axis}`), periodS: sheet.known(`motion.${axis}Period`) };
  }

  /** An axis that is lost leaves the other as a lower bound. */
  private ofWorseAxis(sheet: Worksheet, work: (axis: string) => Verdict): Verdict {
    return sheet.fromEach(this.axes, work).reduce(worse);
  }

  /** The legs' greatest lean from upright: the swing about one axis, on top of the list about both. */
  private leanDeg(sheet: Worksheet, axis: string): number {
    return Math.hypot(
      ...this.axes.map(
        (name) =>
          Math.abs(sheet.least(`tilt.${name}`).value) +
          (name === axis ? sheet.known(`motion.${axis}`).value : 0),
      ),
    );
  }

  private addTransit(): void {
    const { twin } = this;
    const transit = twin.platform.jackUp?.transit;
    const needs = { 'a roll or pitch channel': this.axes.length > 0, 'jackUp.transit': transit };
    if (transit) warnIfIdle(twin, 'jackUp.transit', needs);
    if (![motion, legLoad].map((check) => isAvailable(twin, check, needs)).every(Boolean)) return;
    addCheck(twin, motion, (sheet) =>
      this.ofWorseAxis(sheet, (axis) => ({
        demand: this.leanDeg(sheet, axis),
        capacity: transit!.limitDeg,
        formula: 'amplitude and list ≤ the limit',
      })),
    );
    addCheck(twin, legLoad, (sheet) =>
      this.ofWorseAxis(sheet, (axis) => {
        const swing = this.swingOf(sheet, axis);
        const { momentKNm } = sheet.apply(bvTransitLeg, { ...transit!, ...swing });
        // A list leans the legs further, but does not accelerate them.
        const byGravityKNm = (deg: number): number =>
          transit!.legMassT *
          (transit!.legLengthM / 2 + transit!.guideHeightM) *
          bvTransitGravityMs2 *
          Math.sin(Math.min(90, deg) * radiansPerDegree);
        const listKNm = byGravityKNm(this.leanDeg(sheet, axis)) - byGravityKNm(swing.amplitudeDeg.value);
        return {
          demand: momentKNm + sheet.modelled(`from the list, in ${axis}`, listKNm, 'kN·m').value,
          capacity: transit!.legMomentKNm,
        };
      }),
    );
  }

  private addTouchdown(): void {
    const { twin } = this;
    const { jackUp, rules, site } = twin.platform;
    const touchdown = jackUp?.touchdown;
    const isBv = rules === 'bv-nr534';
    const needs = {
      'a roll or pitch channel': this.axes.length > 0,
      'jackUp.touchdown': touchdown,
      'site.waterDepthM': !isBv || site.waterDepthM,
    };
    if (touchdown) warnIfIdle(twin, 'jackUp.touchdown', needs);
    if (!isAvailable(twin, impact, needs)) return;
    const { allowableKN, allowableVerticalKN, armM, axialStiffnessKNPerM } = touchdown!;
    for (const [name, value] of Object.entries({ allowableVerticalKN, armM, axialStiffnessKNPerM }))
      if (!isBv && value !== undefined)
        twin.warn(`jackUp.touchdown.${name}`, `changes nothing under ${rules}.`);
    addCheck(twin, { ...impact, clause: (isBv ? bvLegImpact : rsLegImpact).clause }, (sheet) =>
      this.ofWorseAxis(sheet, (axis) => {
        const leg = { ...touchdown!, ...this.swingOf(sheet, axis) };
        if (!isBv) return { demand: sheet.apply(rsLegImpact, leg).forceKN, capacity: allowableKN };
        const { forceKN, verticalKN } = sheet.apply(bvLegImpact, {
          ...leg,
          armM: armM!,
          axialStiffnessKNPerM: axialStiffnessKNPerM!,
          depthM: site.waterDepthM!,
        });
        return worse(
          { demand: forceKN, capacity: allowableKN },
          { demand: verticalKN, capacity: allowableVerticalKN! },
        );
      }),
    );
  }
}
