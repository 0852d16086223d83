import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { loadPlatform } from '@plimsoll/platform';
import { StoreSnapshot } from '@plimsoll/storage';
import { type EditEffect, editEffects } from '@plimsoll/twin';
import { dataFiles } from './data-folder';

/** What a start with a platform file would do to the record in a data folder. The services may be running. */
export function checkAgainstRecord(file: string, dataDir: string): EditEffect[] {
  const stateFile = join(dataDir, dataFiles.state);
  if (!existsSync(stateFile))
    throw new Error(`${dataDir} holds no record: there is no ${stateFile}. Give the data folder of assess.`);
  const platform = loadPlatform(file);
  try {
    const snapshot = new StoreSnapshot(stateFile);
    snapshot.hold(() => {});
    try {
      return editEffects(platform, snapshot.scope(platform.id), Date.now());
    } finally {
      snapshot.release();
    }
  } catch (error) {
    throw new Error(`${stateFile} cannot be read: ${(error as Error).message}`, { cause: error });
  }
}

export function describeEffects(id: string, effects: readonly EditEffect[]): string {
  return [
    `The stored record of ${id}`,
    ...effects.map(({ isLoss, message }) => `  ${isLoss ? 'Warning: ' : ''}${message}`),
  ].join('\n');
}
