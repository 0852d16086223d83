import { type DynamicModule, Module } from '@nestjs/common';
import { BrokerModule } from './broker/broker.module';
import { Clock } from '@plimsoll/jobs';
import { HealthModule } from './health/health.module';
import { IntakeModule } from './intake/intake.module';
import { JournalModule } from './journal/journal.module';
import { LinkModule } from './link/link.module';
import { type IngestOptions, OPTIONS } from './options';
import { StorageModule } from './storage/storage.module';

/**
 * It stops in Nest's three phases. `onModuleDestroy` closes the sources, `beforeApplicationShutdown`
 * ends the work on what they brought, and `onApplicationShutdown` closes the journal.
 */
@Module({ imports: [JournalModule, IntakeModule, BrokerModule, StorageModule, HealthModule, LinkModule] })
export class IngestModule {
  static with(options: IngestOptions): DynamicModule {
    return {
      module: IngestModule,
      global: true,
      providers: [{ provide: OPTIONS, useValue: options }, Clock],
      exports: [OPTIONS, Clock],
    };
  }
}
