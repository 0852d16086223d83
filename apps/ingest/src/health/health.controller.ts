import { Controller, Get, Header, Inject, ServiceUnavailableException } from '@nestjs/common';
import { IngestService } from './ingest-service';
import { type IngestOptions, OPTIONS } from '../options';

/** It has no login, so it shows counts and nothing that a sensor sent. */
@Controller()
export class StatusController {
  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(IngestService) private readonly service: IngestService,
  ) {}

  @Get('health/live')
  live(): object {
    return { live: true };
  }

  @Get('health/ready')
  ready(): object {
    if (!this.service.isSubscribed)
      throw new ServiceUnavailableException('ingest is not subscribed to the sensor topics.');
    return { ready: true };
  }

  @Get('metrics')
  @Header('content-type', 'text/plain; version=0.0.4')
  metrics(): Promise<string> {
    return this.options.registry.metrics();
  }
}
