import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

/** An executable, with the environment that it needs to find its libraries. */
export interface Program {
  readonly path: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface Unavailable {
  readonly reason: string;
}

export interface FindOptions {
  readonly cacheDir?: string;
  /** Told before a download, which may take a while. */
  readonly onProgress?: (message: string) => void;
}

const APT_TIMEOUT_MS = 150_000;

export async function outputOf(path: string, args: readonly string[], cwd?: string): Promise<string> {
  const env = { ...process.env, LC_ALL: 'C' };
  return (await promisify(execFile)(path, args, { cwd, env, timeout: APT_TIMEOUT_MS })).stdout;
}

function executableIn(folders: readonly string[], name: string): string | undefined {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return folders
    .map((folder) => join(folder, file))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

function installed(name: string): string | undefined {
  // Debian puts servers in /usr/sbin, which is not on an ordinary user's PATH.
  return executableIn([...(process.env.PATH ?? '').split(delimiter).filter(Boolean), '/usr/sbin'], name);
}

async function unpacked(root: string, name: string): Promise<Program | undefined> {
  const path = executableIn([join(root, 'usr/bin'), join(root, 'usr/sbin')], name);
  if (path === undefined) return undefined;
  const libraries: string[] = [];
  for (const folder of [join(root, 'usr/lib'), join(root, 'lib')].filter((lib) => existsSync(lib))) {
    const architectures = (await readdir(folder)).filter((entry) => entry.includes('-linux-'));
    libraries.push(folder, ...architectures.map((entry) => join(folder, entry)));
  }
  const searchPath = [...libraries, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  return { path, env: { ...process.env, LD_LIBRARY_PATH: searchPath } };
}

/** Downloads the package, and those of its libraries that this machine lacks. */
async function download(debianPackage: string, folder: string, aptOptions: readonly string[]): Promise<void> {
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder);
  const plan = await outputOf('apt-get', [
    ...aptOptions,
    '-s',
    '--no-install-recommends',
    'install',
    debianPackage,
  ]);
  const libraries = [...plan.matchAll(new RegExp(`^Inst (lib\\S+|${debianPackage}-common) \\(`, 'gm'))].map(
    (match) => String(match[1]),
  );
  await outputOf('apt-get', [...aptOptions, 'download', debianPackage, ...libraries], folder);
}

/** Package lists of our own: the system's may be empty or stale, and only root can refresh them. */
async function fetchPrivateLists(work: string): Promise<string[]> {
  await mkdir(join(work, 'lists/partial'), { recursive: true });
  await mkdir(join(work, 'cache/archives/partial'), { recursive: true });
  const settings = join(work, 'apt.conf');
  // The system's hooks tend the system's caches, which this update leaves alone.
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'];
  await writeFile(settings, hooks.map((hook) => `#clear APT::Update::${hook};\n`).join(''));
  const options = ['-c', settings, '-o', `Dir::State::Lists=${work}/lists`, '-o', `Dir::Cache=${work}/cache`];
  await outputOf('apt-get', [...options, '-o', 'Acquire::Languages=none', 'update']);
  return options;
}

async function unpack(debianPackage: string, root: string): Promise<void> {
  const work = await mkdtemp(`${root}.partial-`);
  const archives = join(work, 'archives');
  try {
    await download(debianPackage, archives, []).catch(async () =>
      download(debianPackage, archives, await fetchPrivateLists(work)),
    );
    for (const archive of await readdir(archives)) {
      await outputOf('dpkg', ['-x', join(archives, archive), join(work, 'root')]);
    }
    // The rename is atomic: of two processes doing this at once, the slower uses the other's copy.
    await rename(join(work, 'root'), root).catch((error: unknown) => {
      if (!existsSync(root)) throw error;
    });
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

/** The program on the PATH, else the distribution's package unpacked into a cache. Needs no root. */
export async function findProgram(
  name: string,
  debianPackage: string,
  options: FindOptions = {},
): Promise<Program | Unavailable> {
  const path = installed(name);
  if (path !== undefined) return { path, env: process.env };
  const cacheDir =
    options.cacheDir ?? join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'plimsoll');
  const root = join(cacheDir, `${debianPackage}-${process.arch}`);
  if (!existsSync(root)) {
    if (!installed('apt-get') || !installed('dpkg')) {
      return { reason: `${name} is not on the PATH, and only on Debian and Ubuntu can it be fetched` };
    }
    options.onProgress?.(`Unpacking the distribution's ${debianPackage} package into ${root}`);
    try {
      await mkdir(cacheDir, { recursive: true });
      await unpack(debianPackage, root);
    } catch (error) {
      const detail = String(error).trim().split('\n').at(-1);
      return {
        reason: `${name} is not on the PATH, and fetching the ${debianPackage} package failed (${detail})`,
      };
    }
  }
  return (
    (await unpacked(root, name)) ?? {
      reason: `${root} holds no ${name}; delete that folder to fetch it again`,
    }
  );
}
