import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { JobsModule } from '../jobs/jobs.module';
import { FrameSolving } from './frame-solving';
import { Frames } from './frames';
import { FramesController } from './frames.controller';
import { Models } from './models';
import { ModelsController } from './models.controller';
import { Vibration } from './vibration';
import { VibrationController } from './vibration.controller';

/** The models of the structure, against what is measured. */
@Module({
  imports: [FleetModule, JobsModule],
  controllers: [FramesController, ModelsController, VibrationController],
  providers: [FrameSolving, Frames, Models, Vibration],
})
export class StructureModule {}
