import { Module } from '@nestjs/common';
import { ResultWriter } from './result-writer';
import { AssessState } from './state';

/** The state file, and the result rows that wait in it. */
@Module({
  providers: [AssessState, ResultWriter],
  exports: [AssessState, ResultWriter],
})
export class StateModule {}
