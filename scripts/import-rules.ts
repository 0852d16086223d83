/**
 * What each project may import. A line names only projects above it, so there can be no cycle. A new library is a
 * line here, a path in tsconfig.json, and a project.json like its neighbours'.
 */
const mayImport: Record<string, string> = {
  'libs/random': '',
  'libs/rules': '',
  'libs/structure': 'rules',
  'libs/platform': 'rules structure',
  'libs/feeds': 'platform',
  'libs/twin': 'rules structure platform',
  'libs/jobs': '',
  'libs/servers': '',
  'libs/accounts': '',
  'libs/mqtt': '',
  'libs/link': 'platform mqtt',
  'libs/influx': 'platform',
  'libs/storage': 'platform',
  'apps/ingest': 'libs',
  'apps/assess': 'libs',
  'apps/cli': 'libs ingest assess',
  'apps/console': 'api',
};

/** These do no I/O and use no framework, outside their specs. */
const pure = new Set(['libs/random', 'libs/rules', 'libs/structure', 'libs/twin', 'apps/console']);

const folders = Object.keys(mayImport);
const nameOf = (folder: string): string => folder.split('/')[1]!;

function allowedFor(folder: string): string[] {
  const above = folders.slice(0, folders.indexOf(folder));
  const names = (mayImport[folder]!.match(/\S+/g) ?? []).flatMap((name) =>
    name === 'libs' ? above.filter((one) => one.startsWith('libs/')).map(nameOf) : name,
  );
  const wrong = names.find((name) => name !== 'api' && !above.map(nameOf).includes(name));
  if (wrong) throw new Error(`scripts/import-rules.ts: ${folder} names "${wrong}", which is not above it.`);
  return names;
}

const byName = {
  group: ['**/libs/**', '**/apps/**', '**/../*/src/**', '**/../test/**'],
  message: 'Import another project by its @plimsoll name, and test support by @test.',
};
const noInputOrOutput = {
  group: ['node:*', '@nestjs/*', 'rxjs', 'mqtt', 'libsql'],
  message: "This project uses neither Node's I/O nor a service's framework.",
};

const override = (files: string, patterns: object[]): object => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

/** The linter's settings for the table above. */
export function importRules(): string {
  const overrides = folders.flatMap((folder) => {
    const others = {
      group: ['@plimsoll/**', ...allowedFor(folder).map((name) => `!@plimsoll/${name}`)],
      message: `scripts/import-rules.ts says what ${folder} may import.`,
    };
    const all = `${folder}/**/*.{ts,tsx}`;
    return pure.has(folder)
      ? [
          override(all, [others, byName, noInputOrOutput]),
          override(`${folder}/**/*.spec.ts`, [others, byName]),
        ]
      : [override(all, [others, byName])];
  });
  return `{"overrides":[\n${overrides.map((one) => JSON.stringify(one)).join(',\n')}\n]}\n`;
}
