import { node, tube } from '@test/frames';
import { describe, expect, test } from 'vitest';
import { Connections } from './connections';
import { scfsOfK, scfsOfX, scfsOfY } from './efthymiou';
import { hotSpotsOf, tubularJointOf } from './hot-spots';

const rad = (deg) => (deg * Math.PI) / 180;
const listed = ({ chord, brace }) =>
  [chord, brace].flatMap(({ axialCrown, axialSaddle, inPlane, outOfPlane }) => [
    axialCrown,
    axialSaddle,
    inPlane,
    outOfPlane,
  ]);

describe("Efthymiou's factors against a separate calculation", () => {
  const shape = { beta: 0.6, gamma: 16, tau: 0.55, alpha: 9, thetaRad: rad(50) };
  const other = { beta: 0.45, tau: 0.4, thetaRad: rad(35) };
  test.each([
    ['Y', scfsOfY(shape, 0.7), [2.588, 5.902, 2.242, 4.88, 2.18, 4.475, 2.847, 4.214]],
    ['X', scfsOfX(shape), [1.791, 8.995, 2.242, 4.592, 2.16, 5.828, 2.847, 3.966]],
    ['K with a gap', scfsOfK(shape, other, 0.15), [4.17, 4.17, 2.242, 4.826, 3.213, 3.213, 2.847, 4.168]],
    [
      'K with an overlap',
      scfsOfK(shape, other, -0.2),
      [2.747, 2.747, 2.242, 5.037, 3.047, 3.047, 3.246, 4.35],
    ],
  ])('%s', (_, scfs, expected) =>
    listed(scfs).forEach((scf, i) => expect(scf).toBeCloseTo(expected[i], 2.7)),
  );
});

describe('a chord with two braces at 45° on one side, and one opposite', () => {
  const frameWith = (thicknessM) => ({
    nodes: [
      node('o', 0, 0, 0),
      node('up', 0, 0, 10),
      node('down', 0, 0, -6),
      node('a', 7, 0, 7),
      node('b', 7, 0, -7),
      node('c', -7, 0, -7),
      node('d', 0, 7, 0),
    ],
    members: [
      ...['up', 'down'].map((end) => tube(end, 'o', end, { diameterM: 1, thicknessM })),
      ...['a', 'b', 'c', 'd'].map((end) => tube(end, 'o', end, { diameterM: 0.5, thicknessM: 0.0125 })),
    ],
  });
  const connections = new Connections(frameWith(0.025));
  const connection = connections.at(2, 1);

  /** One pattern, with these axial stresses at end 1 of the braces a, b and c. */
  function jointUnder(stresses, at = connection) {
    const patterns = new Float32Array(54);
    stresses.forEach((mpa, i) => (patterns[9 * (2 + i)] = mpa));
    return tubularJointOf(at, 6, { size: 1, patterns, leftOver: new Float32Array(54) }, 0.7);
  }

  test('has its ratios, its gap and its plane', () => {
    expect(connections.at(0, 1)).toBeUndefined();
    expect(connections.at(2, 2)).toBeUndefined();
    expect(connection.shape).toEqual({
      beta: 0.5,
      tau: 0.5,
      gamma: 20,
      alpha: 16,
      thetaRad: expect.closeTo(rad(45)),
    });
    expect(connection.neighbours.map(({ zeta }) => zeta)).toEqual([
      expect.closeTo(1 - 0.5 * Math.SQRT2),
      undefined,
    ]);
    // The brace's x is level and across the joint's plane, so the crowns are on its y.
    expect(Math.abs(connection.crownDeg)).toBeCloseTo(90);
  });

  test.each([
    [[1, -1, 0], { k: 1, x: 0, y: 0 }],
    [[1, 0, 1], { k: 0, x: 1, y: 0 }],
    [[1, 1, 0], { k: 0, x: 0, y: 1 }],
    [[1, -0.5, 0.25], { k: 0.5, x: 0.25, y: 0.25 }],
  ])('is classed by the path of the forces %j', (stresses, loadPath) => {
    for (const [name, share] of Object.entries(loadPath))
      expect(jointUnder(stresses).loadPath[name]).toBeCloseTo(share);
  });

  test('has the eight stresses of DNV-RP-C203 3.3.2 on each side', () => {
    const side = { axialCrown: 2, axialSaddle: 6, inPlane: 3, outOfPlane: 5 };
    const spots = hotSpotsOf({ ...connection, crownDeg: 90 }, { chord: side, brace: side });
    // 10 MPa axial, 4 of bending in the plane, which peaks at 90°, and 1 out of it, which peaks at 180°.
    const stresses = spots.map(({ weights: [a, b, c] }) => 10 * a - 1 * b + 4 * c);
    const [inPlane, outOfPlane] = [12 * Math.SQRT1_2, 5 * Math.SQRT1_2];
    const expected = [
      32,
      40 + inPlane + outOfPlane,
      65,
      40 - inPlane + outOfPlane,
      8,
      40 - inPlane - outOfPlane,
      55,
      40 + inPlane - outOfPlane,
    ];
    expect(stresses).toEqual([...expected, ...expected].map((mpa) => expect.closeTo(mpa)));
  });

  test('is flagged outside the range, and takes no relief from being there', () => {
    const thick = new Connections(frameWith(0.08)).at(2, 1);
    const { outsideRange, scfs } = jointUnder([1, 1, 0], thick);
    expect(outsideRange).toEqual(['τ = 0.156 is outside 0.2 to 1', 'γ = 6.25 is outside 8 to 32']);
    expect(scfs.brace.axialSaddle).toBeCloseTo(
      scfsOfY({ ...thick.shape, tau: 0.2, gamma: 8 }, 0.7).brace.axialSaddle,
    );
    expect(Math.min(...listed(scfs))).toBe(1.5);
    expect(jointUnder([1, 1, 0]).outsideRange).toEqual([]);
  });
});
