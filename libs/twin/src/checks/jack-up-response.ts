import type { Platform } from '@plimsoll/platform';
import {
  bvDynamicAmplification,
  bvGreatestDampingRatio,
  bvLeastLengthFactor,
  bvNaturalPeriod,
  type InputsOf,
  pDeltaFactor,
} from '@plimsoll/rules';
import type { TwinContext, Worksheet } from '../core';
import { type PeriodLoad, WaveLoads, waveAtNaturalPeriod } from '../loads';
import { NaturalFrequencies } from '../models/natural-frequencies';
import { Footings, type Stance } from './jack-up-footings';

export type Elevated = NonNullable<NonNullable<Platform['jackUp']>['elevated']>;

/** The legs as they stand now. */
export interface Frame extends Stance {
  readonly periodS: number;
  readonly stiffnessKNPerM: number;
  readonly eulerKN: number;
}

/** The weather's load with the hull's dynamic load, each at the wave that gives the most of it. */
export interface Response {
  readonly shearKN: number;
  /** About the footings. */
  readonly momentKNm: number;
  readonly dynamicKN: number;
  /** That of the sea's largest waves. */
  readonly amplification: number;
}

/** A load that reaches Euler's is held just under it, so that the checks are far exceeded and not unknown. */
const underEuler = (loadKN: number, eulerKN: number): number => Math.min(loadKN, 0.999 * eulerKN);

export const magnification = (loadKN: number, { eulerKN }: Frame): number =>
  pDeltaFactor(underEuler(loadKN, eulerKN), eulerKN);

/** A longer leg's period is reached in steps from the file's, so that a deeper footing only adds to the waves that are tried. */
const periodStep = 1.05;
const mostPeriodSteps = 12;

const greatest = <T>(all: readonly T[], of: (one: T) => number): number => Math.max(...all.map(of));

function withinRuleBook(twin: TwinContext, unit: Elevated): Elevated {
  if (twin.platform.rules !== 'bv-nr534') return unit;
  const held = {
    dampingRatio: Math.min(unit.dampingRatio, bvGreatestDampingRatio),
    effectiveLengthFactor: Math.max(unit.effectiveLengthFactor, bvLeastLengthFactor),
  };
  for (const name of ['dampingRatio', 'effectiveLengthFactor'] as const)
    if (held[name] !== unit[name])
      twin.warn(`jackUp.elevated.${name}`, `is laxer than the ${held[name]} of BV Sec 5, which holds.`);
  return { ...unit, ...held };
}

/** An elevated jack-up as one degree of freedom (BV Sec 5 4.5). */
export class JackUpResponse {
  private readonly unit: Elevated;
  private readonly fromFile: Stance;
  private readonly filePeriodS: number;
  private readonly footings: Footings;
  private readonly frequencies: NaturalFrequencies;

  constructor(private readonly twin: TwinContext) {
    const { jackUp, legs } = twin.platform;
    // Worked out here, so that legs which could not stand are refused at the start.
    bvNaturalPeriod({ ...jackUp!.elevated!, legs: legs.size });
    this.unit = withinRuleBook(twin, jackUp!.elevated!);
    this.footings = twin.part(Footings);
    this.fromFile = this.footings.fromFile();
    this.filePeriodS = bvNaturalPeriod(this.legsOf(this.fromFile)).periodS;
    this.frequencies = twin.part(NaturalFrequencies);
  }

  frame(sheet: Worksheet): Frame {
    const stance = this.footings.now(sheet, this.fromFile);
    return { ...stance, ...sheet.apply(bvNaturalPeriod, this.legsOf(stance)) };
  }

  /** Needs the sums of `Loads`. */
  toWeather(sheet: Worksheet, frame: Frame): Response {
    const waves = this.twin.part(WaveLoads);
    const periodsS = this.naturalPeriodsS(sheet, frame);
    const dampingRatio = sheet.given('ξ', this.unit.dampingRatio);
    const factorOf = ({ periodS: wavePeriodS }: PeriodLoad): number =>
      greatest(
        periodsS,
        (naturalPeriodS) => bvDynamicAmplification({ naturalPeriodS, wavePeriodS, dampingRatio }).factor,
      );
    const worstOf = (loads: readonly PeriodLoad[]) => ({
      shearKN: greatest(loads, (load) => load.shearKN),
      momentKNm: greatest(loads, (load) => load.momentKNm),
      dynamicKN: greatest(loads, (load) => (factorOf(load) - 1) * load.shearAmplitudeKN),
    });
    const largest = waves.largest(sheet);
    const heightM = sheet.least('sea.designWave').value;
    const depthM = waves.depthM(sheet);
    const resonant = (heightM > 0 ? periodsS : []).map((periodS) =>
      worstOf([waves.of(sheet, waveAtNaturalPeriod({ heightM, periodS, depthM }))]),
    );
    sheet.step(`${bvDynamicAmplification.text}; F = (DAF − 1) × amplitude of the base shear`);
    sheet.step(
      'BV Sec 5 5.3.3: also a wave of each natural period, as high as the largest, up to a steepness of 1/7',
    );
    // The sums hold the largest waves, whose place each other wave takes in turn.
    const inSums = worstOf(largest);
    const otherShearKN = sheet.least('load.baseShear').value - inSums.shearKN;
    const otherMomentKNm = sheet.least('load.overturning').value - inSums.momentKNm;
    const all = [inSums, ...resonant];
    return {
      shearKN: greatest(all, (wave) => otherShearKN + wave.shearKN + wave.dynamicKN),
      momentKNm: greatest(
        all,
        (wave) =>
          otherMomentKNm +
          wave.momentKNm +
          (otherShearKN + wave.shearKN) * frame.penetrationM +
          wave.dynamicKN * frame.legLengthM,
      ),
      dynamicKN: greatest(all, (wave) => wave.dynamicKN),
      amplification: greatest(largest, factorOf),
    };
  }

  private legsOf({ legLengthM }: Stance): InputsOf<typeof bvNaturalPeriod.inputs> {
    const legs = { ...this.unit, legs: this.twin.platform.legs.size, legLengthM };
    const { eulerKN } = bvNaturalPeriod({ ...legs, legLoadKN: 0 });
    return { ...legs, legLoadKN: underEuler(legs.legLoadKN, eulerKN) };
  }

  /** The calculated period, and each measured one. A measurement never replaces it. */
  private naturalPeriodsS(sheet: Worksheet, frame: Frame): number[] {
    const { filePeriodS } = this;
    const steps = Math.min(
      mostPeriodSteps,
      Math.round(Math.log(frame.periodS / filePeriodS) / Math.log(periodStep)),
    );
    const calculatedS = Array.from({ length: steps + 1 }, (_, i) => filePeriodS * periodStep ** i);
    sheet.modelled('natural period', frame.periodS, 's');
    return [...calculatedS, ...this.measuredPeriodsS(sheet)];
  }

  /** Those that are near enough to the calculated period to be the same sway. */
  measuredPeriodsS(sheet: Worksheet): number[] {
    const { filePeriodS } = this;
    return this.frequencies.tracked.flatMap((tracked) => {
      const periodS = 1 / (tracked.summary().recent ?? NaN);
      return periodS > filePeriodS / 2 && periodS < 2 * filePeriodS
        ? [sheet.measured(`natural period, ${tracked.id}`, periodS, 's').value]
        : [];
    });
  }
}
