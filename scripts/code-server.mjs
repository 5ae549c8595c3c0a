// Installs and starts code-server, which is VS Code in a browser. Run this file to install it ahead of time.
import { execFileSync, execSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './install.mjs';

/** The last release for Node 20. It is VS Code 1.100. */
const VERSION = '4.100.3';
export const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'esp32s2-studio');
const HOME = join(CACHE, `code-server-${VERSION}`);
const PACKAGE = join(HOME, 'node_modules', 'code-server');
const INSTALLED = join(HOME, 'installed');

export const isCodeServerInstalled = () => existsSync(INSTALLED);

export function findOnPath(command) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => [join(folder, command), join(folder, `${command}.cmd`)])
    .find((path) => existsSync(path));
}

/** The headless shell has no browser window to draw, so it takes less time. */
export const CHROMIUM = findOnPath('chromium-headless-shell') ? 'chromium-headless-shell' : 'chromium';

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path);
}

/** Its own install script downloads binaries and builds Kerberos. This needs only the npm registry and a C++ compiler. */
export function installCodeServer() {
  if (isCodeServerInstalled()) return;
  console.log(`Installing code-server ${VERSION} in ${HOME}. This takes a few minutes, once.`);
  const vscode = join(PACKAGE, 'lib', 'vscode');
  const npm = (args, cwd) => execSync(`npm ${args} --no-audit --no-fund --loglevel error`, { cwd, stdio: 'inherit' });
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{ "private": true }\n');
  npm(`install code-server@${VERSION} --ignore-scripts`, HOME);
  npm('rebuild argon2', HOME);
  npm('install --omit=dev --ignore-scripts', vscode);
  npm('install --omit=dev --ignore-scripts', join(vscode, 'extensions'));
  npm('rebuild @vscode/spdlog native-watchdog', vscode);
  // The clean-up step of node-pty fails after its binary is built.
  spawnSync('npm rebuild node-pty', { cwd: vscode, shell: true });
  link('node_modules', join(vscode, 'node_modules.asar'));
  const ripgrep = findOnPath('rg');
  if (ripgrep) link(ripgrep, join(vscode, 'node_modules', '@vscode', 'ripgrep', 'bin', 'rg'));
  else console.log('ripgrep is not installed, so searching for files will not work in the editor.');
  writeFileSync(INSTALLED, '');
}

/** The command line and the environment for a profile, which is a folder for the editor's state. */
function invocation({ profile, extensions, password, environment, asksForTrust = false }) {
  const config = join(profile, 'config.yaml');
  const auth = password === undefined ? { auth: 'none' } : { auth: 'password', password };
  writeFileSync(config, JSON.stringify(auth), { mode: 0o600 });
  const args = [
    join(PACKAGE, 'out', 'node', 'entry.js'),
    ...['--bind-addr', '127.0.0.1:0', '--config', config],
    ...['--extensions-dir', extensions, '--user-data-dir', join(profile, 'data')],
    ...['--disable-telemetry', '--disable-update-check', '--disable-proxy'],
    ...(asksForTrust ? [] : ['--disable-workspace-trust']),
  ];
  const env = { ...environment, EXTENSIONS_GALLERY: '{}' };
  // These would override the address and the password, or hand the folder to an editor that is already open.
  for (const name of ['PORT', 'CODE_SERVER_HOST', 'PASSWORD', 'HASHED_PASSWORD', 'VSCODE_IPC_HOOK_CLI'])
    delete env[name];
  return { args, env };
}

/** Installs a VSIX in a new profile, and returns its folder of extensions. */
export function installVsix(vsix, profile) {
  const extensions = join(profile, 'extensions');
  const { args, env } = invocation({ profile, extensions, environment: { PATH: process.env.PATH, HOME: profile } });
  execFileSync(process.execPath, [...args, '--install-extension', vsix], { env });
  return extensions;
}

/** A folder of extensions that has only this tree. */
function linkThisTree(profile) {
  const extensions = join(profile, 'extensions');
  // The editor lists the folder only if it has no record of it.
  rmSync(extensions, { recursive: true, force: true });
  rmSync(join(profile, 'data', 'CachedProfilesData'), { recursive: true, force: true });
  link(root, join(extensions, 'esp32s2-studio'));
  return extensions;
}

/**
 * Starts it on a free loopback port, with a folder of extensions, or else with this tree as its extension.
 * With no password anyone on this machine gets a shell, so that is for tests only.
 * @param {{ profile: string, password?: string, extensions?: string, environment?: NodeJS.ProcessEnv, asksForTrust?: boolean }} options
 * @returns {Promise<{ url: string, server: import('node:child_process').ChildProcess }>}
 */
export function startCodeServer({ extensions, environment = process.env, ...options }) {
  extensions ??= linkThisTree(options.profile);
  const { args, env } = invocation({ ...options, extensions, environment });
  const server = spawn(process.execPath, args, { env });
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (data) => {
      log = (log + data).slice(-4096);
      const url = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (url) resolve({ url, server });
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('exit', () => reject(new Error(`code-server ended before it was ready:\n${log}`)));
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installCodeServer();
