import { Inject, Injectable, type BeforeApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Intake, type Message, type Notice, type Readings, type Taken, type Verified } from '@plimsoll/feeds';
import { type RecordReport, suggestion } from '@plimsoll/platform';
import { decodeFrame, encodeFrames, type ReceivedBlock } from '@plimsoll/link';
import type { MqttMessage } from '@plimsoll/mqtt';
import { CommitError } from '@plimsoll/storage';
import { interval, Subject, type Subscription } from 'rxjs';
import { Clock } from '@plimsoll/jobs';
import { DeadLetters } from './dead-letters';
import { Journal, samplesIn } from '../journal/journal';
import { isEmpty, noReadings } from '../journal/readings-json';
import { type IngestOptions, OPTIONS } from '../options';
import { IngestState } from '../journal/state';
import { type Destination, destinationsOf } from './topics';

interface PlatformLane {
  readonly intake: Intake;
  /** Taken, and not in the journal yet. */
  blocks: ReceivedBlock[];
  readings: Readings;
  acceptedSamples: number;
  repeatedSamples: number;
}

const mostTopicsRemembered = 10_000;
/** For the latest blocks of all channels, by which a repeat is known without asking InfluxDB. */
const memoryBytes = { inAll: 16 * 2 ** 20, leastOfChannel: 8192 };
const leastClockStepMs = 1000;

/** Messages in, journal out. All that arrive in one turn of the event loop share one commit, and are acknowledged after it. */
@Injectable()
export class Pipeline implements OnModuleInit, BeforeApplicationShutdown {
  readonly lanes = new Map<string, PlatformLane>();
  /** Platforms with new frames in the journal. */
  readonly journalled = new Subject<string>();
  /** Frames that the disk had no room for. They go to assess all the same. */
  readonly unjournalled = new Subject<{ platform: string; frame: Buffer }>();
  readonly requests = new Subject<Taken['requests'][number]>();
  /** Why the journal cannot be written. */
  fault: string | undefined;
  messages = 0;
  private readonly destinations = new Map<string, Destination[]>();
  private owed: (() => void)[] = [];
  private scheduled: NodeJS.Immediate | undefined;
  private unjournalledSamples = 0;
  /** The wall clock less the steady one. It changes only when the wall clock is stepped. */
  private wallLeadMs: number;
  private ticks: Subscription | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {
    this.wallLeadMs = clock.nowMs() - clock.steadyMs();
    const channels = options.platforms.reduce((sum, platform) => sum + platform.channels.size, 0);
    const bytesOfChannel = Math.max(memoryBytes.leastOfChannel, memoryBytes.inAll / channels);
    for (const platform of options.platforms)
      this.lanes.set(platform.id, {
        intake: new Intake(platform, state.scope(platform.id), bytesOfChannel),
        blocks: [],
        readings: noReadings(),
        acceptedSamples: 0,
        repeatedSamples: 0,
      });
    for (const { platform, blocks } of journal.latestRecorded())
      this.lanes.get(platform)?.intake.remember(blocks);
  }

  onModuleInit(): void {
    this.ticks = interval(1000).subscribe(() => this.tick());
  }

  beforeApplicationShutdown(): void {
    this.ticks?.unsubscribe();
    this.commit();
  }

  get shedSamples(): number {
    return this.journal.shedSamples + this.unjournalledSamples;
  }

  noticesOf(platform: string): Notice[] {
    return this.lanes.get(platform)!.intake.notices(this.clock.nowMs());
  }

  reportOf(platform: string): RecordReport {
    return this.lanes.get(platform)!.intake.report(this.clock.nowMs());
  }

  disconnected(): void {
    for (const { intake } of this.lanes.values()) intake.disconnected();
  }

  /** Books what InfluxDB's record made of samples that were unverified. It goes into the next commit. */
  verified(platform: string, verified: Verified): void {
    const lane = this.lanes.get(platform);
    lane?.intake.verified(verified);
    if (lane) lane.repeatedSamples += verified.repeated;
  }

  /** For a message that is not known to be meant for Plimsoll. It is a dead letter, unless a feed takes its topic. */
  notice({ topic, payload }: MqttMessage): void {
    if (this.destinationsOf(topic).length === 0) this.refuseTopic(topic, payload);
  }

  refuse(platform: string, topic: string, reason: string, payload: Uint8Array): void {
    if (this.fault === undefined) this.deadLetters.add(platform, topic, reason, payload);
    this.scheduled ??= setImmediate(() => this.commit());
  }

  receive({ topic, payload, retained, ack }: MqttMessage): void {
    const destinations = this.destinationsOf(topic);
    for (const destination of destinations)
      this.take({ topic, payload, retained, receivedMs: this.clock.nowMs() }, destination);
    if (destinations.length === 0) this.refuseTopic(topic, payload);
    this.owed.push(ack);
    this.scheduled ??= setImmediate(() => this.commit());
  }

  take(message: Message, { platform, feed }: Destination): void {
    this.messages++;
    this.watchClock();
    // An empty retained message is how a publisher clears its topic.
    if (message.payload.length === 0 && message.retained) return;
    this.gather(platform, this.lanes.get(platform)!.intake.take(message, feed), message);
    this.scheduled ??= setImmediate(() => this.commit());
  }

  private tick(): void {
    for (const [platform, { intake }] of this.lanes)
      this.gather(platform, intake.tick(this.clock.nowMs()), { topic: '', payload: new Uint8Array() });
    if (this.fault !== undefined && this.write()) {
      this.journal.countShed(this.unjournalledSamples);
      this.unjournalledSamples = 0;
      this.options.logger.info('The journal can be written again');
    }
    this.commit();
  }

  commit(): void {
    clearImmediate(this.scheduled);
    this.scheduled = undefined;
    const fed = [...this.lanes].filter(([, lane]) => lane.blocks.length > 0 || !isEmpty(lane.readings));
    if (this.fault === undefined) {
      for (const [platform, lane] of fed) {
        // The readings go with the last frame, so that none is shed before its samples are counted as shed.
        const frames = encodeFrames(lane.blocks.splice(0));
        const last = frames.pop() ?? Buffer.alloc(0);
        for (const frame of frames) this.journal.append(platform, frame, noReadings());
        this.journal.append(platform, last, lane.readings);
        lane.readings = noReadings();
      }
      for (const { platform, bytes, readings } of this.journal.shed())
        this.lanes.get(platform)?.intake.shed(decodeFrame(bytes), readings);
      for (const { intake } of this.lanes.values()) intake.flush(this.clock.nowMs());
      if (this.state.hasUncommittedWrites) this.write();
      for (const [platform] of fed) this.journalled.next(platform);
    } else {
      for (const [platform, lane] of fed) {
        this.unjournalledSamples += samplesIn(lane.blocks, lane.readings);
        lane.intake.shed(lane.blocks, lane.readings);
        lane.readings = noReadings();
        for (const frame of encodeFrames(lane.blocks.splice(0))) this.unjournalled.next({ platform, frame });
      }
    }
    // On a full disk a withheld acknowledgement would stop the stream, and the alarms with it. The loss is counted instead.
    for (const ack of this.owed.splice(0)) ack();
  }

  private watchClock(): void {
    const stepMs = this.clock.nowMs() - this.clock.steadyMs() - this.wallLeadMs;
    this.wallLeadMs += stepMs;
    if (Math.abs(stepMs) < leastClockStepMs) return;
    for (const { intake } of this.lanes.values()) intake.serverClockStepped(stepMs);
  }

  private write(): boolean {
    try {
      this.state.commit();
      this.fault = undefined;
      return true;
    } catch (error) {
      if (!(error instanceof CommitError && error.writesKept)) throw error;
      if (this.fault === undefined)
        this.options.logger.error({ fault: error.message }, 'The journal cannot be written');
      this.fault = error.message;
      return false;
    }
  }

  private gather(
    platform: string,
    taken: Taken,
    { topic, payload }: Pick<Message, 'topic' | 'payload'>,
  ): void {
    const lane = this.lanes.get(platform)!;
    const { blocks, refusals, requests, repeats } = taken;
    for (const list of ['recorded', 'unverified', 'cameAgain'] as const)
      for (const block of taken[list]) lane.readings[list].push(block);
    for (const block of blocks) {
      lane.blocks.push(block);
      if (!block.isUncounted) lane.acceptedSamples += block.values.length;
    }
    for (const { values } of repeats) lane.repeatedSamples += values.length;
    if (refusals.length > 0 && this.fault === undefined)
      this.deadLetters.add(platform, topic, refusals.join(' '), payload);
    for (const request of requests) this.requests.next(request);
  }

  private refuseTopic(topic: string, payload: Uint8Array): void {
    const levels = topic.split('/');
    const named = levels.find((level) => this.lanes.has(level));
    const advice = named
      ? `Publish on sensors/${named}/<anything>, or give the topic a feed in the platform file.`
      : `Publish on sensors/<platform>/<anything>. ${suggestion(levels[1]?.slice(0, 64) ?? '', this.lanes.keys())}`;
    this.refuse(named ?? '', topic, `No platform takes this topic. ${advice}`, payload);
  }

  private destinationsOf(topic: string): Destination[] {
    let destinations = this.destinations.get(topic);
    if (destinations === undefined) {
      if (this.destinations.size >= mostTopicsRemembered) this.destinations.clear();
      this.destinations.set(topic, (destinations = destinationsOf(this.options.platforms, topic)));
    }
    return destinations;
  }
}
