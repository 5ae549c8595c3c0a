import { PERIBUS1, PERIBUS2 } from '../../chip/memory-map';
import type { Breakpoints } from '../breakpoints';
import type { Core } from '../core';
import { Outcome, type Engine, type Interpreter } from '../interpreter';
import { UNMASKED_LINES } from '../interrupts';
import { CODE_START, DIRECT_SPAN_ADDRESS, Exit, REFUSED_ADDRESS, STALLS_ADDRESS, UNMASKED_LINES_ADDRESS } from './abi';
import { CodeCache, DEFAULT_LIMITS, type CacheLimits } from './code-cache';
import { DeviceCalls } from './device-calls';
import { createDispatcher } from './dispatcher';
import { PollSkipper } from './poll-skipper';

export interface JitTuning {
  /** Arrivals at an address before it joins the next module. */
  readonly warm: number;
  /** Arrivals before that module is compiled without waiting for more. */
  readonly hot: number;
  readonly limits: CacheLimits;
}

const DEFAULT_TUNING: JitTuning = { warm: 300, hot: 1000, limits: DEFAULT_LIMITS };

/** Compiled code reads literals and reaches registers without asking the region protection. */
const UNCHECKED_DATA = [CODE_START, PERIBUS1.start, PERIBUS2.start];
const MAX_BATCH = 128;
/** Addresses that share a counter only warm up sooner. */
const COUNTERS = 1 << 18;

/** Runs hot code as WebAssembly, and hands the rest to the interpreter. The two give the same results, cycle for cycle. */
export class Jit implements Engine {
  private readonly cache: CodeCache;
  private readonly dispatch: (pc: number, unused: 0) => Exit;
  private readonly skipper: PollSkipper;
  private readonly devices: DeviceCalls;
  private readonly arrivals = new Uint16Array(COUNTERS);
  /** How often compiled code has handed each instruction over. */
  private readonly handovers = new Uint8Array(COUNTERS);
  private readonly batch = new Set<number>();

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
    breakpoints: Breakpoints,
    private readonly tuning = DEFAULT_TUNING,
  ) {
    const { bus, counter, loadStore } = core;
    this.skipper = new PollSkipper(core, interpreter, breakpoints);
    this.devices = new DeviceCalls(core, this.skipper);
    const { hostFunctions } = this.devices;
    // A register write made by compiled code can drop or unmap that very code, which must then not run on.
    const onDropped = (entry: number): void => {
      this.arrivals[entry % COUNTERS] = 0;
      counter.endSlice();
    };
    bus.tlb.onFlush(() => counter.endSlice());
    bus.peripherals.onAccessTimeChange(() => counter.endSlice());
    this.cache = new CodeCache(
      { bus, breakpoints, profile: loadStore.profile, hostFunctions, onDropped },
      tuning.limits,
    );
    new Int32Array(bus.memory.buffer, UNMASKED_LINES_ADDRESS).set(UNMASKED_LINES);
    this.dispatch = createDispatcher(bus.memory, this.cache.table);
  }

  runSlice(): boolean {
    const { interpreter, cache } = this;
    const { registers, bus, loadStore } = this.core;
    if (!this.mayRunCompiledCode) return interpreter.runSlice();
    bus.memory.write(DIRECT_SPAN_ADDRESS, 4, loadStore.refreshDirectSpan());
    this.devices.beginSlice();
    this.skipper.beginSlice();
    // Regions start where control arrives by a jump, or comes back from the interpreter.
    let arrived = false;
    while (registers.budget > 0) {
      let handedOver = false;
      if (cache.has(registers.pc)) {
        const exit = this.runCompiled();
        if (exit === Exit.OutOfBudget || registers.budget <= 0) return interpreter.runSlice();
        arrived = exit === Exit.Miss;
        handedOver = !arrived;
        if (handedOver) this.countHandover(registers.pc);
      }
      if (arrived && !this.countArrival(registers.pc)) handedOver = true;
      if (registers.budget <= 0) break;
      const outcome = interpreter.step(false);
      if (outcome === Outcome.AtBreakpoint) return false;
      arrived = handedOver || outcome === Outcome.Jumped;
    }
    return true;
  }

  /** Compiled code skips these checks. What they depend on ends the slice when it changes. */
  private get mayRunCompiledCode(): boolean {
    const { isTracing, loadStore, protection } = this.core;
    const isOpen =
      protection.allows('instruction', CODE_START) &&
      UNCHECKED_DATA.every((address) => protection.allows('data', address));
    return isOpen && !isTracing && !loadStore.watchesMoreThanRam;
  }

  private runCompiled(): Exit {
    const { registers, bus, counter } = this.core;
    const exit = this.dispatch(registers.pc | 0, 0);
    counter.countAsStalls(bus.memory.read(STALLS_ADDRESS, 4));
    bus.memory.write(STALLS_ADDRESS, 4, 0);
    bus.memory.write(REFUSED_ADDRESS, 4, 0);
    return exit;
  }

  private countHandover(pc: number): void {
    if (this.handovers[pc % COUNTERS]++ === 0xff) this.cache.dropOutgrown(pc);
    this.skipper.consider();
  }

  /** False for a hot address that has proved impossible to compile, so that the next one gets its turn. */
  private countArrival(pc: number): boolean {
    const { warm, hot } = this.tuning;
    const count = ++this.arrivals[pc % COUNTERS];
    if (count > hot) return false;
    if ((count === warm || count === hot) && this.cache.reaches(pc)) this.batch.add(pc);
    if (count === hot || this.batch.size === MAX_BATCH) {
      // Addresses that are about equally hot tend to be parts of the same loop.
      this.cache.compile([...this.batch].sort((a, b) => this.arrivals[b % COUNTERS] - this.arrivals[a % COUNTERS]));
      this.batch.clear();
    }
    return true;
  }
}
