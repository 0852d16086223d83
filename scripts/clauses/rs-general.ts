import type { Clause } from './clause';

/** RS Part II 1, 2.1, 2.4 and 2.5, which hold for every type of platform. */
// prettier-ignore
export const rsGeneralClauses: readonly Clause[] = [
  ['1.5.1.2, 1.5.1.3', 'The steel grade suits the lowest daily mean temperature', ['steel-temperature']],
  ['1.5.1.4, 1.7.2', 'Steel that is pulled through its thickness resists tearing', { none: 'It is a choice of material. Gauges on the surface do not see that stress.' }],
  ['1.5.1.5, 1.5.1.6', 'The design yield stress, by grade and thickness', ['strength', 'beam-column']],
  ['1.6', 'Wear stays within its allowance', ['corrosion', 'ice-abrasion']],
  ['2.1.1', 'Each design condition has its limits on the weather', ['limit']],
  ['2.1.6', "The supports of mooring gear carry the line's breaking load", { none: 'It is a design load. The measured tension is in `mooring-support`, and a gauged support in `strength`.' }],
  ['2.4.2.2, 2.4.2.3.1', 'The equivalent stress in survival', ['strength', 'shear-torsion']],
  ['2.4.2.4-1', 'Normal and shear stress when operating and in transit', ['strength', 'shear-torsion']],
  ['2.4.2.3.2, 2.4.2.4-2', "Bending at a plate's supported edge may pass yield", { none: 'A gauge there is held to the stricter limit of `strength`, as strain past yield does not give the stress.' }],
  ['2.4.3.2, 2.4.3.5, 2.4.3.6', 'Buckling of a bar under compression and bending', ['beam-column']],
  ['2.4.3.3, 2.4.3.8-2', "Buckling of a shell with imperfections, or under the sea's pressure", { none: 'The method is to be agreed with the Register. Give the stress that it allows as `allowableMPa`.' }],
  ['2.4.3.4, 2.4.3.8-1', 'Limits on slenderness, and on diameter over thickness', { none: 'They do not change in service. A member beyond them is refused at the start.' }],
  ['2.4.3.7, 2.5.5.1, 2.5.5.2', 'Buckling of a plate', ['plate-buckling']],
  ['2.4.4.3 to 2.4.4.9', "Miner's sum, by element, joint category and access", ['fatigue']],
  ['2.4.4.10', 'Mean compression may lessen the range in unwelded steel', { none: 'The factor is in a figure, and leaving it out is the safe side.' }],
  ['2.4.4.11', 'The fatigue life is 1.1 times the service life', { none: 'It is a forecast. It is given with the remaining life of each joint, and has the alarm `service-life:plan`.' }],
  ['2.5.5.3', 'Compression with bending, under static and under combined loads', ['beam-column']],
  ['2.5.5.4, 2.5.6', 'Local buckling of framing, and the helideck', { none: 'They are left to other rules. A gauged place is in `strength`.' }],
];
