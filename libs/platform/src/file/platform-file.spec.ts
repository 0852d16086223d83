import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeWithShared, sharedPath } from '@test/shared';
import { afterAll, describe, expect, it } from 'vitest';
import { loadPlatform, loadPlatforms, parsePlatform } from './platform-file';

const good = `platform: beta
type: jack-up
rules: rs-2022
mode: survival
serviceLifeYears: 20
channels:
  g1: { kind: strain, unit: m/m, rateHz: 50 }
  sea: { kind: wave-elevation, unit: cm, rateHz: 2 }
points:
  chord:
    stress: { g1: 1 }
    element: special
    steel: { yieldMPa: 460, thicknessMm: 40, youngsModulusMPa: 210000 }
    fatigue:
      curve: dnv-c203/F/air
      scf: 1.3
      access: hard
      jointCategory: I
`;

describeWithShared('the minimal platform file', () => {
  it('loads as it is', () => {
    const platform = loadPlatform(sharedPath('minimal-platform.yaml'));
    expect([...platform.channels.keys()]).toEqual(['sg1', 'eta', 'wind', 'roll']);
    expect(platform.points.get('leg-a').steel.yieldMPa).toBe(355);
  });
});

describe('a mistake in a platform file', () => {
  it.each([
    [
      '{ g1: 1 }',
      '{ g9: 1 }',
      '11: points.chord.stress names channel "g9", which is not defined. Did you mean "g1"?',
    ],
    ['{ g1: 1 }', '{ sea: 1 }', '11: points.chord.stress names channel "sea", whose kind is wave-elevation.'],
    ['{ g1: 1 }', '{}', '11: points.chord.stress needs at least one channel'],
    [
      'thicknessMm',
      'thickness',
      '13: points.chord.steel.thickness is not a setting. Did you mean "thicknessMm"?',
    ],
    [
      'kind: strain',
      'kind: stain',
      '7: channels.g1.kind is "stain", which is not known. Did you mean "strain"?',
    ],
    ['unit: cm', 'unit: knots', '8: channels.sea.unit is "knots", which is not a unit of wave-elevation.'],
    [
      'F/air',
      'F/ari',
      '15: points.chord.fatigue.curve is "dnv-c203/F/ari", which is not known. Did you mean "dnv-c203/F/air"?',
    ],
    [
      'dnv-c203/F/air',
      '{ m1: 3, logA1: 12, thicknessExponent: 0, referenceThicknessMm: 25 }',
      '15: points.chord.fatigue.curve.stress is missing.',
    ],
    ['      scf: 1.3\n', '', '14: points.chord.fatigue.scf is missing.'],
    [
      'scf: 1.3',
      'scf: 1,3',
      '16: points.chord.fatigue.scf is "1,3", but must be a number. Use a decimal point.',
    ],
    ['rateHz: 2 ', 'rateHz: 2,5 ', '8: channels.sea.5 is not a setting. A decimal comma'],
    ['rateHz: 50', 'rateHz: 0', '7: channels.g1.rateHz is 0, but must be more than 0.'],
    ['210000', '210', '13: points.chord.steel.youngsModulusMPa is 210, but must be at least 10000.'],
    [', youngsModulusMPa: 210000', '', '13: points.chord.steel.youngsModulusMPa is missing.'],
    ['      jointCategory: I\n', '', '14: points.chord.fatigue.jointCategory is missing.'],
    [
      'rs-2022',
      'dnv-c103',
      '3: rules is dnv-c103, which does not cover a jack-up platform. Use rs-2022 or bv-nr534.',
    ],
    ['  sea:', '  g1:', '8: this is not valid YAML: Map keys must be unique'],
    ['  sea:', '  sea/1:', '8: channels.sea/1 is not a usable id.'],
    [good, '# nothing yet', '1: the file is empty.'],
  ])('is named with its line: %j to %j', (from, to, expected) => {
    expect(() => parsePlatform(good.replace(from, to), 'beta.yaml')).toThrow(`beta.yaml:${expected}`);
  });

  it('is reported once when a setting is misspelt, and beside the other mistakes', () => {
    const text = good.replace('element:', 'elemnt:').replace('mode: survival', 'mode: storm');
    expect(() => parsePlatform(text)).toThrow(
      /^platform.yaml:4: mode is "storm".*\nplatform.yaml:12: points.chord.elemnt is not a setting[^\n]*$/,
    );
  });
});

describe('a platform file on disk', () => {
  const folder = mkdtempSync(join(tmpdir(), 'plimsoll-'));
  const saved = (name, bytes) => {
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  };
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each([
    ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${good.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', Buffer.from(`\uFEFF${good}`, 'utf16le')],
    ['a Windows-1252 comment', Buffer.from(`# 20 °C\n${good}`, 'latin1')],
  ])('reads alike with %s', (_, bytes) => {
    expect(loadPlatform(saved('variant.yaml', bytes))).toEqual({
      ...parsePlatform(good),
      text: expect.stringContaining('platform: beta'),
    });
  });

  it('is refused when a name would be garbled', () => {
    expect(() => loadPlatform(saved('name.yaml', Buffer.from(`name: Nordsjøen\n${good}`, 'latin1')))).toThrow(
      /:1: name has characters that are not UTF-8/,
    );
  });

  it('may not share its id with another', () => {
    expect(() => loadPlatforms([saved('a.yaml', good), saved('b.yaml', good)])).toThrow(
      /"beta" is already defined in .*a\.yaml/,
    );
  });
});
