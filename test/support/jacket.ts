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

/** `m4e1` as a place on the frame. */
export function placeOf(name) {
  const [, member, end] = /^m(\d+)e(\d)$/.exec(name);
  return { member, end: Number(end) };
}

/** Ten minutes of OpenFAST at 10 Hz. Means are taken off, as zeroed gauges would. */
export function seaRecord(name) {
  const rows = jacketTable(`${name}.csv.gz`);
  const sections = new Map(jacketTable('member-ends.csv').map((row) => [row.end, row]));
  const whole = (heading) => Float64Array.from(rows, (row) => row[heading]);
  function column(heading) {
    const values = whole(heading);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  }
  function stressMPa(end, angleDeg) {
    const { areaM2, sectionModulusM3 } = sections.get(end);
    const [axial, aboutX, aboutY] = ['AxialKN', 'MomentXKNm', 'MomentYKNm'].map((part) => column(end + part));
    const rad = (angleDeg * Math.PI) / 180;
    return axial.map(
      (kN, i) =>
        (kN / areaM2 + (aboutX[i] * Math.sin(rad) - aboutY[i] * Math.cos(rad)) / sectionModulusM3) / 1000,
    );
  }
  return { whole, column, stressMPa, isUnderWater: (end) => sections.get(end).zM < 0 };
}

/** Four gauges round each of these member ends, as channels named like `m4e1-90`. */
export const gaugesAt = (ends) =>
  Object.fromEntries(
    ends.flatMap((end) =>
      [0, 90, 180, 270].map((angleDeg) => [
        `${end}-${angleDeg}`,
        { kind: 'stress', unit: 'MPa', rateHz: 10, at: { ...placeOf(end), angleDeg } },
      ]),
    ),
  );
