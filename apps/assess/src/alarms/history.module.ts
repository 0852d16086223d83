import { Module } from '@nestjs/common';
import { StateModule } from '../fleet/state.module';
import { EventLog } from './event-log';

/** The history. It stands apart from the alarms' API because the fleet writes to it. */
@Module({
  imports: [StateModule],
  providers: [EventLog],
  exports: [EventLog],
})
export class HistoryModule {}
