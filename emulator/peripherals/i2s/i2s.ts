import { I2S_PLL_HZ, i2sBitDivider, i2sMasterDivider } from '../../chip/bus-rules';
import { I2S0, I2S_REGISTERS } from '../../chip/registers/i2s';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import { Wire, type InterruptLine } from '../../core/wire';
import type { DmaMemory } from '../dma/descriptor';
import { InLink } from '../dma/in-link';
import { commandInLink, commandOutLink } from '../dma/link-registers';
import { OutLink } from '../dma/out-link';
import { TransmitQueue } from '../dma/transmit-queue';
import { ClockOutput } from '../serial-shift/clock-output';
import type { FrameWires } from './frame-clock';
import { Receiver } from './receiver';
import { Transmitter } from './transmitter';

export interface I2sSidePins {
  readonly inputs: FrameWires;
  readonly outputs: FrameWires;
  readonly data: Wire;
}

export interface I2sPorts {
  readonly pll: Clock;
  readonly apll: Clock;
  readonly memory: DmaMemory;
  readonly interrupt: InterruptLine;
  readonly masterClockPin: Wire;
  readonly tx: I2sSidePins;
  readonly rx: I2sSidePins;
  /** The block begins to use the audio PLL. */
  checkApll(): void;
}

const SOURCES = I2S_REGISTERS.CLKM_CONF.fields.CLK_SEL.values;
const { LCD_EN, CAMERA_EN } = I2S_REGISTERS.CONF2.fields;
const PARALLEL_MODES = (1 << LCD_EN.low) | (1 << CAMERA_EN.low);

/** Serial audio in both directions, through DMA. */
export class I2s extends Peripheral<typeof I2S_REGISTERS> {
  private readonly masterClock = this.clock();
  private readonly masterClockOutput: ClockOutput;
  private readonly inLink: InLink;
  private readonly outLink: OutLink;
  private readonly queue: TransmitQueue;
  private readonly transmitter: Transmitter;
  private readonly receiver: Receiver;
  /** The BCK and WS that each side follows. */
  private readonly followed: Readonly<Record<'tx' | 'rx', FrameWires>>;

  protected override readonly live: LiveFields<typeof I2S_REGISTERS> = {
    OUT_LINK: { OUTLINK_PARK: () => this.outLink.parked },
    IN_LINK: { INLINK_PARK: () => this.inLink.parked },
    INLINK_DSCR: { INLINK_DSCR: () => this.inLink.descriptor?.address ?? 0 },
    INLINK_DSCR_BF0: { INLINK_DSCR_BF0: () => this.inLink.descriptor?.next ?? 0 },
    OUTLINK_DSCR: { OUTLINK_DSCR: () => this.outLink.descriptor?.address ?? 0 },
    OUTLINK_DSCR_BF0: { OUTLINK_DSCR_BF0: () => this.outLink.descriptor?.next ?? 0 },
    LC_STATE0: { OUT_EMPTY: () => this.queue.isExhausted },
    STATE: { TX_IDLE: () => this.transmitter.isIdle },
  };

  protected override readonly onWrite: WriteHandlers<typeof I2S_REGISTERS> = {
    CONF: ({ previous }) => {
      const { TX_RESET, RX_RESET, TX_FIFO_RESET, RX_FIFO_RESET, TX_START, RX_START, TX_SLAVE_MOD } = this.regs.CONF;
      if (TX_RESET || TX_SLAVE_MOD !== previous.TX_SLAVE_MOD) this.transmitter.stop();
      if (RX_RESET) this.receiver.stop();
      if (TX_FIFO_RESET) this.queue.clear();
      if (RX_FIFO_RESET) this.receiver.restartCount();
      if (TX_START > previous.TX_START || RX_START > previous.RX_START) this.checkStart();
      this.configure();
    },
    CONF1: () => this.transmitter.configure(),
    LC_CONF: () => {
      if (this.regs.LC_CONF.IN_RST) this.inLink.reset();
      if (this.regs.LC_CONF.OUT_RST) this.outLink.reset();
    },
    OUT_LINK: () => {
      commandOutLink(this.outLink, this.regs.OUT_LINK);
      this.transmitter.configure();
    },
    IN_LINK: () => {
      if (this.regs.IN_LINK.INLINK_START) this.receiver.restartCount();
      commandInLink(this.inLink, this.regs.IN_LINK);
    },
    CLKM_CONF: () => this.tune(),
    SAMPLE_RATE_CONF: () => this.tune(),
  };

  constructor(
    sim: Simulation,
    private readonly ports: I2sPorts,
  ) {
    super(I2S0, sim);
    const { host, regs } = this;
    const { LC_CONF, INT_RAW } = regs;
    const common = {
      name: I2S0.name,
      memory: ports.memory,
      events: INT_RAW,
      checksOwner: () => LC_CONF.CHECK_OWNER === 1,
      externalBlockSize: () => 16 << LC_CONF.EXT_MEM_BK_SIZE,
    };
    this.inLink = new InLink(host, { ...common, ownerAfterUse: () => 0 });
    this.outLink = new OutLink(host, {
      ...common,
      ownerAfterUse: () => (LC_CONF.OUT_AUTO_WRBACK ? 0 : undefined),
      onEof: (address) => {
        regs.OUT_EOF_DES_ADDR.OUT_EOF_DES_ADDR = address;
        regs.OUT_EOF_BFR_DES_ADDR.OUT_EOF_BFR_DES_ADDR = this.outLink.descriptor?.buffer ?? 0;
        INT_RAW.OUT_EOF = 1;
      },
    });
    this.queue = new TransmitQueue(host, this.outLink, () => (INT_RAW.OUT_TOTAL_EOF = 1));

    const { tx, rx } = ports;
    const wires = (): FrameWires => ({ bck: new Wire(sim), ws: new Wire(sim) });
    this.followed = { tx: wires(), rx: wires() };
    for (const { bck, ws } of [tx.inputs, tx.outputs, rx.inputs, rx.outputs])
      for (const wire of [bck, ws]) wire.onChange(() => this.passClocks());
    const sides = { tx: { ...tx, own: tx.outputs }, rx: { ...rx, own: rx.outputs } };
    this.transmitter = new Transmitter(host, regs, { ...sides.tx, followed: this.followed.tx, queue: this.queue });
    this.receiver = new Receiver(host, regs, { ...sides.rx, followed: this.followed.rx, link: this.inLink });
    this.masterClockOutput = new ClockOutput(host, this.masterClock, ports.masterClockPin);
    ports.pll.onChange(() => this.tune());
  }

  protected override onReset(): void {
    this.transmitter.stop();
    this.receiver.stop();
    this.tune();
    this.masterClockOutput.start();
    this.passClocks();
  }

  protected override update(): void {
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private configure(): void {
    this.passClocks();
    this.receiver.configure();
    this.transmitter.configure();
  }

  private tune(): void {
    const { CLKM_CONF, SAMPLE_RATE_CONF } = this.regs;
    const { pll, apll } = this.ports;
    const divider = i2sMasterDivider(CLKM_CONF);
    const isOnPll = CLKM_CONF.CLK_SEL === SOURCES.PLL_160M && pll.running;
    if (isOnPll) this.masterClock.follow(pll, (divider * pll.hz) / I2S_PLL_HZ);
    else this.masterClock.follow(CLKM_CONF.CLK_SEL === SOURCES.APLL ? apll : undefined, divider);
    this.transmitter.frameClock.bitClock.follow(this.masterClock, i2sBitDivider(SAMPLE_RATE_CONF.TX_BCK_DIV_NUM));
    this.receiver.frameClock.bitClock.follow(this.masterClock, i2sBitDivider(SAMPLE_RATE_CONF.RX_BCK_DIV_NUM));
  }

  /** Shared clocks are those of the side that is a master, and else come in on the receiver's pins. */
  private passClocks(): void {
    const { TX_SLAVE_MOD, RX_SLAVE_MOD, SIG_LOOPBACK } = this.regs.CONF;
    const { tx, rx } = this.ports;
    const own = { tx: TX_SLAVE_MOD ? tx.inputs : tx.outputs, rx: RX_SLAVE_MOD ? rx.inputs : rx.outputs };
    for (const side of ['tx', 'rx'] as const) {
      const { bck, ws } = own[!SIG_LOOPBACK ? side : TX_SLAVE_MOD ? 'rx' : 'tx'];
      this.followed[side].bck.drive(bck.waveform);
      this.followed[side].ws.drive(ws.waveform);
    }
  }

  private checkStart(): void {
    // Bootloaders start the receiver without a list, to stir the random number generator.
    if (this.inLink.parked && this.outLink.parked) return;
    if (this.regs.CLKM_CONF.CLK_SEL === SOURCES.APLL && this.ports.apll.running) this.ports.checkApll();
    if (this.regs.CONF2.word & PARALLEL_MODES)
      this.sim.findings.reportNotModelled("I2S0's LCD and camera mode", 'the data is shifted as serial audio');
  }
}
