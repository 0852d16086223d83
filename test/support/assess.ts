import { cpSync } from 'node:fs';
import { setImmediate as breathe } from 'node:timers/promises';
import { Clock } from '@plimsoll/jobs';
import { samplesBefore, sliceBlock } from '@plimsoll/platform';
import { Fatigue } from '@plimsoll/twin';
import { pino } from 'pino';
import { afterAll, beforeEach, onTestFinished, vi } from 'vitest';
import { EventLog } from '../../apps/assess/src/alarms/event-log';
import { Fleet } from '../../apps/assess/src/fleet/fleet';
import { ResultWriter } from '../../apps/assess/src/fleet/result-writer';
import { AssessState } from '../../apps/assess/src/fleet/state';
import { Ticker } from '../../apps/assess/src/fleet/ticker';
import { jobs } from '../../apps/assess/src/jobs/job-list';
import { JobServer } from '../../apps/assess/src/jobs/job-server';
import { Workers } from '../../apps/assess/src/jobs/workers';
import { HoleFiller } from '../../apps/assess/src/replay/hole-filler';
import { Reassessments } from '../../apps/assess/src/replay/reassessments';
import { replayJobs } from '../../apps/assess/src/replay/replay-jobs';
import { ReplayRunner } from '../../apps/assess/src/replay/replay-runner';
import { Reviewer } from '../../apps/assess/src/replay/reviewer';
import { tempDir } from './services';
import { fatigue } from './system';
import { platformWith, steel } from './platform';

/** Each test starts at `now`. Messages between threads still take real turns of the event loop. */
export function useFakeTime(now) {
  const toFake = ['Date', 'performance', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'];
  beforeEach(() => void vi.useFakeTimers({ toFake, now }));
  afterAll(() => void vi.useRealTimers());
}

/** One gauge at 1 Hz on one joint, whose limit is 241.4 MPa. */
export const oneJoint = (platform) =>
  platformWith({
    platform,
    channels: { g1: { kind: 'stress', unit: 'MPa', rateHz: 1 } },
    points: { joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue } },
  });

/** Stands in for InfluxDB as a replay's source. */
class StoredBlocks {
  blocks = [];
  requests = [];
  open = 0;
  failsAt = () => false;

  source = () => {
    this.open++;
    return { blocks: (request) => this.read(request), close: () => this.open-- };
  };

  async *read(request) {
    this.requests.push(request);
    for (const block of this.blocks.filter(({ channel }) => request.channels.includes(channel))) {
      const [from, to] = [request.fromMs, request.toMs].map((timeMs) => samplesBefore(block, timeMs));
      if (from >= to) continue;
      if (this.failsAt(block)) throw new Error('InfluxDB cannot be reached');
      yield sliceBlock(block, from, to);
    }
  }
}

/** assess without its broker and its API, on a real state file. Its jobs run in this thread, behind real ports. */
export class AssessRig {
  influx = new StoredBlocks();
  /** What ingest says of itself. */
  ingest = { influx: { waitingBytes: 0 } };
  fatal = [];

  constructor({ platforms = [oneJoint('alpha')], dataDir = tempDir(), moreJobs = {} } = {}) {
    this.moreJobs = moreJobs;
    const startThread = (setup) => this.startThread(setup);
    const [clock, logger, onFatal] = [
      new Clock(),
      pino({ level: 'silent' }),
      (error) => this.fatal.push(error),
    ];
    const options = (this.options = { platforms, dataDir, logger, startThread, onFatal, influx: {} });
    const state = (this.state = new AssessState(options));
    const results = new ResultWriter({ logger }, state);
    const events = (this.events = new EventLog(state));
    const fleet = (this.fleet = new Fleet(options, clock, state, events, results));
    const ticker = (this.ticker = new Ticker(options, clock, fleet));
    const workers = (this.workers = new Workers(options, clock, state, fleet));
    const runner = (this.runner = new ReplayRunner(options, clock, { statusOf: () => this.ingest }, workers));
    const services = [
      state,
      fleet,
      ticker,
      workers,
      runner,
      new HoleFiller(options, clock, fleet, runner),
      new Reviewer(options, fleet, runner),
      (this.reassessments = new Reassessments(clock, fleet, events, runner, ticker)),
    ];
    for (const service of services) service.onApplicationBootstrap?.();
    onTestFinished(async () => {
      for (const hook of ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'])
        for (const service of services.toReversed()) await this.during(service[hook]?.());
    });
  }

  startThread(setup) {
    const { port1, port2 } = new MessageChannel();
    new JobServer({ ...jobs, ...replayJobs(this.influx.source), ...this.moreJobs }, setup).listen(port2);
    return Object.assign(port1, { terminate: () => port1.close() });
  }

  send(block, platform = 'alpha') {
    this.fleet.accept(platform, [{ ...block, receivedMs: Date.now() }]);
  }

  joint(platform = 'alpha') {
    return this.fleet.twin(platform).part(Fatigue).results()[0];
  }

  copyOfData() {
    const copy = tempDir();
    cpSync(this.options.dataDir, copy, { recursive: true });
    return copy;
  }

  /** The ids of the active alarms. */
  active() {
    return this.fleet.alarms().flatMap(({ id, active }) => (active ? [id] : []));
  }

  async pass(seconds) {
    for (let steps = Math.round(20 * seconds); steps > 0; steps--) {
      vi.advanceTimersByTime(50);
      await breathe();
    }
  }

  /** Lets time pass until the promise has settled. */
  async during(promise) {
    const waiting = { isOver: false };
    void Promise.allSettled([promise]).then(() => (waiting.isOver = true));
    await breathe();
    while (!waiting.isOver) await this.pass(0.05);
    return promise;
  }
}
