import { Module } from '@nestjs/common';
import { IntakeModule } from '../intake/intake.module';
import { JournalModule } from '../journal/journal.module';
import { MistypedTopics } from './mistyped-topics';
import { NmeaFeeds } from './nmea-feeds';
import { SensorConnection } from './sensor-connection';

/** Where sensors' messages come from. */
@Module({
  imports: [IntakeModule, JournalModule],
  providers: [SensorConnection, MistypedTopics, NmeaFeeds],
  exports: [SensorConnection],
})
export class BrokerModule {}
