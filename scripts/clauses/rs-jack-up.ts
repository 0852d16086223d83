import type { Clause } from './clause';

const elevated = ['overturning', 'sliding', 'preload', 'leg-moment'];

/** RS Part II 3.1, 4.1 and 4.2: jack-ups. */
// prettier-ignore
export const rsJackUpClauses: readonly Clause[] = [
  ['3.1.1.1, 3.1.8', 'Strength in each condition, with preloading judged as survival', ['strength', 'beam-column', 'plate-buckling', 'shear-torsion']],
  ['3.1.1.2', 'The clearance under the hull', ['air-gap']],
  ['3.1.1.3', 'The height of the helideck in a long transit', { none: 'It is settled before the voyage, for the wave of 50 years.' }],
  ['3.1.1.5, 3.1.2', "The natural frequency, with the seabed's hold on the footings", ['natural-frequency', ...elevated]],
  ['3.1.1.4, 3.1.3 to 3.1.5', 'Wind, waves and current from the worst side, and the forces in the legs', elevated],
  ['3.1.6', 'The legs withstand the earthquakes of 100 and 500 years', { none: "The dynamic factor is in a figure. An accelerometer can be put under `limits`, and the legs' stress is in `strength`." }],
  ['3.1.7', 'Heel, trim and axial force stay within their limits while preloading and pulling legs', ['leg-moment', 'preload-load', 'jacking-overload', 'tilt', 'punch-through']],
  ['3.1.9', 'The load on a raised leg in roll and pitch', ['transit-leg', 'transit-motion']],
  ['3.1.10', 'A leg withstands striking the seabed', ['leg-impact']],
  ['3.1.11', 'Ice on the legs', elevated],
  ['3.1.12', 'Wind sheds vortices at the natural period of a slender part', { none: "It needs each part's period and Strouhal number. The cycles count in `fatigue` where they are gauged." }],
  ['4.1.3, 4.2.3', 'No leg carries more than its preload allows', ['preload', 'leg-load', 'penetration']],
  ['4.2.1-1', 'Stability against overturning', ['overturning']],
  ['4.2.1-2', "The seabed's moment on wide footings may be counted", { none: 'It needs a soil model, and leaving it out is the safe side.' }],
  ['4.2.2', 'Stability against sliding', ['sliding']],
];
