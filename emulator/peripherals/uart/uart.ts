import type { Block } from '../../chip/declare';
import type { UART_REGISTERS } from '../../chip/registers/uart';
import type { Console } from '../../board/console';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';

export interface UartPorts {
  readonly apb: Clock;
  readonly refTick: Clock;
  readonly interrupt: InterruptLine;
  readonly console?: Console;
}

const FIFO_SIZE = 128;

/** A UART that exchanges whole bytes with the console, each in the time that its frame takes. */
export class Uart extends Peripheral<typeof UART_REGISTERS> {
  private readonly bitClock = this.clock();
  private readonly state = this.keep({ queued: [] as number[], sending: 0, received: [] as number[] });
  private readonly sent = this.cycleTimer(this.bitClock, () => this.finishSending());
  private readonly arrival = this.cycleTimer(this.bitClock, () => this.receive());
  private readonly timeout = this.cycleTimer(this.bitClock, () => (this.regs.INT_RAW.RXFIFO_TOUT = 1));

  protected override readonly live = {
    FIFO: { RXFIFO_RD_BYTE: () => this.state.received[0] ?? 0 },
    STATUS: { RXFIFO_CNT: () => this.state.received.length, TXFIFO_CNT: () => this.state.queued.length },
    FSM_STATUS: { ST_UTX_OUT: () => this.sent.armed },
  };

  protected override readonly onRead = {
    FIFO: () => this.state.received.shift() !== undefined && this.ports.console?.take(1),
  };

  protected override readonly onWrite: WriteHandlers<typeof UART_REGISTERS> = {
    FIFO: ({ value }) => this.state.queued.length < FIFO_SIZE && this.state.queued.push(value & 0xff),
  };

  constructor(
    block: Block<typeof UART_REGISTERS>,
    sim: Simulation,
    private readonly ports: UartPorts,
  ) {
    super(block, sim);
    ports.console?.onInput(() => this.update());
  }

  protected override update(): void {
    const { CLKDIV, CONF0, CONF1, INT_RAW, INT_ST } = this.regs;
    const { state, ports } = this;
    this.bitClock.follow(
      CONF0.TICK_REF_ALWAYS_ON ? ports.apb : ports.refTick,
      Math.max(1, CLKDIV.CLKDIV + CLKDIV.CLKDIV_FRAG / 16),
    );
    if (CONF0.TXFIFO_RST) state.queued = [];
    if (CONF0.RXFIFO_RST) state.received = [];
    if (!this.sent.armed && state.queued.length > 0) {
      state.sending = state.queued.shift() ?? 0;
      this.sent.afterCycles(this.frameBits);
    }
    if (!this.arrival.armed && this.nextTyped !== undefined) this.arrival.afterCycles(this.frameBits);
    if (state.queued.length < CONF1.TXFIFO_EMPTY_THRHD) INT_RAW.TXFIFO_EMPTY = 1;
    if (state.received.length >= Math.max(1, CONF1.RXFIFO_FULL_THRHD)) INT_RAW.RXFIFO_FULL = 1;
    ports.interrupt.set(INT_ST.word !== 0);
  }

  private get frameBits(): number {
    const { BIT_NUM, PARITY_EN, STOP_BIT_NUM } = this.regs.CONF0;
    return 1 + 5 + BIT_NUM + PARITY_EN + (STOP_BIT_NUM > 1 ? 2 : 1);
  }

  private get nextTyped(): number | undefined {
    const { length } = this.state.received;
    return length < FIFO_SIZE ? this.ports.console?.typed[length] : undefined;
  }

  private finishSending(): void {
    this.ports.console?.print(this.state.sending);
    if (this.state.queued.length === 0) this.regs.INT_RAW.TX_DONE = 1;
  }

  private receive(): void {
    const byte = this.nextTyped;
    if (byte !== undefined) this.state.received.push(byte);
    if (this.regs.CONF1.RX_TOUT_EN) this.timeout.afterCycles(this.regs.MEM_CONF.RX_TOUT_THRHD);
  }
}
