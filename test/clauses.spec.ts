import { readdirSync, readFileSync } from 'node:fs';
import { loadPlatform, MemoryStore } from '@plimsoll/platform';
import { Twin } from '@plimsoll/twin';
import { repoPath } from '@test/cli';
import { expect, test } from 'vitest';
import { clausesOfBooks } from '../scripts/clauses';

const listed = new Set(
  Object.values(clausesOfBooks).flatMap((clauses) =>
    clauses.flatMap(([, , checks]) => (checks.none ? [] : checks)),
  ),
);

test("the manual's table of clauses names only checks that the twin has", () => {
  const source = readdirSync(repoPath('libs/twin/src'), { recursive: true })
    .filter((file) => /(?<!\.spec)\.ts$/.test(file))
    .map((file) => readFileSync(repoPath(`libs/twin/src/${file}`), 'utf8'))
    .join();
  expect([...listed].filter((kind) => !source.includes(`'${kind}'`))).toEqual([]);
});

test.each(['ice-fixed', 'jack-up', 'semi', 'tlp'])('it has every check of %s that cites a book', (name) => {
  const { checks, warnings } = new Twin(
    loadPlatform(repoPath(`examples/fleet/${name}.yaml`)),
    new MemoryStore(),
    0,
  );
  const cited = checks.all().filter(({ definition }) => /^(RS|GOST|BV|DNV) /.test(definition.clause));
  expect(cited.map(({ definition }) => definition.kind).filter((kind) => !listed.has(kind))).toEqual([]);
  expect(warnings).toEqual([]);
});
