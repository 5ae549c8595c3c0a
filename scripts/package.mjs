// Builds the extension's VSIX. One file serves every platform.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installPackages, root } from './install.mjs';

const CONTENTS = [
  ...['cli.js', 'extension.cjs', 'language-client.cjs', 'language-server.cjs', 'webviews'].map(
    (name) => `dist/${name}`,
  ),
  ...['builtin-rom.elf', 'package.json', 'THIRD-PARTY-NOTICES.txt'].map((name) => `dist/${name}`),
  ...['docs', 'examples', 'media', 'LICENSE'],
];
/** The one manifest also describes the npm package and the checkout. */
const NOT_FOR_THE_EDITOR = ['bin', 'types', 'exports', 'files', 'scripts', 'devDependencies'];
const PAGE = 'media/marketplace.md';

const readManifest = () => JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

/** The Extensions view shows only pictures that are on the web or in the page itself. */
function pageWithPictures() {
  return readFileSync(root + PAGE, 'utf8').replace(
    /\]\(([^)]+\.png)\)/g,
    (_, path) => `](data:image/png;base64,${readFileSync(join(root, PAGE, '..', path), 'base64')})`,
  );
}

/** Packs what is in dist/ now. Everything is bundled, so no package goes in. */
export async function packExtension(packagePath) {
  const { createVSIX } = await import('@vscode/vsce');
  const folder = mkdtempSync(join(tmpdir(), 'esp32s2-vsix-'));
  try {
    for (const path of CONTENTS) cpSync(root + path, join(folder, path), { recursive: true });
    const manifest = readManifest();
    for (const key of NOT_FOR_THE_EDITOR) delete manifest[key];
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, undefined, 2)}\n`);
    writeFileSync(join(folder, 'README.md'), pageWithPictures());
    // .esp32s2 is what a run of the example with "persist" leaves, and can hold keys.
    writeFileSync(join(folder, '.vscodeignore'), `${PAGE}\n**/.esp32s2/**\n`);
    await createVSIX({
      cwd: folder,
      packagePath,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { name, version } = readManifest();
  installPackages();
  void import('./build.mjs').then(() => packExtension(`${root}${name}-${version}.vsix`));
}
