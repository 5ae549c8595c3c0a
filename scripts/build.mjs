// Bundles the product into dist/.
import { build } from 'esbuild';
import { chmod, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

await build({
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  entryPoints: { cli: 'cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  // Folds the emulator's named constants into its hot paths.
  minifySyntax: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  logLevel: 'warning',
});

// VS Code loads extensions as CommonJS, while the sources are ES modules.
await writeFile(new URL('../dist/package.json', import.meta.url), '{ "type": "commonjs" }\n');
await chmod(new URL('../dist/cli.js', import.meta.url), 0o755);
