import { Module } from '@nestjs/common';
import { IntakeModule } from '../intake/intake.module';
import { JournalModule } from '../journal/journal.module';
import { SampleWriter } from './sample-writer';

/** The journal into InfluxDB. */
@Module({ imports: [JournalModule, IntakeModule], providers: [SampleWriter], exports: [SampleWriter] })
export class StorageModule {}
