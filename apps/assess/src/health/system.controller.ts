import {
  Controller,
  Header,
  Inject,
  NotFoundException,
  Param,
  ServiceUnavailableException,
} from '@nestjs/common';
import { z } from 'zod';
import { AssessService } from '../fleet/assess-service';
import { Delivery } from '../delivery/delivery';
import { type Caller, Endpoint, Input, Who } from '../http/endpoint';
import { openApiDocument } from '../http/openapi';
import { limit } from '../http/shapes';
import { type AssessOptions, OPTIONS } from '../options';

const deadLetterQuery = z.strictObject({ platform: z.string().optional(), limit: limit(100, 1000) });

@Controller()
export class SystemController {
  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(AssessService) private readonly service: AssessService,
    @Inject(Delivery) private readonly delivery: Delivery,
  ) {}

  @Endpoint('GET /health/live', 'anyone', '200 while the process answers.')
  live(): object {
    return { live: true };
  }

  @Endpoint(
    'GET /health/ready',
    'anyone',
    '200 once messages published from now on will be assessed; else 503.',
  )
  ready(@Who() caller: Caller | undefined): object {
    const cause = this.service.notReady;
    if (cause !== undefined) throw new ServiceUnavailableException(caller ? cause : 'Not ready.');
    return { ready: true };
  }

  @Endpoint('GET /metrics', 'viewer', 'Prometheus metrics.', { contentType: 'text/plain' })
  @Header('content-type', 'text/plain; version=0.0.4')
  metrics(): Promise<string> {
    return this.options.registry.metrics();
  }

  @Endpoint('GET /api/v1/openapi.json', 'anyone', 'This API as an OpenAPI 3.1 document.')
  openApi(): object {
    return openApiDocument();
  }

  @Endpoint('GET /api/v1/dead-letters', 'viewer', 'Refused messages with their reasons, newest first.', {
    input: deadLetterQuery,
  })
  deadLetters(@Input() query: z.output<typeof deadLetterQuery>): object {
    if (this.options.deadLetters === undefined)
      throw new NotFoundException(
        'ingest runs apart from this assess. Run "plimsoll dead-letters" on its data folder.',
      );
    return this.options.deadLetters(query);
  }

  @Endpoint('GET /api/v1/routes', 'viewer', 'The alarm routes, what waits on each, and the Modbus addresses.')
  routes(): object {
    return { routes: this.delivery.routes(), modbus: this.delivery.modbusMaps.map((map) => map.describe()) };
  }

  @Endpoint('POST /api/v1/routes/:id/test', 'operator', 'Sends a test alarm down one route.')
  test(@Param('id') id: string, @Who() caller: Caller): object {
    return this.delivery.test(id, caller.name);
  }
}
