import type { PartHost } from '../../core/peripheral';
import { steady, type Waveform } from '../../core/waveform';
import { EdgeListener } from '../../core/wire';
import { Shifter, type Run, type Shifted } from '../serial-shift/shifter';
import type { DataPath, Place } from './data-path';
import { linesOf, MISO, MOSI, type Lanes } from './lines';
import type { SpiPins, SpiRegisters } from './ports';
import { baseCommand, dataCommand, SlaveCommand, type DataCommand } from './slave-commands';

export interface SlavePorts {
  readonly pins: SpiPins;
  readonly data: DataPath;
  isClocked(): boolean;
  done(): void;
}

/** How far the slave fetches ahead of the wire. */
const RUN_BYTES = 64;

/** Follows another master: a plain exchange in full duplex, or a command with its data in half duplex. */
export class SpiSlave {
  private readonly state;
  private readonly select: EdgeListener;
  private readonly shifter: Shifter;

  constructor(
    host: PartHost,
    private readonly regs: SpiRegisters,
    private readonly ports: SlavePorts,
  ) {
    this.state = host.keep({
      step: 'idle' as 'idle' | 'command' | 'address' | 'dummy' | 'data' | 'ignoring',
      command: undefined as number | undefined,
      transfer: undefined as DataCommand | undefined,
      source: undefined as Place | undefined,
      destination: undefined as Place | undefined,
      lanes: 1 as Lanes,
      bits: 0,
    });
    this.shifter = new Shifter(host, {
      clock: ports.pins.clock.input,
      inputs: ports.pins.data.map(({ input }) => input),
      drive: (line, wave) => this.driveLine(line, wave),
      done: (shifted) => this.afterRun(shifted),
    });
    this.select = new EdgeListener(host.sim, ports.pins.slaveSelect, () => {
      this.followSelect();
      host.update();
    });
  }

  /** Abandons any transaction, and waits for the next if the block is a slave. */
  restart(): void {
    const { SLAVE_MODE, SOFT_RESET } = this.regs.SLAVE;
    this.state.step = 'idle';
    this.shifter.stop();
    this.select.listen(SLAVE_MODE === 1 && !SOFT_RESET);
    if (!SLAVE_MODE) return;
    this.ports.pins.data.forEach((_, line) => this.driveLine(line, undefined));
    if (!SOFT_RESET) this.followSelect();
  }

  /** Firmware may set a transaction up while chip select is already active, as long as no clock has come. */
  reload(): void {
    const { step, bits, command } = this.state;
    if (step === 'data' && command === undefined && bits === 0 && this.shifter.cyclesDone === 0) this.begin();
  }

  private followSelect(): void {
    const isSelected = this.ports.pins.slaveSelect.level === this.regs.MISC.SLAVE_CS_POL;
    if (isSelected && this.ports.isClocked()) this.begin();
    else if (this.state.step !== 'idle') this.end();
  }

  private begin(): void {
    const { state, regs, ports } = this;
    Object.assign(state, { command: undefined, transfer: undefined, bits: 0, lanes: 1 });
    if (!regs.USER.DOUTDIN) return this.receiveByte('command', regs.USER.QPI_MODE ? 4 : 1);
    state.source = ports.data.source;
    state.destination = ports.data.destination;
    this.shiftData();
  }

  private afterRun(shifted: Shifted): void {
    const { state, regs } = this;
    const [byte] = this.ports.data.fromWire(shifted.received.subarray(0, 1));
    const { transfer } = state;
    if (state.step === 'command') {
      regs.SLAVE1.SLV_LAST_COMMAND = state.command = byte;
      regs.SLAVE1.SLV_CMD_ERR = Number(baseCommand(byte) === undefined);
      state.transfer = dataCommand(byte, regs.USER.QPI_MODE === 1);
      if (state.transfer) this.receiveByte('address', state.transfer.addressLanes);
      else state.step = 'ignoring';
    } else if (state.step === 'address' && transfer) {
      regs.SLAVE1.SLV_LAST_ADDR = byte;
      const place = { store: transfer.store, base: byte };
      state.source = transfer.isWrite ? undefined : place;
      state.destination = transfer.isWrite ? place : undefined;
      state.lanes = transfer.dataLanes;
      state.step = 'dummy';
      this.shift({ cycles: transfer.dummyCycles });
    } else {
      if (state.step === 'data') this.account(shifted);
      this.shiftData();
    }
  }

  private receiveByte(step: 'command' | 'address', lanes: Lanes): void {
    this.state.step = step;
    this.shift({ cycles: 8 / lanes, receive: linesOf(lanes, MOSI) });
  }

  private shiftData(): void {
    const { source, destination, lanes, bits, transfer } = this.state;
    const isHalfDuplex = transfer !== undefined;
    this.state.step = 'data';
    this.shift({
      cycles: (RUN_BYTES * 8) / lanes,
      send: source && {
        lines: linesOf(lanes, isHalfDuplex && this.regs.USER.SIO ? MOSI : MISO),
        data: this.ports.data.peek(source, bits / 8, RUN_BYTES, isHalfDuplex),
      },
      receive: destination && linesOf(lanes, MOSI),
    });
  }

  private shift(run: Omit<Run, 'sampleLevel'>): void {
    this.shifter.start({ ...run, sampleLevel: this.regs.USER.RSCK_I_EDGE ? 0 : 1 });
  }

  private account({ cycles, received }: Shifted): void {
    const { state, ports } = this;
    const bytes = Math.ceil((cycles * state.lanes) / 8);
    if (state.source) ports.data.sent(state.source, bytes);
    if (state.destination) ports.data.put(state.destination, state.bits / 8, received.subarray(0, bytes));
    state.bits += cycles * state.lanes;
  }

  private end(): void {
    const { state, regs, ports } = this;
    const shifted = this.shifter.stop();
    if (state.step === 'data') this.account(shifted);
    state.step = 'idle';
    if (state.command !== undefined) this.obey(state.command);
    else if (regs.USER.DOUTDIN) this.recordLength(1);
    if (regs.USER.DOUTDIN || !regs.DMA_CONF.DMA_SLV_SEG_TRANS_EN) ports.data.dma.endTransaction();
    ports.done();
  }

  private obey(command: number): void {
    const { SLAVE1, SLV_WRBUF_DLEN, SLV_RDBUF_DLEN, SLV_RD_BYTE, HOLD, USER, DMA_INT_RAW } = this.regs;
    const { dma } = this.ports.data;
    switch (baseCommand(command)) {
      case SlaveCommand.WriteBuffer:
        SLV_WRBUF_DLEN.SLV_WR_BUF_DONE = 1;
        return this.recordLength(SLV_RD_BYTE.SLV_WRBUF_BYTELEN_EN);
      case SlaveCommand.ReadBuffer:
        SLV_RDBUF_DLEN.SLV_RD_BUF_DONE = 1;
        return this.recordLength(SLV_RD_BYTE.SLV_RDBUF_BYTELEN_EN);
      case SlaveCommand.WriteDma:
        SLAVE1.SLV_WR_DMA_DONE = 1;
        return this.recordLength(SLV_RD_BYTE.SLV_WRDMA_BYTELEN_EN);
      case SlaveCommand.ReadDma:
        SLV_RD_BYTE.SLV_RD_DMA_DONE = 1;
        return this.recordLength(SLV_RD_BYTE.SLV_RDDMA_BYTELEN_EN);
      case SlaveCommand.EndSegments:
        HOLD.DMA_SEG_TRANS_DONE = 1;
        return dma.endTransaction();
      case SlaveCommand.EnterQpi:
        USER.QPI_MODE = 1 - SLAVE1.SLV_NO_QPI_EN;
        return void (DMA_INT_RAW.SLV_CMD6 = 1);
      case SlaveCommand.LeaveQpi:
        return void (USER.QPI_MODE = 0);
      case SlaveCommand.EndWrite:
        DMA_INT_RAW.SLV_CMD7 = 1;
        return dma.endPacket();
      case SlaveCommand.EndRead:
        DMA_INT_RAW.SLV_CMD8 = 1;
        return dma.queue.clear();
      case SlaveCommand.Signal9:
        return void (DMA_INT_RAW.SLV_CMD9 = 1);
      case SlaveCommand.SignalA:
        return void (DMA_INT_RAW.SLV_CMDA = 1);
    }
  }

  private recordLength(isEnabled: number): void {
    if (isEnabled) this.regs.SLV_RD_BYTE.SLV_DATA_BYTELEN = Math.floor(this.state.bits / 8);
  }

  private driveLine(line: number, wave: Waveform | undefined): void {
    const output = this.ports.pins.data.at(line)?.output;
    if (wave) output?.data.drive(wave);
    output?.enable.drive(steady(wave !== undefined));
  }
}
