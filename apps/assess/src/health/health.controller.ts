import { Controller, Header, Inject, Query } from '@nestjs/common';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { limit } from '../http/inputs';
import { Health } from './health';

const deadLetterQuery = z.strictObject({ platform: z.string().optional(), limit: limit(100, 1000) });

@Controller()
export class HealthController {
  constructor(@Inject(Health) private readonly health: Health) {}

  @Endpoint('GET /health/live', 'anyone', '200 while the process answers.')
  live() {
    return { live: true };
  }

  @Endpoint(
    'GET /health/ready',
    'anyone',
    '200 once messages published from now on will be assessed; else 503.',
  )
  ready(@Who() caller: Caller | undefined) {
    this.health.requireReady(caller !== undefined);
    return { ready: true };
  }

  @Endpoint('GET /metrics', 'viewer', 'Prometheus metrics.', { contentType: 'text/plain' })
  @Header('content-type', 'text/plain; version=0.0.4')
  metrics(): Promise<string> {
    return this.health.metrics();
  }

  @Endpoint('GET /api/v1/dead-letters', 'viewer', 'Refused messages with their reasons, newest first.')
  deadLetters(@Query({ schema: deadLetterQuery }) query: z.output<typeof deadLetterQuery>) {
    return this.health.deadLetters(query);
  }
}
