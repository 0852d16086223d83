import type { Platform } from '@plimsoll/platform';
import {
  rsAgreedYieldMPa,
  rsOperatingFactors,
  rsTendon,
  rsTendonOperating,
  rsVortexShedding,
} from '@plimsoll/rules';
import {
  addCheck,
  addPeakCheck,
  isAvailable,
  type Quantity,
  Recents,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';
import { Weather } from '../weather';
import { rulesOn, summedTension, unlessDecisive, worstVerdict } from './partial-demand';
import { addSampleCheck, onLocation, onTendons, resonance } from './shared';
import { warnUnused } from './unused-settings';

type Tendon = NonNullable<ReturnType<NonNullable<Platform['tensionLeg']>['tendons']['get']>>;

const common = { limitState: 'ultimate', unit: 'kN', provenance: 'measured' } as const;
const overload = { ...common, kind: 'tendon-overload', title: 'Tendon tension', clause: 'RS 3.5.3.2.2' };
const slack = {
  ...common,
  kind: 'tendon-slack',
  title: 'Loss of tendon tension',
  clause: 'RS 3.5.3.4.2',
  modes: onTendons,
};
const lost = {
  ...common,
  kind: 'tendon-lost',
  title: 'Lasting loss of tendon tension',
  limitState: 'accidental',
  clause: 'RS 3.5.3.4.1',
  modes: onLocation,
  warningAt: 1,
  action: 'Treat the tendon as lost, and watch the others of its corner.',
} as const;
// RS asks this for the storm of one year, which is the operating condition of 2.3.3.2.
const reserve = {
  ...common,
  kind: 'tendon-reserve',
  title: 'Tendon tension if one of the corner were lost',
  limitState: 'accidental',
  clause: 'RS 3.5.4.1.2',
  provenance: 'modelled',
  modes: ['operating'],
} as const;
const vortex = {
  kind: 'vortex-shedding',
  subject: 'tendons',
  title: 'Vortex shedding near a natural frequency',
  limitState: 'serviceability',
  clause: rsVortexShedding.clause,
  unit: '',
  provenance: 'modelled',
  modes: onTendons,
} as const;

/** Longer than any wave, so a tendon that only goes slack in a trough is taut again within it. */
const lostAfterS = 30;
/** Rd over the tensile strength: under the 280 / 440 of the weakest steel that RS 3.5.5.2.6 leaves for a tendon. */
const leastYieldShare = 0.6;

/** The tension in a tension-leg platform's tendons, and the vortices that they shed. */
export class TensionLegChecks {
  constructor(private readonly twin: TwinContext) {
    const { type, tensionLeg } = twin.platform;
    if (type !== 'tension-leg') return;
    twin.part(Weather);
    const tendons = [...(tensionLeg?.tendons.values() ?? [])];
    for (const check of [overload, slack, lost])
      isAvailable(twin, check, { 'tensionLeg.tendons': tendons.length > 0 });
    for (const tendon of tendons) this.addTendon(tendon);
    const corners = [...new Set(tendons.flatMap(({ corner }) => corner ?? []))];
    isAvailable(twin, reserve, { 'corner on the tendons': corners.length > 0 });
    for (const corner of corners)
      this.addCorner(
        corner,
        tendons.filter((tendon) => tendon.corner === corner),
      );
    this.addVortexShedding();
  }

  private addTendon(tendon: Tendon): void {
    const { twin } = this;
    const { id: subject, tension, pretensionKN } = tendon;
    this.warnOfSection(tendon);
    addSampleCheck(twin, { ...overload, subject }, tension, 'high', (tensionKN, sheet) =>
      this.overloadOf(tendon, tensionKN, sheet),
    );
    const lossOf = (tensionKN: Quantity, sheet: Worksheet): Verdict => ({
      demand: Math.max(0, pretensionKN - tensionKN.value),
      capacity: sheet.apply(rsTendon, { ...tendon, tensionKN }).allowableLossKN,
    });
    addSampleCheck(twin, { ...slack, subject }, tension, 'low', lossOf);
    const recent = twin.part(Recents).of(twin.signals.preferred(tension));
    addCheck(twin, { ...lost, subject }, (sheet) => {
      const { max, timeMs } = recent.last(lostAfterS);
      const verdict = lossOf(
        sheet.measured(`${tension}, greatest of ${lostAfterS} s`, max, 'kN', timeMs),
        sheet,
      );
      // One taut sample shows that it holds. That it does not takes most of the period.
      if (verdict.demand >= verdict.capacity) recent.last(lostAfterS, 0.8 * lostAfterS);
      return verdict;
    });
  }

  private warnOfSection({ id, section }: Tendon): void {
    const setting = `tensionLeg.tendons.${id}.section`;
    if (section === undefined)
      this.twin.warn(
        setting,
        'is missing. Outside survival mode, the tension is unknown whenever RS 3.5.3.2.3 could govern.',
      );
    else if ((section.steel.designYieldMPa ?? 0) > rsAgreedYieldMPa(section.steel))
      this.twin.warn(
        `${setting}.steel.designYieldMPa`,
        `is above the ${rsAgreedYieldMPa(section.steel)} MPa that this steel can be given, which is used.`,
      );
  }

  private overloadOf(tendon: Tendon, tensionKN: Quantity, sheet: Worksheet): Verdict {
    const { id, section, element, breakingKN } = tendon;
    const demand = tensionKN.value;
    const extreme = { demand, capacity: sheet.apply(rsTendon, { ...tendon, tensionKN }).allowableKN };
    if (this.twin.mode === 'survival') return extreme;
    if (section === undefined)
      return unlessDecisive(this.twin, sheet, `${overload.kind}:${id}`, {
        known: extreme,
        atMost: demand / (rsOperatingFactors[element] * leastYieldShare * breakingKN),
        reason: `RS 3.5.3.2.3 needs tensionLeg.tendons.${id}.section at this tension`,
      });
    const { allowableKN } = sheet.apply(rsTendonOperating, {
      ...section,
      designYieldMPa: rsAgreedYieldMPa(section.steel),
      element,
    });
    return worstVerdict([extreme, { demand, capacity: allowableKN, clause: rsTendonOperating.clause }]);
  }

  private addCorner(corner: string, tendons: readonly Tendon[]): void {
    const { twin } = this;
    if (tendons.length < 2)
      return warnUnused(
        twin,
        `tensionLeg.tendons.${tendons[0]!.id}`,
        { corner },
        'no other tendon is in that corner',
      );
    addPeakCheck(
      twin,
      { ...reserve, subject: corner },
      ...rulesOn(twin, {
        signals: tendons.map(({ tension }) => twin.signals.preferred(tension)),
        severity: summedTension,
        judge(tensionsKN, sheet) {
          const tensionKN = sheet.modelled(
            'tension in each of the rest',
            summedTension(tensionsKN) / (tendons.length - 1),
            'kN',
          );
          return {
            demand: tensionKN.value,
            capacity: Math.min(
              ...tendons.map((tendon) => sheet.apply(rsTendon, { ...tendon, tensionKN }).allowableKN),
            ),
            formula: 'T = ΣT / (n − 1)',
          };
        },
      }),
    );
  }

  private addVortexShedding(): void {
    const { twin } = this;
    const { tendonDiameterM, naturalPeriodsS = [], resonanceBand } = twin.platform.tensionLeg ?? {};
    const needs = {
      'a current-speed channel': twin.values.has('current.speed'),
      'tensionLeg.tendonDiameterM': tendonDiameterM,
      'tensionLeg.naturalPeriodsS': naturalPeriodsS.length > 0,
    };
    if (!isAvailable(twin, vortex, needs))
      return warnUnused(
        twin,
        'tensionLeg',
        { tendonDiameterM, naturalPeriodsS: naturalPeriodsS[0] },
        'vortex shedding needs a current-speed channel, tendonDiameterM and naturalPeriodsS',
      );
    addCheck(twin, vortex, (sheet) => {
      const sheddingHz = twin
        .part(Weather)
        .each(sheet, 'current.speed')
        .map((speedMs) => {
          const currentMs = sheet.modelled('current at the tendons', speedMs, 'm/s');
          const { frequencyHz } = sheet.apply(rsVortexShedding, { currentMs, diameterM: tendonDiameterM! });
          return sheet.modelled('shedding frequency', frequencyHz, 'Hz').value;
        });
      // RS puts the force along the current at half this frequency, and tests find it at twice, so both are tried.
      const triedHz = sheddingHz.flatMap((hz) => [hz, hz / 2, 2 * hz]);
      return resonance(sheet, triedHz, naturalPeriodsS, resonanceBand!);
    });
  }
}
