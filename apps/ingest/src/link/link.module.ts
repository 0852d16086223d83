import { Module } from '@nestjs/common';
import { BrokerModule } from '../broker/broker.module';
import { HealthModule } from '../health/health.module';
import { IntakeModule } from '../intake/intake.module';
import { JournalModule } from '../journal/journal.module';
import { AssessLink } from './assess-link';

/** The journal, and ingest's status, to assess. */
@Module({ imports: [JournalModule, IntakeModule, BrokerModule, HealthModule], providers: [AssessLink] })
export class LinkModule {}
