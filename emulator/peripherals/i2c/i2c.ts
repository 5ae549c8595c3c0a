import type { Block } from '../../chip/declare';
import type { I2C_REGISTERS } from '../../chip/registers/i2c';
import type { Clock } from '../../core/clock';
import { Peripheral, type WriteHandlers } from '../../core/peripheral';
import type { LiveFields } from '../../core/register-view';
import type { Simulation } from '../../core/simulation';
import type { Level } from '../../core/waveform';
import type { InterruptLine } from '../../core/wire';
import { Buffers } from './buffers';
import { I2cBus, type I2cPins } from './bus';
import { Master } from './master';
import { Slave } from './slave';

export interface I2cPorts {
  readonly apb: Clock;
  readonly refTick: Clock;
  readonly pins: I2cPins;
  readonly interrupt: InterruptLine;
}

/** An I2C controller: a master or a slave, on the same two lines and RAMs. */
export class I2c extends Peripheral<typeof I2C_REGISTERS> {
  private readonly source = this.clock();
  private readonly buffers = new Buffers(this.host, this.regs);
  private readonly state = this.keep({ wasWaiting: false });
  private readonly timeout = this.cycleTimer(this.source, () => this.timeOut());
  private readonly clockStall = this.cycleTimer(this.source, () => this.stall('SCL_ST_TO'));
  private readonly byteStall = this.cycleTimer(this.source, () => this.stall('SCL_MAIN_ST_TO'));
  private readonly bus: I2cBus;
  private readonly master: Master;
  private readonly slave: Slave;

  protected override readonly live: LiveFields<typeof I2C_REGISTERS> = {
    SR: {
      // ESP-IDF's asynchronous driver waits for this to clear before it goes on from an END.
      BUS_BUSY: () => this.regs.SR.BUS_BUSY && !this.master.timing.holdsBus,
      RXFIFO_CNT: () => this.buffers.rxCount,
      TXFIFO_CNT: () => this.buffers.txCount,
      SCL_MAIN_STATE_LAST: () => (this.isMaster ? this.master.status : this.slave.status),
      SCL_STATE_LAST: () => this.master.timing.status,
    },
    DATA: { FIFO_RDATA: () => this.buffers.oldestReceived },
    RAMn: { DATA: (address) => this.buffers.rx.ram[address] },
    TX_RAMn: { DATA: (address) => this.buffers.tx.ram[address] },
  };

  protected override readonly onRead = { DATA: () => this.buffers.discardOldest() };

  protected override readonly onWrite: WriteHandlers<typeof I2C_REGISTERS> = {
    CTR: ({ previous }) => this.control(previous.MS_MODE),
    DATA: ({ value }) => this.buffers.queue(value),
    RAMn: ({ index, value }) => this.buffers.writeAt(index, value),
    FIFO_ST: () => {
      if (this.regs.FIFO_ST.RX_UPDATE) this.buffers.latchRx();
      if (this.regs.FIFO_ST.TX_UPDATE) this.buffers.latchTx();
    },
    SCL_SP_CONF: () => {
      this.bus.configure();
      if (this.isMaster) this.master.clearBusIfAsked();
    },
    SCL_STRETCH_CONF: () => {
      const { SLAVE_SCL_STRETCH_CLR, SLAVE_SCL_STRETCH_EN } = this.regs.SCL_STRETCH_CONF;
      if (SLAVE_SCL_STRETCH_CLR || !SLAVE_SCL_STRETCH_EN) this.slave.endStretch();
    },
  };

  constructor(
    block: Block<typeof I2C_REGISTERS>,
    sim: Simulation,
    private readonly ports: I2cPorts,
  ) {
    super(block, sim);
    const { host, regs, source, buffers } = this;
    this.bus = new I2cBus(host, regs, source, ports.pins, {
      onScl: (level) => this.sclChanged(level),
      onStart: () => this.startSeen(),
      onStop: () => this.stopSeen(),
    });
    this.master = new Master(host, regs, source, this.bus, buffers);
    this.slave = new Slave(host, regs, source, this.bus, buffers);
  }

  override setGate(clocked: boolean, heldInReset: boolean): void {
    if (heldInReset) this.reportIfStuck();
    super.setGate(clocked, heldInReset);
    this.bus.listen(clocked && !heldInReset);
  }

  protected override onReset(): void {
    this.bus.listen(false);
    this.control(0);
    this.bus.listen(this.clocked && !this.heldInReset);
  }

  protected override update(): void {
    this.buffers.update();
    this.watchForStalls();
    this.ports.interrupt.set(this.regs.INT_ST.word !== 0);
  }

  private get isMaster(): boolean {
    return this.regs.CTR.MS_MODE === 1;
  }

  private control(previousMode: number): void {
    const { CTR } = this.regs;
    this.source.follow(CTR.REF_ALWAYS_ON ? this.ports.apb : this.ports.refTick);
    if (CTR.FSM_RST || CTR.MS_MODE !== previousMode) this.abandon();
    this.bus.configure();
    if (CTR.TRANS_START && this.isMaster) this.master.start();
    CTR.FSM_RST = CTR.TRANS_START = 0;
  }

  private abandon(): void {
    this.reportIfStuck();
    this.master.reset();
    this.slave.reset();
    this.regs.SR.BUS_BUSY = 0;
    this.bus.release();
  }

  private sclChanged(level: Level): void {
    this.timeout.cancel();
    if (this.isMaster) this.master.timing.onScl(level);
    else this.slave.onScl(level);
  }

  private startSeen(): void {
    const { SR, INT_RAW } = this.regs;
    SR.BUS_BUSY = INT_RAW.DET_START = 1;
    SR.BYTE_TRANS = 0;
    this.timeout.cancel();
    if (!this.isMaster) this.slave.onStart();
  }

  private stopSeen(): void {
    const wasBusy = this.regs.SR.BUS_BUSY;
    this.regs.SR.BUS_BUSY = 0;
    if (this.isMaster) this.master.timing.onStop();
    else if (wasBusy) this.slave.onStop();
  }

  private watchForStalls(): void {
    const { TO, SR, SCL_ST_TIME_OUT, SCL_MAIN_ST_TIME_OUT } = this.regs;
    const inTransfer = this.isMaster ? this.master.isRunning : SR.BUS_BUSY;
    if (!inTransfer || !TO.TIME_OUT_EN) this.timeout.cancel();
    else if (!this.timeout.armed) this.timeout.afterCycles(TO.TIME_OUT_VALUE + 1);

    const { isWaiting } = this.master.timing;
    if (isWaiting === this.state.wasWaiting) return;
    this.state.wasWaiting = isWaiting;
    if (isWaiting) {
      this.clockStall.afterCycles(SCL_ST_TIME_OUT.SCL_ST_TO + 1);
      this.byteStall.afterCycles(SCL_MAIN_ST_TIME_OUT.SCL_MAIN_ST_TO + 1);
    } else {
      this.clockStall.cancel();
      this.byteStall.cancel();
    }
  }

  /** Drivers leave these limits at 256 cycles and still bear longer stretches, so only an enabled one ends a transfer. */
  private stall(event: 'SCL_ST_TO' | 'SCL_MAIN_ST_TO'): void {
    this.regs.INT_RAW[event] = 1;
    if (this.regs.INT_ENA[event]) this.abandon();
  }

  private timeOut(): void {
    this.regs.SR.TIME_OUT = this.regs.INT_RAW.TIME_OUT = 1;
    this.abandon();
  }

  /** For when a transfer is given up. ESP-IDF leaves the timeout off, and resets the block when its own runs out. */
  private reportIfStuck(): void {
    const { name } = this.block;
    const hasWaitedLong = this.regs.SR.TIME_OUT || !this.clockStall.armed;
    if (!this.master.timing.isWaiting || this.bus.scl.level || !hasWaitedLong) return;
    this.sim.findings.report({
      id: 'i2c-scl-stuck-low',
      place: name,
      cause: `${name} gave up a transfer because SCL stayed low after it let go of the line.`,
      fix: "Give SCL a pull-up, as an I2C part in esp32s2.json does, and enable its pad's input. If a device stretches the clock, lengthen the timeout.",
    });
  }
}
