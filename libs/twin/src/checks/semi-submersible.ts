import type { Platform } from '@plimsoll/platform';
import {
  dnvLimits,
  dnvSlamming,
  dnvSteepnessLimit,
  gravityMPerS2,
  type Mode,
  radiansPerDegree,
} from '@plimsoll/rules';
import { addCheck, addPeakCheck, isAvailable, type TwinContext } from '../core';
import { Motions } from '../weather';
import { axisOf, uprightMs2 } from './accelerometer';
import { DeckLevel } from './deck-level';
import { rulesOn } from './partial-demand';
import { warnUnused } from './unused-settings';

type Semi = Partial<NonNullable<Platform['semi']>>;

/** The lower, and so the safer, end of the guidance in DNV 6.2. */
const slamThresholdMs = 3;

/** The sea that a semi-submersible meets, how deep it lies, and how it moves. */
export class SemiChecks {
  constructor(private readonly twin: TwinContext) {
    const { type, semi = {} } = twin.platform;
    if (type !== 'semi-submersible') return;
    twin.part(DeckLevel);
    this.addFromSea(semi);
    this.addDraught(semi);
    this.addAccelerations(semi);
  }

  private addFromSea({ slamming }: Semi): void {
    const { twin } = this;
    const sensor = { 'a wave channel': twin.values.has('sea.hm0') };
    // An ordinary wind sea is at four fifths of this limit, so its warning comes later than others.
    const steepness = {
      kind: 'steepness',
      subject: 'sea',
      title: 'Sea steepness',
      limitState: 'serviceability',
      clause: dnvSteepnessLimit.clause,
      unit: 'm',
      provenance: 'measured',
      warningAt: 0.95,
    } as const;
    if (isAvailable(twin, steepness, sensor))
      addCheck(twin, steepness, (sheet) => ({
        demand: sheet.need('sea.hm0').value,
        capacity: sheet.apply(dnvSteepnessLimit, { tzS: sheet.need('sea.tz') }).hsM,
      }));

    const slams = {
      kind: 'slamming',
      subject: 'braces',
      title: 'Slamming rate',
      limitState: 'serviceability',
      clause: dnvSlamming.clause,
      unit: 'per wave',
      provenance: 'modelled',
      modes: ['transit'],
      action: 'Ballast down from the transit draught.',
    } as const;
    if (isAvailable(twin, slams, { ...sensor, 'semi.slamming': slamming })) {
      addCheck(twin, slams, (sheet) => {
        const relativeHsM = sheet.modelled(
          'relative Hs',
          slamming!.relativeMotion * sheet.need('sea.hm0').value,
          'm',
        );
        return {
          demand: sheet.apply(dnvSlamming, {
            ...slamming!,
            relativeHsM,
            tzS: sheet.need('sea.tz'),
            thresholdMs: slamThresholdMs,
          }).slamsPerWave,
          capacity: dnvLimits.slamsPerWave,
        };
      });
    } else warnUnused(twin, 'semi', { slamming }, 'there is no wave channel');
  }

  /** A draught is always near its limit, so it is judged by its distance from the middle of the band. */
  private addDraught({ draught }: Semi): void {
    const { twin } = this;
    const check = {
      kind: 'draught',
      subject: 'hull',
      title: 'Departure from the draught of the mode',
      limitState: 'ultimate',
      clause: 'DNV 1.3.2',
      unit: 'm',
      provenance: 'measured',
      modes: Object.keys(draught?.allowed ?? {}) as Mode[],
      action: 'Ballast to the draught of the mode, and look for flooding.',
    } as const;
    if (!isAvailable(twin, check, { 'semi.draught.allowed': check.modes.length > 0 })) return;
    addCheck(twin, check, (sheet) => {
      const band = draught!.allowed[twin.mode]!;
      const [leastM, greatestM] = [
        sheet.given('least', band.leastM, 'm'),
        sheet.given('greatest', band.greatestM, 'm'),
      ];
      return {
        demand: Math.abs(sheet.need('draught.mean').value - (leastM + greatestM) / 2),
        capacity: (greatestM - leastM) / 2,
        formula: '|T − middle of the band| ≤ half the band',
      };
    });
  }

  private addAccelerations({ deckAccelerations = {} }: Semi): void {
    const { twin } = this;
    const deck = {
      kind: 'deck-acceleration',
      title: 'Deck acceleration',
      limitState: 'ultimate',
      clause: 'DNV 4.6.1, 4.6.5 to 4.6.7',
      unit: 'm/s²',
      provenance: 'measured',
    } as const;
    isAvailable(twin, deck, { 'semi.deckAccelerations': Object.keys(deckAccelerations).length > 0 });
    for (const [id, limits] of Object.entries(deckAccelerations)) {
      const channel = twin.platform.channels.get(id)!;
      const axis = axisOf(twin.platform, channel);
      const addsWeight = axis !== 'z' && channel.gravity !== 'included';
      const motions = twin.part(Motions);
      const leans = (name: string): boolean => addsWeight && axis !== (name === 'roll' ? 'x' : 'y');
      const hasTilt = motions.axes.some(leans);
      const lacksTilt = addsWeight && !hasTilt;
      if (lacksTilt)
        twin.warn(
          `channels.${id}.gravity`,
          'is not "included", and no roll or pitch channel gives the weight component of DNV 4.6.1. The deck acceleration is unknown unless it exceeds without it.',
        );
      else if (addsWeight && channel.gravity === undefined)
        twin.warn(
          `channels.${id}.gravity`,
          'is missing. It is taken as "removed", so the weight component of the tilt is added (DNV 4.6.1).',
        );
      // Signs differ between motion units, so the weight component is taken to act with the acceleration.
      const accelerationOf = (values: ArrayLike<number>): number => {
        if (axis === 'z') return uprightMs2(channel, values[0]!);
        const tiltDeg = Math.min(90, Math.hypot(values[1] ?? 0, values[2] ?? 0));
        return Math.abs(values[0]!) + gravityMPerS2 * Math.sin(tiltDeg * radiansPerDegree);
      };
      addPeakCheck(
        twin,
        { ...deck, subject: id, modes: Object.keys(limits) as Mode[] },
        ...motions.units.slice(0, hasTilt ? undefined : 1).flatMap(({ axes }) =>
          rulesOn(twin, {
            signals: [
              twin.signals.preferred(id),
              ...axes.filter(({ name }) => leans(name)).map(({ recent }) => recent.signal),
            ],
            severity: accelerationOf,
            judge(values, sheet) {
              if (lacksTilt) sheet.lack(`no roll or pitch channel gives the weight component for ${id}`);
              return {
                demand: accelerationOf(values),
                capacity: limits[twin.mode]!,
                formula: addsWeight ? '|a| + g sin θ ≤ limit' : undefined,
              };
            },
          }),
        ),
      );
    }
  }
}
