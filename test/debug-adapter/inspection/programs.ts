import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { lineOf } from '../../examples/example';
import { FIRMWARE_FOLDER, link, scratchFile, TOOLCHAIN } from '../../support/programs';
import { DapClient } from '../dap-client';

const GCC = 'xtensa-lx106-elf-gcc';
export const COMPILERS = [GCC, ...TOOLCHAIN];
export const sourcePath = (name: string) => resolve(FIRMWARE_FOLDER, 'values', name);

const built = new Map<string, string>();

/** `command` is `gcc` or `clang`, then flags. GCC's code has no register windows, and Clang's has. */
export function build(command: string, ...names: string[]) {
  const key = [command, ...names].join();
  const [compiler, ...flags] = command.split(' ');
  const sources = names.map(sourcePath);
  if (names[0].endsWith('.cpp')) flags.push('-fno-rtti', '-fno-exceptions');
  if (!built.has(key) && compiler === 'clang')
    built.set(key, link(['common/start.S', 'common/runtime.c', ...sources], 'ram', ['-w', ...flags]));
  if (!built.has(key)) {
    const output = scratchFile('program.elf');
    const rest = ['-w', '-ffreestanding', '-nostdlib', '-Tcommon/ram.ld', 'values/call0-start.S', ...sources, '-lgcc'];
    execFileSync(GCC, [...flags, ...rest, '-o', output], { cwd: FIRMWARE_FOLDER, stdio: 'pipe' });
    built.set(key, output);
  }
  return built.get(key)!;
}

/** A client that asks about one frame. */
export class Inspector extends DapClient {
  frameId?: number;

  constructor() {
    super(join(FIRMWARE_FOLDER, 'values'));
  }

  async start(program: string, source: string, marker: string) {
    const path = sourcePath(source);
    await this.launch({ program, stopAt: false }, { [path]: [lineOf(path, marker)] });
    await this.stopped();
  }

  async runTo(source: string, marker: string) {
    await this.setBreakpoints(sourcePath(source), lineOf(sourcePath(source), marker));
    await this.request('continue');
    await this.stopped();
  }

  async stopped() {
    await this.take('stopped');
    await this.select(0);
  }

  /** By depth, or the innermost of a name. */
  async select(which: number | string) {
    this.frameId = (await this.frames()).find(({ name }, depth) => name === which || depth === which)!.id;
  }

  ask(expression: string, more: object = {}) {
    return this.request('evaluate', { expression, frameId: this.frameId, context: 'watch', ...more });
  }

  async show(expression: string): Promise<string> {
    return (await this.ask(expression)).result;
  }

  /** The results of the keys, to compare with the object itself. */
  async showAll(expected: Record<string, string>) {
    const show = (key: string) => this.show(key).catch((error) => `error: ${error.message}`);
    return Object.fromEntries(await Promise.all(Object.keys(expected).map(async (key) => [key, await show(key)])));
  }

  async set(expression: string, value: string): Promise<string> {
    return (await this.request('setExpression', { expression, value, frameId: this.frameId })).value;
  }

  async scope(name: string): Promise<DebugProtocol.Scope> {
    const { scopes } = await this.request('scopes', { frameId: this.frameId });
    return scopes.find((scope: DebugProtocol.Scope) => scope.name.startsWith(name));
  }

  async rows({ variablesReference }: { variablesReference: number }, more = {}): Promise<DebugProtocol.Variable[]> {
    return (await this.request('variables', { variablesReference, ...more })).variables;
  }

  async texts(parent: { variablesReference: number }, more = {}) {
    return Object.fromEntries((await this.rows(parent, more)).map(({ name, value }) => [name, value]));
  }

  /** Each row's own expression must give its value again. */
  async assertExpressionsAgree(parent: { variablesReference: number }, depth = 0) {
    for (const row of await this.rows(parent, { count: depth === 0 ? 100 : 6 })) {
      assert.equal(await this.show(row.evaluateName!), row.value, row.evaluateName);
      if (row.variablesReference && depth < 3) await this.assertExpressionsAgree(row, depth + 1);
    }
  }

  async locals() {
    return this.texts(await this.scope('Locals'));
  }
}

/** One client for the enclosing suite. */
export function useInspector(start: (client: Inspector) => Promise<unknown>) {
  let client: Inspector | undefined;
  before(() => start((client = new Inspector())));
  after(() => client?.process.kill());
  return () => client!;
}
