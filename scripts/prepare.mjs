// npm runs this after it installs in a checkout, before it packs, and when it installs from a git URL.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, root } from './install.mjs';

/**
 * To build a git package, npm runs `npm install` in a temporary clone. That inherits --global, and so puts a link to
 * the clone in place of the package's new folder. The package would be unpacked through it, and deleted with the clone.
 */
function removeLinkToTemporaryClone() {
  const isTemporaryClone = process.env._PACOTE_NO_PREPARE_ !== undefined;
  if (!isTemporaryClone) return;
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), process.env.npm_package_name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(root)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

// npm 10 runs it for `npm pack --ignore-scripts` too.
if (process.env.npm_config_ignore_scripts !== 'true') {
  removeLinkToTemporaryClone();
  // `npm pack` in a new clone, and a global install from git, come here without the packages.
  if (!existsSync(`${root}node_modules/esbuild`)) installPackages();
  await import('./build.mjs');
}
