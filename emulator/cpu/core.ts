import { RESET_VECTOR } from '../chip/memory-map';
import type { Clock } from '../core/clock';
import type { Findings } from '../core/findings';
import type { Simulation } from '../core/simulation';
import type { Bus } from '../memory/bus';
import { Watchpoints } from '../memory/watchpoints';
import { CycleCounter } from './cycle-counter';
import type { Fault } from './exceptions';
import { FetchUnit } from './fetch';
import { InterruptUnit } from './interrupts';
import { LoadStoreUnit } from './load-store';
import { RegionProtection } from './region-protection';
import { Registers } from './registers';
import { SR, type SpecialRegister } from './special-registers';

/** The Xtensa LX7 as the ESP32-S2 configures it: all its state, and none of the choice of how to execute. */
export class Core {
  readonly registers: Registers;
  readonly counter: CycleCounter;
  readonly interrupts: InterruptUnit;
  readonly protection: RegionProtection;
  readonly loadStore: LoadStoreUnit;
  readonly fetchUnit: FetchUnit;
  readonly findings: Findings;
  readonly watchpoints: Watchpoints;
  readonly state;
  /** The eight pins that the dedicated GPIO instructions drive and read. */
  gpioPort?: { write(bits: number): void; read(): number };
  /** Serves SIMCALL, which is a NOP on silicon. The built-in ROM runs routines on the host through it. */
  onSimcall?: (core: Core) => void;

  constructor(
    sim: Simulation,
    clock: Clock,
    readonly bus: Bus,
  ) {
    const registers = (this.registers = new Registers(bus.memory));
    sim.keep({ ar: registers.ar, others: registers.words });
    this.state = sim.keep({
      waitingForInterrupt: false,
      /** What the instruction at the PC has raised, while a debugger keeps it from the handler. */
      heldFault: undefined as Fault | undefined,
    });
    this.watchpoints = new Watchpoints(bus.tlb);
    this.counter = new CycleCounter(sim, clock, registers);
    this.interrupts = new InterruptUnit(sim, clock, registers, this.counter);
    this.protection = new RegionProtection(sim, () => {
      bus.tlb.flush();
      this.counter.endSlice();
    });
    this.loadStore = new LoadStoreUnit(bus, registers, this.protection, this.counter, this.watchpoints);
    this.fetchUnit = new FetchUnit(bus, this.protection, this.counter);
    this.findings = sim.findings;
    sim.findings.currentPc = () => registers.pc;
  }

  /** Whether ICOUNT or IBREAK must look at every instruction. It changes only between slices. */
  get isTracing(): boolean {
    const { sr } = this.registers;
    return (sr[SR.ICOUNTLEVEL] | sr[SR.IBREAKENABLE]) !== 0;
  }

  reset(vector = RESET_VECTOR): void {
    this.registers.reset();
    this.registers.pc = vector;
    this.state.waitingForInterrupt = false;
    this.state.heldFault = undefined;
    this.protection.reset();
    this.interrupts.reset();
  }

  /** WSR, with its effects. */
  writeSpecial({ number, mask }: SpecialRegister, value: number): void {
    const { registers, interrupts } = this;
    if (number === SR.INTSET) return interrupts.raiseSoftware(value);
    if (number === SR.INTCLEAR) return interrupts.clear(value);
    if (number === SR.CCOUNT) {
      registers.ccount = value;
      return interrupts.countWritten();
    }
    registers.sr[number] = (registers.sr[number] & ~mask) | (value & mask);
    if (number >= SR.CCOMPARE && number < SR.MISC) interrupts.comparatorWritten(number - SR.CCOMPARE);
    else if (number >= SR.DBREAKA && number < SR.CONFIGID0) this.loadStore.dataBreakpointChanged(number & 1);
    if (number === SR.INTENABLE || number === SR.PS) interrupts.recheck();
    else this.counter.endSlice();
  }
}
