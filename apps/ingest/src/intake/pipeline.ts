import { Inject, Injectable, type BeforeApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Intake, type Message, type Notice, type Taken } from '@plimsoll/feeds';
import { suggestion } from '@plimsoll/platform';
import { encodeFrames, type ReceivedBlock } from '@plimsoll/link';
import type { MqttMessage } from '@plimsoll/mqtt';
import { CommitError } from '@plimsoll/storage';
import { interval, Subject, type Subscription } from 'rxjs';
import { Clock } from '@plimsoll/jobs';
import { DeadLetters } from './dead-letters';
import { Journal } from '../journal/journal';
import { type IngestOptions, OPTIONS } from '../options';
import { IngestState } from '../journal/state';
import { type Destination, destinationsOf } from './topics';

interface PlatformLane {
  readonly intake: Intake;
  /** Taken, and not in the journal yet. */
  blocks: ReceivedBlock[];
  acceptedSamples: number;
  repeatedSamples: number;
}

const mostTopicsRemembered = 10_000;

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
  private ticks: Subscription | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {
    for (const platform of options.platforms)
      this.lanes.set(platform.id, {
        intake: new Intake(platform, state.scope(platform.id)),
        blocks: [],
        acceptedSamples: 0,
        repeatedSamples: 0,
      });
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
    return this.lanes.get(platform)!.intake.notices();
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
      if (this.unjournalledSamples > 0) for (const { intake } of this.lanes.values()) intake.forget();
      this.unjournalledSamples = 0;
      this.options.logger.info('The journal can be written again');
    }
    this.commit();
  }

  commit(): void {
    clearImmediate(this.scheduled);
    this.scheduled = undefined;
    const fed = [...this.lanes].filter(([, lane]) => lane.blocks.length > 0);
    if (this.fault === undefined) {
      for (const [platform, lane] of fed)
        for (const frame of encodeFrames(lane.blocks.splice(0))) this.journal.append(platform, frame);
      for (const platform of this.journal.shed()) this.lanes.get(platform)?.intake.forget();
      for (const { intake } of this.lanes.values()) intake.flush(this.clock.nowMs());
      if (this.state.hasUncommittedWrites) this.write();
      for (const [platform] of fed) this.journalled.next(platform);
    } else {
      for (const [platform, lane] of fed) {
        for (const block of lane.blocks) this.unjournalledSamples += block.values.length;
        for (const frame of encodeFrames(lane.blocks.splice(0))) this.unjournalled.next({ platform, frame });
      }
    }
    // On a full disk a withheld acknowledgement would stop the stream, and the alarms with it. The loss is counted instead.
    for (const ack of this.owed.splice(0)) ack();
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
    { blocks, refusals, requests, repeated }: Taken,
    { topic, payload }: Pick<Message, 'topic' | 'payload'>,
  ): void {
    const lane = this.lanes.get(platform)!;
    for (const block of blocks) {
      lane.blocks.push(block);
      lane.acceptedSamples += block.values.length;
    }
    lane.repeatedSamples += repeated;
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
