// Builds the extension's VSIX. One file serves every platform.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installPackages, root } from './install.mjs';

/** Packs what is in dist/ now. Everything is bundled, so no package goes in. */
export async function packExtension(packagePath) {
  const { createVSIX } = await import('@vscode/vsce');
  await createVSIX({
    cwd: root,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { name, version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));
  installPackages();
  void import('./build.mjs').then(() => packExtension(`${root}${name}-${version}.vsix`));
}
