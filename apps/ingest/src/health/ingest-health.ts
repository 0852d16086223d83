import { Inject, Injectable } from '@nestjs/common';
import type { IngestStatus } from '@plimsoll/link';
import { SensorConnection } from '../broker/sensor-connection';
import { DeadLetters } from '../intake/dead-letters';
import { Pipeline } from '../intake/pipeline';
import { Journal } from '../journal/journal';
import { type IngestOptions, OPTIONS } from '../options';
import { LossWatch } from '../storage/loss-watch';
import { SampleWriter } from '../storage/sample-writer';

/** What ingest says about itself. */
@Injectable()
export class IngestHealth {
  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(SensorConnection) private readonly sensors: SensorConnection,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(SampleWriter) private readonly writer: SampleWriter,
    @Inject(LossWatch) private readonly losses: LossWatch,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {}

  /** Why a message published now might not be taken, or undefined. */
  get notReady(): string | undefined {
    return this.sensors.isSubscribed ? undefined : 'ingest is not subscribed to the sensor topics.';
  }

  statusOf(platform: string): IngestStatus {
    const { journal, pipeline } = this;
    return {
      subscribed: this.sensors.isSubscribed,
      brokerFault: this.sensors.fault,
      journal: {
        bytes: journal.bytes,
        maxBytes: journal.maxBytes,
        shedSamples: pipeline.shedSamples,
        fault: pipeline.fault,
      },
      influx: {
        configured: this.options.influx !== undefined,
        waitingBytes: journal.waitingBytes,
        fault: this.writer.fault,
      },
      acceptedSamples: pipeline.lanes.get(platform)!.acceptedSamples,
      refusals: this.deadLetters.countOf(platform),
      notices: [...pipeline.noticesOf(platform), ...this.losses.noticesOf(platform)],
    };
  }
}
