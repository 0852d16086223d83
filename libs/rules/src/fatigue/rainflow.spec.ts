import { astmCycles, damageOnCurveD, referenceRecords } from '@test/records';
import { describeWithShared } from '@test/shared';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  copyResidue,
  countHalfCycles,
  countRainflow,
  countSamples,
  CycleTally,
  emptyResidue,
  histogramBins,
  histogramDamage,
  joinResidues,
  rangeBinKey,
  snCurve,
} from '..';

function cycleList() {
  const cycles = [];
  const record = (ranges, times, count, weight) => {
    for (let i = 0; i < count; i++) cycles.push([ranges[i], weight, times[i]]);
  };
  return { cycles, record };
}

function cyclesOf(values) {
  const list = cycleList();
  countRainflow(Float64Array.from(values), list);
  return list.cycles;
}

function byRange(cycles) {
  const counts = {};
  for (const [range, count] of cycles) counts[range] = (counts[range] ?? 0) + count;
  return counts;
}

function tallyOf(values, curve = 'dnv-c203/D/air', scf = 1, thicknessMm = 25) {
  const tally = new CycleTally({ curve: snCurve(curve), scf, thicknessMm });
  countRainflow(Float64Array.from(values), tally);
  return tally;
}

const series = (values, from = 0, to = values.length) => ({
  startMs: from,
  periodMs: 1,
  values: Float64Array.from(values.slice(from, to)),
});

describeWithShared('measured records', () => {
  const records = referenceRecords();

  it('are all found', () => expect(records).toHaveLength(70));

  it.each(records)('$name gives the reference cycles and damage', ({ read, expected }) => {
    const values = read();
    const cycles = cyclesOf(values);
    const moment = (m) => cycles.reduce((sum, [range, count]) => sum + count * range ** m, 0);
    expect(values).toHaveLength(expected.samples);
    expect(moment(0)).toBe(expected.rainflow.total_count);
    expect(moment(3) / expected.rainflow.sum_n_range3).toBeCloseTo(1, 9);
    expect(moment(5) / expected.rainflow.sum_n_range5).toBeCloseTo(1, 9);
    const stress = values.map((value) => value * expected.scale_mpa_per_unit);
    expect(tallyOf(stress).damage / expected.miner.D_air.damage).toBeCloseTo(1, 8);
    expect(
      tallyOf(stress, 'dnv-c203/F3/seawater-cp').damage / expected.miner.F3_seawater_cp.damage,
    ).toBeCloseTo(1, 8);
  });
});

describe('rainflow', () => {
  it.each([
    ['the example of ASTM E1049', [-2, 1, -3, 5, -1, 3, -4, 4, -2], { 3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5 }],
    ['no samples', [], {}],
    ['one sample', [3], {}],
    ['two samples', [3, 5], { 2: 0.5 }],
    ['a constant', [3, 3, 3, 3], {}],
    ['a monotonic history', [5, 4, 4, 2, 1], { 4: 0.5 }],
    ['plateaus', [1, 1, 4, 4, 4, 2, 2, 0, 0], { 3: 0.5, 4: 0.5 }],
    ['a peak beside missing samples', [NaN, 0, NaN, 9, NaN, Infinity, 1], { 9: 0.5, 8: 0.5 }],
  ])('counts %s', (_, values, expected) => expect(byRange(cyclesOf(values))).toEqual(expected));

  it('counts a slow swell under fast cycles that arrive in windows', () => {
    const values = Array.from({ length: 4000 }, (_, i) => 50 * Math.sin((i * Math.PI) / 1000) + (i % 2));
    const [residue, list] = [emptyResidue(), cycleList()];
    for (let from = 0; from < 4000; from += 100)
      countSamples(residue, series(values, from, from + 100), list);
    expect(Math.max(...list.cycles.map(([range]) => range))).toBeLessThan(2);
    countHalfCycles(residue, list);
    expect(Math.max(...list.cycles.map(([range]) => range))).toBeCloseTo(101, 2);
    expect(byRange(list.cycles)).toEqual(byRange(astmCycles(values)));
  });

  it('gives the same cycles at the same times however a history full of ties is split and joined', () => {
    const sample = fc.oneof({ arbitrary: fc.integer({ min: -3, max: 3 }), weight: 9 }, fc.constant(NaN));
    const property = fc.property(
      fc.array(sample, { size: 'large', maxLength: 60 }),
      fc.infiniteStream(fc.nat()),
      (values, picks) => {
        const list = cycleList();
        const count = (from, to) => {
          const pick = picks.next().value;
          const cut = from + (pick % (to - from + 1));
          const residue = cut === from || cut === to ? emptyResidue() : count(from, cut);
          if (cut === from || cut === to) countSamples(residue, series(values, from, to), list);
          else if (picks.next().value % 3 === 0) countSamples(residue, series(values, cut, to), list);
          else joinResidues(residue, JSON.parse(JSON.stringify(count(cut, to))), list);
          return residue;
        };
        countHalfCycles(count(0, values.length), list);
        expect(list.cycles.map(String).toSorted()).toEqual(cyclesOf(values).map(String).toSorted());
        expect(byRange(list.cycles)).toEqual(byRange(astmCycles(values)));
      },
    );
    fc.assert(property, { seed: 1049, numRuns: 2000 });
  });

  it('gives a long history the cycles and times that it gives sample by sample', () => {
    const shape = fc.record({
      length: fc.integer({ min: 1, max: 5000 }),
      levels: fc.constantFrom(2, 5, 1e6),
      missing: fc.constantFrom(0, 0.001, 0.2),
      seed: fc.nat(),
    });
    const property = fc.property(shape, ({ length, levels, missing, seed }) => {
      const values = fc
        .sample(fc.noBias(fc.nat(1e9)), { seed, numRuns: length })
        .map((pick) => (pick < missing * 1e9 ? NaN : pick % levels));
      const [residue, list] = [emptyResidue(), cycleList()];
      values.forEach((_, i) => countSamples(residue, series(values, i, i + 1), list));
      countHalfCycles(residue, list);
      const cycles = cyclesOf(values);
      expect(cycles.map(String).toSorted()).toEqual(list.cycles.map(String).toSorted());
      expect(byRange(cycles)).toEqual(byRange(astmCycles(values)));
    });
    fc.assert(property, { seed: 1049, numRuns: 100 });
  });

  it.each([
    ['constant amplitude', (i) => [0, 5, 0, -5][i % 4], 5],
    ['the same ring-down again and again', (i) => (i % 2 ? 1 : -1) * (20 - (i % 20)), 24],
  ])('keeps the residue of %s short', (_, signal, limit) => {
    const residue = emptyResidue();
    countSamples(residue, series(Array.from({ length: 20_000 }, (_, i) => signal(i))), cycleList());
    expect(residue.values.length).toBeLessThanOrEqual(limit);
  });

  it('closes a ring-down longer than a batch with one blow', () => {
    const ringing = Array.from({ length: 9000 }, (_, i) => (i % 2 ? 1 : -1) * (9000 - i));
    const [ring, joined, list] = [emptyResidue(), emptyResidue(), cycleList()];
    countSamples(ring, series(ringing), list);
    joinResidues(joined, copyResidue(ring), list);
    countSamples(joined, series([...ringing, 1e5], 9000), list);
    countHalfCycles(joined, list);
    expect(byRange(list.cycles)).toEqual(byRange(astmCycles([...ringing, 1e5])));
    expect(byRange(cyclesOf(ringing))).toEqual(byRange(astmCycles(ringing)));
  });
});

describe("Miner's sum", () => {
  it('applies stress concentration and thickness before choosing the branch', () => {
    const values = [0, 40, 0, 10, 0];
    const expected = damageOnCurveD(
      [
        [40, 1],
        [10, 1],
      ],
      1.5 * 2 ** 0.2,
    );
    expect(tallyOf(values, 'dnv-c203/D/air', 1.5, 50).damage / expected).toBeCloseTo(1, 12);
  });

  it.each([
    ['uk-den/B/air', 1.01e15, 4],
    ['uk-den/C/air', 4.23e13, 3.5],
  ])('follows both slopes of %s', (curve, k2, m) => {
    const kneeMPa = (k2 / 1e7) ** (1 / m);
    expect(tallyOf([0, 200, 0], curve, 1, 16).damage / (200 ** m / k2)).toBeCloseTo(1, 12);
    expect((tallyOf([0, 20, 0], curve, 1, 16).damage * 1e7) / (20 / kneeMPa) ** (m + 2)).toBeCloseTo(1, 12);
  });

  it('comes from a range of 4.9, not from its bin', () => {
    const tally = tallyOf([0, 4.9, 0, 0.1 + 4.8, 0]);
    expect(tally.damage / damageOnCurveD([[4.9, 2]])).toBeCloseTo(1, 12);
    expect(histogramBins(tally.histogram)).toEqual([{ key: 200, fromMPa: 4.875, toMPa: 5, cycles: 2 }]);
  });

  it('from a histogram brackets the exact sum under another stress concentration', () => {
    const values = Array.from({ length: 5000 }, (_, i) => 30 * Math.sin(i * i));
    const exact = damageOnCurveD(astmCycles(values), 1.4);
    const { damage, atLeast, atMost } = histogramDamage(
      tallyOf(values).histogram,
      snCurve('dnv-c203/D/air'),
      1.4,
    );
    expect(atLeast).toBeLessThan(exact);
    expect(atMost).toBeGreaterThan(exact);
    expect(Math.abs(damage / exact - 1)).toBeLessThan(0.02);
  });

  it('keeps ranges beyond the bins in the end bins', () => {
    expect([1e-300, 0.06, 0.0625, 16_383, 16_384, 1e300].map(rangeBinKey)).toEqual([0, 0, 1, 576, 577, 577]);
  });
});
