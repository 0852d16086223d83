import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { IngestModule } from './ingest.module';
import { DeadLetters } from './intake/dead-letters';
import type { IngestOptions } from './options';

export interface RunningIngest {
  readonly deadLetters: DeadLetters['list'];
  close(): Promise<void>;
}

export async function startIngest(options: IngestOptions): Promise<RunningIngest> {
  const app = await NestFactory.create(IngestModule.with(options), {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
  });
  await app.init();
  if (options.http) await app.listen(options.http.port, options.http.host);
  return { deadLetters: (query) => app.get(DeadLetters).list(query), close: () => app.close() };
}
