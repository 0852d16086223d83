import { cleanWater, node, piles, steel, tube } from '@test/frames';
import { describe, expect, test } from 'vitest';
import { clamped, withoutMembers } from '../frame';
import { FrameModel } from './frame-model';
import { LoadCase, weightInWater } from './load-case';
import { naturalModes } from './natural-modes';
import { staticResponse } from './response';

const [areaM2, inertiaM4] = [(Math.PI * (1.5 ** 2 - 1.42 ** 2)) / 4, (Math.PI * (1.5 ** 4 - 1.42 ** 4)) / 64];
const ei = steel.youngsModulusPa * inertiaM4;
const cantileverHz = (root, kgPerM, lengthM) =>
  (root ** 2 / (2 * Math.PI)) * Math.sqrt(ei / (kgPerM * lengthM ** 4));

describe('against closed forms', () => {
  test('a slender cantilever has its bending frequencies in pairs', () => {
    const hz = naturalModes(new FrameModel(piles([[0, 0]], { footM: -200, topM: 0 })), 4).map(
      (mode) => mode.hz,
    );
    [1.8751, 1.8751, 4.6941, 4.6941].forEach((root, i) =>
      expect(hz[i] / cantileverHz(root, 7850 * areaM2, 200)).toBeCloseTo(1, 2),
    );
  });

  test('added mass, flood water and growth slow it as their mass says', () => {
    const water = {
      ...cleanWater,
      depthM: 200,
      marineGrowth: [{ fromZM: -200, toZM: 0, thicknessMm: 100, densityKgM3: 1300 }],
    };
    const model = new FrameModel(piles([[0, 0]], { footM: -200, topM: 0, member: { flooded: true } }), water);
    const ownKgPerM = 7850 * areaM2 + (Math.PI / 4) * (1025 * 1.42 ** 2 + 1300 * (1.7 ** 2 - 1.5 ** 2));
    expect(model.massKg / (200 * ownKgPerM)).toBeCloseTo(1, 9);
    expect(
      naturalModes(model, 1)[0].hz / cantileverHz(1.8751, ownKgPerM + (Math.PI / 4) * 1025 * 1.7 ** 2, 200),
    ).toBeCloseTo(1, 3);
  });

  test('a frequency that twelve modes share is found twelve times', () => {
    const hz = naturalModes(new FrameModel(piles([0, 1, 2, 3, 4, 5].map((i) => [10 * i, 0]))), 13).map(
      (mode) => mode.hz,
    );
    expect(hz[11] / hz[0]).toBeCloseTo(1, 8);
    expect(hz[12] / hz[0]).toBeGreaterThan(6);
  });

  test('one mass on a weightless tube has three modes and no more', () => {
    const frame = {
      nodes: [node(1, 0, 0, 0, { support: clamped }), node(2, 0, 0, 100, { massKg: 1e5 })],
      members: [tube(1, 1, 2, { densityKgM3: 0 })],
    };
    const modes = naturalModes(new FrameModel(frame), 20);
    expect(modes).toHaveLength(3);
    expect(2 * Math.PI * modes[2].hz).toBeCloseTo(Math.sqrt((2.1e11 * areaM2) / 100 / 1e5), 5);
    expect(modes[0].shape.strainEnergies()[0]).toBeCloseTo((2 * Math.PI * modes[0].hz) ** 2 / 2, 6);
  });

  test('springs add their own give', () => {
    const tipM = (support) => {
      const model = new FrameModel(piles([[0, 0]], { support }));
      return staticResponse(model, new LoadCase(model).atNode('0.7', [1e5, 0, 0])).nodeMotion('0.7')[0];
    };
    expect(tipM([1e7, 'fixed', 'fixed', 'fixed', 1e10, 'fixed']) - tipM(clamped)).toBeCloseTo(
      1e5 / 1e7 + (1e5 * 70 ** 2) / 1e10,
      8,
    );
  });

  test('a clamped span carries its weight less its buoyancy with end moments of w L² / 12', () => {
    const frame = {
      nodes: [node(1, 0, 0, -10, { support: clamped }), node(2, 20, 0, -10, { support: clamped })],
      members: [tube(1, 1, 2)],
    };
    const model = new FrameModel(frame, cleanWater);
    const response = staticResponse(model, weightInWater(model));
    const downNPerM = 9.81 * (7850 * areaM2 - (1025 * Math.PI * 1.5 ** 2) / 4);
    expect(response.reactions().get('1')[2]).toBeCloseTo(10 * downNPerM, 4);
    // The member's y points down, so a load that sags it stretches the fibre at 90° in the middle.
    const perNm = 0.75 / inertiaM4 / 1e6;
    const [, , atEnd1, , , atEnd2, , , atMiddle] = response.sectionStresses();
    for (const atEnd of [atEnd1, atEnd2]) expect(atEnd).toBeCloseTo((-downNPerM * 400 * perNm) / 12, 5);
    expect(atMiddle).toBeCloseTo((downNPerM * 400 * perNm) / 24, 5);
  });
});

describe('a frame that cannot be solved', () => {
  const pile = piles([[0, 0]], { parts: 3 });
  const changed = (change) => ({
    ...pile,
    members: pile.members.map((member) => ({ ...member, ...change })),
  });
  test.each([
    [{ ...pile, nodes: [...pile.nodes, node(9, 5, 5, 5)] }, 'joint 9 is loose: no member ends at it.'],
    [
      { nodes: [...pile.nodes, node(9, 0, 0, -50)], members: [...pile.members, tube(9, 9, '0.2')] },
      /joint 9 is loose.*joint 0.0 is at the same place/,
    ],
    [withoutMembers(pile, ['0.2']), 'joint 0.2 and the 1 joined to it have no support'],
    [
      piles([[0, 0]], { support: ['fixed', 'fixed', 'fixed', 'fixed', 0, 'fixed'] }),
      /joint 0.0 .* mechanism.*turn about y/,
    ],
    [piles([[0, 0]], { support: ['fixed', 'fixed', 0, 'fixed', 'fixed', 'fixed'] }), /move along z/],
    [
      piles([[0, 0]], { support: [1e-9, 'fixed', 'fixed', 'fixed', 'fixed', 'fixed'] }),
      /joint 0.\d is held by next to nothing/,
    ],
    [changed({ thicknessM: 40 }), /^member 0.1 has a wall of 40 m .* The same holds for 2 more: 0.2, 0.3.$/],
    [changed({ youngsModulusPa: 210_000 }), "member 0.1 has a Young's modulus of 210000 Pa"],
    [changed({ densityKgM3: 7.85 }), 'density of 7.85 kg/m³'],
    [piles([[0, 0]], { footM: -50_000 }), 'Coordinates must be in metres'],
    [changed({ to: 'x' }), 'member 0.1 ends at joint x, which is not among the joints'],
  ])('names the place: %#', (frame, message) => expect(() => new FrameModel(frame)).toThrow(message));
});
