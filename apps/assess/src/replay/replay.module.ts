import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { JobsModule } from '../jobs/jobs.module';
import { CorrectionsController } from './corrections.controller';
import { HoleFiller } from './hole-filler';
import { ReassessmentController } from './reassessment.controller';
import { Reassessments } from './reassessments';
import { RecordCorrections } from './record-corrections';
import { ReplayRunner } from './replay-runner';
import { Reviewer } from './reviewer';
import { VersionsController } from './versions.controller';

/** Stored samples, read into a twin again. */
@Module({
  imports: [FleetModule, JobsModule],
  controllers: [CorrectionsController, ReassessmentController, VersionsController],
  providers: [ReplayRunner, HoleFiller, Reviewer, Reassessments, RecordCorrections],
  exports: [Reviewer],
})
export class ReplayModule {}
