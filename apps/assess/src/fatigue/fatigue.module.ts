import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { JobsModule } from '../jobs/jobs.module';
import { FatigueController } from './fatigue.controller';
import { Ledgers } from './ledgers';
import { LifeController } from './life.controller';
import { LifeReviews } from './life-reviews';
import { Lives } from './lives';
import { Records } from './records';

/** The joints' damage, life and inspections. */
@Module({
  imports: [FleetModule, JobsModule],
  controllers: [FatigueController, LifeController],
  providers: [Ledgers, Lives, LifeReviews, Records],
})
export class FatigueModule {}
