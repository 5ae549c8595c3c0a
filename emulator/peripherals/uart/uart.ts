import type { Console } from '../../board/console';
import type { Block } from '../../chip/declare';
import type { UART_REGISTERS } from '../../chip/registers/uart';
import type { Clock, CycleTimer } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import { HIGH } from '../../core/waveform';
import { Wire, type InterruptLine } from '../../core/wire';
import { Autobaud } from './autobaud';
import { dataOf, formatOf, type Format } from './format';
import { Lines, type UartPins } from './lines';
import { UartFifo, type UartRam } from './ram';
import { Reception } from './reception';
import { SoftwareFlow } from './software-flow';
import { Transmitter } from './transmitter';
import { WakeUp } from './wake-up';

export interface UartPorts {
  readonly number: 0 | 1;
  readonly apb: Clock;
  readonly refTick: Clock;
  readonly ram: UartRam;
  readonly pins: UartPins;
  readonly interrupt: InterruptLine;
  readonly console?: Console;
}

/** How UHCI follows a UART. */
export interface UartObserver {
  /** A FIFO may have changed. */
  onActivity(): void;
  /** The line has gone quiet, or carried a break, after `unread` more bytes. */
  onBoundary(kind: 'idle' | 'break', unread: number): void;
}

/** The RAM holds both transmit FIFOs, then both receive FIFOs. */
const FIRST_RX_BLOCK = 2;

/**
 * Writes are posted, so the CPU runs on before an event that it has just enabled can interrupt it. The ROM relies on
 * that when it switches between UARTs. An estimate, not measured on a chip.
 */
const ENABLE_LATENCY_CYCLES = 8;

export class Uart extends Peripheral<typeof UART_REGISTERS> {
  readonly wakeUp: WakeUp;
  private readonly source = this.clock();
  private readonly state = this.keep({ format: formatOf(this.regs), enabled: 0, enablesAt: 0 });
  private readonly enabling: CycleTimer;
  private readonly flow = new SoftwareFlow(this.host, this.regs);
  private readonly txFifo: UartFifo;
  private readonly rxFifo: UartFifo;
  private readonly transmitter: Transmitter;
  private readonly lines: Lines;
  private readonly reception: Reception;
  private readonly autobaud: Autobaud;
  private observer?: UartObserver;

  protected override readonly live: LiveFields<typeof UART_REGISTERS> = {
    FIFO: { RXFIFO_RD_BYTE: () => this.rxFifo.oldest },
    STATUS: {
      RXFIFO_CNT: () => this.rxFifo.count,
      DSRN: () => this.lines.levels.dsr,
      CTSN: () => this.lines.levels.cts,
      RXD: () => this.lines.rxd.level,
      TXFIFO_CNT: () => this.txFifo.count,
      DTRN: () => this.lines.levels.dtr,
      RTSN: () => this.lines.levels.rts,
      TXD: () => this.transmitter.line.level,
    },
    MEM_TX_STATUS: { APB_TX_WADDR: () => this.txFifo.writeOffset, TX_RADDR: () => this.txFifo.readOffset },
    MEM_RX_STATUS: { APB_RX_RADDR: () => this.rxFifo.readOffset, RX_WADDR: () => this.rxFifo.writeOffset },
    FSM_STATUS: { ST_URX_OUT: () => this.reception.isBusy, ST_UTX_OUT: () => this.transmitter.isSending },
  };

  protected override readonly onRead = { FIFO: () => this.reception.pop() };

  protected override readonly onWrite: WriteHandlers<typeof UART_REGISTERS> = {
    FIFO: ({ value }) => this.queue(value),
    INT_ENA: ({ previous }) => {
      const { cycles } = this.ports.apb;
      if (cycles >= this.state.enablesAt) this.state.enabled = previous.word;
      this.state.enabled &= this.regs.INT_ENA.word;
      this.state.enablesAt = cycles + ENABLE_LATENCY_CYCLES;
    },
    CLKDIV: () => this.configure(),
    CONF0: () => this.configure(),
    RS485_CONF: () => this.configure(),
    MEM_CONF: () => this.configure(),
    AUTOBAUD: () => this.autobaud.configure(),
    FLOW_CONF: () => this.flow.configure(),
  };

  constructor(
    block: Block<typeof UART_REGISTERS>,
    sim: Simulation,
    private readonly ports: UartPorts,
  ) {
    super(block, sim);
    const { host, regs, flow, source: clock } = this;
    const { console, number, pins, ram } = ports;
    const format = (): Format => this.state.format;
    this.enabling = this.cycleTimer(ports.apb, () => {});
    this.txFifo = new UartFifo(host, ram, number);
    this.rxFifo = new UartFifo(host, ram, FIRST_RX_BLOCK + number);
    this.transmitter = new Transmitter(host, regs, {
      clock,
      fifo: this.txFifo,
      format,
      onSent: (byte) => regs.CONF0.LOOPBACK || console?.print(byte),
    });
    this.lines = new Lines(host, regs, pins, this.transmitter.line);
    const typedLine = new Wire(sim, HIGH);
    this.reception = new Reception(host, regs, {
      name: block.name,
      clock,
      line: this.lines.rxd,
      typedLine,
      fifo: this.rxFifo,
      flow,
      transmitter: this.transmitter,
      console,
      format,
      onBoundary: (kind) => this.observer?.onBoundary(kind, this.rxFifo.count),
    });
    this.autobaud = new Autobaud(host, regs, clock, [this.lines.rxd, typedLine]);
    this.wakeUp = new WakeUp(host, regs, [this.lines.rxd, typedLine]);
    console?.provideUnsent(() => this.unsent);
  }

  observe(observer: UartObserver): void {
    this.observer = observer;
  }

  /** For UHCI. False if the FIFO has no room. */
  sendByDma(byte: number): boolean {
    if (!this.source.running || !this.txFifo.push(byte)) return false;
    this.update();
    return true;
  }

  /** For UHCI. */
  receiveByDma(): number | undefined {
    if (!this.source.running || this.rxFifo.count === 0) return undefined;
    const byte = this.reception.pop();
    this.update();
    return byte;
  }

  override setGate(clocked: boolean, heldInReset: boolean): void {
    if (clocked === this.clocked && heldInReset === this.heldInReset) return;
    super.setGate(clocked, heldInReset);
    this.lines.configure(clocked && !heldInReset);
    this.update();
  }

  protected override onReset(): void {
    this.transmitter.drive();
    this.configure();
    this.autobaud.configure();
    this.reception.reset();
  }

  protected override update(): void {
    const { CONF0, CONF1, INT_RAW, RS485_CONF } = this.regs;
    this.reception.update();
    const rts = CONF1.RX_FLOW_EN ? +this.reception.holdsSenderOff : CONF0.SW_RTS ^ 1;
    // In loopback RTS is also CTS, so it must be right before the transmitter looks.
    this.lines.setHandshake(rts, this.lines.levels.dtr);
    if (this.transmitter.isFree) this.sendNext();
    this.lines.setHandshake(rts, RS485_CONF.RS485_EN ? +this.transmitter.isSending : CONF0.SW_DTR ^ 1);
    if (this.txFifo.count < CONF1.TXFIFO_EMPTY_THRHD) INT_RAW.TXFIFO_EMPTY = 1;
    this.updateInterrupt();
    this.observer?.onActivity();
  }

  /** The latency needs a timer only if an event is waiting, which keeps a loop that toggles the enables fast. */
  private updateInterrupt(): void {
    const { INT_ENA, INT_RAW } = this.regs;
    const { state } = this;
    if (state.enabled !== INT_ENA.word) {
      const wait = state.enablesAt - this.ports.apb.cycles;
      if (wait <= 0) state.enabled = INT_ENA.word;
      else if (INT_RAW.word & INT_ENA.word & ~state.enabled) this.enabling.afterCycles(wait);
    }
    this.ports.interrupt.set((INT_RAW.word & state.enabled) !== 0);
  }

  /** The byte on the line and those behind it. None while they are stuck, or will never leave the chip. */
  private get unsent(): number[] {
    const { CONF0 } = this.regs;
    const { byte } = this.transmitter;
    if (CONF0.LOOPBACK || !this.source.running) return [];
    const isHeld = this.flow.paused || (CONF0.TX_FLOW_EN && this.lines.levels.cts);
    const queued = isHeld ? [] : this.txFifo.contents.map((each) => dataOf(this.state.format, each));
    return byte === undefined ? queued : [byte, ...queued];
  }

  private configure(): void {
    const { CONF0, MEM_CONF } = this.regs;
    const { apb, refTick, ram, number } = this.ports;
    this.state.format = formatOf(this.regs);
    this.source.follow(CONF0.TICK_REF_ALWAYS_ON ? apb : refTick);
    ram.setWanted(number, !MEM_CONF.MEM_FORCE_PD || MEM_CONF.MEM_FORCE_PU === 1);
    this.txFifo.setBlocks(MEM_CONF.TX_SIZE);
    this.rxFifo.setBlocks(MEM_CONF.RX_SIZE);
    this.txFifo.holdInReset(CONF0.TXFIFO_RST === 1);
    this.reception.holdFifoInReset(CONF0.RXFIFO_RST === 1);
    this.lines.configure(this.clocked && !this.heldInReset);
  }

  private queue(byte: number): void {
    if (this.txFifo.push(byte) || this.regs.CONF0.TXFIFO_RST) return;
    this.sim.findings.report({
      id: 'uart-tx-overflow',
      cause: `A byte was written to ${this.block.name}'s full transmit FIFO, and was lost.`,
      fix: 'Wait until STATUS.TXFIFO_CNT shows room before writing.',
    });
  }

  private sendNext(): void {
    const { CONF0, RS485_CONF } = this.regs;
    const { transmitter, txFifo, flow } = this;
    if (CONF0.TX_FLOW_EN && this.lines.levels.cts) return;
    if (RS485_CONF.RS485_EN && !RS485_CONF.RS485RXBY_TX_EN && this.reception.isBusy) return;
    const character = flow.takeCharacter(this.rxFifo.count);
    if (character !== undefined) transmitter.send(character);
    else if (txFifo.count === 0) transmitter.sendBreakIfDue();
    else if (!flow.paused) transmitter.send(txFifo.pop());
  }
}
