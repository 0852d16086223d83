import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parsePlatform } from '@plimsoll/platform';
import { sharedPath } from './shared';

/** A table of ../shared/references/jacket, as rows of numbers and text by heading. */
export function jacketTable(name) {
  const bytes = readFileSync(sharedPath(`references/jacket/${name}`));
  const [names, ...rows] = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) =>
    Object.fromEntries(cells.map((cell, i) => [names[i], Number.isNaN(Number(cell)) ? cell : Number(cell)])),
  );
}

/** The settings of a platform with the OC4 jacket that OpenFAST computed. */
export const jacketSettings = ({ structure = {}, ...others } = {}) => ({
  platform: 'oc4',
  type: 'fixed',
  rules: 'rs-2022',
  mode: 'operating',
  serviceLifeYears: 30,
  channels: {},
  site: { waterDepthM: 50, waterLevelM: 0 },
  structure: {
    joints: sharedPath('references/jacket/joints.csv'),
    members: sharedPath('references/jacket/members.csv'),
    dampingRatio: 0.02,
    dragCoefficient: 1,
    inertiaCoefficient: 2,
    marineGrowth: [{ fromZM: -40, toZM: -2, thicknessMm: 100, densityKgM3: 1100 }],
    ...structure,
  },
  ...others,
});

export const jacketPlatform = (settings) => parsePlatform(JSON.stringify(jacketSettings(settings)));
