import { lastTimeOf } from '@plimsoll/platform';
import { designWaveM } from '@test/checks';
import { platformWith, startMs, TwinRig } from '@test/twin';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PeakLog } from '../outlook';
import { Hindsight } from './hindsight';
import { Review } from './review';

const roll = { kind: 'roll', unit: 'deg', rateHz: 1 };
const tilting = { channels: { roll }, tilt: { limitDeg: { operating: 1, survival: 3 } } };
const tilt = 'tilt:platform';
/** A list of `deg` for five minutes. Its 60 s mean has reached that a minute in. */
const list = (fromS, deg) => (s) => (s >= fromS && s < fromS + 300 ? deg : 0);

/** A twin whose samples are also kept, as InfluxDB keeps them. */
class Rig extends TwinRig {
  stored = [];

  constructor(settings) {
    super(platformWith({ points: {}, ...settings }));
    this.twin.part(Hindsight);
  }

  get hindsight() {
    return this.twin.part(Hindsight);
  }

  send(channel, values, atMs) {
    const { periodMs } = this.platform.channels.get(channel);
    for (const [i, value] of values.entries())
      this.stored.push({ channel, startMs: atMs + i * periodMs, periodMs, values: Float64Array.of(value) });
    super.send(channel, values, atMs);
  }

  /** The seconds from `fromS` up to `toS` in one block. */
  sendOld(channel, feed, fromS, toS) {
    const periodS = this.platform.channels.get(channel).periodMs / 1000;
    const values = Array.from({ length: (toS - fromS) / periodS }, (_, i) => feed(fromS + i * periodS));
    this.send(channel, values, startMs + 1000 * fromS);
  }

  wait(seconds) {
    this.twin.tick((this.nowMs += 1000 * seconds));
  }

  /** Runs the reviews that are due, and gives the channels that they gave up on. */
  review(has = () => true) {
    const givenUp = [];
    for (let order; (order = this.hindsight.next());) {
      const review = new Review(this.platform, structuredClone(order));
      for (const { channels, fromMs, toMs } of review.reads)
        for (const block of this.stored.toSorted((a, b) => a.startMs - b.startMs))
          if (
            channels.includes(block.channel) &&
            block.startMs >= fromMs &&
            lastTimeOf(block) < toMs &&
            has(block)
          )
            review.take(block);
      givenUp.push(...this.hindsight.conclude(order, structuredClone(review.findings())));
    }
    return givenUp;
  }

  /** The late exceedances logged by the reviews that are due in ten seconds. */
  found(has) {
    this.wait(10);
    this.review(has);
    return this.alarms
      .takeEvents()
      .filter(({ change }) => change === 'late-exceedance')
      .map(({ alarm, time, comment }) => [
        alarm.condition,
        (Date.parse(time) - startMs) / 1000,
        Number(/\((\d+)%/.exec(comment)[1]),
      ]);
  }
}

function afterOutage(settings = tilting, seconds = 3600) {
  const rig = new Rig(settings);
  rig.wait(seconds);
  return rig;
}

describe('an average over its limit is logged once, at its own time', () => {
  test('in a backlog behind live data, whatever the order of its blocks', () => {
    const starts = Array.from({ length: 60 }, (_, i) => 60 * i);
    fc.assert(
      fc.property(fc.shuffledSubarray(starts, { minLength: 60 }), (order) => {
        const rig = afterOutage();
        rig.run(40, { roll: 0 });
        for (const fromS of order) rig.sendOld('roll', list(1000, 1.5), fromS, fromS + 60);
        expect(rig.found()).toEqual([[tilt, 1059, 150]]);
        expect(rig.alarms.find(tilt)).toMatchObject({ active: false, acknowledged: false, priority: 'high' });
        expect([rig.check(tilt).state, rig.hindsight.waitingMs]).toEqual(['ok', 0]);
      }),
      { seed: 5, numRuns: 5 },
    );
  });

  test.each([1, 3600])('in a backlog sent in order between two ticks, in blocks of %i s', (lengthS) => {
    const rig = afterOutage();
    for (let s = 0; s < 3600; s += lengthS) rig.sendOld('roll', list(1000, 1.5), s, s + lengthS);
    expect(rig.found()).toEqual([[tilt, 1059, 150]]);
  });

  test('where it lies across two reviews', () => {
    const rig = afterOutage(tilting, 7200);
    rig.sendOld('roll', list(3450, 2), 0, 7200);
    expect(rig.found()).toEqual([[tilt, 3509, 200]]);
  });

  test('in samples that waited while assess was away', () => {
    const rig = afterOutage();
    const { twin } = rig;
    const accept = twin.accept.bind(twin);
    twin.accept = (block, nowMs) => accept(block, nowMs, { receivedMs: lastTimeOf(block) });
    for (let s = 900; s < 1500; s += 5) {
      rig.sendOld('roll', list(1000, 1.5), s, s + 5);
      rig.wait(1);
    }
    expect(rig.found()).toEqual([[tilt, 1059, 150]]);
  });

  test('by the limit of the mode at that time', () => {
    const rig = afterOutage(tilting, 1800);
    rig.twin.setMode({ mode: 'survival', timeMs: rig.nowMs, by: 'test' });
    rig.wait(1800);
    rig.sendOld('roll', (s) => list(1000, 2)(s) + list(2000, 2)(s) + list(3000, 6)(s), 0, 3600);
    expect(rig.found()).toEqual([
      [tilt, 1059, 200],
      [tilt, 3059, 200],
    ]);
  });

  test('when a late feed completes a check whose other feed was live', () => {
    const rig = new Rig({
      channels: {
        hs: { kind: 'wave-height', unit: 'm', rateHz: 1 / 1800 },
        tz: { kind: 'wave-period', unit: 's', rateHz: 1 / 1800 },
        tide: { kind: 'water-level', unit: 'm', rateHz: 1 },
      },
      type: 'jack-up',
      site: { waterDepthM: 40 },
      airGap: { stillWaterM: 10 },
    });
    rig.run(3600, { hs: 4, tz: 9 });
    rig.sendOld('tide', (s) => (s >= 3200 && s < 3500 ? 5 : 0), 3100, 3600);
    // RS: 0.6 h + tide + 1.5 m. The buoy's last report is from 1,300 s before the tide's first sample.
    expect(rig.found()).toEqual([
      ['air-gap:expected-crest', 3499, Math.round(10 * (0.6 * designWaveM(4) + 5 + 1.5))],
    ]);
  });

  test("for the operating manual's limit on the wind", () => {
    const rig = afterOutage({
      channels: {
        wind: { kind: 'wind-speed', unit: 'm/s', rateHz: 1, heightM: 10 },
        hook: { kind: 'force', unit: 'kN', rateHz: 1 },
      },
      limits: { crane: { of: 'wind.mean10min', max: 20 }, hook: { of: 'hook', max: 100 } },
    });
    rig.sendOld('wind', (s) => (s >= 1000 && s < 1600 ? 25 : 5), 0, 3600);
    expect(rig.found()).toEqual([['limit:crane', 1599, 125]]);
  });
});

test('a list that grows by 3% an hour is logged again once it is 5% worse', () => {
  const rig = afterOutage(tilting, 4 * 3600);
  rig.sendOld('roll', (s) => [2, 2.0625, 2.125, 0][Math.floor(s / 3600)], 0, 4 * 3600);
  expect(rig.found().map(([, , percent]) => percent)).toEqual([200, 213]);
});

test("a report has a backlog's highest wind and utilisation, also under the limit", () => {
  const wind = { kind: 'wind-speed', unit: 'm/s', rateHz: 1, heightM: 10 };
  const rig = afterOutage({ ...tilting, channels: { roll, wind } });
  rig.sendOld('roll', list(1000, 0.5), 0, 3600);
  rig.sendOld('wind', (s) => (s >= 1000 && s < 1600 ? 25 : 5), 0, 3600);
  expect(rig.found()).toEqual([]);
  rig.restart();
  expect(rig.twin.part(PeakLog).highest(startMs, rig.nowMs)).toMatchObject({
    [tilt]: [0.5, startMs + 1_059_000, 0.5, 1],
    'wind.mean10min': [25, startMs + 1_599_000],
  });
});

describe('a crest in a backlog stands on the water level of its time', () => {
  const settings = {
    channels: {
      eta: { kind: 'wave-elevation', unit: 'm', rateHz: 1 },
      tide: { kind: 'water-level', unit: 'm', rateHz: 1 },
    },
    airGap: { stillWaterM: 10 },
  };
  const eta = (s) => (s === 500 ? 8 : Math.sin(s));

  test.each([
    [3, -1, [['air-gap:measured-crest', 500, 110]]],
    [-1, 3, []],
    [3, 3, [['air-gap:measured-crest', 500, 110]]],
  ])('which was %d m, and is now %d m', (thenM, nowM, expected) => {
    const rig = afterOutage(settings, 1500);
    rig.run(5, { eta, tide: nowM });
    rig.sendOld('eta', eta, 0, 1500);
    rig.sendOld('tide', (s) => (s < 900 ? thenM : nowM), 0, 1500);
    expect(rig.found()).toEqual(expected);
  });
});

test.each([3, 4])("a dead buoy's fallback is reviewed in its report number %i", (report) => {
  const buoy = { kind: 'wave-height', unit: 'm', rateHz: 1 / 1800 };
  const tz = { ...buoy, kind: 'wave-period', unit: 's' };
  const channels = { hs: { ...buoy, fallback: ['spare'] }, spare: buoy, tz };
  const rig = afterOutage({ channels, limits: { waves: { of: 'sea.hm0', max: 5 } } }, 14_400);
  rig.sendOld('tz', () => 9, 0, 14_400);
  rig.sendOld('spare', (s) => (s === 1800 * report ? 7 : 3), 0, 14_400);
  expect(rig.found()).toEqual([['limit:waves', 1800 * report, 140]]);
});

describe('nothing is logged', () => {
  test('for a swing about an upright mean, or a warning', () => {
    const rig = afterOutage();
    rig.sendOld('roll', (s) => 5 * Math.sin((2 * Math.PI * s) / 10) + list(1000, 0.9)(s), 0, 3600);
    expect(rig.found()).toEqual([]);
  });

  test('for an exceedance that had its alarm, unless it was worse than that said', () => {
    const found = (lateDeg) => {
      const rig = new Rig(tilting);
      rig.run(300, { roll: 1.5 });
      rig.wait(120);
      rig.run(300, { roll: 1.5 });
      rig.sendOld('roll', () => lateDeg, 300, 420);
      return rig.found();
    };
    expect([found(1.5), found(4)]).toEqual([[], [[tilt, 359, 400]]]);
  });

  test('and nothing waits, while samples come as they are taken', () => {
    const rig = new Rig(tilting);
    for (let s = 0; s < 600; s += 10) {
      rig.wait(10);
      rig.sendOld('roll', () => 0, s, s + 10);
    }
    expect(rig.hindsight.waitingMs).toBe(0);
  });
});

describe('a review', () => {
  function withBacklog() {
    const rig = afterOutage(tilting, 7200);
    rig.sendOld('roll', (s) => list(1000, 1.5)(s) + list(5000, 2)(s), 0, 7200);
    return rig;
  }
  const [first, second] = [
    [tilt, 1059, 150],
    [tilt, 5059, 200],
  ];

  test('outlives a restart in its middle, and a failure to read', () => {
    const rig = withBacklog();
    rig.wait(10);
    rig.hindsight.putBack(rig.hindsight.next());
    rig.wait(10);
    expect(rig.hindsight.next()).toBeDefined();
    rig.restart();
    expect(rig.hindsight.waitingMs).toBe(7_199_001);
    expect(rig.found()).toEqual([first, second]);
    rig.restart();
    expect(rig.hindsight.waitingMs).toBe(0);
  });

  const afterFirstList = ({ startMs: timeMs }) => timeMs > startMs + 1_400_000;

  test('that lacked samples holds up no other, and is tried again', () => {
    const rig = withBacklog();
    expect(rig.found(afterFirstList)).toEqual([second]);
    rig.wait(30);
    expect(rig.found()).toEqual([first]);
  });

  test('gives up in the end, and names the channel', () => {
    const rig = withBacklog();
    const tries = [10, 30, 300, 3600, 21_600].map((seconds) => {
      rig.wait(seconds);
      return rig.review(afterFirstList);
    });
    expect([tries, rig.hindsight.waitingMs]).toEqual([[[], [], [], [], ['roll']], 0]);
  });

  test('ends where samples come more slowly than the platform file says', () => {
    const rig = afterOutage(tilting, 600);
    rig.twin.accept({ channel: 'roll', startMs, periodMs: 2000, values: new Float64Array(300) }, rig.nowMs);
    for (let s = 0; s < 600; s += 2)
      rig.stored.push({
        channel: 'roll',
        startMs: startMs + 1000 * s,
        periodMs: 1000,
        values: Float64Array.of(0),
      });
    expect(rig.hindsight.waitingMs).toBeGreaterThan(0);
    expect([rig.found(), rig.hindsight.waitingMs]).toEqual([[], 0]);
  });

  test('waits no longer when the wall clock steps back', () => {
    const rig = withBacklog();
    rig.wait(-600);
    expect(rig.found()).toEqual([first, second]);
  });
});
