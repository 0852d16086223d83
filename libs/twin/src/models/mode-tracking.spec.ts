import { MemoryStore } from '@plimsoll/platform';
import { FrameModel, naturalModes, trackModes, withFactors } from '@plimsoll/structure';
import { expect, test } from 'vitest';
import { jacketPlatform } from '@test/jacket';
import { startMs } from '@test/platform';
import { seededRandom } from '@test/random';
import { describeWithShared } from '@test/shared';
import { deckAccelerometers, Shaker } from '@test/vibration';
import { AlarmBoard, CheckAlarms } from '../alarms';
import { Twin } from '../twin';
import { ModeTracking } from './mode-tracking';
import { fitPlatformFrame, trackPeriod } from './mode-work';
import { withoutMember } from './without-member';

const periodMs = 1_200_000;

class Rig {
  store = new MemoryStore();
  nowMs = startMs;

  constructor(platform) {
    this.start(platform);
  }

  start(platform) {
    this.twin?.flush();
    this.twin = new Twin(platform, this.store, this.nowMs, [AlarmBoard, CheckAlarms, ModeTracking]);
    this.tracking = this.twin.part(ModeTracking);
  }

  run(shaker, periods, weather) {
    for (let i = 0; i < periods; i++) {
      shaker.period(this.nowMs, (block) => this.twin.accept(block, this.nowMs + periodMs), weather);
      this.twin.tick((this.nowMs += periodMs));
    }
  }

  get check() {
    return this.twin.checks.results()[0];
  }

  get raised() {
    return this.twin
      .part(AlarmBoard)
      .takeEvents()
      .map(({ alarm }) => alarm);
  }
}

describeWithShared('tracking the modes of the reference jacket', () => {
  const steel = { element: 'primary', steel: { yieldMPa: 355 }, bucklingLengthFactor: 0.8 };
  const platform = jacketPlatform({ channels: deckAccelerometers(5), structure: steel });
  const { frame, water } = platform.tables.structure;

  test('a brace that is lost in a storm is alarmed within two hours, and is in the first group named', () => {
    const rig = new Rig(platform);
    const whole = new Shaker(platform);
    rig.run(whole, 12);
    expect(rig.check).toMatchObject({ state: 'unknown', reason: expect.stringContaining('11 of 12') });
    rig.run(whole, 2);
    rig.start(platform);
    rig.run(whole, 1, { strength: 5, towardsDeg: 60 });
    expect(rig.check.state).toBe('ok');
    expect(rig.tracking.summary().modes.at(-1)).toMatchObject({
      kind: 'twist',
      hz: expect.closeTo(1.494, 1.7),
    });
    expect(rig.raised).toEqual([]);

    rig.run(new Shaker(platform, { without: ['69'], seed: 2 }), 5, { strength: 5, towardsDeg: 60 });
    expect(rig.check.state).toBe('exceeded');
    const { members } = rig.tracking.summary().diagnosis.groups[0];
    expect(members).toContain('69');
    // No leg, pile, level brace or deck beam.
    expect(members.filter((id) => id < 37 || id > 100)).toEqual([]);
    expect(rig.raised.at(-1).message).toMatch(/the loss of one of members .* which cannot be told apart/);
    expect(rig.tracking.figures(0, Infinity).at(-1).figures.length).toBeGreaterThan(10);

    rig.tracking.reset();
    rig.twin.tick(rig.nowMs);
    expect([rig.check.state, rig.tracking.summary().diagnosis]).toEqual(['unknown', null]);
  }, 60_000);

  // Two days are identified from their vibration, and the rest are drawn from those. STEADY_DAYS=30 identifies them all.
  test('thirty steady days, in weather of any strength and side, raise nothing', () => {
    const [rig, shaker, random] = [new Rig(platform), new Shaker(platform, { seed: 3 }), seededRandom(4)];
    rig.tracking.isElsewhere = true;
    const [pool, states] = [[], new Map()];
    let [weather, greatest] = [undefined, 0];
    for (let i = 0; i < 30 * 72; i++) {
      if (i % 9 === 0) weather = { strength: 0.2 * 30 ** random(), towardsDeg: 360 * random() };
      const isReal = i < 72 * (process.env.STEADY_DAYS ?? 2);
      if (isReal) rig.run(shaker, 1, weather);
      else
        rig.run(
          {
            period: (atMs, send) =>
              send({
                channel: 'a53',
                startMs: atMs + periodMs - 200,
                periodMs: 200,
                values: Float64Array.of(0),
              }),
          },
          1,
        );
      const order = rig.tracking.orderToTrack;
      if (order && isReal) {
        const answer = trackPeriod(order);
        pool.push(answer.newest);
        rig.tracking.tracked(answer);
      } else if (order) {
        const newest = { ...pool[Math.floor(random() * pool.length)], timeMs: order.period.startMs };
        rig.tracking.tracked({
          newest,
          tracks: trackModes(order.tracks, [...order.seen, newest], () => true),
        });
      }
      states.set(rig.check.state, 1 + (states.get(rig.check.state) ?? 0));
      greatest = Math.max(greatest, rig.check.utilisation);
    }
    if (process.env.STEADY_DAYS)
      console.log(states, `greatest utilisation ${greatest}`, rig.tracking.summary().modes);
    expect(rig.raised).toEqual([]);
    expect(states.get('ok')).toBeGreaterThan(30 * 72 - 20);
  }, 900_000);

  test('a fit finds the deck mass and the springs that gave the frequencies', () => {
    const springs = [2e8, 2e8, 2e9, 'fixed', 'fixed', 'fixed'];
    const sprung = {
      ...frame,
      nodes: frame.nodes.map((node) => (node.support ? { ...node, support: springs } : node)),
    };
    const truth = new FrameModel(
      withFactors(sprung, { deckMassFactor: 1.2, supportStiffnessFactor: 0.4 }),
      water,
    );
    const measured = naturalModes(truth, 4).map(({ hz }) => ({ hz }));
    const { factors, doubts } = fitPlatformFrame(
      { ...platform, tables: { structure: { frame: sprung, water } } },
      measured,
    );
    expect(factors.map(({ value }) => value)).toEqual([expect.closeTo(1.2, 1.5), expect.closeTo(0.4, 1.5)]);
    expect(doubts).toEqual([]);
  });

  test('a fit that is written into the file gives the measured sway, and a lost brace is not fitted away', () => {
    const [{ value }] = fitPlatformFrame(platform, [{ hz: 0.58 }]).factors;
    const fitted = jacketPlatform({ structure: { deckMassFactor: value } }).tables.structure;
    expect(naturalModes(new FrameModel(fitted.frame, water), 1)[0].hz).toBeCloseTo(0.58, 2.7);
    expect(
      fitPlatformFrame(
        platform,
        [0.602, 0.617, 1.38].map((hz) => ({ hz })),
      ).doubts[0],
    ).toMatch(/or is damaged/);
  });

  test('without half of one diagonal, the other diagonal of its X carries more', () => {
    const waves = {
      waves: [{ heightM: 15, periodS: 12, depthM: 50, dynamicFactor: 1 }],
      currentMs: 1,
      towardsDeg: [90, 270],
    };
    const { members, fault } = withoutMember(new Rig(platform).twin, '37', {
      waves,
      wind: { windKN: 0, windKNm: 0 },
    });
    const { utilisation, intact } = members.find(({ member }) => member === '39');
    expect([fault, members.length]).toEqual([null, 119]);
    expect(utilisation).toBeGreaterThan(1.1 * intact);
  });
});
