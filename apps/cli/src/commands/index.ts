import type { Command } from 'commander';
import { accountsCommands } from './accounts';
import { analyzeCommand } from './analyze';
import { assessCommand } from './assess';
import { calcCommand } from './calc';
import { checkCommand } from './check';
import { correctionsCommands } from './corrections';
import { dataCommands } from './data';
import { demoCommand } from './demo';
import { identifyCommand } from './identify';
import { ingestCommand } from './ingest';
import { initCommand } from './init';
import { planCommand } from './plan';
import { reassessCommand } from './reassess';
import { recordsCommands } from './records';
import { replayCommand } from './replay';
import { reportCommand } from './report';
import { structureCommands } from './structure';
import { upCommand } from './up';

/** In the order of `--help`. Each declares its flags, and imports what does the work only when it is run. */
export const commands: readonly ((program: Command) => void)[] = [
  demoCommand,
  initCommand,
  upCommand,
  ingestCommand,
  assessCommand,
  checkCommand,
  analyzeCommand,
  replayCommand,
  correctionsCommands,
  reassessCommand,
  reportCommand,
  planCommand,
  recordsCommands,
  calcCommand,
  structureCommands,
  identifyCommand,
  dataCommands,
  accountsCommands,
];
