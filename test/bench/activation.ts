import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../scripts/install.mjs';
import { medianRuns, printTable } from './measure';

/** Does what the extension host does, in a fresh process. Every part of the editor's API is one function that does nothing. */
const HOST = `
  const Module = require('node:module');
  const bundle = process.argv[1];
  const nothing = new Proxy(Object.defineProperty(function () {}, 'name', { writable: true }), {
    get: (_, key) => (key === Symbol.toPrimitive ? () => '' : nothing),
    set: () => true,
    apply: () => nothing,
    construct: () => nothing,
  });
  const names = ['commands', 'debug', 'languages', 'window', 'workspace', 'Disposable', 'EventEmitter', 'StatusBarAlignment'];
  const vscode = Object.fromEntries(names.map((name) => [name, nothing]));
  const load = Module._load;
  Module._load = (name, ...rest) => (name === 'vscode' ? vscode : load(name, ...rest));
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const { activate } = require(bundle);
  const loaded = performance.now();
  activate({ subscriptions: [], workspaceState: new Map(), globalState: new Map() });
  const { user, system } = process.cpuUsage(cpu);
  console.log(JSON.stringify({ load: loaded - start, activate: performance.now() - loaded, cpu: (user + system) / 1e3 }));
`;

function activateOnce() {
  const args = ['--input-type=commonjs', '-e', HOST, join(root, 'dist', 'extension.cjs')];
  const times = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  return { ...times, seconds: (times.load + times.activate) / 1e3 };
}

export async function benchActivation() {
  const [{ load, activate, cpu }] = await medianRuns([activateOnce]);
  const cells = [load, activate, load + activate, cpu].map((milliseconds) => `${milliseconds.toFixed(0)} ms`);
  printTable(['Loading the extension', '`activate`', 'Both', 'CPU time'], [cells]);
}
