import { Module } from '@nestjs/common';
import { FleetModule } from '../fleet/fleet.module';
import { FatigueController } from './fatigue.controller';
import { Ledgers } from './ledgers';
import { LifeController } from './life.controller';
import { Lives } from './lives';

/** The joints' damage, life and inspections. */
@Module({
  imports: [FleetModule],
  controllers: [FatigueController, LifeController],
  providers: [Ledgers, Lives],
})
export class FatigueModule {}
