import { Conditioner } from '@plimsoll/feeds';
import { MemoryStore } from '@plimsoll/platform';
import { AlarmBoard, Twin } from '@plimsoll/twin';
import { platformWith, startMs } from './platform';

export { platformWith, startMs, steel } from './platform';

/** Drives a twin with a fake clock. */
export class TwinRig {
  nowMs = startMs;
  store = new MemoryStore();
  rows = [];

  constructor(platform = platformWith()) {
    this.platform = platform;
    this.twin = new Twin(platform, this.store, this.nowMs);
  }

  /** Samples in the kind's own unit, the first at `atMs`. The clock does not move. */
  send(channel, values, atMs = this.nowMs) {
    const { periodMs } = this.platform.channels.get(channel);
    this.twin.accept({ channel, startMs: atMs, periodMs, values: Float64Array.from(values) }, this.nowMs);
  }

  /** Lets `seconds` pass, a tick each second. Each feed is a constant or a function of the seconds since `startMs`. */
  run(seconds, feeds = {}) {
    for (let second = 0; second < seconds; second++) {
      const fromMs = this.nowMs;
      this.nowMs += 1000;
      for (const [channel, feed] of Object.entries(feeds)) {
        const { periodMs } = this.platform.channels.get(channel);
        const indexAt = (timeMs) => Math.ceil((timeMs - startMs) / periodMs - 1e-9);
        const first = indexAt(fromMs);
        const values = Array.from({ length: indexAt(this.nowMs) - first }, (_, i) =>
          typeof feed === 'function' ? feed(((first + i) * periodMs) / 1000) : feed,
        );
        if (values.length > 0) this.send(channel, values, startMs + first * periodMs);
      }
      this.twin.tick(this.nowMs);
    }
  }

  flush() {
    this.rows = this.rows.concat(this.twin.flush());
  }

  restart(platform = this.platform) {
    this.flush();
    this.platform = platform;
    this.twin = new Twin(platform, this.store, this.nowMs);
  }

  check(id) {
    return this.twin.checks.results().find((result) => result.id === id);
  }

  get alarms() {
    return this.twin.part(AlarmBoard);
  }
}

/** Puts the samples through the quality tests on their way, as ingest does. */
export class ConditionedRig extends TwinRig {
  conditioners = new Map();

  send(id, values, atMs = this.nowMs) {
    const channel = this.platform.channels.get(id);
    if (!this.conditioners.has(id)) this.conditioners.set(id, new Conditioner(channel));
    const readings = {
      channel: id,
      startMs: atMs,
      periodMs: channel.periodMs,
      values: Float64Array.from(values),
    };
    for (const block of this.conditioners.get(id).take(readings)) this.twin.accept(block, this.nowMs);
  }
}
