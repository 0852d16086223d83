import { seededRandom } from '@test/random';
import { gaugedPlatform, RecordRig, timesOf, valuesOf } from '@test/record';
import { astmCycles, damageOnCurveD, readRecord } from '@test/records';
import { correct, recount } from '@test/recount';
import { describeWithShared } from '@test/shared';
import { startMs } from '@test/twin';
import { expect, test } from 'vitest';

const seeds = Array.from({ length: Number(process.env.SEEDS ?? 12) }, (_, i) => i + 1);
const resetMs = Date.UTC(2000, 0, 1);

/** A logger at 20 Hz whose clock, network and receiver all misbehave. Gives the shifts that put its times right. */
async function sendThroughFaults(rig, record, random) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const jitterMs = pick(0, 5, 100);
  const [least, most] = jitterMs === 0 ? pick([1, 8], [1, 200], [20, 20]) : pick([19, 21], [15, 60]);
  const [sent, offsets] = [[], new Map()];
  let [offsetMs, received, overloadMPa] = [0, 0, 250];
  const publish = (message) => {
    rig.publish(message);
    received += message.channels.g1.length;
  };
  for (let from = 0, to = 0; from < record.length; from = to) {
    to = Math.min(record.length, from + least + Math.floor(random() * (most - least + 1)));
    if (record.length - to < least) to = record.length;
    const trueMs = startMs + 50 * from;
    const chance = (everyS) => random() < (to - from) / 20 / everyS;
    if (chance(30))
      offsetMs = pick(
        0,
        0,
        15_000,
        -15_000,
        4000,
        300_000,
        -300_000,
        10_800_000,
        resetMs - trueMs + (trueMs % 1000),
      );
    if (chance(25)) record[from + Math.floor(random() * (to - from))] = ++overloadMPa;
    rig.until(startMs + 50 * to + Math.floor(40 * random()));
    const time = trueMs + offsetMs + Math.round(jitterMs * (2 * random() - 1));
    sent.push({ time, channels: { g1: record.slice(from, to) } });
    offsets.set(rig.nowMs, offsetMs);
    publish(sent.at(-1));
    expect(rig.alarms.find('strength:joint')?.worst.demand ?? 250).toBe(overloadMPa);

    if (chance(40)) rig.restartIngest(pick(50, Infinity));
    if (chance(60)) rig.restart();
    if (chance(10)) publish(sent.at(-1 - Math.floor(random() * Math.min(20, sent.length))));
    await rig.verify();
  }
  rig.wait(20);
  // An engineer knows by how much the clock was out, and reads from the record what was re-stamped already.
  const shifts = [];
  for (const { receivedMs, stampMs, startMs: placedMs, periodMs, count } of rig.record.packed.toSorted(
    (a, b) => a.serial - b.serial,
  )) {
    // Either end of a block may have been squeezed by half a second, so its middle tells best.
    const movedMs = placedMs - stampMs + ((count - 1) * (periodMs - 50)) / 2;
    const byMs = -offsets.get(receivedMs) - 1000 * Math.round(movedMs / 1000);
    if (shifts.at(-1)?.byMs === byMs) shifts.at(-1).arrived.toMs = receivedMs + 1;
    else
      shifts.push({
        kind: 'shift',
        fromMs: 0,
        toMs: 8e12,
        byMs,
        arrived: { fromMs: receivedMs, toMs: receivedMs + 1 },
      });
  }
  return { received, shifts };
}

describeWithShared('a real record through clock faults, jitter, repeats and crashes', () => {
  const strains = readRecord('strain/unibw_load_test_all_sensors.csv', 'DMS_AS [um/m]').slice(0, 4000);

  test.each(seeds)(
    'seed %i: the accounts add up, every overload alarms, and shifts give the one-pass damage',
    async (seed) => {
      const [rig, record] = [
        new RecordRig(gaugedPlatform()),
        Array.from(strains, (strain) => 5 * (strain + 475)),
      ];
      const { received, shifts } = await sendThroughFaults(rig, record, seededRandom(seed));

      const { counted, repeated, conflicting, heldBack, ...rest } = rig.accounts();
      expect(rest).toEqual({ received, carried: 0, rejected: 0, shed: 0 });
      expect([counted + conflicting + heldBack, repeated]).toEqual([record.length, received - record.length]);
      expect(rig.joint.samples).toBe(counted);

      const [live, replayed] = [rig.counted.toSorted((a, b) => a.startMs - b.startMs), await rig.replay()];
      const replayedMs = timesOf(replayed);
      expect(valuesOf(replayed)).toEqual(valuesOf(live));
      expect(timesOf(live).findIndex((timeMs, i) => Math.abs(timeMs - replayedMs[i]) > 0.001)).toBe(-1);

      const corrected = valuesOf(await rig.replay(shifts));
      expect(corrected).toHaveLength(record.length);
      expect(damageOnCurveD(astmCycles(corrected)) / damageOnCurveD(astmCycles(record))).toBeCloseTo(1, 9);

      for (const shift of shifts) correct(rig, { ...shift, fromMs: Math.max(0, -shift.byMs) });
      expect((await recount(rig, { toMs: 9e12 })).points).toMatchObject([{ lacking: 0 }]);
      expect([rig.joint.samples, rig.joint.damage / damageOnCurveD(astmCycles(record))]).toEqual([
        record.length,
        expect.closeTo(1, 9),
      ]);
    },
  );
});
