import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/install.mjs';
import { writeFiles } from '../support/projects';

/** A new shell has none of the settings that `npm test` exports. */
const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/.test(name)));

/** Returns the standard output of a command that must succeed. */
export function succeed(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env: environment, encoding: 'utf8' });
  assert.equal(status, 0, `${[command, ...args].join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

/** Makes a project outside the checkout that has only this package. */
export function installIn(folder: string, ...source: string[]) {
  writeFiles(folder, { 'package.json': '{ "private": true }' });
  succeed(folder, 'npm', 'install', '--no-audit', '--no-fund', ...source);
  return folder;
}

/** Packs what is in dist/ now. A build would replace it under the other tests. */
export function pack(destination: string) {
  const name = succeed(root, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', destination);
  return join(destination, name.trim());
}

/** The first block of code after a heading of the manual. */
export function blockAfter(page: string, heading: string) {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  return /```\w*\n([^]*?)```/.exec(text.split(`\n## ${heading}\n`)[1])![1];
}
