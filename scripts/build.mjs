// Bundles the workspace's own code into dist/. Dependencies stay in node_modules.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

await build({
  entryPoints: {
    cli: 'apps/cli/src/main.ts',
    'reader-thread': 'apps/cli/src/logger-files/reader-thread.ts',
    'job-thread': 'apps/assess/src/jobs/thread-main.ts',
    rules: 'libs/rules/src/index.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  // Bundling turns constants into variables. This puts their values back into the inner loops.
  minifySyntax: true,
  sourcemap: 'linked',
  sourcesContent: false,
  logLevel: 'warning',
});

await build({
  entryPoints: ['main.tsx', 'ticker.ts', 'style.css', 'index.html', 'icon.svg'].map(
    (file) => `apps/console/src/${file}`,
  ),
  outdir: 'dist/console',
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
});
