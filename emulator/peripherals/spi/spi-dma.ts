import type { Clock, CycleTimer } from '../../core/clock';
import type { PartHost } from '../../core/peripheral';
import type { DmaMemory } from '../dma/descriptor';
import { InLink } from '../dma/in-link';
import { commandInLink, commandOutLink } from '../dma/link-registers';
import { OutLink } from '../dma/out-link';
import { TransmitQueue } from '../dma/transmit-queue';
import type { BorrowedDma } from './borrowed-dma';
import type { SpiRegisters } from './ports';

export interface SpiDmaPorts {
  readonly name: string;
  readonly apb: Clock;
  readonly memory: DmaMemory;
  readonly reachesPsram: boolean;
}

/** An estimate for copies from memory to memory: a word in each APB cycle. */
const COPY_BYTES = 64;
const COPY_CYCLES = COPY_BYTES / 4;

/** The DMA engine of one SPI controller. It has a clock gate and a reset of its own. */
export class SpiDma {
  readonly inLink: InLink;
  readonly outLink: OutLink;
  readonly queue: TransmitQueue;
  private readonly gate;
  private readonly state;
  private readonly copier: CycleTimer;
  private readonly startListeners: (() => void)[] = [];

  constructor(
    private readonly host: PartHost,
    private readonly regs: SpiRegisters,
    private readonly ports: SpiDmaPorts,
  ) {
    const { DMA_CONF, DMA_INT_RAW: raw } = regs;
    this.gate = host.sim.keep({ isOpen: true });
    this.state = host.keep({ bytesInPacket: 0 });
    const common = {
      name: ports.name,
      memory: ports.memory,
      checksOwner: () => false,
      externalBlockSize: ports.reachesPsram ? () => 16 << DMA_CONF.EXT_MEM_BK_SIZE : undefined,
      events: {
        set IN_DONE(value: number) {
          raw.IN_DONE = value;
        },
        set IN_DSCR_ERR(value: number) {
          raw.INLINK_DSCR_ERROR = value;
        },
        set IN_DSCR_EMPTY(value: number) {
          raw.INLINK_DSCR_EMPTY = value;
        },
        set OUT_DONE(value: number) {
          raw.OUT_DONE = value;
        },
        set OUT_DSCR_ERR(value: number) {
          raw.OUTLINK_DSCR_ERROR = value;
        },
      },
    };
    this.inLink = new InLink(host, { ...common, ownerAfterUse: () => 0 });
    this.outLink = new OutLink(host, {
      ...common,
      ownerAfterUse: () => (DMA_CONF.OUT_AUTO_WRBACK ? 0 : undefined),
      onEof: (address) => {
        regs.OUT_EOF_DES_ADDR.DMA_OUT_EOF_DES_ADDR = address;
        regs.OUT_EOF_BFR_DES_ADDR.DMA_OUT_EOF_BFR_DES_ADDR = this.outLink.descriptor?.buffer ?? 0;
        raw.OUT_EOF = 1;
      },
    });
    this.queue = new TransmitQueue(host, this.outLink, () => (raw.OUT_TOTAL_EOF = 1));
    this.copier = host.cycleTimer(ports.apb, () => this.copy());
  }

  get sends(): boolean {
    return this.regs.DMA_OUT_LINK.DMA_TX_ENA === 1;
  }

  get receives(): boolean {
    return this.regs.DMA_IN_LINK.DMA_RX_ENA === 1;
  }

  get borrowed(): BorrowedDma {
    const thenUpdate = <T>(result: T): T => {
      this.host.update();
      return result;
    };
    return {
      store: (data) => thenUpdate(this.gate.isOpen ? this.inLink.writeAll(data) : 0),
      endFrame: () => thenUpdate(this.endPacket()),
      fetch: (limit) => thenUpdate(this.queue.take(this.peek(limit).length)),
      onStart: (listener) => void this.startListeners.push(listener),
    };
  }

  setGate(clocked: boolean, heldInReset: boolean): void {
    this.gate.isOpen = clocked && !heldInReset;
    if (!heldInReset) return;
    this.resetIn();
    this.resetOut();
  }

  configure(): void {
    if (this.regs.DMA_CONF.IN_RST) this.resetIn();
    if (this.regs.DMA_CONF.OUT_RST) this.resetOut();
    this.wakeCopier();
  }

  commandOut(): void {
    const link = this.regs.DMA_OUT_LINK;
    const starts = link.OUTLINK_START || link.OUTLINK_RESTART;
    if (link.OUTLINK_START) this.queue.clear();
    commandOutLink(this.outLink, link);
    if (!starts) return;
    link.DMA_TX_ENA = 1;
    this.started();
  }

  commandIn(): void {
    const link = this.regs.DMA_IN_LINK;
    const starts = link.INLINK_START || link.INLINK_RESTART;
    if (link.INLINK_START) this.state.bytesInPacket = 0;
    commandInLink(this.inLink, link);
    if (!starts) return;
    link.DMA_RX_ENA = 1;
    this.started();
  }

  /** The next bytes to send, as many as there are up to `limit`. They stay until `sent` takes them. */
  peek(limit: number, staysInPacket = false): Uint8Array {
    return this.gate.isOpen ? this.queue.peek(limit, staysInPacket) : new Uint8Array(0);
  }

  sent(count: number): void {
    if (this.queue.take(count).length < count) this.regs.DMA_INT_RAW.OUTFIFO_EMPTY_ERR = 1;
  }

  store(data: Uint8Array): void {
    const { DMA_CONF, SLAVE, SLV_RDBUF_DLEN, FSM, DMA_INT_RAW } = this.regs;
    const length = SLAVE.SLAVE_MODE ? SLV_RDBUF_DLEN.SLV_DMA_RD_BYTELEN : FSM.MST_DMA_RD_BYTELEN;
    const room = DMA_CONF.RX_EOF_EN && length > this.state.bytesInPacket ? length - this.state.bytesInPacket : Infinity;
    const part = data.subarray(0, Math.min(room, data.length));
    if (!this.gate.isOpen || this.inLink.writeAll(part) < part.length) DMA_INT_RAW.INFIFO_FULL_ERR = 1;
    this.state.bytesInPacket += part.length;
    if (part.length < room) return;
    this.endPacket();
    if (data.length > room) this.store(data.subarray(room));
  }

  endPacket(): void {
    this.state.bytesInPacket = 0;
    const address = this.gate.isOpen ? this.inLink.endPacket() : undefined;
    if (address === undefined) return;
    this.regs.IN_SUC_EOF_DES_ADDR.DMA_IN_SUC_EOF_DES_ADDR = address;
    this.regs.DMA_INT_RAW.IN_SUC_EOF = 1;
  }

  /** A list that is used up hands its direction back to the buffer. */
  endTransaction(): void {
    const { DMA_CONF, DMA_IN_LINK, DMA_OUT_LINK } = this.regs;
    if (this.receives && this.state.bytesInPacket > 0 && !DMA_CONF.RX_EOF_EN) this.endPacket();
    if (this.inLink.parked) DMA_IN_LINK.DMA_RX_ENA = 0;
    if (this.queue.isExhausted) DMA_OUT_LINK.DMA_TX_ENA = 0;
  }

  private resetIn(): void {
    this.inLink.reset();
    this.regs.DMA_IN_LINK.DMA_RX_ENA = 0;
  }

  private resetOut(): void {
    this.outLink.reset();
    this.queue.clear();
    this.regs.DMA_OUT_LINK.DMA_TX_ENA = 0;
  }

  private started(): void {
    if (!this.gate.isOpen) {
      const { name } = this.ports;
      this.host.sim.findings.report({
        id: 'block-clock-gated',
        place: `${name}_DMA`,
        cause: `${name}'s DMA engine has its clock gated or is held in reset, so it moves no data.`,
        fix: `Set ${name}_DMA_CLK_EN and clear ${name}_DMA_RST in SYSTEM before using it.`,
      });
    }
    this.wakeCopier();
    for (const listener of this.startListeners) listener();
  }

  private wakeCopier(): void {
    if (this.regs.DMA_CONF.MEM_TRANS_EN && !this.copier.armed) this.copier.afterCycles(COPY_CYCLES);
  }

  private copy(): void {
    if (!this.regs.DMA_CONF.MEM_TRANS_EN || this.inLink.parked) return;
    const moved = this.queue.take(this.inLink.writeAll(this.peek(COPY_BYTES, true))).length;
    if (this.queue.isEmpty && this.queue.endsPacket) {
      this.endPacket();
      this.queue.clear();
    } else if (moved === 0) {
      return;
    }
    this.wakeCopier();
  }
}
