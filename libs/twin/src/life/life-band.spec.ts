import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { narrowBandDamagePerS, snCurve, yearS, yearsUntil } from '@plimsoll/rules';
import { describeWithShared, sharedPath } from '@test/shared';
import { expect, test } from 'vitest';
import { rateInClimate } from './damage-rate';
import { rateAfterRecord } from './weather-spread';

/* docs/inspections.md quotes the figures noted here. The spreads were set on buoy A, and none on buoy B. */

const lengths = { week: 168, month: 730, year: 8766 };

/** Each has its curve, and the standard deviation of its stress in a sea. */
const joints = {
  'one slope': ['dnv-c203/D/free-corrosion', (hsM) => 3 * hsM],
  'two slopes': ['dnv-c203/D/air', (hsM) => 4 * hsM],
  'drag and resonance': [
    'dnv-c203/T/seawater-cp',
    (hsM, tzS) => (2.5 * hsM + 0.3 * hsM ** 2) * (1 + (3.5 / tzS) ** 2),
  ],
};

/** Its hours, each in a class of sea state as fine as the ledger's. */
function readBuoy(name) {
  const seas = new Map();
  const decades = ['first-decade', 'later-years'].map((part) =>
    gunzipSync(readFileSync(sharedPath(`references/metocean/buoy-${name}-${part}.csv.gz`)))
      .toString()
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => {
        const [time, hsM, tzS] = line.split(',');
        const [height, period] = [Math.round(Math.log(Math.max(0.05, +hsM)) / 0.03), Math.round(+tzS)];
        const key = 100 * height + period;
        if (!seas.has(key)) seas.set(key, { hsM: Math.exp(0.03 * height), tzS: period, perS: 0 });
        return { hour: Date.parse(time) / 3_600_000, sea: seas.get(key) };
      }),
  );
  return { seas: [...seas.values()], hours: decades.flat(), decade: decades[0].length };
}

function scatterOf(hours) {
  const cells = new Map();
  for (const { sea } of hours) {
    const key = 100 * Math.floor(2 * sea.hsM) + Math.floor(sea.tzS / 2);
    const [count, hsM, tzS] = cells.get(key) ?? [0, 0, 0];
    cells.set(key, [count + 1, hsM + sea.hsM, tzS + sea.tzS]);
  }
  return [...cells.values()].map(([count, hsM, tzS]) => ({
    hsM: hsM / count,
    tzS: tzS / count,
    share: count / hours.length,
  }));
}

/** Per cent of the starts at which the band held the truth, and at which the life was shorter than P10. */
function trials({ seas, hours, decade }) {
  // For a scatter diagram the years are taken as a ring: it is of the decade before the start, and the truth is all the rest.
  const ring = [
    ...hours,
    ...hours.map(({ hour, sea }) => ({ hour: hour + hours.at(-1).hour - hours[0].hour + 1, sea })),
  ];
  const spread = (count, first, length) =>
    Array.from({ length: count }, (_, i) => first + Math.floor((length * i) / count));
  const scatters = new Map(
    spread(41, decade, hours.length).map((from) => [from, scatterOf(ring.slice(from - decade, from))]),
  );
  const counts = {};
  for (const [curveId, stressOf] of Object.values(joints)) {
    const curve = snCurve(curveId);
    for (const sea of seas) {
      const m0 = stressOf(sea.hsM, sea.tzS) ** 2;
      sea.perS = narrowBandDamagePerS({ m0, m2: m0 / sea.tzS ** 2 }, curve);
    }
    const sums = new Float64Array(ring.length + 1);
    ring.forEach(({ sea }, i) => (sums[i + 1] = sums[i] + sea.perS));
    const perYear = (from, to) => (yearS * (sums[to] - sums[from])) / (to - from);
    const byScatter = (from, to) => {
      const met = new Map();
      for (const { sea } of ring.slice(from, to)) met.set(sea, (met.get(sea) ?? 0) + 3600);
      const classes = [...met].map(([{ hsM, tzS, perS }, measuredS]) => ({
        hsM,
        tzS,
        measuredS,
        damage: measuredS * perS,
      }));
      return rateInClimate({ classes, curve }, scatters.get(from), 0).rate;
    };
    const methods = {
      'mean rate': [
        spread(400, 0, decade),
        () => hours.length,
        (from, to) => rateAfterRecord(curve, perYear(from, to), (to - from) / 24),
      ],
      scatter: [[...scatters.keys()], (from) => from - decade + hours.length, byScatter],
    };
    for (const [method, [starts, endOf, rateOf]] of Object.entries(methods))
      for (const [length, lengthH] of Object.entries(lengths))
        for (const from of starts) {
          let to = from + Math.ceil(0.8 * lengthH);
          if (ring[to].hour > ring[from].hour + lengthH) continue;
          while (ring[to].hour < ring[from].hour + lengthH) to++;
          const { p10, p90 } = yearsUntil({ median: 1, spread: 0 }, 0, rateOf(from, to));
          const years = 1 / perYear(to, endOf(from));
          const count = (counts[`${method}, ${length}`] ??= { runs: 0, held: 0, shorter: 0, width: 0 });
          count.runs++;
          count.held += +(p10 <= years && years <= p90);
          count.shorter += +(years < p10);
          count.width += Math.log(p90 / p10);
        }
  }
  return Object.entries(counts).map(([name, { runs, held, shorter, width }]) => ({
    name,
    runs,
    held: Math.round((100 * held) / runs),
    shorter: Math.round((100 * shorter) / runs),
    width: Number(Math.exp(width / runs).toPrecision(2)),
  }));
}

describeWithShared('the life band on real weather', () => {
  // The docs tell of the one case that misses the aim.
  test.each([
    ['a', []],
    ['b', [{ name: 'scatter, year', held: expect.toSatisfy((held) => held >= 60 && held < 70) }]],
  ])('buoy %s', (name, misses) => {
    const results = trials(readBuoy(name));
    console.info(`buoy ${name}\n${results.map((result) => JSON.stringify(result)).join('\n')}`);
    expect(results).toHaveLength(6);
    expect(results.filter(({ held }) => held < 70 || held > 92)).toMatchObject(misses);
  });
});
