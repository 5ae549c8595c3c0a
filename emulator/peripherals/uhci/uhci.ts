import { UHCI0, type UHCI_REGISTERS } from '../../chip/registers/uhci';
import type { Clock, CycleTimer } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { DmaMemory } from '../dma/descriptor';
import { commandInLink, commandOutLink } from '../dma/link-registers';
import type { Uart } from '../uart/uart';
import { FIFO_DEPTH } from './fifo';
import { Inbound } from './inbound';
import { Outbound } from './outbound';

export interface UhciPorts {
  readonly apb: Clock;
  readonly memory: DmaMemory;
  readonly uarts: readonly Uart[];
  readonly interrupt: InterruptLine;
}

/** Each stage moves one byte in a step. An estimate, and far faster than any baud rate. */
const STEP_CYCLES = 4;
/** The manual does not give the tick of the timeouts. This is the ESP32's. */
const TIMEOUT_TICK_CYCLES = 8000;

/** The DMA engine that the two UARTs share, with its packet encoder and decoder. */
export class Uhci extends Peripheral<typeof UHCI_REGISTERS> {
  private readonly source = this.clock();
  private readonly step = this.cycleTimer(this.source, () => this.move());
  private readonly rxHung = this.cycleTimer(this.source, () => (this.regs.INT_RAW.RX_HUNG = 1));
  private readonly txHung = this.cycleTimer(this.source, () => (this.regs.INT_RAW.TX_HUNG = 1));
  private readonly inbound: Inbound;
  private readonly outbound: Outbound;

  protected override readonly live: LiveFields<typeof UHCI_REGISTERS> = {
    DMA_OUT_STATUS: { OUT_FULL: () => this.outbound.isFull, OUT_EMPTY: () => this.outbound.fifo.length === 0 },
    DMA_IN_STATUS: { IN_FULL: () => this.inbound.isFull, IN_EMPTY: () => this.inbound.fifo.length === 0 },
    DMA_OUT_LINK: { OUTLINK_PARK: () => this.outbound.link.parked },
    DMA_IN_LINK: { INLINK_PARK: () => this.inbound.link.parked },
    STATE0: {
      INLINK_DSCR_ADDR: () => this.inbound.link.history[0] >>> 2,
      INFIFO_CNT_DEBUG: () => Math.min(this.inbound.fifo.length, FIFO_DEPTH),
    },
    STATE1: {
      OUTLINK_DSCR_ADDR: () => this.outbound.link.history[0] >>> 2,
      OUTFIFO_CNT: () => Math.min(this.outbound.fifo.length, FIFO_DEPTH),
    },
    DMA_IN_DSCR: { INLINK_DSCR: () => this.inbound.link.linkAfterNext },
    DMA_IN_DSCR_BF0: { INLINK_DSCR_BF0: () => this.inbound.link.descriptor?.next ?? 0 },
    DMA_IN_DSCR_BF1: { INLINK_DSCR_BF1: () => this.inbound.link.descriptor?.buffer ?? 0 },
    DMA_OUT_DSCR: { OUTLINK_DSCR: () => this.outbound.link.linkAfterNext },
    DMA_OUT_DSCR_BF0: { OUTLINK_DSCR_BF0: () => this.outbound.link.descriptor?.next ?? 0 },
    DMA_OUT_DSCR_BF1: { OUTLINK_DSCR_BF1: () => this.outbound.link.descriptor?.buffer ?? 0 },
  };

  protected override readonly onWrite: WriteHandlers<typeof UHCI_REGISTERS> = {
    CONF0: () => this.applyResets(),
    DMA_OUT_LINK: () => commandOutLink(this.outbound.link, this.regs.DMA_OUT_LINK),
    DMA_IN_LINK: () => commandInLink(this.inbound.link, this.regs.DMA_IN_LINK),
    DMA_OUT_PUSH: ({ previous }) => {
      const { OUTFIFO_PUSH, OUTFIFO_WDATA } = this.regs.DMA_OUT_PUSH;
      if (OUTFIFO_PUSH && !previous.OUTFIFO_PUSH) this.outbound.push(OUTFIFO_WDATA);
    },
    DMA_IN_POP: ({ previous }) => {
      const { DMA_IN_POP } = this.regs;
      if (DMA_IN_POP.INFIFO_POP && !previous.INFIFO_POP) DMA_IN_POP.INFIFO_RDATA = this.inbound.fifo.shift() ?? 0;
    },
  };

  constructor(
    sim: Simulation,
    private readonly ports: UhciPorts,
  ) {
    super(UHCI0, sim);
    this.source.follow(ports.apb);
    this.inbound = new Inbound(this.host, this.regs, ports.memory);
    this.outbound = new Outbound(this.host, this.regs, ports.memory, this.inbound);
    for (const uart of ports.uarts) {
      uart.observe({
        onActivity: () => uart === this.uart && this.wake(),
        onBoundary: (kind, unread) => uart === this.uart && this.inbound.noteBoundary(kind, unread),
      });
    }
  }

  override write(offset: number, value: number): void {
    super.write(offset, value);
    this.wake();
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private get uart(): Uart | undefined {
    const { CONF0 } = this.regs;
    return CONF0.UART0_CE ? this.ports.uarts[0] : CONF0.UART1_CE ? this.ports.uarts[1] : undefined;
  }

  private applyResets(): void {
    const { CONF0 } = this.regs;
    if (CONF0.IN_RST) this.inbound.reset();
    if (CONF0.OUT_RST) this.outbound.reset();
    if (CONF0.AHBM_FIFO_RST) this.inbound.fifo.length = this.outbound.fifo.length = 0;
  }

  private wake(): void {
    if (!this.step.armed) this.step.afterCycles(STEP_CYCLES);
  }

  private move(): void {
    const { inbound, outbound, uart } = this;
    const isCopying = this.regs.CONF0.MEM_TRANS_EN;
    const fetched = outbound.fetch();
    const sent = isCopying ? outbound.loopBack() : uart !== undefined && outbound.send(uart);
    const decoded = !isCopying && uart !== undefined && inbound.decode(uart);
    if (inbound.store() || fetched || sent || decoded) this.wake();

    const { HUNG_CONF: conf } = this.regs;
    if (!conf.RXFIFO_TIMEOUT_ENA || !inbound.decoder.inPacket) this.rxHung.cancel();
    else if (decoded) startTimeout(this.rxHung, conf.RXFIFO_TIMEOUT, conf.RXFIFO_TIMEOUT_SHIFT);
    if (!conf.TXFIFO_TIMEOUT_ENA || !outbound.isStarved) this.txHung.cancel();
    else if (sent) startTimeout(this.txHung, conf.TXFIFO_TIMEOUT, conf.TXFIFO_TIMEOUT_SHIFT);
  }
}

function startTimeout(timer: CycleTimer, ticks: number, shift: number): void {
  timer.afterCycles(ticks * (TIMEOUT_TICK_CYCLES >> shift));
}
