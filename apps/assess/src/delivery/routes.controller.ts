import { Body, Controller, Inject, Param } from '@nestjs/common';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { Delivery } from './delivery';

const chosen = z.strictObject({
  notices: z.array(z.number().int()).optional().describe('The ids of rejected notices. Default: all.'),
});

@Controller()
export class RoutesController {
  constructor(@Inject(Delivery) private readonly delivery: Delivery) {}

  @Endpoint('GET /api/v1/routes', 'viewer', 'The alarm routes, what waits on each, and the Modbus addresses.')
  routes() {
    return { routes: this.delivery.routes(), modbus: this.delivery.modbusMaps.map((map) => map.describe()) };
  }

  @Endpoint(
    'GET /api/v1/routes/:id/rejected',
    'viewer',
    'The notices that its receiver rejected, oldest first.',
  )
  rejected(@Param('id') id: string) {
    return { notices: this.delivery.rejected(id) };
  }

  @Endpoint('POST /api/v1/routes/:id/resend', 'operator', 'Sends rejected notices again.')
  resend(
    @Param('id') id: string,
    @Who() { name }: Caller,
    @Body({ schema: chosen }) body: z.output<typeof chosen>,
  ) {
    return { notices: this.delivery.settle(id, 'resent', name, body.notices) };
  }

  @Endpoint(
    'POST /api/v1/routes/:id/discard',
    'operator',
    'Gives up rejected notices. The history keeps them.',
  )
  discard(
    @Param('id') id: string,
    @Who() { name }: Caller,
    @Body({ schema: chosen }) body: z.output<typeof chosen>,
  ) {
    return { notices: this.delivery.settle(id, 'discarded', name, body.notices) };
  }

  @Endpoint('POST /api/v1/routes/:id/test', 'operator', 'Sends a test alarm down one route.')
  test(@Param('id') id: string, @Who() { name: by }: Caller) {
    return this.delivery.test(id, by);
  }
}
