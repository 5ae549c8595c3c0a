import { resolve } from 'node:path';
import { toSeconds, type Ticks } from '../emulator/core/time';
import type { Input } from '../emulator/inputs';
import { Machine } from '../emulator/machine';
import type { Site } from './breakpoints/binding';
import { Breakpoints } from './breakpoints/breakpoints';
import type { Breakpoint } from './breakpoints/requested';
import { Tripwires } from './breakpoints/tripwires';
import type { Client, Events } from './client';
import type { Crash } from './crashes/crash';
import { CrashWatcher } from './crashes/crash-watcher';
import { Program } from './debuginfo/program';
import { findEntryPoints } from './entry-points';
import { errors } from './errors';
import { Driver } from './execution/driver';
import { runForever, runToEntry, type Plan, type Stop } from './execution/plan';
import { SearchProgress } from './execution/search-progress';
import { Stepper } from './execution/stepper';
import { Unwinder } from './execution/unwinder';
import { FindingLocator } from './finding-locator';
import type { Reverser } from './history/reverser';
import { Timeline } from './history/timeline';
import type { Journey } from './history/traveller';
import { checkElfMatch } from './host/elf-match';
import type { HostLinks } from './host/host-links';
import { describeInputError } from './host/input-errors';
import { loadTarget, type Target } from './host/target';
import { StopView } from './inspection/stop-view';
import { sourceRootsFor, targetRequestFor } from './launch';
import { DEFAULT_HISTORY_MB, type LaunchAttributes } from './protocol';
import { AccessMonitor, type WatchedRegister } from './registers/access-monitor';
import { RegisterReader } from './registers/register-reader';
import { Reporter } from './reporter';
import { Threads } from './rtos/threads';
import { Places } from './sources/places';
import { SourceLocator } from './sources/source-locator';
import { StatusTicker } from './status-ticker';
import { ThreadRoster } from './thread-roster';
import { recorderOf, type Recorder } from './views/recorder';

/** As the command's. */
const ExitCode = { Failed: 1, UnusableInput: 2 } as const;
const MEGABYTE = 2 ** 20;

/** One chip, from power-on to the next restart of the session. */
export class Debuggee {
  readonly target: Target;
  readonly machine: Machine;
  readonly program: Program;
  readonly sources: SourceLocator;
  readonly unwinder: Unwinder;
  readonly threads: Threads;
  readonly roster: ThreadRoster;
  readonly places: Places;
  readonly breakpoints: Breakpoints;
  readonly stepper: Stepper;
  readonly registers: RegisterReader;
  readonly accesses: AccessMonitor;
  readonly crashes: CrashWatcher;
  readonly tripwires: Tripwires;
  readonly timeline: Timeline;
  /** Set while the chip is stopped. */
  view?: StopView;
  /** What it is stopped for, if that is a crash. */
  crash?: Crash;
  isClosed = false;
  /** Set while the chip goes back at the user's wish. */
  private search?: SearchProgress;
  private readonly driver: Driver;
  private readonly reporter: Reporter;
  private readonly recorder?: Recorder;
  private readonly status: StatusTicker;
  private readonly findings: FindingLocator;
  private readonly entryPoints: readonly Site[];

  /** Throws if the files cannot be used. */
  constructor(
    readonly attributes: LaunchAttributes,
    private readonly client: Client,
    workspace: string,
    readonly links: HostLinks,
  ) {
    const { __extension: isExtension = false, historyMB = DEFAULT_HISTORY_MB, noDebug, realtime = true } = attributes;
    const request = targetRequestFor(attributes, workspace);
    this.target = loadTarget(request);
    const machine = (this.machine = new Machine(links.prepare(this.target.options)));
    this.timeline = new Timeline(machine, noDebug ? 0 : historyMB * MEGABYTE);
    // The views' counts and waveforms reach back to power-on, whenever a panel is opened.
    if (isExtension) this.recorder = recorderOf(machine).follow(this.timeline);
    this.program = new Program(this.target, machine.memory);
    this.sources = new SourceLocator(sourceRootsFor(request, workspace), attributes.sourceFileMap);
    this.unwinder = new Unwinder(machine, this.program);
    this.threads = new Threads(machine, this.program);
    this.roster = new ThreadRoster(this.threads, client);
    this.places = new Places(this.program, this.sources, this.unwinder);
    this.breakpoints = new Breakpoints(this);
    this.stepper = new Stepper(machine, this.program);
    this.entryPoints = findEntryPoints(attributes, this.program);
    this.reporter = new Reporter(this, client, isExtension);
    this.registers = new RegisterReader(machine);
    this.accesses = new AccessMonitor(machine);
    this.timeline.carry(this.accesses);
    this.crashes = new CrashWatcher(this);
    this.tripwires = new Tripwires(this);
    this.status = new StatusTicker(this, (status) => this.tellExtension('esp32s2/status', status));
    this.findings = new FindingLocator(machine, this.places, resolve(request.elf ?? request.firmware), (finding) =>
      this.tellExtension('esp32s2/finding', finding),
    );
    this.driver = new Driver(this, realtime, {
      around: (stretch) => this.runStretch(stretch),
      stopped: (stop) => this.announceStop(stop),
      diverged: (end) => this.diverge(end),
      refused: (error) => this.say(this.describe(error)),
      failed: (error) => this.fail(error),
    });
    links.attach(machine, { input: (input) => this.input(input), isReplaying: () => this.timeline.isReplaying });
  }

  get isMoving(): boolean {
    return this.driver.isMoving;
  }

  get isSearching(): boolean {
    return this.driver.isSearching;
  }

  start(): void {
    const { stopAt, noDebug } = this.attributes;
    const { configPath, romDescription } = this.target;
    this.tellExtension('esp32s2/poweredOn', { config: configPath && resolve(configPath) });
    this.say(`Running on ${romDescription}.`);
    const mismatch = checkElfMatch(this.target);
    if (mismatch) this.client.send('output', { category: 'important', output: `${mismatch}\n` });
    if (stopAt === 'reset' && !noDebug) return this.driver.stop({ reason: 'entry' });
    const { registers } = this.machine.cpu.core;
    const reached = (): Site | undefined =>
      this.entryPoints.find(
        ({ address, module }) => address === registers.pc && module === this.program.moduleAt(address),
      );
    this.run(runToEntry(this.entryPoints, reached), false);
  }

  continue(): void {
    if (this.view) return this.run(runForever(), false);
    if (!this.isMoving) throw errors.notStarted();
    if (this.search) throw errors.notStopped();
  }

  step(plan: Plan): void {
    this.run(plan, true);
  }

  reverse(plan: (reverser: Reverser) => Journey<Stop>): void {
    if (!this.view) throw this.isMoving ? errors.notStopped() : errors.notStarted();
    if (!this.timeline.isOn) throw errors.noHistory();
    this.timeline.mark();
    this.setOff();
    this.search = new SearchProgress(this.client, this.machine.now, this.timeline.start);
    this.driver.travel(plan(this.driver.reverser));
  }

  /** Unlike a pause, it goes back to where the search began. */
  cancelSearch(id: string | undefined): void {
    if (this.search && this.search.id === id)
      this.driver.returnTo(this.search.origin, { reason: 'pause', description: 'Paused where the search began' });
  }

  pause(): void {
    if (!this.view && !this.isMoving) throw errors.notStarted();
    this.driver.pause();
  }

  /** Switches the chip off without telling the client. */
  close(): void {
    this.isClosed = true;
    this.driver.halt();
    this.endSearch();
    this.links.close();
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    if (this.attributes.noDebug) return;
    this.breakpoints.set(breakpoints);
    this.tripwires.refresh();
  }

  watchRegisters(watched: readonly WatchedRegister[]): void {
    if (!this.attributes.noDebug) this.accesses.watch(watched);
  }

  /** Every change that the user makes to the chip or the board goes through here. Throws InputError if it is refused. */
  input(input: Input): void {
    this.driver.input(input);
  }

  /** Has the views look again. */
  announceEdit(): void {
    this.view?.refresh();
    this.status.send();
  }

  /** Prints a line in the debug console. */
  say(line: string): void {
    this.reporter.say(line);
  }

  private run(plan: Plan, isStep: boolean): void {
    const passing = this.view && this.machine.cpu.core.registers.pc;
    this.setOff();
    this.driver.run(plan, { isStep, passing });
  }

  private setOff(): void {
    this.view = this.crash = undefined;
    this.registers.mark();
    this.status.setRunning(true);
  }

  private runStretch(stretch: () => Stop | undefined): Stop | undefined {
    if (this.client.isBehind) return undefined;
    if (!this.driver.isSearching) this.links.service();
    const stop = this.findings.whileRunning(stretch);
    this.reporter.flush();
    this.status.tick();
    this.search?.reach(this.machine.now);
    return stop;
  }

  private endSearch(): void {
    this.search?.end();
    this.search = undefined;
  }

  private announceStop(stop: Stop): void {
    this.endSearch();
    this.reporter.flushUnsent();
    this.links.save();
    this.view = new StopView(this, stop);
    this.crash = stop.crash;
    this.roster.announce();
    this.client.send('stopped', {
      reason: stop.reason,
      description: stop.description,
      text: stop.crash?.name,
      hitBreakpointIds: stop.breakpointIds?.slice(),
      threadId: this.threads.currentId,
      allThreadsStopped: true,
    });
    this.status.setRunning(false);
  }

  private diverge(end: Ticks): void {
    const [from, to] = [this.machine.now, end].map((time) => toSeconds(time).toFixed(6));
    this.recorder?.dropFuture();
    this.say(`The past has been changed, so what happened from ${from} s to ${to} s is forgotten.`);
    this.status.send();
  }

  private tellExtension<E extends keyof Events>(event: E, body: Events[E]): void {
    if (this.attributes.__extension) this.client.send(event, body);
  }

  private describe(error: unknown): string {
    return describeInputError(error) ?? errors.internal(String(error)).message;
  }

  private fail(error: unknown): void {
    this.close();
    this.reporter.fail(this.describe(error));
    const isInputsFault = describeInputError(error) !== undefined;
    this.client.send('exited', { exitCode: isInputsFault ? ExitCode.UnusableInput : ExitCode.Failed });
    this.client.send('terminated', undefined);
  }
}
