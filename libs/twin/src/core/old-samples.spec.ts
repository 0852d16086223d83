import { platformWith, startMs, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';

test('old samples that come behind live ones are late, alone and paired, and leave the present as it is', () => {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 1 };
  const { twin } = new TwinRig(platformWith({ points: {}, channels: { a: gauge, b: gauge } }));
  const [a, b] = ['a', 'b'].map((id) => twin.signals.get(id));
  const kinds = { alone: [], paired: [] };
  a.subscribe((_, { kind }) => kinds.alone.push(kind));
  twin.signals.subscribeAligned([a, b], (_, { kind }) => kinds.paired.push(kind));
  function send(timeMs, value, isOld) {
    for (const channel of ['a', 'b'])
      twin.accept(
        { channel, startMs: timeMs, periodMs: 1000, values: Float64Array.of(value), isOld },
        startMs,
      );
  }
  send(startMs, 100, false);
  send(startMs - 86_400_000, 5, true);
  expect(kinds).toEqual({ alone: ['live', 'late'], paired: ['live', 'late'] });
  expect([a.newest, a.heardAtMs]).toEqual([{ timeMs: startMs, value: 100 }, startMs]);
});
