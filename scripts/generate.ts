// Writes the files that are generated from the code. With --check it only says whether they are current.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deliveryJsonSchema } from '@plimsoll/assess';
import { platformJsonSchema } from '@plimsoll/platform';
import { dashboardFiles } from '../dashboards/src';
import { apiReference } from './api-reference';
import { clauseReference } from './clause-reference';
import { formulaReference } from './formula-reference';
import { importRules } from './import-rules';
import { openApiDocument } from './openapi/document';
import { platformReference } from './platform-reference';

const openApi = await openApiDocument();
const files: Record<string, string> = {
  'schema/platform.schema.json': `${JSON.stringify(platformJsonSchema(), null, 2)}\n`,
  'schema/delivery.schema.json': `${JSON.stringify(deliveryJsonSchema(), null, 2)}\n`,
  'schema/openapi.json': `${JSON.stringify(openApi, null, 2)}\n`,
  'docs/platform-file.md': platformReference(),
  'docs/clauses.md': clauseReference(),
  'docs/formulas.md': formulaReference(),
  'docs/api.md': apiReference(openApi),
  '.oxlintrc.generated.json': importRules(),
  ...dashboardFiles(),
};

for (const [file, text] of Object.entries(files)) {
  if (existsSync(file) && readFileSync(file, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${file} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  } else {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}
