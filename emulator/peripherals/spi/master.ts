import { spiDivider } from '../../chip/bus-rules';
import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import { HIGH, LOW, steady, type Level, type Waveform } from '../../core/waveform';
import { EdgeListener, Wire } from '../../core/wire';
import { ClockOutput } from '../serial-shift/clock-output';
import { Shifter, type Shifted } from '../serial-shift/shifter';
import type { DataPath, Place } from './data-path';
import { MISO, MOSI, WP } from './lines';
import { phasesOf, STATES, type Phase } from './phases';
import type { SpiPins, SpiRegisters } from './ports';

export interface MasterPorts {
  readonly apb: Clock;
  readonly pins: SpiPins;
  readonly data: DataPath;
  done(): void;
}

/** How far DMA works ahead of the wire. It is a few times the real FIFO, to keep long transfers cheap. */
const RUN_BYTES = 256;
const NO_PLACE: Place = { store: 'buffer', base: 0 };

/** Makes the clock and the chip selects, and goes through the phases of a transaction. */
export class SpiMaster {
  private readonly state;
  /** Runs at twice the bus clock's rate, for the pauses in which that rests. */
  private readonly halfPeriods: Clock;
  private readonly busClock: Clock;
  private readonly clockWire: Wire;
  private readonly clockOutput: ClockOutput;
  private readonly lastEdge: EdgeListener;
  private readonly pause: CycleTimer;
  private readonly shifter: Shifter;

  constructor(
    host: PartHost,
    private readonly regs: SpiRegisters,
    private readonly ports: MasterPorts,
  ) {
    this.state = host.keep({
      step: STATES.IDLE as number,
      phases: [] as Phase[],
      cyclesDone: 0,
      source: NO_PLACE,
      destination: NO_PLACE,
      isSelecting: false,
      /** The lines that the latest transaction reads. The master leaves them to the device until the next. */
      readLines: [] as readonly number[],
    });
    this.busClock = host.clock();
    this.halfPeriods = host.sim.clock().follow(this.busClock, 0.5);
    this.clockWire = new Wire(host.sim);
    this.clockWire.onChange(() => this.driveClockPin());
    this.clockOutput = new ClockOutput(host, this.busClock, this.clockWire);
    this.lastEdge = new EdgeListener(host.sim, this.clockWire, () => this.restClock());
    this.pause = host.cycleTimer(this.halfPeriods, () => (this.state.step === STATES.DONE ? this.end() : this.shift()));
    this.shifter = new Shifter(host, {
      clock: this.clockWire,
      inputs: ports.pins.data.map(({ input }) => input),
      drive: (line, wave) => this.driveLine(line, wave),
      done: (shifted) => this.afterRun(shifted),
    });
  }

  /** The value of FSM.ST. */
  get step(): number {
    return this.state.step;
  }

  start(): void {
    const { state, ports, regs } = this;
    if (state.step !== STATES.IDLE) return;
    state.step = STATES.PREPARE;
    state.phases = phasesOf(regs);
    state.cyclesDone = 0;
    state.source = ports.data.source;
    state.destination = ports.data.destination;
    state.isSelecting = true;
    const readLines = state.phases.at(-1)?.receive ?? [];
    const changed = [...state.readLines, ...readLines];
    state.readLines = readLines;
    for (const line of changed) this.driveLine(line, undefined);
    this.busClock.follow(ports.apb, spiDivider(regs.CLOCK));
    this.driveSelects();
    if (regs.USER.CS_SETUP) this.wait(2 * (regs.CTRL2.CS_SETUP_TIME + 1));
    else this.shift();
  }

  /** Abandons any transaction. */
  abort(): void {
    Object.assign(this.state, { step: STATES.IDLE, phases: [], isSelecting: false, readLines: [] });
    this.pause.cancel();
    this.lastEdge.listen(false);
    this.shifter.stop();
    this.clockOutput.stop(this.idleLevel);
  }

  /** After a change to the settings of the pins. */
  drivePins(): void {
    const { pins } = this.ports;
    const isMaster = !this.regs.SLAVE.SLAVE_MODE;
    for (const { enable } of [pins.clock.output, ...pins.selects]) enable.set(isMaster);
    if (!this.clockOutput.isRunning) this.clockWire.set(this.idleLevel);
    this.driveClockPin();
    this.driveSelects();
    if (isMaster && this.state.step === STATES.IDLE) pins.data.forEach((_, line) => this.driveLine(line, undefined));
  }

  private get idleLevel(): Level {
    return this.regs.MISC.CK_IDLE_EDGE as Level;
  }

  private get highShare(): number {
    const { CLK_EQU_SYSCLK, CLKCNT_N, CLKCNT_H, CLKCNT_L } = this.regs.CLOCK;
    const counts = CLKCNT_N + 1;
    const active = (((CLKCNT_H - CLKCNT_L) % counts) + counts) % counts;
    if (CLK_EQU_SYSCLK || active === 0) return 0.5;
    return this.idleLevel ? 1 - active / counts : active / counts;
  }

  private shift(): void {
    const { state, ports } = this;
    const phase = state.phases.at(0);
    if (!phase || phase.restsClock) return this.restClock();
    const { send, receive, header } = phase;
    const lanes = (send ?? receive)?.length ?? 1;
    const cycles = Math.min(phase.cycles - state.cyclesDone, (RUN_BYTES * 8) / lanes);
    const bytes = (): Uint8Array =>
      header
        ? ports.data.toWire(Uint8Array.from(header))
        : ports.data.peek(state.source, (state.cyclesDone * lanes) / 8, Math.ceil((cycles * lanes) / 8));
    state.step = phase.state;
    if (!this.clockOutput.isRunning) this.clockOutput.start(this.highShare);
    const sampleLevel = this.regs.USER.CK_OUT_EDGE ? 0 : 1;
    this.shifter.start({ cycles, sampleLevel, send: send && { lines: send, data: bytes() }, receive });
  }

  private afterRun({ cycles, received }: Shifted): void {
    const { state, ports } = this;
    const [{ send, receive, header, cycles: total }] = state.phases;
    if (send && !header) ports.data.sent(state.source, Math.ceil((cycles * send.length) / 8));
    if (receive) ports.data.put(state.destination, (state.cyclesDone * receive.length) / 8, received);
    state.cyclesDone += cycles;
    if (state.cyclesDone === total) {
      state.phases.shift();
      state.cyclesDone = 0;
    }
    this.shift();
  }

  /** Lets the clock finish its period, and then waits out a dummy phase or chip select's hold time. */
  private restClock(): void {
    const { state, regs } = this;
    const isMidPeriod = this.clockOutput.isRunning && this.clockWire.level !== this.idleLevel;
    this.lastEdge.listen(isMidPeriod);
    if (isMidPeriod) return;
    this.clockOutput.stop(this.idleLevel);
    const dummy = state.phases.shift();
    state.step = dummy?.state ?? STATES.DONE;
    if (dummy) this.shifter.stop();
    this.wait(dummy ? 2 * dummy.cycles : 1 + (regs.USER.CS_HOLD ? 2 * regs.CTRL2.CS_HOLD_TIME : 0));
  }

  private wait(halfPeriods: number): void {
    this.halfPeriods.restartCycle();
    this.pause.afterCycles(halfPeriods);
  }

  private end(): void {
    this.state.step = STATES.IDLE;
    this.state.isSelecting = this.regs.MISC.CS_KEEP_ACTIVE === 1;
    this.driveSelects();
    this.shifter.stop();
    this.ports.data.dma.endTransaction();
    this.ports.done();
  }

  private driveClockPin(): void {
    this.ports.pins.clock.output.data.drive(this.regs.MISC.CK_DIS ? steady(this.idleLevel) : this.clockWire.waveform);
  }

  private driveSelects(): void {
    const { CS0_DIS, CS1_DIS, CS2_DIS, CS3_DIS, CS4_DIS, CS5_DIS, MASTER_CS_POL } = this.regs.MISC;
    const disabled = [CS0_DIS, CS1_DIS, CS2_DIS, CS3_DIS, CS4_DIS, CS5_DIS];
    this.ports.pins.selects.forEach(({ data }, n) =>
      data.set(Number(!this.state.isSelecting || disabled[n]) ^ ((MASTER_CS_POL >> n) & 1)),
    );
  }

  private driveLine(line: number, wave: Waveform | undefined): void {
    const output = this.ports.pins.data.at(line)?.output;
    const { CTRL } = this.regs;
    if (!wave && (line === MISO || this.state.readLines.includes(line))) return output?.enable.drive(LOW);
    output?.data.drive(wave ?? steady(line === MOSI ? CTRL.D_POL : line === WP ? CTRL.WP : 1));
    output?.enable.drive(HIGH);
  }
}
