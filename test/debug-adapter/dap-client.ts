import { ProtocolClient } from '@vscode/debugadapter-testsupport/lib/protocolClient';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EXAMPLE, EXAMPLE_ELF } from '../examples/example';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** An environment in which no ROM is found. */
export const NO_ROM_ENV = { PATH: process.env.PATH, HOME: '/nonexistent', USERPROFILE: '/nonexistent' };

/** What VS Code says of itself. */
const FEATURES = {
  adapterID: 'esp32s2',
  pathFormat: 'path',
  supportsVariableType: true,
  supportsVariablePaging: true,
  supportsMemoryReferences: true,
  supportsMemoryEvent: true,
  supportsInvalidatedEvent: true,
  supportsProgressReporting: true,
};

const PATIENCE_MILLISECONDS = 30_000;

/** Drives the built `esp32s2 dap` as an editor would. */
export class DapClient extends ProtocolClient {
  readonly process;
  readonly events: DebugProtocol.Event[] = [];
  features: object = FEATURES;
  private readonly taken = new Set<DebugProtocol.Event>();
  private readonly arrivals = new EventEmitter();

  constructor(cwd = EXAMPLE) {
    super();
    this.process = spawn(process.execPath, [CLI, 'dap'], { cwd, env: NO_ROM_ENV, stdio: ['pipe', 'pipe', 'inherit'] });
    this.connect(this.process.stdout, this.process.stdin);
  }

  override emit(_name: string, event: DebugProtocol.Event) {
    this.events.push(event);
    return this.arrivals.emit('event');
  }

  async request(command: string, args: object = {}) {
    return (await this.send(command, { threadId: 1, ...args })).body;
  }

  async until<T>(condition: () => T) {
    const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
    while (!condition()) await once(this.arrivals, 'event', { signal });
    return condition()!;
  }

  /** The body of the oldest event of this name that has not been taken yet. */
  async take(name: string) {
    const event = await this.until(() => this.events.find((each) => each.event === name && !this.taken.has(each)));
    this.taken.add(event);
    return event.body;
  }

  printed(category = 'stdout') {
    return this.events
      .map(({ event, body }) => (event === 'output' && body.category === category ? body.output : ''))
      .join('');
  }

  /** The debug console, but for the line that each power-on starts with. */
  get said() {
    return this.printed('console').replace(/^Running on .*\n/gm, '');
  }

  /** Runs as fast as it can unless `realtime` is given. `breakpoints` are lines by path. */
  async launch(attributes: object = { program: EXAMPLE_ELF }, breakpoints: Record<string, number[]> = {}) {
    await this.request('initialize', this.features);
    await this.request('launch', { realtime: false, ...attributes });
    for (const [path, lines] of Object.entries(breakpoints)) await this.setBreakpoints(path, ...lines);
    await this.request('configurationDone');
  }

  async setBreakpoints(path: string, ...lines: number[]): Promise<DebugProtocol.Breakpoint[]> {
    const breakpoints = lines.map((line) => ({ line }));
    return (await this.request('setBreakpoints', { source: { path }, breakpoints })).breakpoints;
  }

  /** Replaces the data breakpoints with one on this expression. */
  async watch(expression: string, accessType = 'write', rest: object = {}) {
    const [{ id: frameId }] = await this.frames();
    const { dataId } = await this.request('dataBreakpointInfo', { name: expression, frameId });
    await this.request('setDataBreakpoints', { breakpoints: [{ dataId, accessType, ...rest }] });
  }

  /** What the last stop says of itself. */
  get description(): string | undefined {
    return this.events.findLast(({ event }) => event === 'stopped')?.body.description;
  }

  /** In the top frame. */
  async local(expression: string) {
    return this.evaluate(expression, (await this.frames())[0].id);
  }

  async frames(): Promise<DebugProtocol.StackFrame[]> {
    return (await this.request('stackTrace')).stackFrames;
  }

  async functions() {
    return (await this.frames()).map(({ name }) => name);
  }

  /** Waits for the next stop, and describes it as `REASON FUNCTION FILE:LINE`. */
  async stop() {
    const { reason } = await this.take('stopped');
    const [{ name, source, line }] = await this.frames();
    return `${reason} ${name}${source ? ` ${basename(source.path!)}:${line}` : ''}`;
  }

  /** Sends a request that makes the chip run, and describes where it stops. */
  async go(command: string, args?: object) {
    await this.request(command, args);
    return this.stop();
  }

  async evaluate(expression: string, frameId?: number): Promise<string> {
    return (await this.request('evaluate', { expression, frameId })).result;
  }
}

/** Returns a maker of clients whose adapters end with each test of the enclosing suite. */
export function useAdapters() {
  const clients: DapClient[] = [];
  afterEach(() => clients.splice(0).forEach((client) => client.process.kill()));
  return (cwd?: string) => clients[clients.push(new DapClient(cwd)) - 1];
}
