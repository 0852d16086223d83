import { Inject, Injectable } from '@nestjs/common';
import { Counter, Gauge, type Registry } from 'prom-client';
import { DeadLetters } from '../intake/dead-letters';
import { Journal } from '../journal/journal';
import { type IngestOptions, OPTIONS } from '../options';
import { Pipeline } from '../intake/pipeline';
import { SampleWriter } from '../storage/sample-writer';

@Injectable()
export class IngestMetrics {
  private readonly registry: Registry;

  constructor(
    @Inject(OPTIONS) { registry }: IngestOptions,
    @Inject(Pipeline) pipeline: Pipeline,
    @Inject(Journal) journal: Journal,
    @Inject(SampleWriter) writer: SampleWriter,
    @Inject(DeadLetters) deadLetters: DeadLetters,
  ) {
    this.registry = registry;
    const named = (name: string, help: string) => ({
      name: `plimsoll_ingest_${name}`,
      help,
      registers: [registry],
    });
    const gauge = (name: string, help: string, read: () => number): unknown =>
      new Gauge({
        ...named(name, help),
        collect() {
          this.set(read());
        },
      });
    const counter = (name: string, help: string, read: () => number): unknown =>
      new Counter({
        ...named(name, help),
        collect() {
          this.reset();
          this.inc(read());
        },
      });
    const byPlatform = (name: string, help: string, read: (platform: string) => number): unknown =>
      new Counter({
        ...named(name, help),
        labelNames: ['platform'],
        collect() {
          this.reset();
          for (const platform of pipeline.lanes.keys()) this.inc({ platform }, read(platform));
        },
      });

    counter('messages_total', 'Sensor messages taken.', () => pipeline.messages);
    byPlatform('samples_total', 'Samples taken, each once.', (id) => pipeline.lanes.get(id)!.acceptedSamples);
    byPlatform(
      'repeated_samples_total',
      'Samples that had come before.',
      (id) => pipeline.lanes.get(id)!.repeatedSamples,
    );
    byPlatform('refused_total', 'Messages refused in whole or in part.', (id) => deadLetters.countOf(id));
    counter('stored_samples_total', 'Samples that InfluxDB has taken.', () => writer.storedSamples);
    counter('shed_samples_total', 'Samples dropped from a full journal or disk.', () => pipeline.shedSamples);
    gauge('journal_bytes', 'The size of the journal.', () => journal.bytes);
    gauge(
      'waiting_bytes',
      'The part of the journal that InfluxDB does not have yet.',
      () => journal.waitingBytes,
    );
  }

  /** In Prometheus's text format. */
  text(): Promise<string> {
    return this.registry.metrics();
  }
}
