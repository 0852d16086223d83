import { Module } from '@nestjs/common';
import { DeliveryModule } from '../delivery/delivery.module';
import { FleetModule } from '../fleet/fleet.module';
import { ReplayModule } from '../replay/replay.module';
import { AssessMetrics } from './assess-metrics';
import { Health } from './health';
import { HealthController } from './health.controller';
import { StatusRows } from './status-rows';
import { SystemAlarms } from './system-alarms';

/** How Plimsoll itself is doing. */
@Module({
  imports: [FleetModule, DeliveryModule, ReplayModule],
  controllers: [HealthController],
  providers: [Health, SystemAlarms, StatusRows, AssessMetrics],
})
export class HealthModule {}
