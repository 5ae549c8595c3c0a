import type { Ticks } from '../emulator/core/time';
import { Machine } from '../emulator/machine';
import { CPU_THREAD, type Client } from './client';
import { Program } from './debuginfo/program';
import { errors } from './errors';
import { Breakpoints, type SourceBreakpoint } from './execution/breakpoints';
import { runForever, runToEntry, type Plan, type Stop } from './execution/plan';
import { Runner } from './execution/runner';
import { Stepper } from './execution/stepper';
import { Unwinder } from './execution/unwinder';
import { Pacer } from './host/pacer';
import { describeInputError, loadTarget, type Target } from './host/target';
import { StopView } from './inspection/stop-view';
import { sourceRootsFor, targetRequestFor } from './launch';
import type { LaunchAttributes } from './protocol';
import { Reporter } from './reporter';
import { SourceLocator } from './sources/source-locator';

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
  /** Set while the chip is stopped. */
  view?: StopView;
  private readonly target: Target;
  private readonly unwinder: Unwinder;
  private readonly reporter: Reporter;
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
    this.program = new Program(this.target, machine.memory);
    this.sources = new SourceLocator(sourceRootsFor(request, workspace), attributes.sourceFileMap);
    this.breakpoints = new Breakpoints(this.program, this.sources);
    this.unwinder = new Unwinder(machine, this.program);
    this.stepper = new Stepper(machine, this.program, this.unwinder);
    this.entryPoints = this.findEntryPoints();
    this.reporter = new Reporter(machine, this.target, client, attributes.__extension ?? false);
    machine.onReset(() => {
      this.wasResetInStep = this.running?.isStep ?? false;
      if (this.wasResetInStep) machine.cpu.requestStop();
    });
  }

  start(): void {
    const { stopAt, noDebug } = this.attributes;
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
    const runner = new Runner(machine, this.breakpoints, plan, this.view && machine.cpu.core.registers.pc);
    const abort = new AbortController();
    this.running = { runner, abort, isStep };
    this.view = undefined;
    this.wasResetInStep = false;
    const runUntil = (limit: Ticks): Stop | undefined => {
      if (this.client.isBehind) return undefined;
      const stop = runner.advance(limit);
      this.reporter.flush();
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

  private stop(stop: Stop): void {
    this.halt();
    this.view = new StopView(this.program, this.unwinder, stop);
    this.client.send('stopped', {
      reason: stop.reason,
      description: stop.description,
      hitBreakpointIds: stop.breakpointIds?.slice(),
      threadId: CPU_THREAD.id,
      allThreadsStopped: true,
    });
  }

  private fail(error: unknown): void {
    this.halt();
    const message = describeInputError(error, this.target.elf);
    this.reporter.fail(message ?? errors.internal(String(error)).message);
    this.client.send('exited', { exitCode: message === undefined ? ExitCode.Failed : ExitCode.UnusableInput });
    this.client.send('terminated', undefined);
  }
}
