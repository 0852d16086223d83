import {
  bvCrestClearance,
  dnvAirGap,
  rsClearanceFixed,
  rsClearanceJackUp,
  rsClearanceSemi,
  stokesCrest,
  waveLengthM,
} from '@plimsoll/rules';
import { addCheck, isAvailable, type TwinContext, type Verdict, type Worksheet } from '../core';
import { widestLegM } from '../loads';
import { SeaStates, sensorOf } from '../sea';
import { Motions, Weather } from '../weather';
import { addSampleCheck, onLocation } from './shared';

const common = {
  kind: 'air-gap',
  limitState: 'ultimate',
  unit: 'm',
  modes: onLocation,
  action: 'Clear the lower decks.',
} as const;
/** The largest wave's period, over Tz. */
const largestWavePeriod = 1.2;

/** The clearance under the deck: over each measured crest, and over the largest wave to expect. */
export class AirGapChecks {
  private readonly weather: Weather;

  constructor(private readonly twin: TwinContext) {
    this.weather = twin.part(Weather);
    twin.part(Motions);
    const { airGap, type, rules, site, legs } = twin.platform;
    const isAfloat = type === 'semi-submersible';
    const level = {
      'a water-level channel or site.waterLevelM': isAfloat || this.weather.has('water.level'),
    };
    this.addMeasured(level);
    const check = {
      ...common,
      subject: 'expected-crest',
      title: type === 'jack-up' ? 'Crest clearance' : 'Air gap',
      provenance: 'modelled',
    } as const;
    const needs = {
      airGap,
      'a wave channel': twin.values.has('sea.hm0'),
      ...level,
      ...(!isAfloat && { 'site.waterDepthM': site.waterDepthM }),
      ...((type === 'fixed' || type === 'tension-leg') && { legs: legs.size > 0 }),
      ...(rules === 'dnv-c103' && {
        'a heave channel or airGap.deckDropM': twin.values.has('motion.heave') || airGap?.deckDropM,
      }),
    };
    const rule =
      rules === 'dnv-c103'
        ? dnvAirGap
        : rules === 'bv-nr534'
          ? bvCrestClearance
          : isAfloat
            ? rsClearanceSemi
            : type === 'jack-up'
              ? rsClearanceJackUp
              : rsClearanceFixed;
    if (isAvailable(twin, check, needs))
      addCheck(twin, { ...check, clause: rule.clause }, (sheet) => ({
        demand: this.requiredM(sheet),
        capacity: airGap!.stillWaterM,
      }));
  }

  /** A measured crest has its asymmetry in it, and gets no factor. */
  private addMeasured(level: Record<string, boolean>): void {
    const { twin } = this;
    const { airGap, type, rules, channels, jackUp } = twin.platform;
    const { elevation } = twin.part(SeaStates).sensors;
    const channel = elevation && channels.get(elevation.channels[0]!);
    // A radar on the platform sees the water level too.
    const isRadar = channel?.kind === 'air-gap';
    const addsLevel = !isRadar && type !== 'semi-submersible';
    const check = {
      ...common,
      subject: 'measured-crest',
      title: 'Air gap over the measured crest',
      provenance: 'measured',
    } as const;
    if (
      !isAvailable(twin, check, {
        airGap,
        'a wave-elevation or air-gap channel': channel,
        ...(isRadar ? { 'heightM on the air-gap channel': channel.heightM } : level),
      })
    )
      return;
    addSampleCheck(
      twin,
      {
        ...check,
        clause:
          rules === 'bv-nr534'
            ? bvCrestClearance.clause
            : rules === 'dnv-c103'
              ? 'DNV 6.3'
              : 'no wave in the deck',
      },
      elevation!.id,
      'high',
      ({ value }, sheet): Verdict => {
        const crestM = value + (addsLevel ? this.weather.read(sheet, 'water.level') : 0);
        const marginM =
          rules === 'bv-nr534'
            ? sheet.apply(bvCrestClearance, {
                permanent: jackUp?.permanent ?? true,
                crestAboveLatM: sheet.measured('crest', Math.max(0, crestM), 'm'),
              }).requiredM
            : 0;
        return {
          demand: crestM + marginM,
          capacity: airGap!.stillWaterM,
          formula: 'crest + water level + clearance ≤ still-water gap',
        };
      },
      addsLevel ? sensorOf(twin, undefined, 'water-level') : undefined,
    );
  }

  private requiredM(sheet: Worksheet): number {
    const { values, platform } = this.twin;
    const { rules, type, airGap, site, legs, jackUp } = platform;
    const waveHeightM = sheet.need('sea.designWave');
    if (rules === 'dnv-c103') {
      const dropM = values.has('motion.heave') ? sheet.need('motion.heave').value : airGap!.deckDropM!;
      const stillWaterGapM = airGap!.stillWaterM;
      return (
        stillWaterGapM -
        sheet.apply(dnvAirGap, {
          stillWaterGapM,
          linearCrestM: sheet.modelled('linear crest', waveHeightM.value / 2, 'm'),
          deckRiseM: -dropM,
        }).airGapM
      );
    }
    if (type === 'semi-submersible') return sheet.apply(rsClearanceSemi, { waveHeightM }).requiredM;
    const levelM = {
      name: 'water.level',
      value: this.weather.read(sheet, 'water.level'),
      unit: 'm',
      provenance: 'measured',
    } as const;
    const [tzS, depthM] = [sheet.need('sea.tz').value, site.waterDepthM! + levelM.value];
    if (rules === 'bv-nr534') {
      const crestM =
        levelM.value +
        sheet.apply(stokesCrest, {
          heightM: waveHeightM,
          periodS: sheet.modelled('its period', largestWavePeriod * tzS, 's'),
          depthM,
        }).crestM;
      return (
        crestM +
        sheet.apply(bvCrestClearance, {
          permanent: jackUp?.permanent ?? true,
          crestAboveLatM: sheet.modelled('crest above the datum', Math.max(0, crestM), 'm'),
        }).requiredM
      );
    }
    if (type === 'jack-up') return sheet.apply(rsClearanceJackUp, { waveHeightM, tideM: levelM }).requiredM;
    const lengthM = sheet.modelled('mean wave length', waveLengthM({ periodS: tzS, depthM }), 'm');
    return sheet.apply(rsClearanceFixed, {
      seaLevelRiseM: levelM,
      waveHeightM,
      waveLengthM: lengthM,
      diameterM: widestLegM(legs),
      raftedIceM: values.has('ice.thickness') ? sheet.need('ice.thickness') : 0,
    }).requiredM;
  }
}
