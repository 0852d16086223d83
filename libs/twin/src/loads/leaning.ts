import type { Platform } from '@plimsoll/platform';
import { radiansPerDegree } from '@plimsoll/rules';
import type { TwinContext, Worksheet } from '../core';
import { Motions } from '../weather';

/** Where the manual sets no limit: a smaller tilt is not told from the error of an inclinometer's mounting. */
const levelDeg = 0.1;

/** Without `fixed.weight`, the foundation's static load, as high as the highest windage. */
function weightOf({
  fixed,
  legs,
  windage,
  site,
}: Platform): { totalKN: number; heightM: number } | undefined {
  if (fixed?.weight) return fixed.weight;
  const { piles, gravityBase: base } = fixed ?? {};
  const totalKN =
    (piles ? piles.staticKN * piles.perLeg * legs.size : 0) +
    (base?.bearing?.greatestWeightKN ?? base?.weightKN ?? 0);
  const heightM = site.waterDepthM! + Math.max(...[...windage.values()].map((part) => part.heightM));
  return totalKN > 0 ? { totalKN, heightM } : undefined;
}

/** The moment, in kN·m, that a fixed platform's weight has through its measured tilt. It is taken to act with the weather. */
export function leaningMoment(twin: TwinContext): (sheet: Worksheet) => number {
  const { platform } = twin;
  if (twin.part(Motions).axes.length === 0) {
    if (platform.fixed?.weight) twin.warn('fixed.weight', 'changes nothing without a roll or pitch channel.');
    return () => 0;
  }
  const weight = weightOf(platform);
  if (!platform.fixed?.weight)
    twin.warn(
      'fixed.weight',
      weight
        ? "is missing, so the moment from tilt takes the foundation's static load at the height of the highest windage."
        : 'is missing, so the overturning moment is only a lower bound while the platform is out of level.',
    );
  return (sheet) => {
    const tiltDeg = sheet.least('tilt.static').value;
    if (weight === undefined) {
      if (tiltDeg > (platform.tilt.limitDeg?.[twin.mode] ?? levelDeg))
        sheet.lack('the platform is out of level, and fixed.weight is not given');
      return 0;
    }
    sheet.step('with W z sin θ from the tilt');
    return (
      sheet.given('W', weight.totalKN, 'kN') *
      sheet.given('z', weight.heightM, 'm') *
      Math.sin(Math.min(90, tiltDeg) * radiansPerDegree)
    );
  };
}
