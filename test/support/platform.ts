import { parsePlatform } from '@plimsoll/platform';
import { stringify } from 'yaml';

export const startMs = Date.UTC(2026, 0, 5, 10);

export const steel = { yieldMPa: 355, tensileMPa: 490, thicknessMm: 25, youngsModulusMPa: 206000 };

/** A fixed RS platform with one gauge and one point; `settings` replace its top-level entries. */
export function platformWith(settings = {}) {
  return parsePlatform(
    stringify({
      platform: 'test',
      type: 'fixed',
      rules: 'rs-2022',
      mode: 'operating',
      serviceLifeYears: 25,
      channels: { g1: { kind: 'stress', unit: 'MPa', rateHz: 10 } },
      points: { joint: { stress: { g1: 1 }, element: 'primary', steel } },
      ...settings,
    }),
  );
}
