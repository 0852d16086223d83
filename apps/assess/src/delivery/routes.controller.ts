import { Controller, Inject, Param } from '@nestjs/common';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { Delivery } from './delivery';

@Controller()
export class RoutesController {
  constructor(@Inject(Delivery) private readonly delivery: Delivery) {}

  @Endpoint('GET /api/v1/routes', 'viewer', 'The alarm routes, what waits on each, and the Modbus addresses.')
  routes() {
    return { routes: this.delivery.routes(), modbus: this.delivery.modbusMaps.map((map) => map.describe()) };
  }

  @Endpoint('POST /api/v1/routes/:id/test', 'operator', 'Sends a test alarm down one route.')
  test(@Param('id') id: string, @Who() { name: by }: Caller) {
    return this.delivery.test(id, by);
  }
}
