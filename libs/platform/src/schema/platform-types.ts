import { z } from 'zod';
import { byId, id, nonNegative, positive } from './fields';

export const resonance = {
  naturalPeriodsS: z.array(positive).default([]),
  resonanceBand: positive.max(0.5).default(0.2).describe('How near to a natural frequency, as a share of it, a load counts as resonant.'),
};

export const jackUpSchema = z.strictObject({
  permanent: z.boolean().default(true).describe('A mobile unit may have less crest clearance under BV Sec 5 6.1.'),
  elevated: z
    .strictObject({
      massT: positive.describe('M of BV Sec 5 4.5.2.'),
      legLengthM: positive.describe('From the footing to the hull.'),
      penetrationM: nonNegative.optional().describe('Of the footings below the seabed. Default: what is left of legLengthM after the water depth and the air gap.'),
      legInertiaM4: positive,
      youngsModulusMPa: positive,
      effectiveLengthFactor: positive.describe('2 for a pinned footing.'),
      dampingRatio: z.number().min(0.001).max(0.2),
      legLoadKN: positive.describe('The largest leg reaction without weather.'),
      weightKN: positive.describe('The least weight on the seabed, less buoyancy.'),
      rightingKNm: positive.describe('The least stabilising moment.'),
      friction: positive.describe('Between footing and seabed.'),
      preloadKN: positive.describe('What each leg was preloaded to.'),
      legOffsetM: nonNegative.describe('From guide clearance and fabrication: e1 + e3 of BV Sec 5 4.2.1.'),
      legMomentKNm: positive.describe('The allowable moment in a leg at the lower guide, in a storm.'),
    })
    .optional(),
  legReserves: z.array(id).default([]).describe('Length channels with the leg left above the upper guide.'),
  spudcans: byId(
    z.strictObject({
      penetration: id.describe('A length channel with the depth of the footing below the seabed.'),
      maxM: positive.describe('The greatest penetration of the site assessment.'),
      minM: positive.optional().describe('The least, once the unit stands on location.'),
    }),
  ).prefault({}),
  legLoads: byId(
    z.strictObject({
      load: id.describe('A force channel with the load that the leg carries. Compression is positive.'),
      belowKN: nonNegative.describe("The leg's own weight in water that the channel does not see."),
      maxPreloadKN: positive.describe('The greatest reaction that leg and footing may take while preloading.'),
    }),
  ).prefault({}).describe('Measured leg loads. They need `elevated` for the preload.'),
  pinions: byId(
    z.strictObject({
      load: id.describe('A force channel on a pinion or a jack.'),
      jackingKN: positive.describe('Its rating while jacking.'),
      preloadJackingKN: positive.optional().describe('Its rating while preloading. Default: jackingKN.'),
      brakeKN: positive.describe('The load at which its brake slips.'),
    }),
  ).prefault({}),
  fixationSystem: z.boolean().default(false).describe("Whether chocks take the storm load off the pinions. It lowers the brakes' safety factor from 1.3 to 1.2."),
  rackPhase: byId(z.strictObject({ channels: z.array(id).min(2).describe("Displacement channels on one leg's chords."), limitMm: positive })).prefault({}),
  punchThroughDeg: positive.optional().describe('The change of tilt within 30 s that counts as sudden while preloading; for a slower sensor, between two samples.'),
  transit: z
    .strictObject({
      limitDeg: positive.describe('The allowable amplitude of roll or pitch.'),
      legMassT: positive,
      legLengthM: positive.describe('Above the upper guide.'),
      guideHeightM: nonNegative.describe('Of the upper guide above the waterline.'),
      legMomentKNm: positive.describe('The allowable moment at the upper guide, less that of the design wind.'),
    })
    .optional(),
  touchdown: z
    .strictObject({
      inertiaTM2: positive.describe('Of the unit in roll or pitch, with added mass.'),
      stiffnessKNPerM: positive.describe('Of a lowered leg, sideways.'),
      axialStiffnessKNPerM: positive.optional().describe('Required under bv-nr534, as are armM and allowableVerticalKN.'),
      armM: positive.optional().describe('From the centre of flotation to the leg.'),
      allowableKN: positive.describe('Sideways, at the footing.'),
      allowableVerticalKN: positive.optional(),
    })
    .optional(),
});
