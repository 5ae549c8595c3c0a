import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/install.mjs';
import { CLI, NO_ROM_ENV, useAdapters } from '../debug-adapter/dap-client';
import { EXAMPLE, EXAMPLE_ELF, useFolders } from '../examples/example';

const read = (path: string) => readFileSync(join(root, path), 'utf8');

/** Starts both children as VS Code does, and lends them its standard error, which so ends only with the last of the three. */
const EDITOR = `
  const { fork, spawn } = require('node:child_process');
  const [cli, server, program] = process.argv.slice(1);
  const adapter = spawn(process.execPath, [cli, 'dap'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const requests = { initialize: {}, launch: { program, stopAt: false, serialPort: 0 }, configurationDone: {} };
  for (const [command, args] of Object.entries(requests)) {
    const text = JSON.stringify({ type: 'request', command, arguments: args });
    adapter.stdin.write('Content-Length: ' + Buffer.byteLength(text) + '\\r\\n\\r\\n' + text);
  }
  const language = fork(server, ['--node-ipc'], { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  language.send({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { processId: process.pid, capabilities: {} } });
  language.once('message', () => adapter.stdout.on('data', (data) => data.includes('"stdout"') && console.log('ready')));
`;

/** The local addresses of a process's Internet sockets, as Linux spells them. */
function socketsOf(pid: number) {
  const own = readdirSync(`/proc/${pid}/fd`).map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`));
  return ['tcp', 'tcp6', 'udp', 'udp6']
    .map((kind) => `/proc/${pid}/net/${kind}`)
    .flatMap((table) => (existsSync(table) ? readFileSync(table, 'utf8').split('\n') : []))
    .map((line) => line.trim().split(/\s+/))
    .flatMap((columns) => (own.includes(`socket:[${columns[9]}]`) ? columns[1].split(':')[0] : []));
}

describe('a good citizen', () => {
  const connect = useAdapters();
  const newFolder = useFolders();

  it('wakes only for its own projects, commands and views, and not in an untrusted or virtual workspace', () => {
    const { activationEvents, capabilities } = JSON.parse(read('package.json'));
    for (const event of activationEvents) assert.match(event, /^workspaceContains:[^*]|esp32s2/);
    assert.equal(capabilities.untrustedWorkspaces.supported, false);
    assert.equal(capabilities.virtualWorkspaces.supported, false);
  });

  it('has no means to send telemetry', () => {
    for (const bundle of ['cli.js', 'extension.cjs', 'language-client.cjs', 'language-server.cjs']) {
      const means = /require\("(node:)?(https?|http2|tls|dns|dgram)"\)|createTelemetryLogger|globalThis\.fetch/;
      assert.equal(means.exec(read(`dist/${bundle}`))?.[0], undefined, bundle);
    }
  });

  it('opens a port only when asked, only on loopback, and closes it again', async function () {
    if (process.platform !== 'linux') this.skip();
    const client = connect();
    await client.launch();
    await client.stop();
    assert.deepEqual(socketsOf(client.process.pid!), []);
    await client.go('restart', { arguments: { program: EXAMPLE_ELF, serialPort: 0 } });
    await client.until(() => client.said.includes('rfc2217'));
    assert.deepEqual(socketsOf(client.process.pid!), ['0100007F']);
    await client.request('terminate');
    assert.deepEqual(socketsOf(client.process.pid!), []);
  });

  it('leaves no process behind when the editor is killed', async () => {
    const files = [CLI, join(root, 'dist', 'language-server.cjs'), EXAMPLE_ELF];
    const options = { cwd: EXAMPLE, env: NO_ROM_ENV, detached: true };
    const editor = spawn(process.execPath, ['--input-type=commonjs', '-e', EDITOR, ...files], options);
    const signal = AbortSignal.timeout(60_000);
    await once(editor.stdout, 'data', { signal }).finally(() => editor.kill('SIGKILL'));
    await once(editor.stderr.resume(), 'end', { signal }).catch(() => {
      process.kill(-editor.pid!, 'SIGKILL');
      assert.fail('A child has outlived the editor.');
    });
  });

  it('shuts the chip down in order when the adapter gets a signal', async function () {
    if (process.platform === 'win32') this.skip();
    const client = connect();
    await client.launch({ program: EXAMPLE_ELF, persist: newFolder() });
    await client.stop();
    client.process.kill('SIGTERM');
    assert.deepEqual(await once(client.process, 'exit'), [0, null]);
  });
});
