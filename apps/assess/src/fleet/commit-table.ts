import { defineTable } from '@plimsoll/platform';

/** The number of the newest commit of all the state, since the start. It tells a reader which one it sees. */
export const commitTable = defineTable<number>('commit');
