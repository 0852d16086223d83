import { Module } from '@nestjs/common';
import { HistoryModule } from '../alarms/history.module';
import { Fleet } from './fleet';
import { IngestLink } from './ingest-link';
import { Modes } from './modes';
import { ModesController } from './modes.controller';
import { Platforms } from './platforms';
import { PlatformsController } from './platforms.controller';
import { StateModule } from './state.module';
import { Ticker } from './ticker';

/** The twins, what drives them, and their present state. */
@Module({
  imports: [StateModule, HistoryModule],
  controllers: [PlatformsController, ModesController],
  providers: [Fleet, IngestLink, Ticker, Platforms, Modes],
  exports: [StateModule, HistoryModule, Fleet, IngestLink, Ticker],
})
export class FleetModule {}
