import type { Channel } from '@plimsoll/platform';
import { bvCrestClearance } from '@plimsoll/rules';
import {
  addCheck,
  addPeakCheck,
  isAvailable,
  type PeakRule,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';
import { Motions, type MotionUnit } from '../weather';
import { DeckLevel } from './deck-level';
import { clearanceRuleOf, crestClearanceM, noWaveInDeck, requiredGap } from './expected-crest';
import { farthestPlace, type Place, tiltDropM } from './hull-place';
import { rulesOn, unlessDecisive } from './partial-demand';
import { onLocation } from './shared';
import { warnUnused } from './unused-settings';

const common = {
  kind: 'air-gap',
  limitState: 'ultimate',
  unit: 'm',
  modes: onLocation,
  action: 'Clear the lower decks.',
} as const;

/** The whole deck, or a named position on it. */
interface Underside {
  readonly id?: string;
  readonly stillWaterM: number;
  /** Absent where the platform file does not say how far the deck reaches. */
  readonly place?: Place;
  readonly radars: readonly (readonly Channel[])[];
  readonly gauges: readonly (readonly Channel[])[];
}

const centre: Place = { reachM: 0 };
/** Of a deck that is awash, so that the utilisation is still a number. */
const leastGapM = 0.01;
const noReach = 'the platform tilts, and airGap.reachM does not say how far its deck reaches';
const noHeave = 'neither a heave channel nor airGap.deckDropM says how far the deck is down';
const noSetDown = 'no offset, radar or airGap.deckDropM says how far the hull is set down';

const subjectOf = ({ id }: Underside, what: string): string => (id === undefined ? what : `${id}-${what}`);

/** The clearance under the deck: over each measured crest, and over the largest wave to expect. */
export class AirGapChecks {
  private readonly deck: DeckLevel;
  private readonly motions: Motions;

  constructor(private readonly twin: TwinContext) {
    const { airGap, channels } = twin.platform;
    const { radars, gauges, hasLevel } = (this.deck = twin.part(DeckLevel));
    this.motions = twin.part(Motions);
    const usable = hasLevel ? gauges : [];
    const whole: Underside = {
      stillWaterM: airGap?.stillWaterM ?? NaN,
      place: airGap?.reachM === undefined ? undefined : { reachM: airGap.reachM },
      radars,
      gauges: usable,
    };
    const positions = [...(airGap?.positions.values() ?? [])].map(
      ({ id, stillWaterM, radar, xM, yM }): Underside => ({
        id,
        stillWaterM,
        place: { xM, yM },
        radars:
          radar === undefined
            ? []
            : [radars.find(([first]) => first!.id === radar) ?? [channels.get(radar)!]],
        gauges: radar === undefined ? usable : [],
      }),
    );
    const [isMeasured, isExpected] = [this.canMeasure(), this.canExpect()];
    for (const underside of [whole, ...positions]) {
      if (isMeasured && underside.radars.length + underside.gauges.length > 0) this.addMeasured(underside);
      if (isExpected) this.addExpected(underside);
    }
    const { type, legs, tensionLeg } = twin.platform;
    if (!isExpected)
      warnUnused(
        twin,
        'tensionLeg',
        { columnDiameterM: tensionLeg?.columnDiameterM },
        'the air gap over the expected crest is not turned on',
      );
    if (legs.size > 0 && type === 'tension-leg')
      twin.warn(
        'legs',
        'changes nothing but by its widest diameterM. Give that as tensionLeg.columnDiameterM.',
      );
    if (legs.size > 0 && type === 'semi-submersible')
      twin.warn('legs', 'changes nothing, because the wave loads on a unit afloat are not modelled.');
    if (airGap === undefined) return;
    if (isMeasured || isExpected) this.warnOfSettings(isExpected);
    else
      twin.warn(
        'airGap.stillWaterM',
        'changes nothing, because no check of the air gap has the sensors and settings that it needs.',
      );
  }

  private get needsLevel(): Record<string, boolean> {
    const { hasLevel, radars } = this.deck;
    return { 'a water-level channel or site.waterLevelM': hasLevel || radars.length > 0 };
  }

  private canMeasure(): boolean {
    const { radars, gauges } = this.deck;
    return isAvailable(
      this.twin,
      { ...common, title: 'Air gap over the measured crest' },
      {
        airGap: this.twin.platform.airGap,
        'a wave-elevation channel, or an air-gap channel with heightM': radars.length + gauges.length > 0,
        ...this.needsLevel,
      },
    );
  }

  private canExpect(): boolean {
    const { twin, deck } = this;
    const { airGap, type, rules, site, legs, tensionLeg } = twin.platform;
    return isAvailable(
      twin,
      { ...common, title: type === 'jack-up' ? 'Crest clearance' : 'Air gap' },
      {
        airGap,
        'a wave channel': twin.values.has('sea.hm0'),
        ...this.needsLevel,
        ...(!deck.isSemi && { 'site.waterDepthM': site.waterDepthM }),
        ...(type === 'fixed' && !twin.platform.structure && { legs: legs.size > 0 }),
        ...(type === 'tension-leg' && {
          'tensionLeg.columnDiameterM': legs.size > 0 || tensionLeg?.columnDiameterM,
        }),
        ...(rules === 'dnv-c103' && { 'a heave channel or airGap.deckDropM': !deck.lacksHeave }),
      },
    );
  }

  private warnOfSettings(isExpected: boolean): void {
    const { twin, deck, motions } = this;
    const { airGap, channels } = twin.platform;
    const hasGauge = deck.hasLevel && deck.gauges.length > 0;
    const isModelled = isExpected || hasGauge;
    for (const { id, kind, heightM } of channels.values())
      if (kind === 'air-gap' && heightM === undefined)
        twin.warn(`channels.${id}.heightM`, 'is missing, so this radar does not count in the air gap.');
    if (motions.axes.length === 0) {
      const reason = 'there is no roll or pitch channel';
      warnUnused(twin, 'airGap', { reachM: airGap!.reachM }, reason);
      for (const { id, xM, yM } of airGap!.positions.values())
        warnUnused(twin, `airGap.positions.${id}`, { xM, yM }, reason);
    } else if (airGap!.reachM === undefined && isModelled)
      twin.warn(
        'airGap.reachM',
        'is missing, so the air gap is unknown whenever the tilt could matter at the edge of the deck.',
      );
    if (deck.lacksHeave && hasGauge)
      twin.warn(
        'airGap.deckDropM',
        'is missing and there is no heave channel, so the air gap is unknown whenever heave could matter.',
      );
    const isUnseen = deck.radars.length === 0 || [...airGap!.positions.values()].some(({ radar }) => !radar);
    if (isModelled && deck.unseenSetDownM > 0 && isUnseen)
      twin.warn(
        'airGap.deckDropM',
        'is missing and no sensor shows the set-down, so the air gap is unknown whenever that could matter.',
      );
  }

  private addExpected(underside: Underside): void {
    const { twin, deck } = this;
    const { id, stillWaterM, place } = underside;
    const subject = subjectOf(underside, 'expected-crest');
    const title = `${twin.platform.type === 'jack-up' ? 'Crest clearance' : 'Air gap'}${id ? ` at ${id}` : ''}`;
    const { clause } = clearanceRuleOf(twin.platform);
    addCheck(twin, { ...common, subject, title, clause, provenance: 'modelled' }, (sheet) => {
      const drop = deck.dropOf(sheet, place ?? centre, -stillWaterM);
      // A semi-submersible's gap is given from its waterline, so one that lies deeper has a smaller gap.
      const riseM = deck.meanRiseM(sheet);
      const gapM = deck.isSemi ? Math.max(leastGapM, stillWaterM - riseM) : stillWaterM;
      const known = requiredGap(twin, sheet, {
        stillWaterM: gapM,
        riseM: riseM - (stillWaterM - gapM),
        ...drop,
      });
      const far = place ? drop : deck.dropOf(sheet, farthestPlace, -stillWaterM);
      const tiltM = far.staticM + far.movingM - drop.staticM - drop.movingM;
      const setDownM = deck.radars.length > 0 ? 0 : deck.unseenSetDownM;
      return unlessDecisive(twin, sheet, `air-gap:${subject}`, {
        known,
        atMost: (known.demand + tiltM + setDownM) / gapM,
        reason: [tiltM > 0 && noReach, setDownM > 0 && noSetDown].filter(Boolean).join('; '),
      });
    });
  }

  /** A measured crest has its asymmetry in it, and gets no factor. */
  private addMeasured(underside: Underside): void {
    const { twin } = this;
    const { rules } = twin.platform;
    const { id, radars, gauges } = underside;
    addPeakCheck(
      twin,
      {
        ...common,
        subject: subjectOf(underside, 'measured-crest'),
        title: `Air gap over the measured crest${id ? ` at ${id}` : ''}`,
        provenance: 'measured',
        clause:
          rules === 'bv-nr534' ? bvCrestClearance.clause : rules === 'dnv-c103' ? 'DNV 6.3' : noWaveInDeck,
      },
      ...radars.flatMap((group) => group.flatMap((radar) => this.radarRules(underside, radar, group[0]!.id))),
      ...gauges.flatMap((group) =>
        group.flatMap((gauge) =>
          this.motions.units.flatMap((unit, i) =>
            this.gaugeRules(underside, gauge, unit, `${group[0]!.id} ${i}`),
          ),
        ),
      ),
    );
  }

  private verdictOn(sheet: Worksheet, crestM: number, { stillWaterM }: Underside, terms: string): Verdict {
    return {
      demand: crestM + crestClearanceM(this.twin.platform, sheet, crestM),
      capacity: stillWaterM,
      formula: `${terms} + clearance ≤ still-water gap`,
    };
  }

  /** A radar moves with the deck, so it sees the tide, the settlement and the motions at its own place. */
  private radarRules(underside: Underside, { id, heightM }: Channel, group: string): PeakRule[] {
    return rulesOn(this.twin, {
      signals: [this.twin.signals.get(id)],
      group,
      severity: (values) => -values[0]!,
      judge: ([distanceM], sheet) =>
        this.verdictOn(
          sheet,
          sheet.given(`height of ${id}`, heightM!, 'm') - distanceM!,
          underside,
          "radar's height − its reading",
        ),
    });
  }

  /** A wave gauge may stand apart from the hull, so a deck that rises with the crest earns no credit. */
  private gaugeRules(
    underside: Underside,
    { id }: Channel,
    { axes, heave }: MotionUnit,
    group: string,
  ): PeakRule[] {
    const { twin, deck } = this;
    const setDownM = underside.radars.length > 0 ? 0 : deck.unseenSetDownM;
    const { stillWaterM, place } = underside;
    const signals = [
      twin.signals.get(id),
      ...axes.map(({ recent }) => recent.signal),
      ...(heave ? [heave.signal] : []),
    ];
    const [roll, pitch] = ['roll', 'pitch'].map((name) => 1 + axes.findIndex((axis) => axis.name === name));
    const waterM = (values: ArrayLike<number>, at: Place): number =>
      values[0]! +
      (heave ? Math.max(0, -heave.sign * values[signals.length - 1]!) : 0) +
      (axes.length > 0
        ? tiltDropM(at, -stillWaterM, roll ? values[roll]! : 0, pitch ? values[pitch]! : 0)
        : 0);
    return rulesOn(twin, {
      signals,
      needsFirst: true,
      group,
      slowSignal: deck.slowSignal,
      severity: (values) => waterM(values, place ?? centre),
      judge: (values, sheet) => {
        const givenM = deck.givenDropM === undefined ? 0 : sheet.given('deck drop', deck.givenDropM, 'm');
        const crestM = waterM(values, place ?? centre);
        const known = this.verdictOn(
          sheet,
          crestM + deck.stillWaterRiseM(sheet) + givenM,
          underside,
          'crest + rise of the still water + drop of the deck',
        );
        // Heave that is not known is taken to be no more than the crest is high.
        const heaveM = deck.lacksHeave ? Math.abs(values[0]!) : 0;
        const tiltM = place ? 0 : waterM(values, farthestPlace) - crestM;
        return unlessDecisive(twin, sheet, `air-gap:${subjectOf(underside, 'measured-crest')}`, {
          known,
          atMost: (known.demand + heaveM + tiltM + setDownM) / stillWaterM,
          reason: [tiltM > 0 && noReach, heaveM > 0 && noHeave, setDownM > 0 && noSetDown]
            .filter(Boolean)
            .join('; '),
        });
      },
    });
  }
}
