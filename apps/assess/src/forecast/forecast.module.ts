import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { ForecastFeed } from './forecast-feed';
import { ForecastController } from './forecast.controller';

/** What the coming weather will do. */
@Module({
  imports: [FleetModule],
  controllers: [ForecastController],
  providers: [ForecastFeed],
})
export class ForecastModule {}
