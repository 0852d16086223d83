// Checks the types of one project's source. The projects that it imports are read, but are left to their own checks.
import { existsSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import ts from 'typescript';

const [folder] = process.argv.slice(2);
const settings = existsSync(`${folder}/tsconfig.json`) ? `${folder}/tsconfig.json` : 'tsconfig.json';
const report = (diagnostics) => {
  if (diagnostics.length === 0) return;
  const host = {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: process.cwd,
    getNewLine: () => '\n',
  };
  console.error(ts.formatDiagnostics(diagnostics, host));
  process.exit(1);
};

const { options, fileNames, errors } = ts.getParsedCommandLineOfConfigFile(
  resolve(settings),
  { incremental: false, tsBuildInfoFile: undefined },
  { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (diagnostic) => report([diagnostic]) },
);
report(errors);
const own = fileNames.filter((name) => resolve(name).startsWith(resolve(folder) + sep));
if (own.length === 0) throw new Error(`${settings} includes no file of ${folder}.`);
const program = ts.createProgram([...own, ...fileNames.filter((name) => name.endsWith('.d.ts'))], options);
report(
  own
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
);
