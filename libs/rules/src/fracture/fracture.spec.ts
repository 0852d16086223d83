import { describeWithShared, readSharedJson } from '@test/shared';
import { expect, test } from 'vitest';
import {
  CalibratedJoint,
  crackFailureProbability,
  detectionCurves,
  FoundCrack,
  growthPace,
  missProbability,
  snCurve,
} from '../index';

describeWithShared('crack growth by quadrature', () => {
  test('agrees with the reference within 3%', () => {
    const errors = readSharedJson('references/crack-growth.json').map(
      ({ inputs, expected }) =>
        crackFailureProbability(inputs).probabilityOfFailure / expected.probabilityOfFailure - 1,
    );
    console.info(`crack growth: ${errors.map((error) => `${(100 * error).toFixed(2)}%`).join(' ')}`);
    expect(errors).toHaveLength(7);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.03);
  });
});

const certain = {
  initialDepthMeanMm: 1,
  criticalDepthMm: 20,
  stressRangeMPa: 70,
  stressRangeStdMPa: 0,
  cyclesPerYear: 1e6,
  m: 3,
  lnC: -31,
  lnCStd: 0,
};

test.each([
  [3, -31, 0.7],
  [3, -31, 3],
  [2, -27, 20],
])('with only the first depth uncertain, m = %d, it is the chance of a deep enough flaw', (m, lnC, years) => {
  const grown = Math.exp(lnC) * (70 * Math.sqrt(Math.PI)) ** m * 1e6 * years;
  const fatalMm = m === 2 ? 20 * Math.exp(-grown) : (20 ** -0.5 + grown / 2) ** -2;
  expect(
    crackFailureProbability({ ...certain, m, lnC, years }).probabilityOfFailure / Math.exp(-fatalMm),
  ).toBeCloseTo(1, 1);
});

test.each([
  [{ inspectedYear: 1 }, /needs both/],
  [{ inspectedYear: 6, detectableMeanMm: 1 }, /after the 5 years/],
  [{ criticalDepthMm: 1 }, /less than criticalDepthMm/],
  [{ inspectedYear: 'x' }, /inspectedYear must be 0 or more, if given/],
])('%j is refused', (changes, message) => {
  expect(() => crackFailureProbability({ ...certain, years: 5, ...changes })).toThrow(message);
});

const model = {
  law: { depthExponent: 1.125, criticalDepthMm: 25 },
  initialDepthMm: 0.1,
  atFailure: { median: 2.5, spread: 0.55 },
  pace: () => 2,
};

// Φ(−z), from tables.
test.each([
  [2.3263, 1e-2],
  [3.719, 1e-4],
  [4.2649, 1e-5],
  [4.7534, 1e-6],
])('before any inspection it has the S-N reliability, at β = %d', (beta, probability) => {
  for (const spread of [0.2, 1, 1.8]) {
    // The past's error is in the grid of lives or, where the future's is less, among the loadings.
    for (const future of [0.1, 2]) {
      const joint = new CalibratedJoint(model, { past: [spread], future });
      const damage = 2.5 * Math.exp(-beta * Math.hypot(0.55, spread));
      expect(Math.abs(joint.odds.failedBy(joint.loadsOf([damage], 0)) / probability - 1)).toBeLessThan(0.02);
    }
  }
});

test('the built-in curves find a crack nine times in ten at the depth that their constants give', () => {
  const missed = [
    ['mpi', 1.16 * 9 ** (1 / 0.9)],
    ['acfm-dry', 0.45 * 9 ** (1 / 0.9)],
    ['eddy-current-ground', 0.4 * 9 ** (1 / 1.43)],
  ].map(([method, depthMm]) => missProbability(detectionCurves.get(method), depthMm));
  expect(missed).toEqual(missed.map(() => expect.closeTo(0.1, 9)));
});

test('under the knee a crack that has started outruns the damage by (knee / range)²', () => {
  const curve = snCurve('dnv-c203/D/air');
  const ranges = [{ rangeMPa: 1, cycles: 1e6 }];
  // The knee is at 1e7 cycles, so half its range lasts 32e7.
  expect([
    growthPace(curve, 1e6 / 32e7, ranges),
    growthPace(curve, 1, ranges),
    growthPace(snCurve('dnv-c203/D/free-corrosion'), 1e-3),
  ]).toEqual([expect.closeTo(4, 3), 1, 1]);
});

test("two sizings give a crack's own speed, whatever was expected of it", () => {
  // ∫ da / a^1.125 is 8 a^−0.125.
  const left = (fromMm, toMm) => fromMm ** -0.125 - toMm ** -0.125;
  for (const between of [0.03, 0.3]) {
    const crack = new FoundCrack(
      model,
      [
        { depthMm: 1, damage: 0.001 },
        { depthMm: 8, damage: 0.001 + between },
      ],
      0,
    );
    const expected = (between * left(8, 25)) / left(1, 8);
    const [early, late] = [0.6, 1.7].map((share) => crack.odds.failedBy(crack.loadsOf(share * expected)));
    expect([early < 0.1, late > 0.9]).toEqual([true, true]);
    expect(crack.odds.depthsAt(crack.loadsOf(0), [0.5])[0] / 8).toSatisfy(
      (ratio) => ratio > 0.8 && ratio < 1.2,
    );
  }
});
