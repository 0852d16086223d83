import type { Clause } from './clause';

const globalLoads = ['base-shear', 'overturning', 'pile-load'];

/** GOST R 71120. */
// prettier-ignore
export const gostClauses: readonly Clause[] = [
  ['6.2.4', 'The inertia of the structure, under loads that can excite it', ['base-shear', 'overturning', 'ice-resonance']],
  ['7.2.1, Table 7.1, 10.4', 'Factored stress against the yield stress, or in an accident the tensile strength', ['strength']],
  ['7.2.1, 8.6, 9.4', 'The factored sum of all loads that act at once, against the resistance over γn', globalLoads],
  ['Table 7.1', 'Movements within what operation allows', ['tilt', 'settlement', 'limit']],
  ['Table 7.1', 'Bending of plates under local pressure, in normal operation', { none: 'A gauge cannot tell that bending from the rest of the stress. `strength` holds the whole to the yield stress, which is stricter.' }],
  ['8.3.4 to 8.3.6', 'Loads from stores, helicopters and ships', { none: 'The book gives design loads, and no criterion apart from strength. A load cell or an accelerometer can be given a `limit`.' }],
  ['8.4.1', 'Explosions, dropped objects, collisions, icebergs and tsunamis', { none: 'No sensor gives these loads. Their stress is judged by `strength`, in the `accidental` mode.' }],
  ['8.4.4', 'The design and the maximum design earthquake', ['earthquake']],
  ['8.5.1.2, 8.5.3.2', 'The hundred-year weather of the design', ['limit']],
  ['8.5.1.3, 8.5.2.1', 'Wind from the worst side, with gusts on masts and lattices', globalLoads],
  ['8.5.2.2, 8.5.2.3', 'Areas in the wind, and their sheltering', { none: 'They are geometry, which the platform file gives as `windage`.' }],
  ['8.5.2.4', 'Windage that icing adds', ['windage-icing', ...globalLoads]],
  ['8.5.3, 8.5.6', 'Waves and current, with marine growth', globalLoads],
  ['8.5.4', 'The weight of snow and icing', ['accretion']],
  ['8.5.5', 'Global ice loads', [...globalLoads, 'ice-resonance']],
  ['9.5', 'Accidental combinations, with half of the main short-term load', { none: 'The halving allows for loads that are unlikely to coincide. Measured loads do, so the `accidental` mode takes them whole, with factors of 1.' }],
  ['10.1.4, 10.2, 10.3', 'The grade of steel for its temperature', ['steel-temperature']],
  ['11.2', 'Corrosion within its allowance', ['corrosion']],
  ['11.3.1', 'The ice belt covers the height at which ice bears', ['ice-belt-extent']],
  ['11.3.2.1, 11.3.4.2 to 11.3.4.4, 11.3.5.3', 'Plates and stiffeners under local ice pressure', ['ice-plate', 'ice-stiffener']],
  ['11.3.2.2', 'Ice pressure above and below the belt', { none: 'The reduced pressures are not modelled. A panel there can be listed under `ice.belt` with its own pressure channel.' }],
  ['11.3.3.1', 'Corrosion and abrasion of the belt', ['ice-abrasion']],
  ['11.3.3.2', 'Wear of rolled stiffeners', { none: 'The platform file gives their section less its wear.' }],
  ['11.3.4.1, 11.3.5.2', 'Stress in the web frames of the belt', ['strength']],
  ['11.4', 'Buckling of plates and members', ['plate-buckling', 'beam-column']],
  ['11.5.2.7', 'Piles against pushing in and pulling out', ['pile-load']],
  ['11.5.2.8, 11.5.2.12', 'Settlement and rotation of the foundation', ['settlement', 'differential-settlement', 'tilt']],
  ['11.5.2.9', 'Scour', ['scour']],
  ['11.5.2.3, 11.5.2.13', 'Piles under sideways load, and in groups', { none: "It needs a model of the soil. The design office's resistance to it belongs in `fixed.baseShearKN`." }],
  ['11.5.3', 'The stability of a gravity base', ['eccentricity', 'sliding', 'bearing', 'uplift', 'caisson-load']],
  ['11.6', 'Fatigue from waves, wind and moving ice', ['fatigue']],
];
