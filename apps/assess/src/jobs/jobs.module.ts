import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { Workers } from './workers';

/** Threads for long work. */
@Module({ imports: [FleetModule], providers: [Workers], exports: [Workers] })
export class JobsModule {}
