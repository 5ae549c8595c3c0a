// Bundles the product into dist/.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { chmod, copyFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { thirdPartyNotices } from './notices.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

// Minifying folds the emulator's named constants into its hot paths, and shortens start-up. Names stay, for profiles.
const common = {
  absWorkingDir: root,
  bundle: true,
  metafile: true,
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: 'warning',
};
const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  define: { 'import.meta.dirname': '__dirname' },
};

/** Each folder of webviews/ that has a main.ts is one page. */
const pages = readdirSync(`${root}webviews`).filter((name) => existsSync(`${root}webviews/${name}/main.ts`));

const bundles = await Promise.all([
  build({ ...forNode, entryPoints: ['cli/main.ts'], outfile: 'dist/cli.js' }),
  // VS Code goes by the manifest's "type" unless the name says otherwise.
  build({ ...forNode, entryPoints: ['extension/main.ts'], outfile: 'dist/extension.cjs' }),
  build({
    ...forNode,
    entryPoints: ['extension/language-server/start-client.ts'],
    outfile: 'dist/language-client.cjs',
  }),
  build({ ...forNode, entryPoints: ['extension/language-server/main.ts'], outfile: 'dist/language-server.cjs' }),
  build({ ...forNode, entryPoints: ['library/main.ts'], outfile: 'dist/library.cjs' }),
  build({
    ...common,
    minify: true,
    target: 'es2022',
    entryPoints: Object.fromEntries(pages.map((name) => [name, `webviews/${name}/main.ts`])),
    loader: { '.ttf': 'file' },
    outdir: 'dist/webviews',
  }),
]);

// `import` and `require` get one copy of the library, so that its errors are instances of the same classes.
await copyFile(`${root}library/api.ts`, `${root}dist/library.d.cts`);
for (const name of ['library.mjs', 'library.d.mts'])
  await writeFile(`${root}dist/${name}`, "export * from './library.cjs';\n");

await writeFile(`${root}dist/THIRD-PARTY-NOTICES.txt`, thirdPartyNotices(bundles.map(({ metafile }) => metafile)));

// The ROM is committed, because building it takes an Xtensa compiler.
const ROM = `${root}emulator/rom/builtin-rom.elf`;
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const mayBeStale = ['emulator/rom', 'scripts/rom'].some((folder) =>
  readdirSync(root + folder, { recursive: true }).some(
    (name) => name.includes('.') && modified(`${root}${folder}/${name}`) > modified(ROM),
  ),
);
// CI tests the ROM that was committed.
if (mayBeStale && !process.env.ESP32S2_REQUIRE_TOOLS)
  spawnSync(process.execPath, ['--import', 'tsx', 'scripts/rom/main.ts', '--if-needed'], {
    cwd: root,
    stdio: 'inherit',
  });
if (existsSync(ROM)) await copyFile(ROM, `${root}dist/builtin-rom.elf`);

// The bundles are CommonJS, while the sources are ES modules.
await writeFile(`${root}dist/package.json`, '{ "type": "commonjs" }\n');
await chmod(`${root}dist/cli.js`, 0o755);
