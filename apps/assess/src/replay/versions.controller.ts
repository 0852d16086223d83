import { Controller, Inject, Param } from '@nestjs/common';
import { PlatformVersions } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Endpoint } from '../http/endpoint';

@Controller()
export class VersionsController {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/versions',
    'engineer',
    'Every version of the platform file, oldest first, with the time that it took effect.',
  )
  list(@Param('id') id: string) {
    const versions = this.fleet.twin(id).part(PlatformVersions);
    return {
      versions: versions.list().map((version) => ({ ...version, text: versions.textOf(version.number)! })),
    };
  }
}
