import type { Platform } from '@plimsoll/platform';
import {
  dnvAsymmetryFactor,
  dnvHeeledPressure,
  dnvLimits,
  dnvSeaPressure,
  dnvTankPressure,
  gravityMPerS2,
  rsSeaPressure,
  seaWaterKgM3,
} from '@plimsoll/rules';
import {
  addCheck,
  addPeakCheck,
  isAvailable,
  type TwinContext,
  utilisationOf,
  type Verdict,
  Worksheet,
} from '../core';
import { Motions } from '../weather';
import { uprightMs2 } from './accelerometer';
import { DeckLevel } from './deck-level';
import { farthestPlace, type Place } from './hull-place';
import { type LoadCombination, loadCombinations } from './load-combinations';
import { rulesOn, unlessDecisive, worstVerdict } from './partial-demand';
import { addSampleCheck } from './shared';
import { warnUnused } from './unused-settings';

type Entry<Name extends 'tanks' | 'shell'> = NonNullable<
  ReturnType<NonNullable<Platform['semi']>[Name]['get']>
>;

const common = { limitState: 'ultimate', unit: 'kPa', provenance: 'modelled' } as const;
const seaPressure = { ...common, kind: 'sea-pressure', title: 'Sea pressure', clause: dnvSeaPressure.clause };
// A full tank at rest is near its design pressure already.
const tankPressure = {
  ...common,
  kind: 'tank-pressure',
  title: 'Tank pressure',
  clause: dnvTankPressure.clause,
  warningAt: 0.95,
};
// A tank may be filled to its limit, so there is nothing to warn of before it.
const tankLevel = {
  kind: 'tank-level',
  title: 'Tank level',
  limitState: 'ultimate',
  clause: 'DNV 3.8.1',
  unit: 'm',
  provenance: 'measured',
  warningAt: 1,
  action: 'Stop filling the tank.',
} as const;

const noCombination = 'factors.otherCombination is not given, and could govern';

/** The pressures on a semi-submersible's plating, from its tanks and from the sea. */
export class SemiPressureChecks {
  constructor(private readonly twin: TwinContext) {
    const { type, semi } = twin.platform;
    if (type !== 'semi-submersible') return;
    twin.part(DeckLevel);
    const [tanks, shell] = [[...(semi?.tanks.values() ?? [])], [...(semi?.shell.values() ?? [])]];
    isAvailable(twin, tankPressure, { 'semi.tanks': tanks.length > 0 });
    isAvailable(twin, tankLevel, { 'level on a tank': tanks.some(({ level }) => level) });
    for (const tank of tanks) this.addTank(tank, loadCombinations(twin));
    if (
      isAvailable(twin, seaPressure, {
        'a wave channel': twin.values.has('sea.hm0'),
        'semi.shell': shell.length > 0,
      })
    )
      for (const point of shell) this.addShell(point, loadCombinations(twin));
    else warnUnused(twin, 'semi', { shell: shell[0] }, 'there is no wave channel');
  }

  /** Those that the platform file gives. One that only stands in may cast doubt, but not exceed. */
  private givenOf(combinations: readonly LoadCombination[]): readonly LoadCombination[] {
    return this.twin.platform.factors.otherCombination ? combinations : combinations.slice(0, 1);
  }

  private addTank(tank: Entry<'tanks'>, combinations: readonly LoadCombination[]): void {
    const { twin } = this;
    const { id: subject, headM, level, acceleration, designKPa, densityKgM3 = seaWaterKgM3 } = tank;
    const channel = twin.platform.channels.get(acceleration)!;
    if (densityKgM3 < seaWaterKgM3)
      warnUnused(
        twin,
        `semi.tanks.${subject}`,
        { densityKgM3 },
        'DNV 3.8.2 takes no liquid as lighter than sea water',
      );
    const heaviness = Math.max(1, densityKgM3 / seaWaterKgM3);
    // A lost accelerometer is given as 0, which one that includes gravity never reads.
    const accelerationOf = (readingMs2: number): number =>
      readingMs2 === 0 ? 0 : uprightMs2(channel, readingMs2);
    const headOf = (values: ArrayLike<number>): number =>
      heaviness * (level ? Math.max(0, values[1]!) : headM);
    const given = this.givenOf(combinations);
    const verdictOn = (
      values: readonly number[],
      sheet: Worksheet,
      tried: readonly LoadCombination[],
    ): Verdict =>
      worstVerdict(
        tried.map((combination) => ({
          demand: sheet.apply(dnvTankPressure, {
            headM: sheet.modelled('head of sea water', headOf(values), 'm'),
            accelerationMs2: sheet.modelled('av', accelerationOf(values[0]!), 'm/s²'),
            ...combination,
          }).pressureKPa,
          capacity: designKPa,
        })),
      );
    addPeakCheck(
      twin,
      { ...tankPressure, subject },
      ...rulesOn(twin, {
        signals: [acceleration, ...(level ? [level] : [])].map((id) => twin.signals.preferred(id)),
        severity(values) {
          const inG = accelerationOf(values[0]!) / gravityMPerS2;
          let factor = 0;
          for (const one of given)
            factor = Math.max(factor, one.staticLoadFactor + one.environmentalLoadFactor * inG);
          return headOf(values) * factor;
        },
        judge: (values, sheet) =>
          unlessDecisive(twin, sheet, `tank-pressure:${subject}`, {
            known: verdictOn(values, sheet, given),
            atMost: utilisationOf(verdictOn(values, new Worksheet(twin), combinations)),
            reason: noCombination,
          }),
      }),
    );
    if (level)
      addSampleCheck(twin, { ...tankLevel, subject }, level, 'high', ({ value }) => ({
        demand: value,
        capacity: headM,
      }));
  }

  private addShell(point: Entry<'shell'>, combinations: readonly LoadCombination[]): void {
    const { twin } = this;
    const { id: subject, xM, yM } = point;
    const reachM = twin.platform.airGap?.reachM;
    const place = xM !== undefined ? { xM, yM: yM! } : reachM === undefined ? undefined : { reachM };
    const { lacksHeave } = twin.part(DeckLevel);
    const lacksPlace = place === undefined && twin.part(Motions).axes.length > 0;
    if (twin.part(Motions).axes.length === 0)
      warnUnused(twin, `semi.shell.${subject}`, { xM, yM }, 'there is no roll or pitch channel');
    if (lacksPlace)
      twin.warn(
        `semi.shell.${subject}`,
        'has no xM and yM, so its pressure is unknown whenever the tilt could matter.',
      );
    if (lacksHeave)
      twin.warn(
        `semi.shell.${subject}`,
        'has neither a heave channel nor airGap.deckDropM to go by, so its pressure is unknown whenever heave could matter.',
      );
    const given = this.givenOf(combinations);
    addCheck(twin, { ...seaPressure, subject }, (sheet) => {
      const reason = [
        lacksPlace && `the unit tilts, and semi.shell.${subject} has no xM and yM`,
        lacksHeave && 'the heave is not known',
        given.length < combinations.length && twin.mode !== 'accidental' && noCombination,
      ]
        .filter(Boolean)
        .join('; ');
      const known = this.shellVerdict(sheet, point, given, place ?? { reachM: 0 }, 0);
      if (reason === '') return known;
      const heaveM = lacksHeave ? sheet.least('sea.designWave').value / 2 : 0;
      const worst = this.shellVerdict(
        new Worksheet(twin),
        point,
        combinations,
        place ?? farthestPlace,
        heaveM,
      );
      return unlessDecisive(twin, sheet, `sea-pressure:${subject}`, {
        known,
        atMost: utilisationOf(worst),
        reason,
      });
    });
  }

  private shellVerdict(
    sheet: Worksheet,
    { draughtM: givenM, heightM, designKPa: capacity }: Entry<'shell'>,
    combinations: readonly LoadCombination[],
    place: Place,
    moreHeaveM: number,
  ): Verdict {
    const { twin } = this;
    const { rules, factors } = twin.platform;
    const deck = twin.part(DeckLevel);
    const uprightM = twin.values.has('draught.mean')
      ? Math.max(givenM, sheet.least('draught.mean').value)
      : givenM + deck.sinkageM(sheet);
    const { staticM, movingM } = deck.dropOf(sheet, place, uprightM - heightM);
    const draughtM = sheet.modelled('draught at the point', uprightM + staticM, 'm');
    const depthM = draughtM.value - heightM;
    const crestM = (dnvAsymmetryFactor * sheet.least('sea.designWave').value) / 2 + movingM + moreHeaveM;
    const verdicts: Verdict[] = [];
    if (twin.mode === 'accidental') {
      const pressureOf = (headM: number): number =>
        sheet.apply(dnvHeeledPressure, { headM: Math.max(0, headM) }).pressureKPa;
      const heeled = { clause: dnvHeeledPressure.clause, limitState: 'accidental' } as const;
      const materialShare =
        sheet.given('γM', factors.material ?? 1) /
        sheet.given('γM without waves', dnvLimits.heeledMaterialFactor);
      verdicts.push(
        { ...heeled, demand: pressureOf(depthM), capacity: capacity * Math.min(1, materialShare) },
        { ...heeled, demand: pressureOf(depthM + crestM), capacity },
      );
    } else {
      const deckHeightM = sheet.modelled('crest above the baseline', draughtM.value + crestM, 'm');
      for (const combination of combinations)
        verdicts.push({
          demand: sheet.apply(dnvSeaPressure, {
            draughtM,
            deckHeightM,
            pointHeightM: heightM,
            ...combination,
          }).pressureKPa,
          capacity,
        });
    }
    if (rules === 'rs-2022') {
      const demand = sheet.orMildest(
        0,
        () =>
          sheet.apply(rsSeaPressure, { h3M: sheet.need('sea.h3'), meanPeriodS: sheet.need('sea.tz'), depthM })
            .pressureKPa,
      );
      verdicts.push({ demand, capacity, clause: rsSeaPressure.clause });
    }
    return worstVerdict(verdicts);
  }
}
