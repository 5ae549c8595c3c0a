import { RESET_CAUSES, type ResetCause } from '../../emulator/chip/resets';
import type { Ticks } from '../../emulator/core/time';
import type { Fault } from '../../emulator/cpu/exceptions';
import type { Machine } from '../../emulator/machine';
import type { CrashFilter, Way } from '../breakpoints/requested';
import { decodeBytes, type Module } from '../debuginfo/module';
import type { Program } from '../debuginfo/program';
import type { Stop } from '../execution/plan';
import type { Unwinder } from '../execution/unwinder';
import type { Threads } from '../rtos/threads';
import type { Crash } from './crash';
import { explainFault, isRoutine } from './explain-fault';
import { fatalFunction, type FatalFunction } from './fatal-functions';

interface Parts {
  readonly machine: Machine;
  readonly program: Program;
  readonly unwinder: Unwinder;
  readonly threads: Threads;
}

/** By the start of the names of their reset causes. */
const WATCHDOGS = {
  MWDT0: "timer group 0's watchdog (ESP-IDF's task watchdog)",
  MWDT1: "timer group 1's watchdog (ESP-IDF's interrupt watchdog)",
  RWDT: 'the RTC watchdog',
  SUPER_WATCHDOG: 'the super watchdog',
};
/** How far out to look for a call that was a crash already. */
const DEEPEST_CHAIN = 8;

/** Stops the chip when its firmware fails, as near to the cause as can be. */
export class CrashWatcher {
  /** The user has been stopped just short of what happens at this time, and is not to be stopped for it again. */
  excused?: Ticks;
  private filters: readonly CrashFilter[] = [];
  private entries?: Map<number, { module: Module; fatal: FatalFunction }>;
  /** What came to light only when it was over. */
  private overdue?: Crash;

  constructor(private readonly parts: Parts) {
    const { machine } = parts;
    machine.cpu.breakpoints.stopsAtFault = (fault) => this.filters.length > 0 && !isRoutine(fault);
    machine.onReset((cause) => this.notice(explainReset(cause)));
    machine.findings.onMoment = ({ id, cause, fix }) =>
      this.notice({ filter: 'findings', name: id, description: `${cause} ${fix}` });
  }

  get addresses(): number[] {
    if (this.filters.length === 0) return [];
    this.entries ??= this.findFatalFunctions();
    const isWatched = ({ filters }: FatalFunction): boolean => filters.some((filter) => this.filters.includes(filter));
    return [...this.entries].flatMap(([address, { fatal }]) => (isWatched(fatal) ? [address] : []));
  }

  watchFor(filters: readonly CrashFilter[]): void {
    this.filters = filters;
    this.overdue = undefined;
  }

  stopAt(address: number): Stop | undefined {
    const { machine, program } = this.parts;
    const entry = this.entries?.get(address);
    if (!entry || program.moduleAt(address) !== entry.module || this.isAftermath(1)) return undefined;
    const { registers } = machine.cpu.core;
    return this.stopFor(entry.fatal.explain({ memory: machine.memory, argument: (n) => registers.a(2 + n) >>> 0 }));
  }

  take(way: Way): Stop | undefined {
    const { machine } = this.parts;
    const { overdue } = this;
    const { heldFault } = machine.cpu.core.state;
    this.overdue = undefined;
    if (way === 'forwards' && machine.now === this.excused) return undefined;
    const stop = this.stopFor(overdue);
    return stop ? { ...stop, isOverdue: true } : heldFault && this.stopForFault(heldFault);
  }

  private stopForFault(fault: Fault): Stop | undefined {
    return this.isAftermath(0) ? undefined : this.stopFor(explainFault(fault, this.parts));
  }

  private stopFor(crash: Crash | undefined): Stop | undefined {
    if (!crash || !this.filters.includes(crash.filter)) return undefined;
    return { reason: 'exception', description: crash.description, crash };
  }

  private notice(crash: Crash | undefined): void {
    if (!crash || !this.filters.includes(crash.filter)) return;
    // A watchdog's reset comes with a finding of its own.
    if (!this.overdue || crash.filter === 'watchdogs') this.overdue = crash;
    this.parts.machine.cpu.requestStop();
  }

  /** A failed assertion goes on to abort, and that to a trap. They are one crash, and the first call's filter decides. */
  private isAftermath(firstDepth: number): boolean {
    const { unwinder, program } = this.parts;
    let depth = 0;
    for (const { pc, isCaller } of unwinder.frames()) {
      const address = isCaller ? pc - 1 : pc;
      const symbol = program.moduleAt(address)?.functions.at(address);
      if (depth >= firstDepth && symbol && fatalFunction(symbol.name)) return true;
      if (++depth > DEEPEST_CHAIN) break;
    }
    return false;
  }

  /** Each just after its ENTRY, where the arguments are in place and nothing has used them up. */
  private findFatalFunctions(): NonNullable<CrashWatcher['entries']> {
    const { app, bootloader } = this.parts.program;
    const entries: CrashWatcher['entries'] = new Map();
    for (const module of [bootloader, app].filter((each) => each !== undefined)) {
      for (const { name, address, kind } of module.elf.symbols) {
        const fatal = kind === 'function' && fatalFunction(name);
        if (!fatal || !module.isCode(address)) continue;
        const { instruction, length } = decodeBytes(module.codeAt(address, 3));
        entries.set(instruction.name === 'entry' ? address + length : address, { module, fatal });
      }
    }
    return entries;
  }
}

function explainReset({ code }: ResetCause): Crash | undefined {
  const name = Object.entries(RESET_CAUSES).find(([, cause]) => cause.code === code)?.[0];
  const watchdog = Object.entries(WATCHDOGS).find(([start]) => name?.startsWith(start))?.[1];
  if (watchdog === undefined) return undefined;
  return {
    filter: 'watchdogs',
    name: 'Watchdog reset',
    description: `${watchdog} was not fed in time, and resets the chip`,
  };
}
