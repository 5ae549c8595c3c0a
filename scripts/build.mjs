// Bundles the product into dist/.
import { build } from 'esbuild';
import { chmod, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

const options = {
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  bundle: true,
  // Folds the emulator's named constants into its hot paths.
  minifySyntax: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  logLevel: 'warning',
};

await Promise.all([
  build({ ...options, entryPoints: ['cli/main.ts'], outfile: 'dist/cli.js' }),
  // VS Code goes by the manifest's "type" unless the name says otherwise.
  build({ ...options, entryPoints: ['extension/main.ts'], outfile: 'dist/extension.cjs' }),
]);

// The bundles are CommonJS, while the sources are ES modules.
await writeFile(new URL('../dist/package.json', import.meta.url), '{ "type": "commonjs" }\n');
await chmod(new URL('../dist/cli.js', import.meta.url), 0o755);
