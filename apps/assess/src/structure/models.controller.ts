import { Controller, Inject, Param } from '@nestjs/common';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { Models } from './models';

@Controller()
export class ModelsController {
  constructor(@Inject(Models) private readonly models: Models) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/models',
    'viewer',
    'Measured against predicted stress, and the natural frequencies.',
  )
  summary(@Param('id') id: string) {
    return this.models.summary(id);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/models/relearn',
    'engineer',
    'Learns the baselines of bias and frequency anew, after a change to the structure.',
  )
  relearn(@Param('id') id: string, @Who() { name: by }: Caller) {
    return this.models.relearn(id, by);
  }
}
