import { Module } from '@nestjs/common';
import { IntakeModule } from '../intake/intake.module';
import { JournalModule } from '../journal/journal.module';
import { InfluxWrites } from './influx-writes';
import { LossWatch } from './loss-watch';
import { Refill } from './refill';
import { SampleWriter } from './sample-writer';

/** The journal into InfluxDB. */
@Module({
  imports: [JournalModule, IntakeModule],
  providers: [InfluxWrites, LossWatch, Refill, SampleWriter],
  exports: [SampleWriter, LossWatch],
})
export class StorageModule {}
