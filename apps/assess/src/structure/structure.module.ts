import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { Models } from './models';
import { ModelsController } from './models.controller';

/** The models of the structure, against what is measured. */
@Module({
  imports: [FleetModule],
  controllers: [ModelsController],
  providers: [Models],
})
export class StructureModule {}
