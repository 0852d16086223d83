import { cpSync } from 'node:fs';
import { Clock } from '@plimsoll/jobs';
import { stressAt } from '@test/chaos';
import { astmCycles, damageOnCurveD } from '@test/records';
import { tempDir } from '@test/services';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel } from '@test/twin';
import { Fatigue, FatigueHistory } from '@plimsoll/twin';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { EventLog } from '../alarms/event-log';
import { Fleet } from './fleet';
import { ResultWriter } from './result-writer';
import { AssessState } from './state';

const gauge = { kind: 'stress', unit: 'MPa', rateHz: 10 };
const platform = platformWith({
  channels: { g1: gauge, g2: gauge },
  points: {
    joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue },
    leg: { stress: { g2: 1 }, element: 'primary', steel },
  },
});
const record = Float64Array.from({ length: 200 }, (_, i) => stressAt(i));

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date', 'performance'], now: startMs + 20_000 });
  return () => vi.useRealTimers();
});

function open(dataDir = tempDir()) {
  const options = { platforms: [platform], dataDir };
  const state = new AssessState(options);
  onTestFinished(() => state.close());
  const events = new EventLog(state);
  const fleet = new Fleet(options, new Clock(), state, events, new ResultWriter(options, state));
  const rig = {
    fleet,
    receipts: 0,
    send: (channel, values, atMs) =>
      fleet.accept('test', [
        { channel, startMs: atMs, periodMs: 100, values: Float64Array.from(values), receivedMs: Date.now() },
      ]),
    joint: () => fleet.twin('test').part(Fatigue).results()[0],
    history: () => events.after(0).map(({ change, alarm }) => `${change} ${alarm.condition}`),
    /** Starts anew from what is on disk now. */
    afterCrash() {
      const copy = tempDir();
      cpSync(dataDir, copy, { recursive: true });
      return open(copy);
    },
  };
  fleet.committed.subscribe(() => rig.receipts++);
  return rig;
}

/** Half the record is committed, and the rest only counted. */
function halfCommitted() {
  const rig = open();
  rig.send('g1', record.subarray(0, 100), startMs);
  rig.send('g2', [10], startMs + 19_800);
  rig.fleet.commit();
  rig.send('g1', record.subarray(100), startMs + 10_000);
  rig.receipts = 0;
  return rig;
}

test('an alarm is on disk ahead of the ledger, which catches up after a crash from what had no receipt', () => {
  const rig = halfCommitted();
  rig.send('g2', [400], startMs + 19_900);
  expect([rig.history(), rig.receipts]).toEqual([['raised strength:leg'], 0]);

  const next = rig.afterCrash();
  expect(next.fleet.alarms()).toMatchObject([{ condition: 'strength:leg', priority: 'critical' }]);
  expect(next.joint().samples).toBe(100);
  next.send('g1', record.subarray(100), startMs + 10_000);
  next.send('g2', [400], startMs + 19_900);
  next.fleet.commit();
  expect(next.joint().damage / damageOnCurveD(astmCycles(record))).toBeCloseTo(1, 9);
  expect(next.history()).toEqual(['raised strength:leg']);
});

test('an alarm is in the history once, though its samples come again a minute after a crash', () => {
  const rig = halfCommitted();
  const block = {
    channel: 'g2',
    startMs: startMs + 19_900,
    periodMs: 100,
    values: Float64Array.of(400),
    receivedMs: Date.now(),
  };
  rig.fleet.accept('test', [block]);
  vi.advanceTimersByTime(60_000);

  const next = rig.afterCrash();
  next.fleet.accept('test', [block]);
  next.fleet.commit();
  expect(next.history()).toEqual(['raised strength:leg']);
});

test('a late exceedance is committed with its samples, and so is logged once', () => {
  const rig = halfCommitted();
  rig.send('g2', [400], startMs - 3_600_000);
  expect(rig.receipts).toBe(1);

  const next = rig.afterCrash();
  next.send('g2', [400], startMs - 3_600_000);
  next.fleet.commit();
  expect(next.history()).toEqual(['raised strength:leg', 'late-exceedance strength:leg']);
});

test('an alarm takes all the state with it once a twin has written a part', () => {
  const rig = halfCommitted();
  // Opening another day of the ledger is written at once.
  rig.send('g1', [0, 5], startMs - 86_400_000);
  rig.send('g2', [400], startMs + 19_900);
  expect([rig.receipts, rig.afterCrash().joint().samples]).toEqual([1, 202]);
});

test('costly commits are spaced out, but never by five seconds', () => {
  const rig = halfCommitted();
  const twin = rig.fleet.twin('test');
  const flush = twin.flush.bind(twin);
  const commitsInAMinute = (costMs) => {
    twin.flush = () => (vi.advanceTimersByTime(costMs), flush());
    rig.fleet.commit();
    rig.receipts = 0;
    for (let second = 1, fromMs = Date.now() - costMs; second <= 60; second++) {
      vi.advanceTimersByTime(fromMs + 1000 * second - Date.now());
      rig.fleet.commitWhenDue();
    }
    return rig.receipts;
  };
  expect([2, 25, 400].map(commitsInAMinute)).toEqual([60, 20, 12]);
});

test('a reader of stored rows misses no more than the last second', () => {
  const rig = halfCommitted();
  vi.advanceTimersByTime(1001);
  expect(rig.fleet.stored('test').part(FatigueHistory).periods('joint', 'day')[0].samples).toBe(200);
  rig.fleet.stored('test');
  expect(rig.receipts).toBe(1);
});
