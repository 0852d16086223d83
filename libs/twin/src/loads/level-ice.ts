import { type InputsOf, rsIceLevel } from '@plimsoll/rules';

/** Ice under this share of the thickness gives less even at the greatest KV, 1.6. */
const thinnestShare = 1.6 ** (-1 / 0.9);
const searchStep = 0.98;

/**
 * The greatest load of RS 3.3.2.3.4 in ice up to the given thickness and concentration. The book's own load falls
 * where a thicker floe crushes at its drift speed, and a thinner one stops and is pressed on slowly by the pack.
 */
export function greatestLevelIceMN(ice: InputsOf<typeof rsIceLevel.inputs>): number {
  const packedMN = (thicknessM: number): number => rsIceLevel({ ...ice, thicknessM }).forceMN;
  const openMN = (thicknessM: number): number => rsIceLevel({ ...ice, thicknessM, concentration: 0 }).forceMN;
  const isPressed = (thicknessM: number): boolean => packedMN(thicknessM) > openMN(thicknessM);
  if (isPressed(ice.thicknessM)) return packedMN(ice.thicknessM);
  // Each of the two loads rises with the thickness, so only the thickest ice that is pressed on matters.
  for (let thickM = ice.thicknessM; thickM > thinnestShare * ice.thicknessM; thickM *= searchStep) {
    let thinM = thickM * searchStep;
    if (!isPressed(thinM)) continue;
    while (thickM - thinM > 1e-12 * thickM) {
      const middleM = (thinM + thickM) / 2;
      if (isPressed(middleM)) thinM = middleM;
      else thickM = middleM;
    }
    return Math.max(packedMN(thinM), openMN(ice.thicknessM));
  }
  return openMN(ice.thicknessM);
}
