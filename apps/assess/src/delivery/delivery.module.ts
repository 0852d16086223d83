import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { Delivery } from './delivery';
import { RoutesController } from './routes.controller';

/** The routes by which alarms leave. */
@Module({
  imports: [FleetModule],
  controllers: [RoutesController],
  providers: [Delivery],
  exports: [Delivery],
})
export class DeliveryModule {}
