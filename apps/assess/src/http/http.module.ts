import { Module } from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { ErrorFilter } from './error-filter';
import { InputPipe } from './input-pipe';
import { OpenApiController } from './openapi.controller';

/** What every API route has in common. */
@Module({
  controllers: [OpenApiController],
  providers: [
    { provide: APP_PIPE, useValue: new InputPipe() },
    { provide: APP_FILTER, useClass: ErrorFilter },
  ],
})
export class HttpModule {}
