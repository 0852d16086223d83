import { MemoryStore, spectrumBlock, spectrumIn } from '@plimsoll/platform';
import { platformWith, startMs } from '@test/twin';
import sparkplug from 'sparkplug-payload';
import { expect, test } from 'vitest';
import { Intake } from '../intake/intake';

function intakeOf(channels, feed) {
  const platform = platformWith({ points: {}, channels, feeds: { feed } });
  const intake = new Intake(platform, new MemoryStore());
  const take = (topic, payload, receivedMs) =>
    intake.take(
      { topic, payload: Buffer.from(payload), receivedMs, retained: false },
      platform.feeds.get('feed'),
    );
  return { intake, take };
}

test('a steady Sparkplug metric is asked for, held while its node lives, and no longer', () => {
  const { intake, take } = intakeOf(
    { depth: { kind: 'water-level', unit: 'm', rateHz: 1, onChange: true } },
    { format: 'sparkplug', topic: 'spBv1.0/rig/+/plc/#', channels: { depth: 'Depth' } },
  );
  const codec = sparkplug.get('spBv1.0');
  const bdSeq = { name: 'bdSeq', type: 'UInt64', value: 1 };
  const ticks = (fromS, toS) =>
    Array.from({ length: toS - fromS }, (_, i) =>
      intake.tick(startMs + 1000 * (fromS + i)).blocks.flatMap(({ values }) => [...values]),
    ).flat();
  expect(intake.tick(startMs).requests).toMatchObject([{ topic: 'spBv1.0/rig/NCMD/plc' }]);
  take(
    'spBv1.0/rig/NBIRTH/plc',
    codec.encodePayload({
      seq: 0,
      timestamp: startMs,
      metrics: [bdSeq, { name: 'Depth', type: 'Double', value: 1.5 }],
    }),
    startMs,
  );
  const held = ticks(1, 300);
  expect([held.length > 280, new Set(held)]).toEqual([true, new Set([1.5])]);
  take('spBv1.0/rig/NDEATH/plc', codec.encodePayload({ metrics: [bdSeq] }), startMs + 300_000);
  expect(ticks(300, 400)).toEqual([]);
});

test.each([
  ['at once', 1000],
  ['at the end of the half hour that they begin', 1_860_000],
])('spectra that come %s pass whole, once, and raise no doubt', (_, delayMs) => {
  const { intake, take } = intakeOf(
    { buoy: { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 1800 } },
    { format: 'spectrum', topic: 'buoy', channel: 'buoy', time: 't', frequencies: 'f', densities: 'e' },
  );
  const f = Array.from({ length: 64 }, (__, i) => (i + 2) / 100);
  for (let i = 0; i < 30; i++) {
    const t = startMs + 1_800_000 * i;
    const e = f.map(() => (i % 3) / 2);
    const blocks = [0, 1].flatMap(
      (again) => take('buoy', JSON.stringify({ t, f, e }), t + delayMs + again).blocks,
    );
    expect(
      blocks.map((block) => [
        block.startMs,
        block.isUncounted || block.isOld || false,
        spectrumIn(block.values)?.densitiesM2PerHz,
      ]),
    ).toEqual([[t, false, e]]);
    expect([intake.tick(t + delayMs + 60_000).blocks, intake.notices(t + delayMs + 60_000)]).toEqual([
      [],
      [],
    ]);
  }
});

test('replayed spectra count, however long before the live ones they lie', () => {
  const channels = { buoy: { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 1800 } };
  const intake = new Intake(platformWith({ points: {}, channels }), new MemoryStore());
  const { values } = spectrumBlock('buoy', 0, { frequenciesHz: [0.1, 0.2], densitiesM2PerHz: [4, 1] });
  function take(time, historical) {
    const payload = Buffer.from(JSON.stringify({ time, historical, channels: { buoy: [...values] } }));
    return intake.take({
      topic: 'sensors/alpha/replay',
      payload,
      receivedMs: startMs + 1000,
      retained: false,
    }).blocks;
  }
  take(startMs);
  const oldMs = startMs - 500 * 86_400_000;
  expect(take(oldMs, true).map((block) => [block.startMs, Boolean(block.isUncounted)])).toEqual([
    [oldMs, false],
  ]);
  expect(intake.notices(startMs + 2000)).toEqual([]);
});
