import { createReadStream } from 'node:fs';
import { Controller, Inject, StreamableFile } from '@nestjs/common';
import { type AssessOptions, OPTIONS } from '../options';
import { Endpoint } from './endpoint';

const type = 'application/json; charset=utf-8';

@Controller()
export class OpenApiController {
  constructor(@Inject(OPTIONS) private readonly options: AssessOptions) {}

  @Endpoint('GET /api/v1/openapi.json', 'anyone', 'This API as an OpenAPI 3.1 document.', {
    contentType: 'application/json',
  })
  document(): StreamableFile {
    return new StreamableFile(createReadStream(this.options.openApiFile), { type });
  }
}
