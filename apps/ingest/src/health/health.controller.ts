import { Controller, Get, Header, Inject, ServiceUnavailableException } from '@nestjs/common';
import { IngestHealth } from './ingest-health';
import { IngestMetrics } from './ingest-metrics';

/** It has no login, so it shows counts and nothing that a sensor sent. */
@Controller()
export class HealthController {
  constructor(
    @Inject(IngestHealth) private readonly health: IngestHealth,
    @Inject(IngestMetrics) private readonly ingestMetrics: IngestMetrics,
  ) {}

  @Get('health/live')
  live(): { live: true } {
    return { live: true };
  }

  @Get('health/ready')
  ready(): { ready: true } {
    const { notReady } = this.health;
    if (notReady !== undefined) throw new ServiceUnavailableException(notReady);
    return { ready: true };
  }

  @Get('metrics')
  @Header('content-type', 'text/plain; version=0.0.4')
  metrics(): Promise<string> {
    return this.ingestMetrics.text();
  }
}
