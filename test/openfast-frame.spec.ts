import { waveFlow } from '@plimsoll/rules';
import {
  FrameModel,
  innerProduct,
  LoadCase,
  naturalModes,
  staticResponse,
  stripsOf,
  waveLoadHistory,
  withoutMembers,
} from '@plimsoll/structure';
import { cleanWater, piles } from '@test/frames';
import { jacketPlatform, jacketTable } from '@test/jacket';
import { describeWithShared, readSharedJson } from '@test/shared';
import { expect, test } from 'vitest';

const worstShare = (found, wanted) => Math.max(...wanted.map((value, i) => Math.abs(found[i] / value - 1)));
const report = (name, value) => (process.env.FIGURES && console.log(name, value), value);

describeWithShared('the OC4 jacket against OpenFAST', () => {
  const expected = readSharedJson('references/expected.json');
  const { frame, water } = jacketPlatform().tables.structure;
  const dry = new FrameModel(frame);
  const modes = naturalModes(dry, 10);
  const hzOf = (other) => naturalModes(new FrameModel(other), 10).map(({ hz }) => hz);

  test('mass and dry frequencies, with and without the deck', () => {
    const bare = withoutMembers(
      { ...frame, nodes: frame.nodes.map((node) => ({ ...node, massKg: 0 })) },
      frame.members.slice(112).map(({ id }) => id),
    );
    for (const [own, { massKg, hz }] of [
      [frame, expected.frequencies.withDeck],
      [bare, expected.frequencies.bareJacket],
    ]) {
      const found = hzOf(own);
      expect(new FrameModel(own).massKg / massKg).toBeCloseTo(1, 4);
      expect(report('modes 1-3', worstShare(found, hz.slice(0, 3)))).toBeLessThan(0.005);
      expect(report('modes 1-10', worstShare(found, hz))).toBeLessThan(0.01);
    }
  });

  test('mode shapes, or the planes of those that share a frequency', () => {
    const rows = jacketTable('mode-shapes.csv');
    const shapeOf = ({ shape }) =>
      Float64Array.from(rows.flatMap(({ joint }) => shape.nodeMotion(String(joint)).slice(0, 3)));
    for (const group of [[1, 2], [3], [4], [5, 6]])
      for (const number of group) {
        const truth = Float64Array.from(
          rows.flatMap((row) => ['X', 'Y', 'Z'].map((axis) => row[`mode${number}${axis}`])),
        );
        const mac = group
          .map((own) => shapeOf(modes[own - 1]))
          .reduce(
            (sum, own) =>
              sum + innerProduct(own, truth) ** 2 / innerProduct(own, own) / innerProduct(truth, truth),
            0,
          );
        expect(report('MAC', mac)).toBeGreaterThan(0.99);
      }
  });

  test.each(['37', '69'])('the drop in frequency without member %s', (id) => {
    const hz = hzOf(withoutMembers(frame, [id]));
    const points = expected.frequencies.memberRemoved[id].changePercent
      .slice(0, 3)
      .map((percent, i) => Math.abs(100 * (hz[i] / modes[i].hz - 1) - percent));
    expect(report('points', Math.max(...points))).toBeLessThan(0.1);
  });

  test('wet sway', () => {
    expect(
      report(
        'wet',
        naturalModes(new FrameModel(frame, water), 3).map(({ hz }) => hz),
      )[0] / 0.612,
    ).toSatisfy((share) => Math.abs(share - 1) < 0.02);
  });

  test.each(Object.entries(expected.static))('member forces under %s', (name, { forceKN, momentKNm }) => {
    const response = staticResponse(
      dry,
      new LoadCase(dry).atNode('65', ...[forceKN, momentKNm].map((load) => load.map((part) => 1000 * part))),
    );
    const rows = jacketTable('static-member-forces.csv').filter((row) => row.case === name);
    const worst = (columns) => {
      const pairs = rows.flatMap((row) =>
        columns.map((column) => [
          row[column],
          response.forces(row.member - 1, row.end)[column.replace('KN', 'N')] / 1000,
        ]),
      );
      return (
        Math.max(...pairs.map(([truth, own]) => Math.abs(own - truth))) /
        Math.max(...pairs.map(([truth]) => Math.abs(truth)))
      );
    };
    expect(rows).toHaveLength(240);
    expect(report('axial', worst(['axialKN']))).toBeLessThan(0.005);
    expect(report('moment', worst(['momentXKNm', 'momentYKNm', 'torsionKNm']))).toBeLessThan(0.02);
    expect(worst(['shearXKN', 'shearYKN'])).toBeLessThan(0.02);
  });

  const strips = {
    jacket: stripsOf(new FrameModel(frame, water)),
    pile: stripsOf(new FrameModel(piles([[0, 0]]), cleanWater)),
    legs: stripsOf(
      new FrameModel(
        piles([
          [6, 6],
          [6, -6],
          [-6, 6],
          [-6, -6],
        ]),
        cleanWater,
      ),
    ),
  };

  test.each(expected.regularWaves.filter(({ stretching }) => stretching === 'wheeler'))(
    'the wave $id',
    (wave) => {
      const history = waveLoadHistory(strips[wave.structure], {
        ...wave,
        levelM: 0,
        flow: waveFlow(wave, 'linear-wheeler'),
      });
      const [shears, moments] = [history.map((load) => load.shearKN), history.map((load) => load.momentKNm)];
      const found = [Math.max(...shears), Math.min(...shears), Math.max(...moments), Math.min(...moments)];
      expect(
        report(
          wave.id,
          worstShare(found, [wave.shearMaxKN, wave.shearMinKN, wave.momentMaxKNm, wave.momentMinKNm]),
        ),
      ).toBeLessThan(wave.structure === 'jacket' ? 0.03 : 0.01);
    },
  );

  test.each(expected.steadyWaves.filter(({ depthM }) => depthM === 50))(
    'a stream-function wave of $heightM m on the pile',
    (wave) => {
      const history = waveLoadHistory(strips.pile, {
        flow: waveFlow(wave, 'stream-function'),
        levelM: 0,
        towardsDeg: 30,
        currentMs: 0,
      });
      const found = ['shearKN', 'momentKNm'].map((name) => Math.max(...history.map((load) => load[name])));
      expect(
        report(
          'steep',
          worstShare(found, [wave.streamFunction.pileShearKN, wave.streamFunction.pileMomentKNm]),
        ),
      ).toBeLessThan(0.01);
    },
  );
});
