import { resolve } from 'node:path';
import { hex } from '../emulator/core/format';
import type { Ticks } from '../emulator/core/time';
import type { Input } from '../emulator/inputs';
import { Machine } from '../emulator/machine';
import { type Client, type Events } from './client';
import { Program } from './debuginfo/program';
import { errors } from './errors';
import { Breakpoints, type SourceBreakpoint } from './execution/breakpoints';
import { runForever, runToEntry, type Plan, type Stop } from './execution/plan';
import { Runner } from './execution/runner';
import { Stepper } from './execution/stepper';
import { Unwinder } from './execution/unwinder';
import { FindingLocator } from './finding-locator';
import { Pacer } from './host/pacer';
import { describeInputError } from './host/input-errors';
import { loadTarget, type Target } from './host/target';
import { StopView } from './inspection/stop-view';
import { sourceRootsFor, targetRequestFor } from './launch';
import type { LaunchAttributes } from './protocol';
import { AccessMonitor, type WatchedRegister } from './registers/access-monitor';
import { RegisterReader } from './registers/register-reader';
import { Reporter } from './reporter';
import { Threads } from './rtos/threads';
import { Places } from './sources/places';
import { SourceLocator } from './sources/source-locator';
import { recorderOf } from './views/recorder';
import { StatusTicker } from './status-ticker';

/** Arduino's `setup()` comes first, because its core has an `app_main` of its own. */
const ENTRY_FUNCTIONS = ['_Z5setupv', 'app_main', 'setup', 'main'];
/** As the command's. */
const ExitCode = { Failed: 1, UnusableInput: 2 } as const;

/** One chip, from power-on to the next restart of the session. */
export class Debuggee {
  readonly machine: Machine;
  readonly program: Program;
  readonly sources: SourceLocator;
  readonly breakpoints: Breakpoints;
  readonly stepper: Stepper;
  readonly threads: Threads;
  readonly places: Places;
  readonly registers: RegisterReader;
  readonly accesses: AccessMonitor;
  /** Set while the chip is stopped. */
  view?: StopView;
  readonly target: Target;
  readonly unwinder: Unwinder;
  private readonly reporter: Reporter;
  private readonly status: StatusTicker;
  private readonly findings: FindingLocator;
  private readonly entryPoints: readonly number[];
  private running?: { readonly runner: Runner; readonly abort: AbortController; readonly isStep: boolean };
  private wasResetInStep = false;

  /** Throws if the files cannot be used. */
  constructor(
    readonly attributes: LaunchAttributes,
    private readonly client: Client,
    workspace: string,
  ) {
    const request = targetRequestFor(attributes, workspace);
    this.target = loadTarget(request);
    const machine = (this.machine = new Machine(this.target.options));
    // The views' counts and waveforms reach back to power-on, whenever a panel is opened.
    if (attributes.__extension) recorderOf(machine);
    this.program = new Program(this.target, machine.memory);
    this.sources = new SourceLocator(sourceRootsFor(request, workspace), attributes.sourceFileMap);
    this.breakpoints = new Breakpoints(this.program, this.sources);
    this.unwinder = new Unwinder(machine, this.program);
    this.threads = new Threads(machine, this.program);
    this.stepper = new Stepper(machine, this.program, this.unwinder);
    this.entryPoints = this.findEntryPoints();
    this.reporter = new Reporter(machine, this.target, client, attributes.__extension ?? false);
    this.places = new Places(this.program, this.sources, this.unwinder);
    this.registers = new RegisterReader(machine);
    this.accesses = new AccessMonitor(machine);
    this.status = new StatusTicker(machine, (status) => this.tellExtension('esp32s2/status', status));
    this.findings = new FindingLocator(machine, this.places, resolve(request.elf ?? request.firmware), (finding) =>
      this.tellExtension('esp32s2/finding', finding),
    );
    machine.onReset(() => {
      this.wasResetInStep = this.running?.isStep ?? false;
      if (this.wasResetInStep) machine.cpu.requestStop();
    });
  }

  start(): void {
    const { stopAt, noDebug } = this.attributes;
    this.tellExtension('esp32s2/poweredOn', {});
    if (stopAt === 'reset' && !noDebug) return this.stop({ reason: 'entry' });
    const { registers } = this.machine.cpu.core;
    const isReached = (): boolean => this.program.moduleAt(registers.pc) !== undefined;
    this.run(runToEntry({ addresses: this.entryPoints, isReached }), false);
  }

  continue(): void {
    if (this.view) this.run(runForever(), false);
  }

  step(plan: Plan): void {
    this.run(plan, true);
  }

  pause(): void {
    if (this.running) this.stop({ reason: 'pause' });
  }

  setBreakpoints(breakpoints: readonly SourceBreakpoint[]): void {
    if (this.attributes.noDebug) return;
    this.breakpoints.set(breakpoints);
    this.running?.runner.arm();
  }

  watchRegisters(watched: readonly WatchedRegister[]): void {
    if (!this.attributes.noDebug) this.accesses.watch(watched);
  }

  /** Every change that the user makes to the chip or the board goes through here. Throws InputError if it is refused. */
  input(input: Input): void {
    this.machine.input(input);
  }

  /** Has the views look again. */
  announceEdit(): void {
    this.status.send();
  }

  /** Stops the chip without telling the client. */
  halt(): void {
    this.running?.abort.abort();
    this.running = undefined;
  }

  private findEntryPoints(): number[] {
    const { stopAt, noDebug } = this.attributes;
    if (noDebug || stopAt === false || stopAt === 'reset') return [];
    const { modules, app } = this.program;
    for (const module of stopAt === undefined ? modules.filter((each) => each === app) : modules) {
      for (const name of stopAt === undefined ? ENTRY_FUNCTIONS : [stopAt]) {
        const functions = module.functions.named(name);
        if (functions.length > 0) return functions.map((symbol) => module.bodyOf(symbol));
      }
    }
    if (stopAt !== undefined) throw errors.noSuchFunction(stopAt);
    return [];
  }

  private run(plan: Plan, isStep: boolean): void {
    const { machine } = this;
    const passing = this.view && machine.cpu.core.registers.pc;
    const runner = new Runner(machine, this.breakpoints, plan, () => this.takeAccessStop(), passing);
    const abort = new AbortController();
    this.running = { runner, abort, isStep };
    this.view = undefined;
    this.wasResetInStep = false;
    this.registers.mark();
    this.status.setRunning(true);
    const runUntil = (limit: Ticks): Stop | undefined => {
      if (this.client.isBehind) return undefined;
      const stop = this.findings.whileRunning(() => runner.advance(limit));
      this.reporter.flush();
      this.status.tick();
      return this.wasResetInStep ? { reason: 'step', description: 'Paused on a reset of the chip' } : stop;
    };
    // Later, so that the response goes out before the first stretch runs.
    setImmediate(() => {
      new Pacer(() => machine.now, this.attributes.realtime ?? true)
        .run(runUntil, abort.signal)
        .then((stop) => stop && this.stop(stop))
        .catch((error: unknown) => this.fail(error));
    });
  }

  private takeAccessStop(): Stop | undefined {
    const hit = this.accesses.takeHit();
    if (!hit) return undefined;
    const [action, value] = hit.written === undefined ? ['read', ''] : ['written', ` with ${hex(hit.written)}`];
    // The register comes first, because a narrow column cuts off the end.
    const description = `${hit.register} ${action} by ${this.places.describe(hit.pc)}${value}`;
    return { reason: 'data breakpoint', description };
  }

  private tellExtension<E extends keyof Events>(event: E, body: Events[E]): void {
    if (this.attributes.__extension) this.client.send(event, body);
  }

  private stop(stop: Stop): void {
    this.halt();
    this.reporter.flushUnsent();
    this.view = new StopView(this, stop);
    this.client.send('stopped', {
      reason: stop.reason,
      description: stop.description,
      hitBreakpointIds: stop.breakpointIds?.slice(),
      threadId: this.threads.currentId,
      allThreadsStopped: true,
    });
    this.status.setRunning(false);
  }

  private fail(error: unknown): void {
    this.halt();
    const message = describeInputError(error, this.target.elf);
    this.reporter.fail(message ?? errors.internal(String(error)).message);
    this.client.send('exited', { exitCode: message === undefined ? ExitCode.Failed : ExitCode.UnusableInput });
    this.client.send('terminated', undefined);
  }
}
