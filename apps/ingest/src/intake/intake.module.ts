import { Module } from '@nestjs/common';
import { JournalModule } from '../journal/journal.module';
import { DeadLetters } from './dead-letters';
import { Pipeline } from './pipeline';

/** Messages into the journal, or among the dead letters. */
@Module({ imports: [JournalModule], providers: [Pipeline, DeadLetters], exports: [Pipeline, DeadLetters] })
export class IntakeModule {}
