// Installs, builds and opens the example in VS Code with the extension loaded.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { join, resolve } from 'node:path';
import { EXAMPLE } from './build-example.mjs';
import { CACHE, findOnPath, installCodeServer, startCodeServer } from './code-server.mjs';
import { installPackages, root } from './install.mjs';

function openOnDesktop() {
  const args = ['--new-window', `--extensionDevelopmentPath=${resolve(root)}`, EXAMPLE, join(EXAMPLE, 'main.c')];
  // On Windows `code` is a batch file, which only a shell can run.
  const shell = process.platform === 'win32';
  return spawnSync('code', shell ? args.map((arg) => `"${arg}"`) : args, { stdio: 'inherit', shell }).status === 0;
}

async function openInBrowser() {
  installCodeServer();
  const password = randomBytes(12).toString('hex');
  const { url, server } = await startCodeServer({ profile: join(CACHE, 'profile'), password });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill());
  console.log(`\nOpen      ${url}/?folder=${encodeURIComponent(EXAMPLE)}\nPassword  ${password}\n`);
  console.log('Then press F5. Ctrl+C here stops the editor.');
}

installPackages();
await import('./build.mjs');
if (findOnPath('code') && openOnDesktop()) console.log('Press F5 in the window that has opened.');
else await openInBrowser();
