import { Module } from '@nestjs/common';
import { Journal } from './journal';
import { IngestState } from './state';

/** What ingest keeps on its own disk. */
@Module({ providers: [IngestState, Journal], exports: [IngestState, Journal] })
export class JournalModule {}
