import { readdirSync, readFileSync } from 'node:fs';
import * as rules from '@plimsoll/rules';
import { repoPath, runCliJson, startCli } from '@test/cli';
import { tempDir } from '@test/services';
import { writeFile } from '@test/system';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { commands } from '../apps/cli/src/commands';
import {
  commandLines,
  exportLines,
  operationsOf,
  refusalLines,
  refusingPlatform,
  routeLines,
  ruleLines,
} from './releases/surface.mjs';

const read = (name) => readFileSync(repoPath(name), 'utf8');
const openApi = JSON.parse(read('schema/openapi.json'));

/** Every schema that a value may have. */
function choicesOf(schema) {
  if (schema === undefined) return [];
  if (schema.$ref) return choicesOf(openApi.components.schemas[schema.$ref.split('/').at(-1)]);
  return schema.anyOf?.flatMap(choicesOf) ?? [schema];
}

/** Whether the answer's schema has a field of that type at the path. An empty schema allows anything. */
function hasField(schema, [key, ...rest], type) {
  return choicesOf(schema).some((choice) => {
    if (Object.keys(choice).every((word) => word === 'description')) return true;
    if (key === undefined) return type === 'any' || type === (choice.type ?? typeof choice.const);
    const inner =
      key === '*'
        ? (choice.prefixItems ?? [choice.items])
        : [choice.properties?.[key] ?? choice.additionalProperties];
    return inner.some((one) => hasField(one, rest, type));
  });
}

describe.each(readdirSync(repoPath('test/releases')).filter((name) => name.endsWith('.txt')))(
  'all that %s lists still stands',
  (name) => {
    function released(...kinds) {
      const lines = read(`test/releases/${name}`)
        .split('\n')
        .filter((line) => kinds.includes(line.split(' ')[0]));
      expect(lines.length).toBeGreaterThan(10);
      return lines;
    }
    const lostFrom = (today, ...kinds) => released(...kinds).filter((line) => !today.includes(line));

    test('commands, flags and their variables', () => {
      const program = new Command('plimsoll').version('');
      for (const add of commands) add(program);
      const helpOf = (words) =>
        words
          .reduce((parent, word) => parent.commands.find((one) => one.name() === word), program)
          .helpInformation();
      expect(lostFrom(commandLines(helpOf), 'command', 'flag', 'variable')).toEqual([]);
    });

    test("the package's exports, and calc's rules and inputs", async () => {
      const today = [
        ...exportLines(JSON.parse(read('package.json')), rules),
        ...ruleLines(await runCliJson(['calc'])),
      ];
      expect(lostFrom(today, 'entry', 'export', 'rule')).toEqual([]);
    });

    test('routes, with their roles and inputs', () => {
      expect(lostFrom(routeLines(openApi), 'route', 'requires', 'input')).toEqual([]);
    });

    test("the answers' fields, with their types", () => {
      const operations = new Map(operationsOf(openApi));
      const lost = released('answer').filter((line) => {
        const [, route, path, type] = /^answer (\S+ \S+) \.(.*) (\w+)$/.exec(line);
        const schema = operations.get(route)?.responses[200].content['application/json'].schema;
        return !hasField(schema, path.split('/').slice(1), type);
      });
      expect(lost).toEqual([]);
    });

    test('the status and the body of refusals', async () => {
      const file = writeFile('alpha.yaml', refusingPlatform);
      const { url } = await startCli(['up', '--platform', file, '--data', tempDir(), '--no-influx'], {
        ready: false,
      });
      expect((await refusalLines(url)).toSorted()).toEqual(released('refusal'));
    });
  },
);
