import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { JobsModule } from '../jobs/jobs.module';
import { Reports } from './reports';
import { ReportsController } from './reports.controller';

/** Reports and tables to take away. */
@Module({
  imports: [FleetModule, JobsModule],
  controllers: [ReportsController],
  providers: [Reports],
})
export class ReportsModule {}
