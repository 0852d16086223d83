import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module';
import { FleetModule } from '../fleet/fleet.module';
import { JobsModule } from '../jobs/jobs.module';
import { Alarms } from './alarms';
import { AlarmsController } from './alarms.controller';
import { EventsController } from './events.controller';

/** What an operator sees of the alarms, and does with them. */
@Module({
  imports: [FleetModule, AccessModule, JobsModule],
  controllers: [AlarmsController, EventsController],
  providers: [Alarms],
})
export class AlarmsModule {}
