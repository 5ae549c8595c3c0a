// Installs, builds and runs the tests. Arguments go to mocha.
import { spawnSync } from 'node:child_process';
import { installPackages, root } from './install.mjs';

installPackages();
await import('./build.mjs');
const mocha = `${root}node_modules/mocha/bin/mocha.js`;
process.exitCode =
  spawnSync(process.execPath, [mocha, ...process.argv.slice(2)], { cwd: root, stdio: 'inherit' }).status ?? 1;
