import { dirlikDamagePerS, narrowBandDamagePerS, snCurve } from '@plimsoll/rules';
import { gaussianRecord, seaDensity, seededNormal, seededRandom } from '@test/random';
import { astmCycles, damageOnCurveD } from '@test/records';
import { fatigue, writeFile } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Fatigue, JointRecords, Life, ModelBias, Outlook, stormsOf } from '../index';

/* Simulated structures whose truth is known. docs/digital-twin.md quotes the figures noted here. */

const joint = (more) => ({ element: 'primary', steel, fatigue, ...more });
const channel = (kind, unit, rateHz) => ({ kind, unit, rateHz });
const resultOf = (rig, id) =>
  rig.twin
    .part(Fatigue)
    .results()
    .find((result) => result.id === id);
const trueDamage = (stress) => damageOnCurveD(astmCycles(stress));

/** Feeds whole records side by side, in steps of `stepS`, with the clock following. */
function play(rig, records, seconds, { stepS = 10, skip = () => false } = {}) {
  for (let second = 0; second < seconds; second += stepS) {
    const fromMs = rig.nowMs;
    rig.nowMs += 1000 * stepS;
    for (const [id, values] of Object.entries(records)) {
      const { rateHz } = rig.platform.channels.get(id);
      if (!skip(id, second))
        rig.send(
          id,
          values.slice(Math.round(second * rateHz), Math.round((second + stepS) * rateHz)),
          fromMs,
        );
    }
    rig.twin.tick(rig.nowMs);
    if (second % 600 === 0) rig.twin.flush();
  }
  rig.twin.finish();
  rig.twin.flush();
}

describe('modal expansion', () => {
  const shapes = {
    g1: [1, 0.5, 0.2],
    g2: [0.8, -0.6, 0.4],
    g3: [0.3, 0.9, -0.7],
    g4: [-0.5, 0.4, 0.9],
    g5: [0.9, 0.1, -0.8],
    hidden: [1.2, -0.7, 0.5],
  };
  const gauges = ['g1', 'g2', 'g3', 'g4', 'g5'];
  const csv = (rows) =>
    writeFile(
      'modes.csv',
      `id,a,b,c\n${Object.entries(rows)
        .map(([id, shape]) => [id, ...shape].join())
        .join('\n')}`,
    );
  const rigOf = (rows, points) =>
    new TwinRig(
      platformWith({
        channels: Object.fromEntries(gauges.map((id) => [id, channel('stress', 'MPa', 10)])),
        modal: { shapes: csv(rows) },
        points: { hidden: joint(), ...points },
      }),
    );
  const [random, noise] = [seededRandom(1), seededNormal(2)];
  const modes = [
    [0.07, 0.2, 25],
    [0.35, 0.45, 10],
    [0.9, 1.1, 5],
  ].map(([fromHz, toHz, std]) =>
    gaussianRecord(() => std ** 2 / (toHz - fromHz), { fromHz, toHz, rateHz: 10, samples: 36_000, random }),
  );
  const stressOf = (shape) =>
    modes[0].map((_, i) => shape.reduce((sum, part, mode) => sum + part * modes[mode][i], 0));
  const records = Object.fromEntries(
    gauges.map((id) => [id, stressOf(shapes[id]).map((value) => value + noise())]),
  );

  test.each([
    ['all five noisy gauges', []],
    ['one gauge lost after ten minutes', ['g2']],
  ])('gives a withheld joint within a tenth from %s', async (_, lost) => {
    const rig = rigOf(shapes);
    play(rig, records, 3600, { stepS: 1, skip: (id, second) => lost.includes(id) && second >= 600 });
    const { damage, modelledDamage, coverage, provenance } = resultOf(rig, 'hidden');
    const error = modelledDamage / trueDamage(stressOf(shapes.hidden)) - 1;
    console.info(`modal, ${lost.length} lost: ${(100 * error).toFixed(1)}%`);
    expect(Math.abs(error)).toBeLessThan(0.1);
    expect([damage, provenance, coverage]).toEqual([0, 'modelled', 1]);
  });

  test('is unknown where the gauges left do not suffice, and refused where they never did', () => {
    const rig = rigOf(shapes);
    play(rig, records, 120, { stepS: 1, skip: (id, second) => id < 'g4' && second >= 60 });
    expect(rig.check('strength:hidden').state).toBe('unknown');
    expect(() => rigOf({ g1: [1, 1, 0], g2: [1, 1.01, 0], g3: [0, 0, 1], hidden: [1, 0, 0] })).toThrow(
      /cannot tell its modes apart/,
    );
  });

  test('a gauged joint shows the bias of its model, and an alarm when that drifts', () => {
    const rig = rigOf(
      { ...shapes, watched: shapes.g1.map((part) => part / 1.1) },
      { watched: joint({ stress: { g1: 1 } }) },
    );
    for (let hour = 0; hour < 13; hour++) play(rig, records, 3600, { stepS: 60 });
    expect(rig.twin.part(ModelBias).results()).toMatchObject([
      { point: 'watched', suggestedModelBias: expect.closeTo(1.1, 2) },
    ]);
    expect(rig.check('model-drift:watched-modal').state).toBe('ok');
    for (let hour = 0; hour < 3; hour++)
      play(rig, { ...records, g1: records.g1.map((value) => 1.3 * value) }, 3600, { stepS: 60 });
    expect(rig.alarms.find('model-drift:watched-modal')).toMatchObject({ active: true, priority: 'low' });
  });
});

describe('spectral fatigue', () => {
  const bell = (centreHz, widthHz, std) => (f) =>
    (std ** 2 / (widthHz * Math.sqrt(2 * Math.PI))) * Math.exp(-0.5 * ((f - centreHz) / widthHz) ** 2);
  test.each([
    ['Dirlik', 'broad', dirlikDamagePerS, (f) => bell(0.1, 0.025, 18)(f) + bell(0.5, 0.12, 10)(f), 0.15],
    ['the narrow band', 'narrow', narrowBandDamagePerS, bell(0.2, 0.012, 20), 0.05],
  ])('%s is near rainflow on a long %s record, on two slopes', (name, _, method, density, within) => {
    const stress = gaussianRecord(density, {
      fromHz: 0.01,
      toHz: name === 'Dirlik' ? 1 : 0.3,
      rateHz: 10,
      samples: 600_000,
      components: 900,
      random: seededRandom(4),
    });
    const moment = (order) =>
      Array.from({ length: 1000 }, (_unused, i) => (i + 0.5) / 1000).reduce(
        (sum, f) => sum + (f ** order * density(f)) / 1000,
        0,
      );
    const error =
      (60_000 *
        method({ m0: moment(0), m1: moment(1), m2: moment(2), m4: moment(4) }, snCurve('dnv-c203/D/air'))) /
        trueDamage(stress) -
      1;
    console.info(`${name}: ${(100 * error).toFixed(1)}%`);
    expect(Math.abs(error)).toBeLessThan(within);
  });

  test.each([
    [0, 5 / 6],
    [90, 1 / 6],
  ])('a transfer function with waves from %d° takes cos⁴ spreading', (fromDeg, share) => {
    // The square of this function is cos² of the heading, whose mean under cos⁴ is 5/6 along it and 1/6 across.
    const rows = Array.from({ length: 37 }, (_, i) => 5 * i).flatMap((deg) =>
      [0.02, 1].map((f) => [deg, f, 12 * Math.abs(Math.cos((deg * Math.PI) / 180))].join()),
    );
    const channels = { eta: channel('wave-elevation', 'm', 4), from: channel('wave-direction', 'deg', 0.1) };
    const rig = new TwinRig(
      platformWith({
        channels,
        site: { headingDeg: 40 },
        points: {
          a: joint({
            transferFunction: writeFile('a.csv', `headingDeg,frequencyHz,stressMPaPerM\n${rows.join('\n')}`),
          }),
        },
      }),
    );
    const eta = gaussianRecord(bell(0.1, 0.01, 1.5), {
      fromHz: 0.05,
      toHz: 0.15,
      rateHz: 4,
      samples: 4 * 21_600,
      random: seededRandom(6),
    });
    play(rig, { eta, from: Array.from({ length: 2160 }, () => 40 + fromDeg) }, 21_600, { stepS: 60 });
    expect(
      resultOf(rig, 'a').models.spectral / trueDamage(eta.map((m) => 12 * Math.sqrt(share) * m)),
    ).toSatisfy((ratio) => ratio > 0.85 && ratio < 1.2);
  });
});

test('ice adds cycles of half its load at its period, only while it moves', () => {
  const channels = { h: channel('ice-thickness', 'm', 0.1), v: channel('ice-drift-speed', 'm/s', 0.1) };
  const ice = {
    compressiveStrengthMPa: 1.5,
    densityKgM3: 900,
    shapeFactor: 0.9,
    modulusMPa: 4000,
    freezesIn: true,
  };
  const legs = {
    a: { xM: 0, yM: 0, diameterM: 20, marineGrowthMm: 0, dragCoefficient: 1, inertiaCoefficient: 2 },
  };
  const rig = new TwinRig(
    platformWith({ channels, ice, legs, points: { a: joint({ iceStressMPaPerMN: 10 }) } }),
  );
  rig.run(600, { h: 1, v: 0 });
  expect(resultOf(rig, 'a').modelledDamage).toBe(0);
  rig.run(3600, { h: 1, v: 0.2 });
  expect(
    resultOf(rig, 'a').modelledDamage / damageOnCurveD([[5 * 0.9 * 1.5 * 20 ** 0.85, 3600 / 12.3588]]),
  ).toBeCloseTo(1, 1);
});

const tzOf = (hsM) => 4 + 1.6 * Math.sqrt(hsM);

/** Waves at 2 Hz for sea states of half an hour each. */
function seaRecord(heightsM, random) {
  const eta = new Float64Array(3600 * heightsM.length);
  heightsM.forEach((hsM, i) =>
    eta.set(
      gaussianRecord(seaDensity(hsM, tzOf(hsM)), {
        fromHz: 0.04,
        toHz: 0.35,
        rateHz: 2,
        samples: 3600,
        components: 120,
        random,
      }),
      3600 * i,
    ),
  );
  return eta;
}

test('six hours of storm cut from two days are estimated within 20%, until the real data comes', () => {
  const eta = seaRecord(
    Array.from({ length: 96 }, (_, i) => 2 + 6 * Math.exp(-(((i - 48) / 20) ** 2))),
    seededRandom(8),
  );
  const g1 = eta.map((m) => 12 * m);
  const rig = new TwinRig(
    platformWith({
      channels: { eta: channel('wave-elevation', 'm', 2), g1: channel('stress', 'MPa', 2) },
      points: { a: joint({ stress: { g1: 1 } }) },
    }),
  );
  const [fromS, toS] = [21 * 3600, 27 * 3600];
  play(rig, { eta, g1 }, 172_800, {
    stepS: 300,
    skip: (id, second) => id === 'g1' && second >= fromS && second < toS,
  });
  const { estimatedDamage, estimates, coverage, damage, totalDamage } = resultOf(rig, 'a');
  const error = estimatedDamage / trueDamage(g1.subarray(2 * fromS, 2 * toS)) - 1;
  console.info(`hole: ${(100 * error).toFixed(1)}%`);
  expect(Math.abs(error)).toBeLessThan(0.2);
  expect([estimates.map(({ method }) => method), coverage, totalDamage]).toEqual([
    ['like-sea-states'],
    0.875,
    damage + estimatedDamage,
  ]);
  expect(stormsOf(rig.twin).storms).toMatchObject([{ peakHsM: expect.toSatisfy((hsM) => hsM > 7.5) }]);

  rig.twin
    .part(Outlook)
    .setForecast([0, 1].map((hour) => ({ timeMs: rig.nowMs + 3_600_000 * hour, hsM: 6, tzS: tzOf(6) })));
  expect(
    rig.twin.part(Outlook).result().fatigue[0].damage /
      trueDamage(seaRecord([6, 6, 6, 6], seededRandom(9)).map((m) => 12 * m)),
  ).toSatisfy((ratio) => ratio > 0.7 && ratio < 1.4);
  rig.send('g1', g1.subarray(2 * fromS, 2 * toS), startMs + 1000 * fromS);
  rig.twin.flush();
  expect(resultOf(rig, 'a')).toMatchObject({
    estimatedDamage: 0,
    damage: expect.closeTo(trueDamage(g1), 12),
  });
});

describe('remaining life', () => {
  const climate = [
    [1, 0.3],
    [2, 0.3],
    [3, 0.2],
    [4, 0.12],
    [5, 0.06],
    [6.5, 0.02],
  ];
  const scatter = writeFile(
    'scatter.csv',
    `Hs (m);Tz (s);share\n${climate.map(([hsM, share]) => [hsM, tzOf(hsM), share].join(';')).join('\n')}`,
  );
  const channels = { eta: channel('wave-elevation', 'm', 2), g1: channel('stress', 'MPa', 2) };
  const monitored = (heightsM, random, more) => {
    const rig = new TwinRig(
      platformWith({
        channels,
        points: {
          a: joint({
            stress: { g1: 1 },
            fatigue: { ...fatigue, logStd: 0.2, weibull: { shape: 1, range100YearsMPa: 50 } },
          }),
        },
        installedOn: '2021-01-05',
        ...more,
      }),
    );
    const eta = seaRecord(heightsM, random);
    play(rig, { eta, g1: eta.map((m) => 8 * m) }, 1800 * heightsM.length, { stepS: 1800 });
    return rig;
  };

  // The climate is known exactly here, which it never is. life-band.spec.ts tries the band on real weather.
  test('half a day with a scatter diagram gives a wide band that holds the true life, and the right middle', () => {
    const truthRandom = seededRandom(10);
    const perYear = climate.reduce(
      (sum, [hsM, share]) =>
        sum +
        (share *
          8766 *
          trueDamage(
            seaRecord(
              Array.from({ length: 100 }, () => hsM),
              truthRandom,
            ).map((m) => 8 * m),
          )) /
          50,
      0,
    );
    const inside = { toFailure: 0, toAllowable: 0 };
    const [widths, errors] = [[], []];
    for (let run = 0; run < 100; run++) {
      const [random, normal] = [seededRandom(100 + run), seededNormal(500 + run)];
      // Half a day that passes through a storm of some size.
      const peakM = 3 + 4 * random();
      const [life] = monitored(
        Array.from({ length: 24 }, (_, i) => 1 + (peakM - 1) * Math.sin((Math.PI * i) / 23)),
        random,
        { site: { scatter } },
      )
        .twin.part(Life)
        .results();
      const capacity = 10 ** (0.4 + 0.2 * normal()) * Math.exp(0.294 * normal());
      const holds = ({ p10, p90 }, years) => +(p10 <= years && years <= p90);
      inside.toFailure += holds(life.yearsToFailure, capacity / perYear);
      inside.toAllowable += holds(life.remainingYears, 0.8 / perYear);
      widths.push(life.remainingYears.p90 / life.remainingYears.p10);
      errors.push(Math.abs(life.damagePerYear / perYear - 1));
    }
    console.info(`life: ${JSON.stringify(inside)}`);
    expect(Math.min(...Object.values(inside))).toBeGreaterThanOrEqual(80);
    expect(Math.min(...widths)).toBeGreaterThan(3);
    expect(errors.sort((a, b) => a - b)[50]).toBeLessThan(0.25);
  });

  test('a calm record is not projected without saying so, and a crack is due at once', () => {
    const rig = monitored([2, 2, 2, 2], seededRandom(1));
    const [life] = rig.twin.part(Life).results();
    expect(life.basis).toMatchObject({
      method: 'mean-rate',
      warnings: [expect.stringContaining('projects the weather of 2.0 hours')],
    });
    expect([life.designLine.damageNow, life.serviceLife.requiredYears]).toEqual([
      expect.closeTo(0.8 / 5, 3),
      expect.closeTo(27.5, 9),
    ]);
    // All but a few ranges are under the knee, where D = n q⁵ Γ(6) / a.
    expect(
      life.weibull.damage / ((1.25e8 * ((0.92 * 50) / Math.log(1e8)) ** 5 * 120) / 10 ** 15.6067),
    ).toBeCloseTo(1, 2);
    rig.twin.part(JointRecords).add({ point: 'a', kind: 'inspection', finding: 'cracked', by: 'engineer' });
    expect(rig.twin.part(Life).results()[0].inspectBy).toBe('2026-01-05');
    expect(rig.alarms.find('cracked:a')).toMatchObject({ active: true, priority: 'high' });
    rig.twin.part(JointRecords).add({ point: 'a', kind: 'repair', by: 'engineer' });
    expect(rig.alarms.find('cracked:a').active).toBe(false);
  });
});

test('a 3% drop in natural frequency is alarmed within six hours, with no false alarm in thirty steady days', () => {
  const rig = new TwinRig(
    platformWith({
      channels: { acc: channel('acceleration', 'm/s2', 2) },
      points: {},
      vibration: { sway: { channel: 'acc', fromHz: 0.22, toHz: 0.4 } },
    }),
  );
  const noise = seededNormal(11);
  let [now, before, worst] = [0, 0, 0];
  function halfHour(frequencyHz) {
    // A resonator of 3% damping, shaken by noise whose strength changes with the weather.
    const [decay, strength] = [Math.exp(-0.03 * Math.PI * frequencyHz), 0.5 + Math.abs(noise())];
    const values = Array.from({ length: 3600 }, () => {
      [now, before] = [
        2 * decay * Math.cos(Math.PI * frequencyHz) * now - decay ** 2 * before + strength * noise(),
        now,
      ];
      return now + noise();
    });
    play(rig, { acc: values }, 1800, { stepS: 1800 });
  }
  for (let i = 0; i < 30 * 48; i++) {
    halfHour(0.3);
    worst = Math.max(worst, rig.check('natural-frequency:sway').demand ?? 0);
  }
  expect(rig.alarms.find('natural-frequency:sway')).toBeUndefined();
  let hours = 0;
  for (; hours < 12 && rig.check('natural-frequency:sway').state !== 'exceeded'; hours += 0.5)
    halfHour(0.291);
  console.info(`frequency: worst steady drop ${worst.toFixed(2)}%, exceeded after ${hours} h`);
  expect(hours).toBeLessThanOrEqual(6);
  expect(rig.alarms.find('natural-frequency:sway').active).toBe(true);
});
