import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { useFrameCaches } from '../structure/frame-cache';
import type { ThreadSetup } from './job';
import { jobs } from './job-list';
import { JobServer } from './job-server';

// On Linux a priority is one thread's. Elsewhere it is the process's, and the alarms would lose theirs.
if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_BELOW_NORMAL);

const setup = workerData as ThreadSetup;
useFrameCaches(setup.stateFile, setup.platforms);
new JobServer(jobs, setup).listen(parentPort!);
