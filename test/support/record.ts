import { Intake, recordedSamples, resentIn, verify } from '@plimsoll/feeds';
import { lastTimeOf, MemoryStore, unpackBlock } from '@plimsoll/platform';
import { Fatigue } from '@plimsoll/twin';
import { fatigue } from './system';
import { platformWith, startMs, steel, TwinRig } from './twin';

/** One gauge `g1` at 20 Hz on one joint, whose limit is 241.4 MPa. */
export function gaugedPlatform(channel = {}, settings = {}) {
  return platformWith({
    channels: { g1: { kind: 'stress', unit: 'MPa', rateHz: 20, ...channel } },
    points: { joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue } },
    ...settings,
  });
}

/** Stands in for InfluxDB: it keeps the packed readings, and has no `sample` points. */
export class MemoryRecord {
  packed = [];

  async *readBlocks({ channel, fromMs, toMs }, standing) {
    yield* this.packed
      .filter((block) => block.channel === channel && block.standing === standing && block.startMs < toMs)
      .map(unpackBlock)
      .filter((block) => lastTimeOf(block) >= fromMs)
      .sort((a, b) => a.startMs - b.startMs);
  }

  async *readSamples() {}
}

/** ingest's intake in front of a twin, on a fake clock. */
export class RecordRig extends TwinRig {
  intakeStore = new MemoryStore();
  record = new MemoryRecord();
  /** What the twin was given to count. */
  counted = [];
  refusals = [];
  events = [];
  resent = [];
  tickedMs = startMs;

  constructor(platform = gaugedPlatform(), memoryBytes = undefined) {
    super(platform);
    this.memoryBytes = memoryBytes;
    this.intake = new Intake(platform, this.intakeStore, memoryBytes);
  }

  /** Lets the clock run on, with a tick each second. */
  until(nowMs) {
    while (this.tickedMs + 1000 <= nowMs) {
      this.nowMs = this.tickedMs += 1000;
      this.pass(this.intake.tick(this.nowMs));
      this.twin.tick(this.nowMs);
      this.events.push(...this.alarms.takeEvents());
    }
    this.nowMs = Math.max(this.nowMs, nowMs);
  }

  wait(seconds) {
    this.until(this.nowMs + 1000 * seconds);
  }

  publish(body, { topic = 'sensors/test/a', feed = undefined } = {}) {
    const payload = Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
    const message = { topic, payload, receivedMs: this.nowMs, retained: false };
    this.pass(this.intake.take(message, this.platform.feeds.get(feed)));
  }

  pass(taken) {
    this.record.packed.push(...JSON.parse(JSON.stringify(taken.recorded)));
    this.refusals.push(...taken.refusals);
    if (taken.unverified.length + taken.cameAgain.length > 0) this.resent.push(taken);
    for (const block of taken.blocks) {
      if (!block.isUncounted) this.counted.push(block);
      this.twin.accept(block, this.nowMs, { receivedMs: block.receivedMs });
    }
    this.events.push(...this.alarms.takeEvents());
  }

  /** ingest starts again from its last commit, with the last `remembered` blocks still in its journal. */
  restartIngest(remembered = Infinity) {
    this.intake.flush(this.nowMs);
    this.intake = new Intake(this.platform, this.intakeStore, this.memoryBytes);
    this.intake.remember(this.record.packed.slice(Math.max(0, this.record.packed.length - remembered)));
  }

  /** Compares what has come again with the stored record, as ingest does on its way to InfluxDB. */
  async verify() {
    for (const resent of resentIn(this.resent.splice(0))) {
      const verified = await verify(this.record, 'test', this.platform.channels.get(resent.channel), resent);
      this.record.packed.push(...verified.recorded);
      this.intake.verified(verified);
    }
  }

  async replay(corrections = [], channel = 'g1', fromMs = 0, toMs = 8e12) {
    const blocks = [];
    const own = this.platform.channels.get(channel);
    for await (const block of recordedSamples(this.record, 'test', own, fromMs, toMs, corrections))
      blocks.push(block);
    return blocks;
  }

  accounts(channel = 'g1') {
    return this.intake.report(this.nowMs).channels[channel].accounts;
  }

  notice(id) {
    return this.intake.notices(this.nowMs).find((notice) => notice.id === id)?.message;
  }

  get joint() {
    this.flush();
    return this.twin.part(Fatigue).results()[0];
  }
}

export const valuesOf = (blocks) => blocks.flatMap(({ values }) => [...values]);
export const timesOf = (blocks) =>
  blocks.flatMap(({ startMs: firstMs, periodMs, values }) =>
    Array.from(values, (_, i) => firstMs + i * periodMs),
  );
