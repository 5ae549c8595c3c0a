// Installs, builds and runs the tests. Arguments go to mocha.
import { spawnSync } from 'node:child_process';
import { installPackages, root } from './install.mjs';

installPackages();
await import('./build.mjs');
const mocha = `${root}node_modules/mocha/bin/mocha.js`;
const args = ['--reporter', `${root}scripts/test-reporter.cjs`, ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, [mocha, ...args], { cwd: root, stdio: 'inherit' }).status ?? 1;
