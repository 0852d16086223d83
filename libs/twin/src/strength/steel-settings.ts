import { gaugesOf, type Member, type Point, type StressedPart } from '@plimsoll/platform';
import { gostWeightFactors, modesOfType, rsAgreedYieldMPa } from '@plimsoll/rules';
import { loadCombinations } from '../checks/load-combinations';
import type { TwinContext } from '../core';
import { allowableDamageOf } from '../fatigue/allowable-damage';
import { gostStaticFactor } from './load-cases';
import { bvSlenderness, perfectColumnMPa } from './tube-criteria';
import { tendonZoneOf, uniaxial, yieldLimits } from './yield-criterion';

type Warn = (applies: unknown, setting: string, message: string) => void;

/** Warns of the settings of points and members that are laxer than the rule book, lacking or without effect. */
export class SteelSettings {
  private readonly unused: string;

  constructor(private readonly twin: TwinContext) {
    const { points, members, rules, factors } = twin.platform;
    this.unused = `changes nothing under ${rules}.`;
    const warnOf =
      (path: string): Warn =>
      (applies, setting, message) => {
        if (applies) twin.warn(`${path}.${setting}`, message);
      };
    for (const point of points.values())
      if (!point.isImplied) this.point(point, warnOf(`points.${point.id}`));
    for (const member of members.values()) this.member(member, warnOf(`members.${member.id}`));
    if (![...points.values(), ...members.values()].some(({ staticStressMPa }) => staticStressMPa)) return;
    if (rules === 'dnv-c103') loadCombinations(twin);
    warnOf('factors')(
      rules === 'gost-71120' && (factors.staticLoad ?? 0) < gostWeightFactors.steel,
      'staticLoad',
      `is ${factors.staticLoad === undefined ? 'missing' : 'under the least of GOST Table 8.5'}, so static stresses take a γf of ${gostStaticFactor(factors)}.`,
    );
  }

  private part(part: StressedPart, warn: Warn): void {
    const { platform } = this.twin;
    const { rules, type } = platform;
    const { steel, tendonZone, allowableMPa } = part;
    const { designYieldMPa, tensileMPa } = steel;
    if (rules !== 'rs-2022') warn(designYieldMPa, 'steel.designYieldMPa', this.unused);
    else if (designYieldMPa !== undefined)
      warn(
        designYieldMPa > rsAgreedYieldMPa(steel),
        'steel.designYieldMPa',
        `is above the ${rsAgreedYieldMPa(steel)} MPa that RS 1.5.1.5 allows this steel, which holds.`,
      );
    const isTendon = type === 'tension-leg' && tendonZone === 'tendon';
    warn(
      tensileMPa && !isTendon && (rules === 'rs-2022' || rules === 'dnv-c103'),
      'steel.tensileMPa',
      this.unused,
    );
    warn(
      isTendon && !tensileMPa,
      'steel.tensileMPa',
      'is missing, so the design yield stress stands for it in RS 3.5.3.2.2.',
    );
    warn(tendonZone && type !== 'tension-leg', 'tendonZone', 'changes nothing without tendons.');
    warn(
      type === 'tension-leg' && !tendonZone && tendonZoneOf(part) === 'connection',
      'tendonZone',
      'is missing, so this special element is judged as one that the tendons join (RS Table 3.5.3.2.4).',
    );
    if (allowableMPa === undefined) return;
    const byBook = { ...part, allowableMPa: undefined };
    // RS judges the components one by one in some modes, and then the equivalent stress may be twice as high.
    const greatestMPa = Math.max(
      ...modesOfType[type].map((mode) => {
        const { capacity, clause } = yieldLimits({ platform, mode }, byBook)[0]!.judge(uniaxial(1));
        return clause === 'RS 2.4.2.4' && 'rosette' in part && part.rosette ? 2 * capacity : capacity;
      }),
    );
    warn(
      allowableMPa >= greatestMPa,
      'allowableMPa',
      `changes nothing, as the rule book allows no more than ${Math.round(greatestMPa)} MPa in any mode.`,
    );
  }

  private point(point: Point, warn: Warn): void {
    const { platform } = this.twin;
    const { rules } = platform;
    const { plate, fatigue, steel } = point;
    if (!point.loadCell) this.part(point, warn);
    warn(plate?.criticalMPa && rules !== 'dnv-c103', 'plate.criticalMPa', this.unused);
    warn(
      rules === 'dnv-c103' && (plate?.criticalMPa ?? 0) > steel.yieldMPa,
      'plate.criticalMPa',
      'is above the yield stress, which holds.',
    );
    const hasStrain = gaugesOf(point).some((id) => platform.channels.get(id)?.kind === 'strain');
    warn(
      steel.youngsModulusMPa && !hasStrain && !plate && !point.temperature,
      'steel.youngsModulusMPa',
      'changes nothing on a point without strain gauges or a plate.',
    );
    if (fatigue === undefined) return;
    warn(fatigue.jointCategory && rules !== 'rs-2022', 'fatigue.jointCategory', this.unused);
    warn(!fatigue.critical && rules !== 'bv-nr534', 'fatigue.critical', this.unused);
    const { allowableDamage, clause } = allowableDamageOf(platform, point, fatigue);
    warn(
      1 / (fatigue.designFatigueFactor ?? Infinity) > allowableDamage,
      'fatigue.designFatigueFactor',
      `allows more damage than the ${Number(allowableDamage.toFixed(3))} of ${clause}, which holds.`,
    );
  }

  private member(member: Member, warn: Warn): void {
    const { rules } = this.twin.platform;
    this.part(member, warn);
    if (rules === 'dnv-c103')
      warn(
        member.allowableCompressionMPa! > perfectColumnMPa(member),
        'allowableCompressionMPa',
        `is above the ${Math.round(perfectColumnMPa(member))} MPa at which a straight column of this slenderness buckles, which holds.`,
      );
    else
      for (const name of ['allowableCompressionMPa', 'allowableBendingMPa'] as const)
        warn(member[name], name, this.unused);
    if (rules === 'bv-nr534')
      warn(
        bvSlenderness(member) > member.slenderness,
        'slenderness',
        `is under the ${bvSlenderness(member).toFixed(1)} that BV Sec 7 3.3.2 gives for twice the span, which holds.`,
      );
    else warn(member.spanM, 'spanM', this.unused);
  }
}
