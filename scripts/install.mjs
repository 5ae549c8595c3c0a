// Installs the npm packages if the lock file is newer than the last install.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function installPackages() {
  const installed = `${root}node_modules/.package-lock.json`;
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs - 1000)
    return;
  // No package needs its install script, and the caller builds. The other flags undo those of an npm that runs this.
  const flags = '--ignore-scripts --include=dev --no-global --no-dry-run';
  execSync(`npm ci ${flags}`, { cwd: root, stdio: ['inherit', process.stderr, 'inherit'] });
}
