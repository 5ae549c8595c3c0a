// npm runs this after it installs in a checkout, before it packs, and when it installs from a git URL.
import { existsSync } from 'node:fs';
import { installPackages, root } from './install.mjs';

// npm 10 runs it for `npm pack --ignore-scripts` too.
if (process.env.npm_config_ignore_scripts !== 'true') {
  // `npm pack` in a new clone, and a global install from git, come here without the packages.
  if (!existsSync(`${root}node_modules/esbuild`)) installPackages();
  await import('./build.mjs');
}
