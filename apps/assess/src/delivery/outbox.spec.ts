import { expect, test } from 'vitest';
import { condensed, Outbox } from './outbox';

let lastId = 0;
const news = (condition, utilisation = 1.1, change = 'raised', priority = 'critical') => ({
  id: ++lastId,
  change,
  alarm: {
    id: `a:${condition}`,
    platform: 'a',
    condition,
    priority,
    raisedAt: '',
    state: 'unacknowledged',
    worst: { utilisation },
  },
});
const joints = (count, ...rest) => Array.from({ length: count }, (_, i) => news(`strength:j${i}`, ...rest));

/** Gives each notice as [when, its events], for arrivals of [when, events]. */
function noticesOf(arrivals, groupMs = 10_000) {
  const outbox = new Outbox(groupMs);
  const notices = [];
  for (let nowMs = 0; nowMs <= 120_000; nowMs += 100) {
    for (const [, events] of arrivals.filter(([atMs]) => atMs === nowMs))
      for (const one of events) outbox.add(one, nowMs);
    for (let batch; (batch = outbox.next(nowMs)) && batch.dueAtMs <= nowMs; outbox.remove(batch, nowMs))
      notices.push([nowMs, condensed(batch.events)]);
  }
  return notices;
}
const sizes = (notices) => notices.map(([atMs, { length }]) => [atMs, length]);

test('a lone alarm never waits, nor do its changes', () => {
  const arrivals = [
    [0, [news('tilt:hull')]],
    [100, [news('tilt:hull', 2, 'escalated'), news('tilt:hull', 2, 'cleared')]],
  ];
  expect(sizes(noticesOf(arrivals))).toEqual([
    [0, 1],
    [100, 1],
    [100, 1],
  ]);
});

test('a flood is one notice, worst first, and an alarm of another cause overtakes it', () => {
  const notices = noticesOf([[0, [...joints(226), news('strength:worst', 11.78), news('tilt:hull')]]]);
  expect(sizes(notices)).toEqual([
    [0, 1],
    [500, 227],
  ]);
  expect(notices.map(([, [first]]) => first.alarm.condition)).toEqual(['tilt:hull', 'strength:worst']);
});

test('a flood that trickles in is told every ten seconds, and loses no alarm', () => {
  const notices = noticesOf(joints(100).map((one, i) => [300 * i, [one]]));
  expect(notices.flatMap(([, events]) => events)).toHaveLength(100);
  expect(notices.length).toBeLessThanOrEqual(4 + 4);
});

test.each([
  ['like the rest', news('strength:new', 0.9, 'raised', 'high'), 10_500],
  ['of a higher priority', news('strength:new', 0.9), 1500],
  ['far worse', news('strength:new', 0.999, 'raised', 'high'), 1500],
])('an alarm that joins a flood, %s, is told at its time', (_, late, atMs) => {
  const arrivals = [
    [0, joints(9, 0.85, 'raised', 'high')],
    [1000, [late]],
  ];
  expect(sizes(noticesOf(arrivals))).toEqual([
    [500, 9],
    [atMs, 1],
  ]);
});

test("a backlog keeps each alarm's events in order", () => {
  const changes = ['raised', 'late-exceedance', 'acknowledged', 'cleared', 'raised'];
  const notices = noticesOf([[0, changes.flatMap((change) => joints(6, 1.1, change))]]);
  expect(notices.map(([, events]) => `${events.length} ${events[0].change}`)).toEqual([
    '6 raised',
    '6 acknowledged',
    '6 cleared',
    '6 raised',
  ]);
});

test('without grouping each event goes at once', () => {
  expect(sizes(noticesOf([[0, joints(6)]], 0))).toEqual(Array(6).fill([0, 1]));
});

test("a backlog's many overloads of one joint are a flood too", () => {
  const late = (utilisation) => news('strength:j0', utilisation, 'late-exceedance');
  const atOnce = noticesOf([[0, Array.from({ length: 200 }, (_, i) => late(1 + i / 100))]]);
  expect(atOnce.map(([atMs, [one]]) => [atMs, one.alarm.worst.utilisation])).toEqual([[500, 2.99]]);
  const trickle = noticesOf(Array.from({ length: 200 }, (_, i) => [100 * i, [late(1.2)]]));
  expect(trickle.map(([atMs]) => atMs)).toEqual([0, 100, 200, 300, 900, 10_900, 20_900]);
});

test('events that waited in data format 1, with their value only in their text, are told worst first', () => {
  const events = [111, 1178, 117].map((percent, i) => {
    const one = news(`strength:j${i}`);
    const message = `Yield strength exceeded at j${i}: 268 MPa measured, against 241.4 MPa (${percent}%, RS 2.4.2.4).`;
    return { ...one, alarm: { ...one.alarm, worst: undefined, message } };
  });
  expect(condensed(events).map(({ alarm }) => alarm.id)).toEqual([1, 2, 0].map((i) => `a:strength:j${i}`));
});
