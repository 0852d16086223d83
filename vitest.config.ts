import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const paths: Record<string, [string]> = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions
  .paths;
const alias = {
  ...Object.fromEntries(Object.entries(paths).map(([name, [file]]) => [name, resolve(file)])),
  '@test': resolve('test/support'),
};

const unitSpecs = ['libs', 'apps', 'dashboards'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.spec.ts'))
    .map((file) => `${folder}/${file}`.replaceAll('\\', '/')),
);
/** These helpers clean up after each spec file that loads them, and mocks must not outlive theirs. */
const needsOwnProcess =
  /@test\/(services|system|cli|mqtt|chaos|assess|certificate|browser|logger-files)|\bvi\./;
/** The other specs share their processes, and so load the libraries once and find them compiled. */
const pureSpecs = unitSpecs.filter((file) => !needsOwnProcess.test(readFileSync(file, 'utf8')));

/** The long specs start first, and the short ones that compute fill the end. */
class LongestFirst extends BaseSequencer {
  override async sort(specs: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId, project }: TestSpecification): number =>
      /\/test\/chaos\/|storm-alarms/.test(moduleId) ? -1 : ['system', 'unit', 'pure'].indexOf(project.name);
    return (await super.sort(specs)).toSorted((a, b) => rank(a) - rank(b));
  }
}

const demoSpec = 'test/demo.spec.ts';
const systemTimeouts = { testTimeout: 180_000, hookTimeout: 180_000 };
const unitTimeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  test: {
    // More workers than cores, since a spec of the whole system waits for most of its time.
    // The projects would inherit this over the flag.
    maxWorkers: process.argv.some((flag) => /^--max-?workers/i.test(flag))
      ? undefined
      : Math.min(availableParallelism() + 2, 6),
    sequence: { sequencer: LongestFirst },
    projects: [
      { extends: true, test: { name: 'pure', include: pureSpecs, isolate: false, ...unitTimeouts } },
      { extends: true, test: { name: 'unit', include: unitSpecs, exclude: pureSpecs, ...unitTimeouts } },
      {
        extends: true,
        test: {
          name: 'system',
          globalSetup: 'test/support/build.ts',
          include: ['test/**/*.spec.ts'],
          // Three NATS servers and four services want both cores to themselves.
          exclude: [demoSpec, ...(mode === 'chaos' ? [] : ['test/chaos/fleet.spec.ts'])],
          env: { CHAOS: mode === 'chaos' ? 'long' : 'short' },
          ...systemTimeouts,
        },
      },
      {
        extends: true,
        test: {
          name: 'demo',
          globalSetup: 'test/support/build.ts',
          include: [demoSpec],
          // It runs last and alone: its frame and lives are worked out at a low priority, which other specs would starve.
          sequence: { groupOrder: 1 },
          ...systemTimeouts,
        },
      },
    ],
  },
}));
