import { CP_DMA, CP_DMA_REGISTERS } from '../../chip/registers/cp-dma';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { DmaMemory } from './descriptor';
import { InLink } from './in-link';
import { commandInLink, commandOutLink } from './link-registers';
import { OutLink } from './out-link';

export interface CopyDmaPorts {
  readonly apb: Clock;
  readonly memory: DmaMemory;
  readonly interrupt: InterruptLine;
}

/** Estimates, not measured on a chip: a FIFO of 16 words, and a word in each APB cycle. */
const FIFO_BYTES = 64;
const BURST_CYCLES = FIFO_BYTES / 4;
const CRC_ENABLE = 1 << CP_DMA_REGISTERS.CONF.fields.CRC_CAL_EN.low;

/** Copies within internal RAM, from a transmit list through a FIFO to a receive list. */
export class CopyDma extends Peripheral<typeof CP_DMA_REGISTERS> {
  private readonly fifo = this.keep({ bytes: [] as number[], endsPacket: false });
  private readonly burst;
  private readonly outLink: OutLink;
  private readonly inLink: InLink;

  protected override readonly live: LiveFields<typeof CP_DMA_REGISTERS> = {
    OUT_LINK: { OUTLINK_PARK: () => this.outLink.parked },
    IN_LINK: { INLINK_PARK: () => this.inLink.parked },
    INLINK_DSCR: { INLINK_DSCR: () => this.inLink.history[0] },
    INLINK_DSCR_BF0: { INLINK_DSCR_BF0: () => this.inLink.history[1] },
    INLINK_DSCR_BF1: { INLINK_DSCR_BF1: () => this.inLink.history[2] },
    OUTLINK_DSCR: { OUTLINK_DSCR: () => this.outLink.history[0] },
    OUTLINK_DSCR_BF0: { OUTLINK_DSCR_BF0: () => this.outLink.history[1] },
    OUTLINK_DSCR_BF1: { OUTLINK_DSCR_BF1: () => this.outLink.history[2] },
    IN_ST: { INLINK_DSCR_ADDR: () => this.inLink.history[0] >>> 2, FIFO_EMPTY: () => this.fifo.bytes.length === 0 },
    OUT_ST: {
      OUTLINK_DSCR_ADDR: () => this.outLink.history[0] >>> 2,
      FIFO_FULL: () => this.fifo.bytes.length === FIFO_BYTES,
    },
  };

  protected override readonly onWrite: WriteHandlers<typeof CP_DMA_REGISTERS> = {
    OUT_LINK: () => {
      commandOutLink(this.outLink, this.regs.OUT_LINK);
      this.wake();
    },
    IN_LINK: () => {
      commandInLink(this.inLink, this.regs.IN_LINK);
      this.wake();
    },
    CONF: () => this.configure(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: CopyDmaPorts,
  ) {
    super(CP_DMA, sim);
    const { CONF, INT_RAW, OUT_EOF_DES_ADDR, OUT_EOF_BFR_DES_ADDR } = this.regs;
    const common = { name: 'Copy DMA', memory: ports.memory, events: INT_RAW, checksOwner: () => !!CONF.CHECK_OWNER };
    this.burst = this.cycleTimer(ports.apb, () => this.move());
    this.inLink = new InLink(this.host, { ...common, ownerAfterUse: () => CONF.IN_OWNER });
    this.outLink = new OutLink(this.host, {
      ...common,
      ownerAfterUse: () => (CONF.OUT_AUTO_WRBACK ? CONF.OUT_OWNER : undefined),
      onEof: (address, addressBefore) => {
        OUT_EOF_DES_ADDR.OUT_EOF_DES_ADDR = address;
        OUT_EOF_BFR_DES_ADDR.OUT_EOF_BFR_DES_ADDR = addressBefore;
        INT_RAW.OUT_EOF = 1;
      },
    });
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private configure(): void {
    const { CONF } = this.regs;
    if (CONF.IN_RST) this.inLink.reset();
    if (CONF.OUT_RST) this.outLink.reset();
    if (CONF.FIFO_RST) Object.assign(this.fifo, { bytes: [], endsPacket: false });
    if (CONF.word & CRC_ENABLE) this.sim.findings.reportNotModelled("Copy DMA's CRC", 'CRC_OUT stays 0');
  }

  private wake(): void {
    if (!this.burst.armed) this.burst.afterCycles(BURST_CYCLES);
  }

  private move(): void {
    const filled = this.fill();
    if (this.drain() || filled) this.wake();
  }

  private fill(): boolean {
    const { fifo } = this;
    if (fifo.endsPacket || fifo.bytes.length === FIFO_BYTES) return false;
    const chunk = this.outLink.read(FIFO_BYTES - fifo.bytes.length);
    if (!chunk) return false;
    fifo.bytes.push(...chunk.data);
    fifo.endsPacket = chunk.endsPacket;
    if (chunk.endsList) this.regs.INT_RAW.OUT_TOTAL_EOF = 1;
    return true;
  }

  private drain(): boolean {
    const { fifo, inLink } = this;
    if (fifo.bytes.length > 0) {
      const stored = inLink.write(Uint8Array.from(fifo.bytes));
      fifo.bytes.splice(0, stored ?? 0);
      if (!fifo.endsPacket) inLink.closeIfFull();
      return stored !== undefined;
    }
    const address = fifo.endsPacket ? inLink.endPacket() : undefined;
    if (address === undefined) return false;
    fifo.endsPacket = false;
    this.regs.IN_EOF_DES_ADDR.IN_SUC_EOF_DES_ADDR = address;
    this.regs.INT_RAW.IN_SUC_EOF = 1;
    return true;
  }
}
