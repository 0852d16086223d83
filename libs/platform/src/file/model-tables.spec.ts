import { tempDir } from '@test/services';
import { platformSettings, writeFile } from '@test/system';
import { expect, test } from 'vitest';
import { loadPlatform } from './platform-file';

function tablesOf(settings, csv) {
  const dir = tempDir();
  writeFile('table.csv', csv, dir);
  return loadPlatform(writeFile('alpha.yaml', platformSettings(settings), dir)).tables;
}

test("a comment is passed over, and a spreadsheet's error is not", () => {
  const scatter = (first) =>
    tablesOf({ site: { scatter: 'table.csv' } }, `hsM,tzS,share\n${first},5,1\n2,6,3\n`).scatter.seas;
  expect(scatter('# left out: 1')).toEqual([{ hsM: 2, tzS: 6, share: 1 }]);
  expect(() => scatter('#DIV/0!')).toThrow(/table.csv:2: "#DIV\/0!" under "hsM" is not a number/);
});

test('a column of remarks is no mode', () => {
  const { modeShapes } = tablesOf({ modal: { shapes: 'table.csv' } }, 'id;sway;Remarks\ng1;2,5;checked\n');
  expect([...modeShapes]).toEqual([['g1', [2.5]]]);
});

test('a row of units is read where it agrees with the names, and refused where it does not', () => {
  const scatter = (units) =>
    tablesOf({ site: { scatter: 'table.csv' } }, `hsM,Tz (s),share\n${units}\n2,6,3\n`).scatter.seas;
  expect(scatter('[m],sec,%')).toEqual([{ hsM: 2, tzS: 6, share: 1 }]);
  expect(() => scatter('ft,s,-')).toThrow(/table.csv:2: "hsM" is marked "ft"/);
});

test('an optional setting that is left empty counts as not given, but an empty channel is refused', () => {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 10, name: null, quality: null };
  const load = (settings) => loadPlatform(writeFile('alpha.yaml', platformSettings(settings), tempDir()));
  expect(load({ feeds: null, site: null, channels: { g1: gauge } }).channels.get('g1').quality).toEqual({});
  expect(() => load({ channels: { g1: gauge, g2: null } })).toThrow(/channels.g2/);
});
