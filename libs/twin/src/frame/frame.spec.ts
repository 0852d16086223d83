import { MemoryStore } from '@plimsoll/platform';
import { countRainflow, jonswap, waveFlow } from '@plimsoll/rules';
import {
  deckLoadsOf,
  fibreWeights,
  FrameModel,
  linearWaveLoads,
  staticResponse,
  stripsOf,
  waveLoadHistory,
  weightInWater,
} from '@plimsoll/structure';
import { seededRandom } from '@test/random';
import { cubes, everyJoint, everyMember, towerGauges, towerPlatform } from '@test/tower';
import { startMs, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Worksheet } from '../core';
import { Fatigue } from '../fatigue';
import { WaveLoads } from '../loads';
import { Recount, recountOrder } from '../record';
import { frameResults, jointDetail } from './frame-results';
import { PlatformFrame } from './platform-frame';

const { layout } = PlatformFrame.of(towerPlatform());
const model = new FrameModel(layout.problem.frame, layout.problem.water);
const stressAt = (stresses, at, weights = fibreWeights(at.angleDeg)) =>
  weights.reduce((sum, weight, i) => sum + weight * stresses[3 * layout.sectionOf(at) + i], 0);

/** The truth: the whole model in linear waves of Hs 3 m that run along x, solved wave by wave. */
const random = seededRandom(3);
const waves = Array.from({ length: 40 }, (_, i) => {
  const hz = 0.08 + 0.005 * (i + random());
  const [a, b, c, d] = linearWaveLoads(model, stripsOf(model), hz, 0).map((loads) =>
    staticResponse(model, loads).sectionStresses(),
  );
  const parts = [a.map((mpa, row) => mpa + 0.6 * c[row]), b.map((mpa, row) => mpa + 0.6 * d[row])];
  return {
    hz,
    parts,
    phase: 2 * Math.PI * random(),
    amplitudeM: Math.sqrt(0.01 * jonswap({ hm0M: 3, tpS: 8 }).perHertz(hz)),
  };
});
const sumOfWaves = (answers) => (s) =>
  waves.reduce(
    (sum, { hz, phase, amplitudeM }, i) =>
      sum +
      amplitudeM *
        (answers[i][0] * Math.cos(2 * Math.PI * hz * s + phase) +
          answers[i][1] * Math.sin(2 * Math.PI * hz * s + phase)),
    0,
  );
const truthAt = (at, weights) =>
  sumOfWaves(waves.map(({ parts }) => parts.map((stresses) => stressAt(stresses, at, weights))));
const elevation = sumOfWaves(waves.map(() => [1, 0]));
const gauges = Object.fromEntries(Object.entries(towerGauges).map(([id, { at }]) => [id, truthAt(at)]));
const samples = (feed, fromS, seconds) =>
  Float64Array.from({ length: 2 * seconds }, (_, i) => feed(fromS + i / 2));

function damageOf(values) {
  let sum = 0;
  countRainflow(values, {
    record: (ranges, _, count, weight) =>
      ranges.subarray(0, count).forEach((range) => (sum += weight * range ** 3)),
  });
  return sum / 1e12;
}

/** Sends a period of every feed at once, and ticks. */
function send(rig, feeds, fromS, seconds) {
  rig.nowMs = Math.max(rig.nowMs, startMs + 1000 * (fromS + seconds));
  for (const [id, feed] of Object.entries(feeds))
    rig.send(id, samples(feed, fromS, seconds), startMs + 1000 * fromS);
  rig.twin.tick(rig.nowMs);
}

const totals = (rig) => (
  rig.twin.finish(),
  rig.twin
    .part(Fatigue)
    .results()
    .map(({ modelledDamage }) => modelledDamage)
);
const expectSame = (found, wanted) =>
  found.forEach((damage, i) => expect(Math.abs(damage - wanted[i])).toBeLessThanOrEqual(1e-6 * wanted[i]));
const resultOf = (rig, id) =>
  rig.twin
    .part(Fatigue)
    .results()
    .find((result) => result.id === id);
const active = (rig) =>
  rig.alarms
    .list()
    .filter((alarm) => alarm.active)
    .map(({ id }) => id.replace('tower:', ''));

describe('every joint', () => {
  const platform = towerPlatform({ structure: everyJoint });
  const inOrder = new TwinRig(platform);
  send(inOrder, gauges, 0, 600);
  const wanted = totals(inOrder);

  test.each(['x11a-e1', 'x31c-e2', 'leg32-e1'])('%s has the damage of its worst spot', (id) => {
    const frame = PlatformFrame.of(platform);
    const { at } = platform.points.get(id);
    const truths = frame.solution.points
      .get(id)
      .spots.map(({ weights, factor }) => factor ** 3 * damageOf(samples(truthAt(at, weights), 0, 600)));
    const detail = jointDetail(inOrder.twin, frame, id);
    expect(detail.spots).toHaveLength(id.startsWith('leg') ? 8 : 16);
    expect(detail.totalDamage).toBe(Math.max(...detail.spots.map(({ damage }) => damage)));
    expect(Math.abs(Math.log(detail.totalDamage / Math.max(...truths)))).toBeLessThan(Math.log(1.5));
    expect(inOrder.check(`fatigue:${id}`).inputs).toContainEqual(
      expect.objectContaining({ name: 'model error at the gauges', provenance: 'measured' }),
    );
    const ranked = frameResults(inOrder.twin, frame).joints.map(({ utilisation }) => utilisation);
    expect(ranked).toEqual(ranked.toSorted((a, b) => b - a));
  });

  test('has the same total in any order, with repeats, and with restarts between its saves', () => {
    const rig = new TwinRig(platform);
    for (const part of [0, 2, 1, 1, 5, 9, 3, 7, 4, 2, 6, 8]) {
      send(rig, gauges, 60 * part, 60);
      rig.run(part % 3 === 0 ? 6 : 1);
      if (part % 2 === 1) rig.restart();
    }
    expectSame(totals(rig), wanted);
  });

  test('loses nothing while the frame is being solved, and is unknown meanwhile', () => {
    const waiting = towerPlatform({ structure: everyJoint });
    PlatformFrame.of(waiting).leaveToAnotherThread();
    const rig = new TwinRig(waiting);
    send(rig, gauges, 0, 300);
    expect(new Set(rig.twin.checks.results().map(({ state }) => state))).toEqual(new Set(['unknown']));
    expect(rig.check('member:leg02').reason).toBe('the frame is being solved');
    rig.restart();
    PlatformFrame.of(waiting).solver.solution = () => PlatformFrame.of(platform).solution;
    send(rig, gauges, 300, 300);
    expectSame(totals(rig), wanted);
  });

  test('is unknown without gauges, and its silence is estimated', () => {
    const rig = new TwinRig(platform);
    send(rig, gauges, 0, 600);
    rig.run(12, gauges);
    expect(rig.check('fatigue:x11a-e1').state).toBe('ok');
    rig.run(60);
    expect(rig.check('fatigue:x11a-e1').reason).toMatch(
      /has sent no good sample.*no sensor measures the waves/,
    );
    send(rig, gauges, 1212, 12);
    rig.twin.finish();
    const { modelledDamage, estimatedDamage } = resultOf(rig, 'x11a-e1');
    expect(estimatedDamage / modelledDamage).toBeCloseTo(600 / 624, 2);
  });

  test('keeps its closed days over a change of parameters, until a recount; a repair leaves out the days before it', () => {
    const rig = new TwinRig(platform);
    const days = [0, 86_400, 172_800];
    for (const fromS of days) send(rig, gauges, fromS, 60);
    const before = totals(rig);
    const joint = (twin) => twin.part(Fatigue).joints.get('leg32-e1');
    const perDay = joint(rig.twin)
      .models[0].periods(-Infinity, Infinity)
      .map(({ value }) => value);
    expect(perDay).toHaveLength(3);
    const doubled = towerPlatform({
      structure: { ...everyJoint, fatigue: { ...everyJoint.fatigue, otherEnds: { curve: cubes, scf: 3 } } },
    });
    rig.restart(doubled);
    rig.run(6);
    expectSame(totals(rig), before);
    expect(active(rig)).toContain('parameters-changed:ledger');
    const recount = new Recount(
      doubled,
      new MemoryStore(),
      recountOrder(rig.twin, { fromMs: startMs, toMs: rig.nowMs }),
    );
    for (const fromS of days) {
      for (const [channel, feed] of Object.entries(gauges))
        recount.take({
          channel,
          startMs: startMs + 1000 * fromS,
          periodMs: 500,
          values: samples(feed, fromS, 60),
        });
      recount.flush();
    }
    rig.flush();
    const { before: old, after } = recount.differencesFrom(rig.twin).find(({ id }) => id === 'leg32-e1');
    expect([after.damage / old.damage, after.samples]).toEqual([expect.closeTo(8, 3), 360]);
    recount.applyTo(rig.twin);
    rig.restart();
    rig.run(6);
    expect(active(rig)).not.toContain('parameters-changed:ledger');
    expectSame(
      totals(rig),
      [...doubled.points.values()].map(({ fatigue }, i) => (fatigue.hasScf ? 8 : 1) * before[i]),
    );
    rig.twin.part(Fatigue).repair(joint(rig.twin), rig.nowMs);
    expect(resultOf(rig, 'leg32-e1').modelledDamage / perDay[2]).toBeCloseTo(8, 3);
  });
});

describe('the measured sea', () => {
  const channels = {
    eta: { kind: 'wave-elevation', unit: 'm', rateHz: 2 },
    from: { kind: 'wave-direction', unit: 'deg', rateHz: 2 },
  };
  const site = { waterDepthM: 30, waterLevelM: 0, currentMs: 0, headingDeg: 0 };
  const at = { member: 'x01a', end: 1, angleDeg: 90 };
  const points = {
    brace: {
      at,
      element: 'primary',
      steel: { yieldMPa: 355, thicknessMm: 16 },
      fatigue: { curve: cubes, scf: 2, access: 'good', jointCategory: 'II' },
    },
  };
  const sea = { eta: elevation, from: () => 180 };
  const seaState = { windowMinutes: 10, spreading: 1000 };

  test('gives a point without gauges the damage of the waves that were measured', () => {
    const rig = new TwinRig(towerPlatform({ channels, site, points, seaState }));
    for (let fromS = 0; fromS < 1860; fromS += 60) send(rig, sea, fromS, 60);
    const ratio = resultOf(rig, 'brace').modelledDamage / (8 * damageOf(samples(truthAt(at), 0, 1800)));
    // The narrow band errs high.
    expect(ratio).toBeGreaterThan(0.95);
    expect(ratio).toBeLessThan(1.5);
    expect(rig.check('fatigue:brace').state).toBe('ok');
  });

  test('stands in while the gauges are away, and gives way to their late samples', () => {
    const rig = new TwinRig(
      towerPlatform({ structure: everyJoint, channels: { ...channels, ...towerGauges }, site, seaState }),
    );
    for (let fromS = 0; fromS < 1260; fromS += 60)
      send(rig, fromS < 600 ? { ...sea, ...gauges } : sea, fromS, 60);
    const detail = () => (
      rig.twin.finish(),
      jointDetail(rig.twin, PlatformFrame.of(rig.platform), 'x01a-e1')
    );
    const { damageFromGauges, damageFromSea, state } = detail();
    expect(state).toBe('ok');
    expect(Math.abs(Math.log(damageFromSea / damageFromGauges))).toBeLessThan(Math.log(2));
    send(rig, gauges, 600, 600);
    expect(detail().damageFromSea).toBeLessThan(0.01 * damageFromSea);
  });

  test('keeps its part of a day when gauges are added later that day', () => {
    const settings = {
      structure: { ...everyMember },
      site,
      seaState,
      points: { brace: { ...points.brace, at: { member: 'x01a', end: 1 } } },
    };
    const rig = new TwinRig(towerPlatform({ ...settings, channels }));
    for (let fromS = 0; fromS < 600; fromS += 60) send(rig, sea, fromS, 60);
    const [before] = totals(rig);
    expect(before).toBeGreaterThan(0);
    rig.restart(towerPlatform({ ...settings, channels: { ...channels, ...towerGauges } }));
    const calm = Object.fromEntries(Object.entries(gauges).map(([id, feed]) => [id, (s) => feed(s) / 100]));
    send(rig, calm, 600, 600);
    expectSame(totals(rig), [before]);
  });

  describe('shows up gauges that are too quiet', () => {
    const noise = () => 0.05 * random();
    const statesWith = (placed, change) => {
      const rig = new TwinRig(towerPlatform({ channels: { ...channels, ...placed }, site, points }));
      const feeds = Object.keys(placed).map((id) => [id, (s) => change(id, gauges[id](s))]);
      for (let fromS = 0; fromS < 720; fromS += 60)
        send(rig, { ...sea, ...Object.fromEntries(feeds) }, fromS, 60);
      return [rig.check('model-error:structure').state, rig.check('fatigue:brace').reason];
    };
    const oneSection = Object.fromEntries(
      Object.entries(towerGauges).filter(([id]) => id.startsWith('x01a')),
    );

    test.each([
      ['five sections', towerGauges],
      ['one section', oneSection],
    ])('at %s', (_, placed) => {
      expect(statesWith(placed, (_id, mpa) => mpa)).toEqual(['ok', undefined]);
      expect(statesWith(placed, noise)).toEqual([
        'exceeded',
        expect.stringMatching(/all the gauges is \d% of .* the measured sea/),
      ]);
    });

    test('or the other sections do, where one has come off', () => {
      expect(statesWith(towerGauges, (id, mpa) => (id.startsWith('x12a') ? noise() : mpa))).toEqual([
        'exceeded',
        expect.stringMatching(/gauge x12a-\d+ is \d% of .* the other sections/),
      ]);
    });
  });

  test('loads the members that no gauge sees, but is never ok without the wind', () => {
    const windy = { ...channels, wind: { kind: 'wind-speed', unit: 'm/s', rateHz: 2, heightM: 10 } };
    const windage = { deck: { headAreaM2: 50, beamAreaM2: 50, heightM: 10, shapeCoefficient: 1 } };
    const rig = new TwinRig(towerPlatform({ structure: everyMember, channels: windy, site, windage }));
    send(rig, sea, 0, 600);
    const { state, reason, atLeast } = rig.check('member:x01a');
    expect([state, reason]).toEqual(['unknown', expect.stringContaining('wind')]);
    send(rig, { ...sea, wind: (s) => 20 + Math.sin(s) }, 600, 600);
    const stillMPa = staticResponse(model, weightInWater(model)).sectionStresses();
    const greatestMPa = Math.max(
      ...samples(truthAt(at), 0, 1200).map((mpa) => Math.abs(mpa + stressAt(stillMPa, at))),
    );
    expect(rig.check('member:x01a').state).toBe('ok');
    expect(atLeast).toBeGreaterThan(greatestMPa / (0.68 * 355));
    expect(atLeast).toBeLessThan((3 * greatestMPa) / (0.68 * 355));
  });

  test.each([0, 135, 255])('puts its load on the frame member by member, from %i°', (fromDeg) => {
    const rig = new TwinRig(towerPlatform({ channels, site: { ...site, currentMs: 0.8 } }));
    send(rig, { ...sea, from: () => fromDeg }, 0, 600);
    const wave = { heightM: 11, periodS: 10, depthM: 30 };
    const load = rig.twin.part(WaveLoads).of(new Worksheet(rig.twin), wave);
    const history = waveLoadHistory(stripsOf(model), {
      flow: waveFlow(wave, 'stream-function'),
      levelM: 0,
      towardsDeg: 180 - fromDeg,
      currentMs: 0.8,
    });
    for (const name of ['shearKN', 'momentKNm'])
      expect(Math.abs(load[name] / Math.max(...history.map((step) => step[name])) - 1)).toBeLessThan(0.015);
  });
});

describe('every member', () => {
  const platform = towerPlatform({ structure: everyMember });
  const push = staticResponse(model, deckLoadsOf(model).alongX).sectionStresses();
  const still = staticResponse(model, weightInWater(model)).sectionStresses();
  const pushedBy = (forceKN) =>
    Object.fromEntries(
      Object.entries(towerGauges).map(([id, { at }]) => [
        id,
        (s) => gauges[id](s) * 0.01 + forceKN(s) * stressAt(push, at),
      ]),
    );
  const fibreMPa = (member, forceKN) =>
    Math.max(
      ...[0, 1, 2].map((station) => {
        const [a, b, c] = [0, 1, 2].map(
          (i) =>
            still[9 * layout.memberNumber(member) + 3 * station + i] +
            forceKN * push[9 * layout.memberNumber(member) + 3 * station + i],
        );
        return Math.abs(a) + Math.hypot(b, c);
      }),
    );

  test('has the stress of its weight and of the load that the gauges show, and buckles if it is slender', () => {
    const rig = new TwinRig(platform);
    rig.run(
      3,
      pushedBy(() => 3000),
    );
    // RS Table 2.4.2.5: 0.68 of 355 MPa. The legs at +x are pushed, and those at −x pulled.
    expect(
      Math.abs(rig.check('member:leg22').utilisation / (fibreMPa('leg22', 3000) / 241.4) - 1),
    ).toBeLessThan(0.1);
    const slender = new TwinRig(towerPlatform({ structure: { ...everyMember, bucklingLengthFactor: 2.5 } }));
    slender.run(
      3,
      pushedBy(() => 3000),
    );
    expect(slender.check('member:leg32').utilisation).toBeGreaterThan(
      (1.2 * fibreMPa('leg32', 3000)) / 241.4,
    );
    expect(slender.check('member:leg32').clause).toMatch(/RS 2\.4\.3/);
  });

  test('alarms on one sample, also in a backlog', () => {
    const [live, late] = [new TwinRig(platform), new TwinRig(platform)];
    const feeds = pushedBy((s) => (s === 20 ? 15_000 : 0));
    live.run(20, feeds);
    expect(active(live)).toEqual([]);
    live.run(1, feeds);
    const exceeded = live.twin.checks.results().flatMap(({ id, state }) => (state === 'exceeded' ? id : []));
    expect(exceeded).toContain('member:x01a');
    expect(active(live)).toEqual(expect.arrayContaining(exceeded));
    send(late, feeds, 0, 120);
    expect(late.check('member:leg32').state).toBe('ok');
    expect(
      late.alarms
        .takeEvents()
        .flatMap(({ change, alarm }) => (change === 'late-exceedance' ? alarm.condition : []))
        .sort(),
    ).toEqual(exceeded.sort());
  });

  test('alarms on samples that are in conflict', () => {
    const rig = new TwinRig(platform);
    rig.run(
      20,
      pushedBy(() => 0),
    );
    for (const [channel, feed] of Object.entries(pushedBy(() => 15_000))) {
      const block = { channel, startMs: rig.nowMs - 2000, periodMs: 500, values: samples(feed, 0, 1) };
      rig.twin.accept({ ...block, isUncounted: true }, rig.nowMs);
    }
    rig.run(
      1,
      pushedBy(() => 0),
    );
    expect(active(rig)).toContain('member:x01a');
  });

  test('is not ok once a gauged section stops agreeing with the others', () => {
    const rig = new TwinRig(platform);
    for (let fromS = 0; fromS < 660; fromS += 60) send(rig, gauges, fromS, 60);
    expect([rig.check('model-error:structure').state, rig.check('member:leg32').state]).toEqual(['ok', 'ok']);
    const reversed = {
      ...gauges,
      ...Object.fromEntries([0, 120, 240].map((deg) => [`leg12-${deg}`, (s) => -gauges[`leg12-${deg}`](s)])),
    };
    for (let fromS = 660; fromS < 1320; fromS += 60) send(rig, reversed, fromS, 60);
    expect(active(rig)).toContain('model-error:structure');
    expect(rig.check('member:leg32')).toMatchObject({
      state: 'unknown',
      reason: expect.stringContaining('the frame model misses the gauges at member'),
    });
  });
});

test('the joints that a few gauges cannot see are named, and are never ok without the sea', () => {
  const platform = towerPlatform({ structure: everyJoint, channels: { 'leg02-0': towerGauges['leg02-0'] } });
  const rig = new TwinRig(platform);
  rig.run(15, { 'leg02-0': gauges['leg02-0'] });
  const frame = PlatformFrame.of(platform);
  const unseen = frameResults(rig.twin, frame).joints.filter(({ isSeen }) => !isSeen);
  expect(unseen.length).toBeGreaterThan(50);
  expect(new Set(unseen.map(({ state }) => state))).toEqual(new Set(['unknown']));
  expect(frame.solution.warnings[0].message).toMatch(
    new RegExp(`cannot see .* and ${unseen.length - 5} more`),
  );
});
