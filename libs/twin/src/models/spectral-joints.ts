import type { Point } from '@plimsoll/platform';
import {
  dirlikDamagePerS,
  largestAmplitudeAtFractile,
  mixMoments,
  narrowBandDamagePerS,
  rangeFactor,
} from '@plimsoll/rules';
import { addValue, isAvailable, type TwinContext, UnknownInput, Worksheet } from '../core';
import { thinningFactor } from '../life/thickness';
import { Fatigue, type Joint } from '../fatigue';
import { type SeaRecord, type SeaState, SeaStates } from '../sea';
import { addModelledYieldCheck } from '../strength';
import { PointStresses } from '../stress';
import { Weather } from '../weather';
import { type ModelStep, ReworkableDamage } from './reworkable-damage';
import { type Response, type Sea, seaOf, SpectralResponse } from './spectral-response';
import { SteppedDamage } from './stepped-damage';

const stormS = 10_800;

/** Joints with stress transfer functions. Where a joint has a stress history too, they only fill its holes. */
export class SpectralJoints {
  private readonly seas: SeaStates;
  /** By point: the last sea that was asked about, and its response. */
  private readonly present = new Map<string, { key: string; spectrum: unknown; response: Response }>();

  constructor(private readonly twin: TwinContext) {
    this.seas = twin.part(SeaStates);
    twin.part(Weather);
    twin.part(SpectralResponse);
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
      if (joint) joint.rateModel = (sea) => this.damagePerS(joint, sea);
      if (joint && !hasHistory) this.keepDamage(joint);
      if (this.seas.hasSensor) this.addLargestStress(point, hasHistory);
    }
  }

  /** The response to the sea as it is now, or as it is being assumed. */
  private responseNow(sheet: Worksheet, point: Point): Response {
    const { twin } = this;
    const sea = {
      hsM: sheet.need('sea.hm0').value,
      tzS: sheet.need('sea.tz').value,
      anglesDeg: twin.part(Weather).anglesOf(sheet, 'sea.direction').map(Math.round),
    };
    const spectrum = twin.values.isAssuming ? undefined : this.seas.now().spectrum;
    const [offBowDeg, other] = sea.anglesDeg;
    const isDirected = spectrum?.directionsDeg !== undefined && other === undefined;
    const headingDeg = isDirected ? Math.round(sheet.need('sea.direction').value - offBowDeg!) : undefined;
    const key = [...Object.values(sea), headingDeg, thinningFactor(twin, point)].join();
    const known = this.present.get(point.id);
    if (known?.key === key && known.spectrum === spectrum) return known.response;
    const response = twin.part(SpectralResponse).to(point, { ...sea, headingDeg, spectrum });
    this.present.set(point.id, { key, spectrum, response });
    return response;
  }

  private damagePerS({ point, settings }: Joint, sea: Sea): number {
    const response = this.twin.part(SpectralResponse).to(point, sea);
    const moments = mixMoments(
      [(response.outside ?? response).moments],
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
    const model = new SteppedDamage(twin, 'spectral', point.id, 2 * seas.windowMs + 3_600_000, () => {
      const { outside } = this.responseNow(new Worksheet(twin), point);
      if (outside) throw new UnknownInput(outside.reason);
    });
    const stepOf = (sea: SeaState, record: SeaRecord = seas): ModelStep => {
      const startMs = Date.parse(sea.start);
      // A buoy that reports less often than the windows close speaks for the time to its next report.
      const seconds = Math.max(Date.parse(sea.end) - startMs, seas.sensors.height?.periodMs ?? 0) / 1000;
      return {
        startMs,
        seconds,
        damage: seconds * this.damagePerS(joint, seaOf(sea, record.spectrumAt(startMs))),
      };
    };
    const { tables, seaState } = twin.platform;
    const recipe = [
      tables.transferFunctions.get(point.id),
      point.modelBias,
      point.steel.thicknessMm,
      settings.curve,
      settings.scf,
      settings.spectralMethod,
      seaState.spreading,
    ];
    joint.models.push(model);
    joint.reworkable = new ReworkableDamage(twin, point.id, model, recipe, (fromMs, toMs, record = seas) =>
      record.between({ fromMs, toMs }).map((sea) => stepOf(sea, record)),
    );
    seas.subscribe((sea) => {
      const { startMs, damage, seconds } = stepOf(sea);
      model.book(startMs, damage, seconds);
    });
  }

  private addLargestStress(point: Point, hasHistory: boolean): void {
    const { twin } = this;
    const id = `${point.id}.largestStress`;
    addValue(
      twin,
      {
        id,
        title: `Largest stress to expect in 3 hours at ${point.id}`,
        unit: 'MPa',
        provenance: 'modelled',
        clause: 'DNV 4.2 e',
      },
      (sheet) => {
        const { moments, outside } = this.responseNow(sheet, point);
        if (outside) sheet.lack(outside.reason);
        sheet.step('|static| + σ √(−2 ln(1 − 0.9^(1/N))), the 90% fractile, from the transfer function');
        const stdMPa = sheet.modelled('σ', Math.sqrt(moments.m0), 'MPa').value;
        const cycles = sheet.modelled('N', stormS * Math.sqrt(moments.m2 / moments.m0) || 0).value;
        return (
          thinningFactor(twin, point) * Math.abs(point.staticStressMPa ?? 0) +
          largestAmplitudeAtFractile(stdMPa, cycles, 0.9)
        );
      },
    );
    if (!hasHistory) addModelledYieldCheck(twin, point, (sheet) => sheet.least(id).value);
  }
}
