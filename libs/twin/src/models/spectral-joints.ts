import { defineTable, type Point } from '@plimsoll/platform';
import {
  dirlikDamagePerS,
  largestAmplitude,
  type MeasuredSpectrum,
  mixMoments,
  narrowBandDamagePerS,
  piersonMoskowitz,
  rangeFactor,
  responseMoments,
  type SpectralMoments,
  spreadingShares,
  type TransferFunction,
} from '@plimsoll/rules';
import { addCheck, addValue, isAvailable, type TwinContext } from '../core';
import { Fatigue, type Joint } from '../fatigue';
import { type SeaState, SeaStates } from '../sea';
import { withStaticSign, yieldCheck, yieldClauses, yieldCriterion } from '../strength';
import { PointStresses } from '../stress';
import { Weather } from '../weather';
import { SteppedDamage } from './stepped-damage';

interface Sea {
  readonly hsM: number;
  readonly tzS: number;
  readonly directionDeg?: number | null;
  /** Without it the sea is one of Pierson and Moskowitz (DNV-RP-C103 2.2.7). */
  readonly spectrum?: MeasuredSpectrum;
}

const tpPerTz = 1.408;
const stormS = 10_800;
const everyWay = Array.from({ length: 24 }, (_, i) => 15 * i);

function densityOf({ hsM, tzS, spectrum }: Sea): (frequencyHz: number) => number {
  if (spectrum === undefined)
    return piersonMoskowitz({ hm0M: hsM, tpS: tpPerTz * Math.max(tzS, 1) }).perHertz;
  const { stepHz, densityPerHz } = spectrum;
  return (frequencyHz) => {
    const [below, share] = [Math.floor(frequencyHz / stepHz), (frequencyHz / stepHz) % 1];
    return (1 - share) * (densityPerHz[below] ?? 0) + share * (densityPerHz[below + 1] ?? 0);
  };
}

export const seaOf = ({ hm0M, tzS, directionDeg }: SeaState, spectrum?: MeasuredSpectrum): Sea => ({
  hsM: hm0M,
  tzS,
  directionDeg,
  spectrum,
});

const modelRecipeTable = defineTable<string>('model-recipe');

/** Joints with stress transfer functions. Where a joint has a stress history too, they only fill its holes. */
export class SpectralJoints {
  private readonly seas: SeaStates;
  /** By point and period: the response to a sea of 1 m from the worst side. */
  private readonly unitResponses = new Map<string, SpectralMoments>();

  constructor(private readonly twin: TwinContext) {
    this.seas = twin.part(SeaStates);
    twin.part(Weather);
    const { tables, points } = twin.platform;
    if (tables.transferFunctions.size > 0)
      isAvailable(
        twin,
        { kind: 'spectral', title: 'Joints with transfer functions' },
        { 'a wave channel': this.seas.hasSensor },
      );
    for (const id of tables.transferFunctions.keys()) {
      const point = points.get(id)!;
      const hasHistory = twin.part(PointStresses).forFatigue(id) !== undefined;
      const joint = twin.part(Fatigue).joints.get(id);
      if (joint) joint.rateModel = (sea) => this.damagePerS(joint, this.responseTo(point, sea));
      if (joint && !hasHistory) this.keepDamage(joint);
      if (this.seas.hasSensor) this.addLargestStress(point, hasHistory);
    }
  }

  /** The moments of nominal stress. Where the waves' direction or the heading is not known, from the worst side. */
  responseTo(point: Point, sea: Sea): SpectralMoments {
    const { headingDeg } = this.twin.platform.site;
    const isDirected = typeof sea.directionDeg === 'number' && headingDeg !== undefined;
    if (isDirected || sea.spectrum)
      return this.worstResponse(point, sea, isDirected ? [sea.directionDeg! - headingDeg] : everyWay);
    const tzS = Math.round(10 * sea.tzS) / 10;
    const key = `${point.id} ${tzS}`;
    if (!this.unitResponses.has(key))
      this.unitResponses.set(key, this.worstResponse(point, { hsM: 1, tzS }, everyWay));
    return mixMoments([this.unitResponses.get(key)!], [1], sea.hsM);
  }

  private worstResponse({ id, modelBias }: Point, sea: Sea, anglesDeg: readonly number[]): SpectralMoments {
    const { tables, seaState } = this.twin.platform;
    const functions: readonly TransferFunction[] = tables.transferFunctions.get(id)!;
    const density = densityOf(sea);
    const parts = functions.map((one) => responseMoments(one, density));
    const headingsDeg = functions.map((one) => one.headingDeg);
    return anglesDeg
      .map((angleDeg) =>
        mixMoments(parts, spreadingShares(headingsDeg, angleDeg, seaState.spreading), modelBias),
      )
      .reduce((worst, one) => (one.m0 > worst.m0 ? one : worst));
  }

  private damagePerS({ point, settings }: Joint, nominal: SpectralMoments): number {
    const moments = mixMoments(
      [nominal],
      [1],
      rangeFactor({ ...settings, thicknessMm: point.steel.thicknessMm }),
    );
    return (settings.spectralMethod === 'dirlik' ? dirlikDamagePerS : narrowBandDamagePerS)(
      moments,
      settings.curve,
    );
  }

  private keepDamage(joint: Joint): void {
    const { twin, seas } = this;
    const { point, settings } = joint;
    const model = new SteppedDamage(
      twin,
      'spectral',
      point.id,
      2 * seas.windowMs + 3_600_000,
      () => void seas.now(),
    );
    const book = (sea: SeaState, spectrum?: MeasuredSpectrum): void => {
      // A buoy that reports less often than the windows close speaks for the time to its next report.
      const seconds =
        Math.max(Date.parse(sea.end) - Date.parse(sea.start), seas.sensors.height?.periodMs ?? 0) / 1000;
      model.book(
        Date.parse(sea.start),
        seconds * this.damagePerS(joint, this.responseTo(point, seaOf(sea, spectrum))),
        seconds,
      );
    };
    joint.models.push(model);
    seas.subscribe(book);
    // The sea states are kept, so a new or changed model is worked out anew from the first of them.
    const recipes = twin.store.table(modelRecipeTable);
    const { tables, seaState, site } = twin.platform;
    const recipe = JSON.stringify([
      tables.transferFunctions.get(point.id),
      point.modelBias,
      point.steel.thicknessMm,
      settings.curve,
      settings.scf,
      settings.spectralMethod,
      seaState.spreading,
      site.headingDeg,
    ]);
    if (recipes.get(point.id) === recipe) return;
    for (const sea of seas.newest({ limit: Infinity })) book(sea, seas.spectrumAt(Date.parse(sea.start)));
    recipes.put(point.id, 0, recipe);
  }

  private addLargestStress(point: Point, hasHistory: boolean): void {
    const { twin } = this;
    const id = `${point.id}.largestStress`;
    let known: { spectrum: unknown; moments: SpectralMoments } | undefined;
    addValue(
      twin,
      {
        id,
        title: `Largest stress to expect in 3 hours at ${point.id}`,
        unit: 'MPa',
        provenance: 'modelled',
        clause: 'DNV 4.2',
      },
      (sheet) => {
        const sea = { hsM: sheet.need('sea.hm0').value, tzS: sheet.need('sea.tz').value };
        const spectrum = twin.values.isAssuming ? undefined : this.seas.now().spectrum;
        if (spectrum === undefined || spectrum !== known?.spectrum)
          known = { spectrum, moments: this.responseTo(point, { ...sea, spectrum }) };
        const { m0, m2 } = known.moments;
        sheet.step('|static| + σ √(2 ln N), from the transfer function and the worst side');
        return (
          Math.abs(point.staticStressMPa ?? 0) +
          largestAmplitude(sheet.modelled('σ', Math.sqrt(m0), 'MPa').value, stormS * Math.sqrt(m2 / m0) || 0)
        );
      },
    );
    if (hasHistory) return;
    addCheck(
      twin,
      { ...yieldCheck, subject: point.id, clause: yieldClauses[twin.platform.rules], provenance: 'modelled' },
      (sheet) => {
        const verdict = yieldCriterion(twin, point, withStaticSign(point, sheet.need(id).value));
        sheet.inputs.push(...verdict.inputs);
        return verdict;
      },
    );
  }
}
