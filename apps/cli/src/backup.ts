import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { copyDatabase, lockDatabase } from '@plimsoll/storage';
import { dataFiles, type DataPart } from './data-folder';

/** The journal comes first: what leaves it meanwhile is then in the state, and nothing is in neither. */
const inOrder = [dataFiles.journal, dataFiles.state, dataFiles.accounts];

function presentIn(folder: string, what: string): string[] {
  const files = inOrder.filter((file) => existsSync(join(folder, file)));
  if (!files.some((file) => file.endsWith('.db')))
    throw new Error(`${folder} is not ${what}: it has neither ${dataFiles.state} nor ${dataFiles.journal}.`);
  return files;
}

function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  if (from.endsWith('.db')) copyDatabase(from, to);
  else copyFileSync(from, to);
}

/** The services may be running. The folder gets its name only once it is whole. */
export function backUp(dataDir: string, folder: string): string[] {
  const files = presentIn(dataDir, 'a data folder');
  if (existsSync(folder) && readdirSync(folder).length > 0)
    throw new Error(`${folder} is not empty. Give a new folder.`);
  const draft = `${folder.replace(/[/\\]+$/, '')}.partial`;
  rmSync(draft, { recursive: true, force: true });
  for (const file of files) copy(join(dataDir, file), join(draft, file));
  renameSync(draft, folder);
  return files;
}

/** The services whose files it replaces must be stopped. What the backup replaces is moved aside, not deleted. */
export function restore(
  folder: string,
  dataDir: string,
  only?: DataPart,
): { files: string[]; replaced: string | null } {
  const files = presentIn(folder, 'a backup').filter(
    (file) => only === undefined || file === dataFiles[only],
  );
  if (only && files.length === 0) throw new Error(`The backup ${folder} has no ${dataFiles[only]}.`);
  const unlocks = files
    .filter((file) => file.endsWith('.db'))
    .map((file) => lockDatabase(join(dataDir, file)));
  const aside = join(dataDir, `replaced-${new Date().toISOString().replace(/\W/g, '')}`);
  for (const file of files) {
    rmSync(join(dataDir, `${file}.restoring`), { force: true });
    copy(join(folder, file), join(dataDir, `${file}.restoring`));
  }
  for (const file of files) {
    for (const old of [file, `${file}-wal`, `${file}-shm`].filter((name) =>
      existsSync(join(dataDir, name)),
    )) {
      mkdirSync(dirname(join(aside, old)), { recursive: true });
      renameSync(join(dataDir, old), join(aside, old));
    }
    renameSync(join(dataDir, `${file}.restoring`), join(dataDir, file));
  }
  for (const unlock of unlocks) unlock();
  return { files, replaced: existsSync(aside) ? aside : null };
}
