import { SPI_REGISTERS, type SpiBlock } from '../../chip/registers/spi';
import type { Clock } from '../../core/clock';
import { Peripheral, type PerRegister, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { InterruptLine } from '../../core/wire';
import type { DmaMemory } from '../dma/descriptor';
import { DataPath } from './data-path';
import { SpiMaster } from './master';
import type { SpiPins } from './ports';
import { SpiSlave } from './slave';
import { SpiDma } from './spi-dma';

export interface SpiPorts {
  readonly apb: Clock;
  readonly memory: DmaMemory;
  readonly reachesPsram: boolean;
  readonly pins: SpiPins;
  readonly interrupt: InterruptLine;
  readonly dmaInterrupt: InterruptLine;
}

const FIRST_GUARDED_WORD = 16;
const { MISC, SLV_RD_BYTE, LCD_CTRL } = SPI_REGISTERS;
const { CLK_DATA_DTR_EN, DATA_DTR_EN, ADDR_DTR_EN, CMD_DTR_EN } = MISC.fields;
const maskOf = (...fields: { low: number }[]): number => fields.reduce((mask, { low }) => mask | (1 << low), 0);

const UNMODELLED_MODES = [
  ['MISC', maskOf(CLK_DATA_DTR_EN, DATA_DTR_EN, ADDR_DTR_EN, CMD_DTR_EN), 'double data rate'],
  ['SLV_RD_BYTE', maskOf(SLV_RD_BYTE.fields.USR_CONF), 'segmented-configure transfer'],
  ['LCD_CTRL', maskOf(LCD_CTRL.fields.LCD_MODE_EN), 'RGB LCD mode'],
] as const;

/** SPI2 or SPI3, the general-purpose SPI controllers. */
export class Spi extends Peripheral<typeof SPI_REGISTERS> {
  readonly dma: SpiDma;
  private readonly master: SpiMaster;
  private readonly slave: SpiSlave;

  protected override readonly live: LiveFields<typeof SPI_REGISTERS> = {
    FSM: { ST: () => this.master.step },
    INLINK_DSCR: { DMA_INLINK_DSCR: () => this.dma.inLink.descriptor?.address ?? 0 },
    INLINK_DSCR_BF0: { DMA_INLINK_DSCR_BF0: () => this.dma.inLink.descriptor?.next ?? 0 },
    INLINK_DSCR_BF1: { DMA_INLINK_DSCR_BF1: () => this.dma.inLink.descriptor?.buffer ?? 0 },
    OUTLINK_DSCR: { DMA_OUTLINK_DSCR: () => this.dma.outLink.descriptor?.address ?? 0 },
    OUTLINK_DSCR_BF0: { DMA_OUTLINK_DSCR_BF0: () => this.dma.outLink.descriptor?.next ?? 0 },
    OUTLINK_DSCR_BF1: { DMA_OUTLINK_DSCR_BF1: () => this.dma.outLink.descriptor?.buffer ?? 0 },
    DMA_OUTSTATUS: { DMA_OUTFIFO_EMPTY: () => this.dma.queue.isExhausted },
  };

  protected override readonly writable: PerRegister<typeof SPI_REGISTERS, boolean> = {
    Wn: (index) => index < FIRST_GUARDED_WORD || this.regs.CTRL1.W16_17_WR_ENA === 1,
  };

  protected override readonly onWrite: WriteHandlers<typeof SPI_REGISTERS> = {
    CMD: () => this.regs.CMD.USR && this.start(),
    CTRL: ({ previous }) => previous.word !== this.regs.CTRL.word && this.master.drivePins(),
    MISC: ({ previous }) => previous.word !== this.regs.MISC.word && this.master.drivePins(),
    SLAVE: ({ previous }) => {
      const { SLAVE_MODE, SOFT_RESET } = this.regs.SLAVE;
      if (SLAVE_MODE !== previous.SLAVE_MODE || SOFT_RESET !== previous.SOFT_RESET) this.restart();
    },
    SLAVE1: () => (this.regs.SLAVE1.SLV_CMD_ERR &= ~this.regs.SLAVE1.SLV_CMD_ERR_CLR),
    DMA_CONF: () => this.dma.configure(),
    DMA_OUT_LINK: () => {
      this.dma.commandOut();
      this.slave.reload();
    },
    DMA_IN_LINK: () => {
      this.dma.commandIn();
      this.slave.reload();
    },
  };

  constructor(
    block: SpiBlock,
    sim: Simulation,
    private readonly ports: SpiPorts,
  ) {
    super(block, sim);
    const { host, regs } = this;
    this.dma = new SpiDma(host, regs, { ...ports, name: block.name });
    const shared = { ...ports, data: new DataPath(regs, this.dma), done: () => this.finish() };
    this.master = new SpiMaster(host, regs, shared);
    this.slave = new SpiSlave(host, regs, { ...shared, isClocked: () => this.clocked });
  }

  protected override onReset(): void {
    this.restart();
  }

  protected override update(): void {
    const { SLAVE, SLAVE1, SLV_RDBUF_DLEN, SLV_WRBUF_DLEN, SLV_RD_BYTE, HOLD, DMA_INT_ST } = this.regs;
    this.ports.interrupt.set(
      (SLAVE.TRANS_DONE & SLAVE.INT_TRANS_DONE_EN) |
        (SLV_RDBUF_DLEN.SLV_RD_BUF_DONE & SLAVE.INT_RD_BUF_DONE_EN) |
        (SLV_WRBUF_DLEN.SLV_WR_BUF_DONE & SLAVE.INT_WR_BUF_DONE_EN) |
        (SLV_RD_BYTE.SLV_RD_DMA_DONE & SLAVE.INT_RD_DMA_DONE_EN) |
        (SLAVE1.SLV_WR_DMA_DONE & SLAVE.INT_WR_DMA_DONE_EN) |
        (HOLD.DMA_SEG_TRANS_DONE & SLAVE.INT_DMA_SEG_TRANS_EN),
    );
    this.ports.dmaInterrupt.set(DMA_INT_ST.word !== 0);
  }

  private start(): void {
    if (this.regs.SLAVE.SLAVE_MODE) return this.slave.reload();
    for (const [register, mask, mode] of UNMODELLED_MODES) {
      if (this.regs[register].word & mask)
        this.sim.findings.reportNotModelled(`${this.block.name}'s ${mode}`, 'an ordinary transaction is made');
    }
    this.master.start();
  }

  private restart(): void {
    this.regs.CMD.USR = 0;
    this.master.abort();
    this.slave.restart();
    this.master.drivePins();
  }

  private finish(): void {
    const { CMD, SLAVE } = this.regs;
    CMD.USR = 0;
    SLAVE.TRANS_DONE = 1;
    SLAVE.TRANS_CNT++;
  }
}
