import { Module } from '@nestjs/common';
import { BrokerModule } from '../broker/broker.module';
import { IntakeModule } from '../intake/intake.module';
import { JournalModule } from '../journal/journal.module';
import { StorageModule } from '../storage/storage.module';
import { HealthController } from './health.controller';
import { IngestHealth } from './ingest-health';
import { IngestMetrics } from './ingest-metrics';

@Module({
  imports: [BrokerModule, IntakeModule, JournalModule, StorageModule],
  controllers: [HealthController],
  providers: [IngestHealth, IngestMetrics],
  exports: [IngestHealth],
})
export class HealthModule {}
